#include <borrowed/kernel.h>
#include <m9/intrhook.h>
