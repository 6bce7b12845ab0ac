/* A subsystem that drivers join, and the small libraries beside it. */
#ifndef TREE_SYS_ROSTER_H
#define TREE_SYS_ROSTER_H

#define ROSTER_BASE 100

struct member {
	struct member *next;
	int number;
};

extern int roster_step;

void roster_init(void);
struct member *roster_join(void);
void roster_leave(struct member *); /* the last to join */

int scramble(int);
int scramble_key(void);
int colour_of(int);
void grumble(const char *);
void dimmer_init(void);
void dimmer_set(int);

/* The tree has these, but none can be taken from it. */
void yield_now(void);
void page_wire(void);
void port_mask(void);
void window_flush(void);

#endif
