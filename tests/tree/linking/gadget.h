#ifndef GADGET_H
#define GADGET_H

#include <sys/types.h>

struct bus_config {
	long spare[1000];
	int speed;
};

/* Nobody supplies these, though libc has the last two. */
extern struct bus_config bus_config;
int bus_enable(int unit);
long time(long *);
int open(const char *, int);

/* Both the driver and the test define this, */
int gadget_revision(void);

/* only the test this, */
int bus_read(int reg);

/* and the driver, like malloc9 or libc, these. */
size_t strlcat(char *, const char *, size_t);
int getpid(void);

int gadget_enable(void);
int gadget_status(void);
int gadget_speed(void);
void gadget_set_speed(int);
long gadget_uptime(void);
int gadget_open(void);
int gadget_units(void);
size_t gadget_name_length(const char *);
int gadget_asks_for_revision(void);

#endif
