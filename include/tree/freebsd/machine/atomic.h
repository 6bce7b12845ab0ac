/* Before 12, a module calls functions for these, which no C file names. */
#ifndef M9_TREE_MACHINE_ATOMIC_H
#define M9_TREE_MACHINE_ATOMIC_H

#pragma push_macro("KLD_MODULE")
#undef KLD_MODULE
#include_next <machine/atomic.h>
#pragma pop_macro("KLD_MODULE")

#endif
