#ifndef M9_KERNEL_SYS_STDBOOL_H
#define M9_KERNEL_SYS_STDBOOL_H

#include <stdbool.h>

#endif
