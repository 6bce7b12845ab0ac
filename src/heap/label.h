/* What the kernel's own blocks are called.  Call with giant held. */
#ifndef HEAP_LABEL_H
#define HEAP_LABEL_H

#include "thread/object.h"

struct label {
	struct object object; /* first: each converts to the other */
	const char *noun;
	const char *released;
};

/* What m9e_label() has said of the live block that starts here, or NULL. */
const struct label *label_of(const void *);

#endif
