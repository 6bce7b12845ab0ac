/* Telling bytes that were never written from data.  Call with giant held. */
#ifndef HEAP_JUNK_H
#define HEAP_JUNK_H

#include "engine/base.h"

struct junk_run {
	size_t offset;
	size_t length;
};

/*
 * The first run of junk that is not excused, and is too unlikely to be data.
 * That depends on how much similar data has come by way of the same site.
 */
bool junk_find(const void *, size_t size, m9e_site, struct junk_run *,
    bool (*excused)(const char *));

/* Make plain zeroes of the whole words of junk, as if a device had written. */
void junk_wipe(void *, size_t);

void junk_reset(void);

#endif
