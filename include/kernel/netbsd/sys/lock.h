/* Older drivers include this for mutex(9). */
#include <sys/param.h>
#include <sys/mutex.h>
