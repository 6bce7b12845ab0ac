/*
 * With VIMAGE a variable is reached at an offset from its symbol.  Reading the
 * symbol first lets a missing one be met as a trap, and not as a wild address.
 */
#ifndef M9_TREE_NET_VNET_H
#define M9_TREE_NET_VNET_H

#include_next <net/vnet.h>

#ifdef _VNET_PTR
#undef _VNET_PTR
#define _VNET_PTR(base, n)                            \
	((void)*(const volatile char *)&VNET_NAME(n), \
	    (__typeof(VNET_NAME(n)) *)((base) + (uintptr_t)&VNET_NAME(n)))
#endif

#endif
