#include <m9/cdev.h>
