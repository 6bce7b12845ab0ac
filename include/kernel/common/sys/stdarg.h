#ifndef M9_KERNEL_SYS_STDARG_H
#define M9_KERNEL_SYS_STDARG_H

#include <stdarg.h>

#endif
