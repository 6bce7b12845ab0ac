/* Files and folders.  What must work and does not stops the command. */
#ifndef TOOL_FILES_H
#define TOOL_FILES_H

#include <sys/stat.h>

#include "tool/string.h"

bool is_file(const char *path);
bool is_folder(const char *path);

/* From the root, with no "." or "..", but with its links. */
char *absolute_path(const char *path);
char *folder_of(const char *path);

/* The rest of a path that lies beneath a folder, or NULL. */
const char *path_beneath(const char *folder, const char *path);

/* Does a path lie beneath a folder, once links are followed?  It may be new. */
bool folder_holds(const char *folder, const char *path);

/* The bytes with a NUL after them, or NULL.  Size may be NULL. */
char *file_read(const char *path, size_t *size);

/* Leave the file alone if it holds this already, so that nothing is rebuilt. */
void file_write(const char *path, const char *text);

/* The same with a sum, without which the reader takes it for absent. */
void file_write_summed(const char *path, const char *text);
char *file_read_summed(const char *path);

/* Of a file's bytes; 0 if it cannot be read. */
uint64_t file_digest(const char *path);

void folder_make(const char *path);
void folder_remove(const char *path);

/* Make path stand for a folder, if that exists. */
void folder_link(const char *path, const char *folder);

/* Visit each file beneath a folder, in order, but for hidden ones. */
void folder_walk(const char *folder,
    void (*visit)(const char *path, const struct stat *, void *), void *);

/* Wait for the sole use of a folder.  It lasts until the result is closed. */
int folder_lock(const char *path);

#endif
