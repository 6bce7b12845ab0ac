#ifndef M9_KERNEL_SYS_CTYPE_H
#define M9_KERNEL_SYS_CTYPE_H

#include <ctype.h>

#endif
