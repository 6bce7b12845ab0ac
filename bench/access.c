/*
 * access COUNT
 *
 * Pass COUNT packets through a ring, as a driver would, and print the
 * nanoseconds for one.  Nearly all of the work is loads and stores in the heap.
 */
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "allocator.h"
#include "clock.h"

#define SLOTS  256
#define HEADER 40
#define PACKET 512

struct descriptor {
	uint8_t *buffer;
	uint32_t length;
	uint32_t sum;
};

struct softc {
	struct descriptor *ring;
	uint8_t *packet;
	unsigned producer;
	unsigned long packets, bytes;
};

static void *
zeroed(size_t size)
{
	void *p = get(size);

	if (p == NULL)
		errx(1, "out of memory");
	return memset(p, 0, size);
}

static __attribute__((noinline)) uint32_t
checksum(const uint16_t *words)
{
	uint32_t sum = 0;

	for (size_t i = 0; i < HEADER / 2; i++)
		sum = (sum >> 16) + (sum & 0xffff) + words[i];
	return sum;
}

static __attribute__((noinline)) void
transmit(struct softc *sc, uint32_t length)
{
	struct descriptor *d = &sc->ring[sc->producer];

	sc->packet[sc->packets % HEADER]++;
	memcpy(d->buffer, sc->packet, length);
	d->length = length;
	d->sum = checksum((const uint16_t *)d->buffer);
	sc->producer = (sc->producer + 1) % SLOTS;
	sc->packets++;
	sc->bytes += d->length;
}

int
main(int argc, char **argv)
{
	const long count = argc == 2 ? strtol(argv[1], NULL, 10) : 0;
	struct softc *sc;
	double began;

	if (count <= 0)
		errx(2, "usage: access COUNT");
	sc = zeroed(sizeof(*sc));
	sc->ring = zeroed(SLOTS * sizeof(sc->ring[0]));
	sc->packet = zeroed(PACKET);
	for (size_t i = 0; i < SLOTS; i++)
		sc->ring[i].buffer = zeroed(PACKET);
	began = nanoseconds();
	for (long i = 0; i < count; i++)
		transmit(sc, (uint32_t)(HEADER + i % (PACKET - HEADER)));
	printf("%.1f\n", (nanoseconds() - began) / (double)count);
	for (size_t i = 0; i < SLOTS; i++)
		put(sc->ring[i].buffer);
	put(sc->packet);
	put(sc->ring);
	put(sc);
	return 0;
}
