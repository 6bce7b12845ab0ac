#include <sys/roster.h>

int roster_step = 1;
