#include <sys/atomic.h>
