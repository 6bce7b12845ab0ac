#include <sys/types.h>

typedef __builtin_va_list __va_list;
