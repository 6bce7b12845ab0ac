#include <errno.h>
#include <stdlib.h>

#include "host/process.h"
#include "tool/files.h"
#include "tool/home.h"

/* An installed command finds the rest by relative paths, so it can be moved. */
const struct home *
home(void)
{
	static struct home h;
	struct words built = { 0 };
	const char *here, *paths;

	if (h.command != NULL)
		return &h;
	if ((h.command = realpath("/proc/self/exe", NULL)) == NULL)
		host_stop(
		    "cannot find this command's file: %s", strerror(errno));
	here = folder_of(h.command);
	if ((paths = file_read(format("%s.paths", h.command), NULL)) != NULL)
		words_split(&built, paths, "\n");
	if (built.count == 3) {
		h.include = built.at[0];
		h.source = built.at[1];
		h.library = built.at[2];
	} else {
		h.include = absolute_path(format("%s/%s", here, TO_INCLUDE));
		h.source = absolute_path(format("%s/%s", here, TO_SOURCE));
		h.library = absolute_path(format("%s/%s", here, TO_LIBRARY));
	}
	if (!is_file(format("%s/malloc9.h", h.include)))
		host_stop("malloc9's headers are not in \"%s\", where this "
			  "command expects them",
		    h.include);
	return &h;
}

static const char *
variable(const char *name)
{
	const char *value = getenv(name);

	return value != NULL && *value != '\0' ? value : NULL;
}

const char *
cache_folder(const char *given)
{
	if (given != NULL || (given = variable("MALLOC9_CACHE")) != NULL)
		return absolute_path(given);
	if (variable("XDG_CACHE_HOME") != NULL)
		return absolute_path(
		    format("%s/malloc9", variable("XDG_CACHE_HOME")));
	if (variable("HOME") == NULL)
		host_stop("there is no HOME to keep a cache in; give --cache");
	return absolute_path(format("%s/.cache/malloc9", variable("HOME")));
}
