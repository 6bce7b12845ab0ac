/* Any argument switches the driver's leak on.  There is no init call. */
#include <stddef.h>

#include "driver.h"

int
main(int argc, char **argv)
{
	struct pair pair;

	(void)argv;
	pair_leaks = argc > 1;
	if (pair_attach(&pair) == 0)
		pair_detach(&pair);
	return 0;
}
