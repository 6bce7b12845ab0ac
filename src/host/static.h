/*
 * Programs that are linked with -static.  One cannot load libdw, whose
 * thread-local variables need the dynamic linker, so it asks addr2line(1).
 */
#ifndef HOST_STATIC_H
#define HOST_STATIC_H

#include <stdbool.h>
#include <stdint.h>

#include "host/symbols.h"

bool host_is_static(void);

/* Of an address in the program's file.  The strings last until the next call.
 */
void addr2line_lookup(uintptr_t address, struct host_symbol *);

#endif
