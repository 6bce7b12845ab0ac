/* An attach that makes 200 allocations and unwinds; with any argument, one. */
#include "allocator.h"

#define POINTS 200

int
main(int argc, char **argv)
{
	const size_t wanted = argc > 1 ? 1 : POINTS;
	void *blocks[POINTS];
	size_t count = 0;

	(void)argv;
	while (count < wanted && (blocks[count] = get(32 + count)) != NULL)
		count++;
	while (count != 0)
		put(blocks[--count]);
	return 0;
}
