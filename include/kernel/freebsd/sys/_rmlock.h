#include <sys/rmlock.h>
