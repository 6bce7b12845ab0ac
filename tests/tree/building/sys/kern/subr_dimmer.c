#include <sys/roster.h>

static int brightness;

void
dimmer_init(void)
{
	brightness = 1;
}

void
dimmer_set(int level)
{
	brightness = level;
}
