#ifndef DRIVER_H
#define DRIVER_H

struct pair {
	void *rx, *tx;
};

extern int pair_leaks;

void *pair_buffer(size_t);
int pair_attach(struct pair *);
void pair_detach(struct pair *);

#endif
