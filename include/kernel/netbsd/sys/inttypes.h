#include <sys/types.h>

#include <inttypes.h>
