#include <sys/roster.h>

int
colour_of(int number)
{
	return number;
}
