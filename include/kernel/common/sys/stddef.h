#ifndef M9_KERNEL_SYS_STDDEF_H
#define M9_KERNEL_SYS_STDDEF_H

#include <stddef.h>

#endif
