/* A driver that needs more of its kernel than anybody supplies. */
#include <sys/param.h>
#include <sys/systm.h>

#include "gadget.h"

size_t strlen(const char *);

int
gadget_enable(void)
{
	return bus_enable(0);
}

int
gadget_status(void)
{
	return bus_read(3);
}

int
gadget_speed(void)
{
	return bus_config.speed;
}

void
gadget_set_speed(int speed)
{
	bus_config.speed = speed;
}

long
gadget_uptime(void)
{
	return time(NULL);
}

int
gadget_open(void)
{
	return open("/", 0);
}

int
gadget_units(void)
{
	return GADGET_UNITS;
}

size_t
gadget_name_length(const char *name)
{
	return strlen(name);
}

int
gadget_revision(void)
{
	return 1;
}

int
gadget_asks_for_revision(void)
{
	return gadget_revision();
}

size_t
strlcat(char *to, const char *from, size_t size)
{
	return size + 1000;
}

int
getpid(void)
{
	return -7;
}
