#include <sys/lock.h>
