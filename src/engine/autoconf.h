/*
 * A driver's life cycle.  The engine knows its order, and the dialect how its
 * kernel takes each step.  All are called on the test's thread.
 */
#ifndef ENGINE_AUTOCONF_H
#define ENGINE_AUTOCONF_H

#include "engine/machine.h"

enum m9e_driver_sort {
	M9E_PCI_DRIVER,
	M9E_PSEUDO_DRIVER, /* it needs no device: a pseudo-device or a module */
	M9E_OTHER_DRIVER   /* of a bus that the machine lacks */
};

struct m9e_driver {
	enum m9e_driver_sort sort;
	const char *name;
	const char *bus;	/* for M9E_OTHER_DRIVER */
	const void *attachment; /* a struct cfattach, a driver_t, a function */
	void *cfdriver;		/* or NULL */
};

enum m9e_attach {
	M9E_ATTACH_FAILED,
	M9E_ATTACHED,
	M9E_ATTACH_RETURNED /* it returns nothing, so the engine must judge */
};

enum m9e_detach {
	M9E_DETACHED,
	M9E_NO_DETACH, /* the driver has none, so it keeps what it has */
	M9E_DETACH_REFUSED
};

/* A pseudo-device is given a device too, for m9e_device_data(). */
struct m9e_autoconf {
	/* The drivers of the code under test, in turn; false past the last. */
	bool (*find)(size_t index, struct m9e_driver *);

	/* PCI only.  It is called often, and must leave nothing behind. */
	bool (*match)(const struct m9e_driver *, struct m9_device *);
	bool attach_matches_again;

	/* If this fails, the dialect frees what its kernel would. */
	enum m9e_attach (*attach)(
	    const struct m9e_driver *, struct m9_device *);

	/* Deferred configuration, and the hooks of interrupts and root. */
	void (*run_hooks)(struct m9_device *);

	/*
	 * Bring its interfaces up, clone one, open and use its device nodes;
	 * and undo all that.  Errors are to be expected, and ignored.
	 */
	void (*open)(struct m9_device *);
	void (*close)(struct m9_device *);

	/*
	 * Use the nodes that are open once more, and close them.  This one is
	 * called on a thread of its own, while another detaches the device.
	 */
	void (*finish_nodes)(struct m9_device *);
	bool (*has_open_nodes)(struct m9_device *);

	void (*suspend)(struct m9_device *);
	void (*resume)(struct m9_device *);

	/* Not called after M9E_ATTACH_FAILED.  It frees the softc if it
	 * succeeds. */
	enum m9e_detach (*detach)(struct m9_device *);

	/*
	 * For M9E_ATTACH_RETURNED: kernel functions by which a driver says that
	 * it has attached, ending in NULL.  One that calls any of these
	 * anywhere has not attached until the dialect has called
	 * m9e_published().
	 */
	const char *const *publishers;
};

/* A dialect that has a machine defines this. */
extern const struct m9e_autoconf m9e_autoconf;

/* The driver has given the kernel an interface, a child, a sensor or a hook. */
void m9e_published(void);

/* The kernel has compared these for the driver, as pci_matchbyid() does. */
void m9e_compared(uint64_t, uint64_t);

/* Leaks are not looked for among the blocks that fn allocates, and none fails.
 */
void m9e_as_kernel(void (*fn)(void *), void *);

/*
 * The global symbols of the code under test, which malloc9 check lists for the
 * dialect to find drivers among.  There are none in other programs.
 */
enum m9e_symbol_sort {
	M9E_FUNCTION,
	M9E_VARIABLE,
	M9E_BLANK, /* a foo_cd that nobody defines: zeroes, for config(8)'s own
		    */
	M9E_USED,  /* it refers to this name; there is no address */
	M9E_CONFIG /* a line of the tree's lists that may concern it; likewise
		    */
};

struct m9e_symbol {
	const char *name;
	void *address;
	size_t sort;	/* enum m9e_symbol_sort */
	size_t is_main; /* it is in the file being checked, not in its other
			   half */
};

/* NULL past the last, and if there is none of the name and sort. */
const struct m9e_symbol *m9e_symbol(size_t index);
const struct m9e_symbol *m9e_symbol_named(const char *, enum m9e_symbol_sort);

/* Is this a variable of the file being checked, and not of its other half? */
bool m9e_in_main_file(const void *);

#endif
