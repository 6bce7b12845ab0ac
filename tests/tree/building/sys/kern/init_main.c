#include <sys/roster.h>

int
main(void)
{
	dimmer_init();
	roster_init();
	return 0;
}
