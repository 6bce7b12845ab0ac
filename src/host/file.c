#include <sys/stat.h>

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/file.h"

static bool
write_and_close(int fd, const char *bytes, size_t size)
{
	int error;

	while (size != 0) {
		const ssize_t n = write(fd, bytes, size);

		if (n == -1 && errno != EINTR)
			break;
		bytes += n > 0 ? n : 0;
		size -= n > 0 ? (size_t)n : 0;
	}
	error = errno;
	if (close(fd) == -1)
		return false;
	errno = error;
	return size == 0;
}

static int
open_beside(const char *path, char temporary[PATH_MAX])
{
	if (snprintf(temporary, PATH_MAX, "%s.%d~", path, getpid()) >=
	    PATH_MAX) {
		errno = ENAMETOOLONG;
		return -1;
	}
	return open(temporary, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
}

/* A device, a pipe or a link must be written to, and not replaced. */
bool
host_replace_file(const char *path, const void *bytes, size_t size)
{
	char temporary[PATH_MAX];
	struct stat old;
	const bool exists = lstat(path, &old) == 0;
	int fd, error;

	if ((exists && !S_ISREG(old.st_mode)) ||
	    (fd = open_beside(path, temporary)) == -1) {
		fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
		return fd != -1 && write_and_close(fd, bytes, size);
	}
	if (exists)
		fchmod(fd, old.st_mode & ALLPERMS);
	if (write_and_close(fd, bytes, size) && rename(temporary, path) == 0)
		return true;
	error = errno;
	unlink(temporary);
	errno = error;
	return false;
}

bool
host_may_write(const char *path)
{
	char temporary[PATH_MAX];
	struct stat st;
	int fd;

	if (stat(path, &st) == 0) {
		errno = EISDIR;
		return !S_ISDIR(st.st_mode) && access(path, W_OK) == 0;
	}
	if ((fd = open_beside(path, temporary)) == -1)
		return false;
	close(fd);
	unlink(temporary);
	return true;
}

static bool
stat_folder(const char *path, struct stat *st)
{
	char folder[PATH_MAX];

	snprintf(folder, sizeof(folder), "%.*s.", (int)(basename(path) - path),
	    path);
	return stat(folder, st) == 0;
}

bool
host_same_file(const char *a, const char *b)
{
	struct stat x, y;

	if (*a == '\0' || *b == '\0')
		return false;
	if (stat(a, &x) == 0 && stat(b, &y) == 0) {
		if (!S_ISREG(x.st_mode))
			return false;
	} else if (strcmp(basename(a), basename(b)) != 0 ||
	    !stat_folder(a, &x) || !stat_folder(b, &y))
		return false;
	return x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}
