/*
 * The slow paths, which handle any request and make every report.  quick.c
 * falls back on them.  They take giant themselves.
 */
#ifndef HEAP_CAREFUL_H
#define HEAP_CAREFUL_H

#include "heap/type.h"

void *alloc_carefully(
    struct m9e_type *, size_t size, size_t align, unsigned how, m9e_site);
void free_carefully(void *, struct m9e_type *, size_t size, m9e_site);

#endif
