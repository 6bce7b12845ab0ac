/* The tree's accessors are inline, and would touch ports and memory. */
#ifndef M9_TREE_MACHINE_BUS_H
#define M9_TREE_MACHINE_BUS_H

#include_next <machine/bus.h>

#include <kernel/freebsd/m9/bus_space.h>

#endif
