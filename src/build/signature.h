/* Functions' types, as far as they decide how a call is made. */
#ifndef BUILD_SIGNATURE_H
#define BUILD_SIGNATURE_H

#include "tool/table.h"

/* Each type is "void", "pointer", "int32", "struct16", "..." and so on. */
struct signature {
	const char *result;
	struct words parameters;
	bool prototyped;
};

/*
 * From an object's debug information: the functions, and pointers to them,
 * whose names have this prefix.  Each is stored by the rest of its name.
 */
void signatures_read(const char *object, const char *prefix, struct table *);

/* May a definition be called as it is declared? */
bool signature_serves(
    const struct signature *definition, const struct signature *);

const char *signature_text(const char *name, const struct signature *);

#endif
