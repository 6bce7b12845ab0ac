#include <sys/file.h>

#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/file.h"
#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"

#define SUM_LENGTH 17 /* with its newline */

bool
is_file(const char *path)
{
	struct stat st;

	return stat(path, &st) == 0 && S_ISREG(st.st_mode);
}

bool
is_folder(const char *path)
{
	struct stat st;

	return stat(path, &st) == 0 && S_ISDIR(st.st_mode);
}

char *
absolute_path(const char *path)
{
	struct m9e_text t = { 0 };
	struct words parts = { 0 };
	char here[PATH_MAX] = "";

	if (*path != '/' && getcwd(here, sizeof(here)) == NULL)
		host_stop("the current folder is gone: %s", strerror(errno));
	words_split(&parts, format("%s/%s", here, path), "/");
	WORDS_FOREACH(part, &parts)
		if (strcmp(part, "..") == 0) {
			while (t.length != 0 && t.bytes[--t.length] != '/')
				continue;
		} else if (strcmp(part, ".") != 0)
			m9e_append(&t, "/%s", part);
	return t.length != 0 ? format("%.*s", (int)t.length, t.bytes) :
			       format("/");
}

char *
folder_of(const char *path)
{
	return absolute_path(format("%s/..", path));
}

const char *
path_beneath(const char *folder, const char *path)
{
	const size_t length = strlen(folder);

	return starts_with(path, folder) && path[length] == '/' ?
	    path + length + 1 :
	    NULL;
}

static const char *
without_links(const char *path)
{
	const char *real = realpath(path, NULL);

	return real != NULL ?
	    real :
	    format("%s/%s", without_links(folder_of(path)), basename(path));
}

bool
folder_holds(const char *folder, const char *path)
{
	return path_beneath(without_links(folder), without_links(path)) != NULL;
}

char *
file_read(const char *path, size_t *size)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC);
	size_t length = 0, room = 0;
	char *bytes = NULL;
	struct stat st;
	ssize_t n;

	if (fd == -1)
		return NULL;
	/* A pipe has no size, and a file may grow. */
	room = (fstat(fd, &st) == 0 ? (size_t)st.st_size : 0) + 256;
	bytes = host_alloc(room + 1);
	while ((n = read(fd, bytes + length, room - length)) > 0 ||
	    (n == -1 && errno == EINTR))
		if (n > 0 && (length += (size_t)n) == room)
			bytes = host_grow(bytes, (room *= 2) + 1, 1);
	close(fd);
	bytes[length] = '\0';
	if (size != NULL)
		*size = length;
	if (n == 0)
		return bytes;
	free(bytes);
	return NULL;
}

void
file_write(const char *path, const char *text)
{
	size_t size;
	char *old = file_read(path, &size);
	const bool same =
	    old != NULL && size == strlen(text) && strcmp(old, text) == 0;

	free(old);
	if (same)
		return;
	folder_make(folder_of(path));
	if (!host_replace_file(path, text, strlen(text)))
		host_stop("cannot write \"%s\": %s", path, strerror(errno));
}

void
file_write_summed(const char *path, const char *text)
{
	file_write(path,
	    format("%016" PRIx64 "\n%s", digest(0, text, strlen(text)), text));
}

char *
file_read_summed(const char *path)
{
	size_t size;
	char *text = file_read(path, &size);

	if (text == NULL || size < SUM_LENGTH ||
	    strtoull(text, NULL, 16) !=
		digest(0, text + SUM_LENGTH, size - SUM_LENGTH))
		return NULL;
	return text + SUM_LENGTH;
}

uint64_t
file_digest(const char *path)
{
	size_t size;
	char *bytes = file_read(path, &size);
	const uint64_t sum = bytes != NULL ? digest(0, bytes, size) : 0;

	free(bytes);
	return sum;
}

void
folder_make(const char *path)
{
	if (is_folder(path))
		return;
	folder_make(folder_of(path));
	if (mkdir(path, 0777) == -1 && !is_folder(path))
		host_stop(
		    "cannot make the folder \"%s\": %s", path, strerror(errno));
}

static int
compare_names(const FTSENT **a, const FTSENT **b)
{
	return strcmp((*a)->fts_name, (*b)->fts_name);
}

static FTS *
walk_open(const char *folder, int flags)
{
	char *roots[] = { host_strdup(folder), NULL };
	FTS *walk =
	    fts_open(roots, FTS_PHYSICAL | FTS_NOCHDIR | flags, compare_names);

	if (walk == NULL)
		host_stop("cannot read \"%s\": %s", folder, strerror(errno));
	return walk;
}

void
folder_remove(const char *path)
{
	FTS *walk = walk_open(path, 0);

	for (const FTSENT *e; (e = fts_read(walk)) != NULL;)
		if (e->fts_info != FTS_D)
			remove(e->fts_path);
	fts_close(walk);
}

void
folder_link(const char *path, const char *folder)
{
	char target[PATH_MAX] = "";

	if (!is_folder(folder) ||
	    (readlink(path, target, sizeof(target) - 1) > 0 &&
		strcmp(target, folder) == 0))
		return;
	folder_remove(path);
	if (symlink(folder, path) == -1)
		host_stop("cannot make \"%s\": %s", path, strerror(errno));
}

/* A link to a folder is not followed: build folders have one for machine/. */
void
folder_walk(const char *folder,
    void (*visit)(const char *, const struct stat *, void *), void *arg)
{
	FTS *walk = walk_open(folder, FTS_COMFOLLOW);
	struct stat target;

	for (FTSENT *e; (e = fts_read(walk)) != NULL;)
		if (e->fts_level != 0 && e->fts_name[0] == '.')
			fts_set(walk, e, FTS_SKIP);
		else if (e->fts_info == FTS_F)
			visit(e->fts_path, e->fts_statp, arg);
		else if (e->fts_info == FTS_SL &&
		    stat(e->fts_path, &target) == 0 && S_ISREG(target.st_mode))
			visit(e->fts_path, &target, arg);
		else if (e->fts_info == FTS_DNR)
			host_warn("cannot read \"%s\": %s", e->fts_path,
			    strerror(e->fts_errno));
	fts_close(walk);
}

/* Children inherit it, so tools that outlive a killed build keep others out. */
int
folder_lock(const char *path)
{
	int fd;

	folder_make(path);
	if ((fd = open(path, O_RDONLY | O_DIRECTORY)) == -1)
		host_stop("cannot open \"%s\": %s", path, strerror(errno));
	while (flock(fd, LOCK_EX) == -1 && errno == EINTR)
		continue;
	return fd;
}
