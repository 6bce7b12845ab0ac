/* The first megabyte of physical memory is an array, with no BIOS in it. */
#ifndef M9_TREE_MACHINE_PC_BIOS_H
#define M9_TREE_MACHINE_PC_BIOS_H

#include_next <machine/pc/bios.h>

extern char _bios_memory[];

#undef BIOS_PADDRTOVADDR
#undef BIOS_VADDRTOPADDR
#define BIOS_PADDRTOVADDR(x) ((x) + (uintptr_t)_bios_memory)
#define BIOS_VADDRTOPADDR(x) ((x) - (uintptr_t)_bios_memory)

#endif
