#include <sys/roster.h>

void
page_wire(void)
{
}
