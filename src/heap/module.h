/* Which module made what; engine/left.h has the rest.  Hold giant. */
#ifndef HEAP_MODULE_H
#define HEAP_MODULE_H

#include <stdbool.h>

/* All of the program's own code is the modules', as under malloc9 check. */
extern bool modules_have_no_test;

void modules_forget(void);

#endif
