#include <sys/roster.h>

int
scramble_key(void)
{
	return 0;
}

int
scramble(int number)
{
	return number + scramble_key();
}
