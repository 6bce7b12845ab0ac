#ifndef M9_KERNEL_SYS_STDINT_H
#define M9_KERNEL_SYS_STDINT_H

#include <stdint.h>

#endif
