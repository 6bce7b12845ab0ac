/* Strings, each with a value, for when a list would be too slow. */
#ifndef TOOL_TABLE_H
#define TOOL_TABLE_H

#include "tool/string.h"

/* Starts as zeroes. */
struct table {
	struct table_pair **chains;
	size_t chain_count;
	struct words keys; /* in the order that they came */
};

/* A key's value, which is NULL when it is new. */
void **table_slot(struct table *, const char *key);

void *table_get(const struct table *, const char *key);
bool table_has(const struct table *, const char *key);

/* False if it was there already. */
bool table_add(struct table *, const char *key);

#endif
