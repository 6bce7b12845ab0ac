/* A subsystem that crashes later if it could not allocate. */
#include <sys/param.h>
#include <sys/kmem.h>

static int *rope;

void
rope_hang(void)
{
	rope = kmem_zalloc(sizeof(*rope), KM_NOSLEEP);
}

int
rope_try_to_hang(void)
{
	rope_hang();
	return rope != NULL ? 0 : ENOMEM;
}

void
rope_pull(void)
{
	++*rope;
}
