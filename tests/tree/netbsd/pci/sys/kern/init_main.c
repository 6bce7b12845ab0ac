/* This never runs: malloc9 reads it for the initialisers and their order. */
#include <sys/param.h>

#include <net/if.h>

void config_finalize(void);

int
main(void)
{
	ifinit();
	config_finalize();
	return 0;
}
