#include <sys/roster.h>

void
window_flush(void)
{
}
