/* The kernel's headers, by way of a whole driver. */
#include "headers/driver.c"
