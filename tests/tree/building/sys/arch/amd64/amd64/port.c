#include <sys/roster.h>

void
port_mask(void)
{
	__asm__ volatile("cli");
}
