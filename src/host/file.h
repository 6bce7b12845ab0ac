/* Writing files so that nothing is lost.  False leaves the reason in errno. */
#ifndef HOST_FILE_H
#define HOST_FILE_H

#include <stdbool.h>
#include <stddef.h>

/* Whoever reads the file finds the old one or the new, and never a part. */
bool host_replace_file(const char *path, const void *, size_t);

/* Would that work?  This changes nothing. */
bool host_may_write(const char *path);

/* Do two paths name one regular file, whether or not it exists yet? */
bool host_same_file(const char *, const char *);

#endif
