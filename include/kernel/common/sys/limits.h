#ifndef M9_KERNEL_SYS_LIMITS_H
#define M9_KERNEL_SYS_LIMITS_H

#include <limits.h>

#endif
