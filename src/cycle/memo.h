/*
 * The devices that a search found, kept so that a check after an edit need not
 * search again: the one that was chosen, and then those that crashed.
 */
#ifndef CYCLE_MEMO_H
#define CYCLE_MEMO_H

#include "engine/autoconf.h"
#include "machine/description.h"

/* Stop the program, and say why, unless this is a good device file. */
struct description device_file_read(const char *path);

/* False unless the device takes the driver as far as it did. */
bool memo_recall(
    const char *path, const struct m9e_driver *, struct description *);

void memo_write(const char *path, const struct description *);

#endif
