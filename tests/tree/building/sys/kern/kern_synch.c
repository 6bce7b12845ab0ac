/* A file that has mi_switch() is the scheduler. */
#include <sys/roster.h>

void mi_switch(void);

void
mi_switch(void)
{
}

void
yield_now(void)
{
	mi_switch();
}
