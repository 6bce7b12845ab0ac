/* Drivers include this before <vm/uma.h>. */
#ifndef M9_KERNEL_VM_VM_H
#define M9_KERNEL_VM_VM_H

#include <sys/param.h>

#endif
