#ifndef TREE_SYS_SYSTM_H
#define TREE_SYS_SYSTM_H

#include <sys/types.h>

#define KASSERT(e) ((e) ? (void)0 : kern_assert("assertion \"%s\" failed", #e))

enum hashtype {
	HASH_LIST,
	HASH_SLIST,
	HASH_TAILQ
};

void kern_assert(const char *, ...);
void printf(const char *, ...);
size_t strlcpy(char *, const char *, size_t);

#endif
