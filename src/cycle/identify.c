/*
 * Each byte of the identity starts as a marker of its own.  When a marker turns
 * up in a comparison, the other operand shows what that byte should have been,
 * however the driver shifted or joined it.  The search is depth first.
 */
#include <stdlib.h>
#include <string.h>

#include "cycle/identify.h"
#include "cycle/probe.h"
#include "host/memory.h"

#define PROBES_MAX  400
#define MATCHES_MAX 48
#define KNOWN_MAX   4096

static const struct identity markers = { { 0xa7, 0xb3, 0xc9, 0xdb, 0xe5, 0x97,
    0xad, 0xbf, 0xcb, 0xd3, 0xe9, 0x9d } };

struct hunt {
	const struct m9e_driver *driver;
	struct identity known[KNOWN_MAX]; /* tried, or to be */
	size_t known_count;
	size_t stack[KNOWN_MAX]; /* indexes of those to be */
	size_t depth;
	struct identity matches[MATCHES_MAX];
	size_t match_count;
	struct identity nearest;
	size_t nearest_blocks;
};

static struct outcome
try_identity(const struct hunt *h, const struct identity *id, unsigned focus)
{
	struct description d = description_blank();
	struct outcome o;

	d.identity = *id;
	o = probe(h->driver, &d, GOAL_MATCH, focus);
	probe_demand_supply();
	return o;
}

static void
propose(struct hunt *h, const struct identity *id)
{
	for (size_t i = 0; i < h->known_count; i++)
		if (memcmp(&h->known[i], id, sizeof(*id)) == 0)
			return;
	if (h->known_count == KNOWN_MAX)
		return;
	h->stack[h->depth++] = h->known_count;
	h->known[h->known_count++] = *id;
}

/* Replace each marker that is in seen by the byte of wanted in its place. */
static bool
substitute(struct identity *id, uint64_t seen, uint64_t wanted)
{
	bool any = false;

	for (unsigned shift = 0; shift < 64; shift += 8)
		for (size_t i = 0; i < ID_BYTES; i++)
			if (id->bytes[i] == markers.bytes[i] &&
			    (uint8_t)(seen >> shift) == markers.bytes[i]) {
				id->bytes[i] = (uint8_t)(wanted >> shift);
				any = true;
			}
	return any;
}

/* Is this what a mask would leave of a marker: its high half, or all but a bit?
 */
static bool
is_remnant(uint8_t byte, uint8_t marker)
{
	const unsigned cleared = marker ^ byte;

	return (byte & ~marker) == 0 &&
	    ((cleared & 0xf0) == 0 || (cleared & (cleared - 1)) == 0);
}

/* A driver may take a whole family by masking some bits of an id. */
static void
propose_masked(
    struct hunt *h, const struct identity *from, uint64_t seen, uint64_t wanted)
{
	struct identity id = *from;
	bool any;

	/* If the other side has a marker, it is this side that is constant. */
	if (seen <= UINT8_MAX || substitute(&id, wanted, 0))
		return;
	any = substitute(&id, seen, wanted);
	for (unsigned shift = 0; shift < 64; shift += 8)
		for (size_t i = 0; i < ID_BYTES; i++)
			if (id.bytes[i] == markers.bytes[i] &&
			    is_remnant((uint8_t)(seen >> shift), id.bytes[i])) {
				id.bytes[i] = (uint8_t)(wanted >> shift);
				any = true;
				break;
			}
	if (any)
		propose(h, &id);
}

/* The compiler tests a range of products by subtracting the first. */
static void
propose_offset(
    struct hunt *h, const struct identity *from, uint64_t seen, uint64_t wanted)
{
	struct identity id = *from;
	uint16_t product;

	if (memcmp(&id.bytes[ID_PRODUCT], &markers.bytes[ID_PRODUCT], 2) != 0 ||
	    wanted > UINT8_MAX || seen <= wanted)
		return;
	memcpy(&product, &id.bytes[ID_PRODUCT], sizeof(product));
	product = (uint16_t)(product - seen + wanted);
	memcpy(&id.bytes[ID_PRODUCT], &product, sizeof(product));
	propose(h, &id);
}

static void
propose_near(
    struct hunt *h, const struct identity *from, uint64_t seen, uint64_t wanted)
{
	struct identity id = *from;

	if (substitute(&id, seen, wanted))
		propose(h, &id);
}

static unsigned
markers_in(const struct identity *id, uint64_t value)
{
	unsigned count = 0;

	for (; value != 0; value >>= 8)
		for (size_t i = 0; i < ID_BYTES; i++)
			count += id->bytes[i] == markers.bytes[i] &&
			    (uint8_t)value == markers.bytes[i];
	return count;
}

/* The stack is filled so that the driver's first comparison comes off first. */
static void
propose_from_course(struct hunt *h, const struct identity *from)
{
	const struct event *e;

	for (size_t age = 0; (e = course_event(age)) != NULL; age++)
		for (size_t side = 0; side < 2 && !e->is_read; side++) {
			const uint64_t seen = e->operands[side],
				       wanted = e->operands[!side];

			/* A driver's constant may hold a marker by chance. */
			if (markers_in(from, wanted) > markers_in(from, seen))
				continue;
			/* The last test that it made may be of a range. */
			if (age < 2) {
				propose_offset(h, from, seen, wanted);
				propose_near(h, from, seen, wanted + 1);
				propose_near(h, from, seen, wanted - 1);
			}
			propose_masked(h, from, seen, wanted);
			propose_near(h, from, seen, wanted);
		}
}

/* Clear the markers that are left, as far as the driver still matches. */
static struct identity
plain(const struct hunt *h, const struct identity *matching)
{
	struct identity id = *matching, bare = id;

	for (size_t i = ID_REVISION; i < ID_BYTES; i++)
		if (bare.bytes[i] == markers.bytes[i])
			bare.bytes[i] = 0;
	if (try_identity(h, &bare, 0).matched)
		return bare;
	for (size_t i = ID_REVISION; i < ID_BYTES; i++) {
		if (id.bytes[i] != markers.bytes[i])
			continue;
		id.bytes[i] = 0;
		if (!try_identity(h, &id, 0).matched)
			id.bytes[i] = markers.bytes[i];
	}
	return id;
}

static void
explore(struct hunt *h)
{
	propose(h, &markers);
	for (size_t made = 0; h->depth != 0 && h->match_count < MATCHES_MAX &&
	     made < (h->match_count != 0 ? PROBES_MAX / 4 : PROBES_MAX);
	     made++) {
		const struct identity id = h->known[h->stack[--h->depth]];
		const struct outcome o = try_identity(h, &id, EVERY_PHASE);

		if (o.matched) {
			h->matches[h->match_count++] = id;
			continue;
		}
		if (o.blocks >= h->nearest_blocks) {
			h->nearest = id;
			h->nearest_blocks = o.blocks;
		}
		propose_from_course(h, &id);
	}
}

/* Tables list a family's chips together, so take some from each part. */
size_t
identify(const struct m9e_driver *driver, struct identity ids[IDENTITIES_MAX])
{
	struct hunt *h = host_zalloc(sizeof(*h));
	size_t count;

	h->driver = driver;
	explore(h);
	count =
	    h->match_count < IDENTITIES_MAX ? h->match_count : IDENTITIES_MAX;
	for (size_t i = 0; i < count; i++)
		ids[i] = plain(h, &h->matches[i * h->match_count / count]);
	if (count == 0)
		ids[count++] = h->nearest;
	free(h);
	return count;
}
