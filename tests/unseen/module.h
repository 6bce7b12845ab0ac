/* A module that can be told to forget one thing as it goes. */
#ifndef TESTS_UNSEEN_MODULE_H
#define TESTS_UNSEEN_MODULE_H

enum forgets {
	FORGETS_NOTHING,
	FORGETS_TIMER,
	FORGETS_TASK,
	FORGETS_THREAD,
	FORGETS_ZONE,
	FORGETS_LOCK,
	FORGETS_NODE,
	FORGETS_TABLE, /* of its SYSINIT */
	FORGETS_BOOT_LOCK
};

extern enum forgets forgets;
extern int load_error;
extern int xx_ticks;

/* Arm its timer, as a call from user space might. */
void xx_open(void);

#endif
