#include <sys/rwlock.h>
