/* A dialect that has been compiled against a tree. */
#ifndef BUILD_LAYER_H
#define BUILD_LAYER_H

#include "tool/string.h"

/* Merge its objects, and compare its functions with the tree's prototypes. */
void layer_make(const char *to, const struct words *objects, const char *kernel,
    const struct words *flags);

/* The file that lists those that differ, as "name explanation" lines. */
const char *layer_clashes_path(const char *layer);

#endif
