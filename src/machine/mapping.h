/*
 * Resources that a driver knows by an address of something else: a mapping of
 * registers, or of DMA memory.  Call these with giant held.
 */
#ifndef MACHINE_MAPPING_H
#define MACHINE_MAPPING_H

#include <bsd/sys/queue.h>

#include "engine/machine.h"
#include "engine/report.h"

#define DMA_MAPPING "DMA memory mapping"

struct mapping {
	LIST_ENTRY(mapping) link;
	const struct m9e_resource_spec *spec;
	uintptr_t start;
	uint64_t size;
	uint64_t reach; /* how far it may be used, which is at least size */
	struct window *window; /* or NULL */
	void *block; /* that stands for it; NULL once it is unmapped */
	m9e_site mapped, unmapped;
};

/* NULL if it failed.  The caller fills in where it lies. */
struct mapping *mapping_new(
    const struct m9e_resource_spec *, unsigned how, m9e_site);

/* Unmap the one that starts here, or panic. */
struct mapping *mapping_end(const struct m9e_resource_spec *, uintptr_t start,
    const char *op, m9e_site);

/* The one that best accounts for an address: a live one first.  Or NULL. */
const struct mapping *mapping_holding(
    const struct m9e_resource_spec *, uintptr_t, uint64_t length);

/* Fill in its history. */
void mapping_report(struct m9e_report *, const struct mapping *);

void mappings_reset(void);

#endif
