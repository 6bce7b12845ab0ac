#include <sys/param.h>
#include <sys/systm.h>
#include <sys/roster.h>

void
grumble(const char *who)
{
	printf("%s: no memory\n", who);
}
