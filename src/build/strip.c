#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "build/strip.h"
#include "build/toolchain.h"
#include "tool/files.h"

static bool
strip(const char *archive, const char *copy)
{
	const char *unfinished = format("%s.new", copy);
	struct m9e_text ignored = { 0 };
	struct task t = { .output = &ignored };

	task_add(&t, toolchain()->objcopy, "--strip-debug", archive, unfinished,
	    NULL);
	return task_run(&t) == 0 && rename(unfinished, copy) == 0;
}

static const char *
state_of(const struct stat *archive, const char *copy)
{
	return format("%" PRIx64 " %jd %" PRIx64,
	    digest(0, &archive->st_ctim, sizeof(archive->st_ctim)),
	    (intmax_t)archive->st_size, file_digest(copy));
}

const char *
stripped_archive(const char *folder, const char *archive)
{
	const char *copy = format(
	    "%s/%016" PRIx64 ".a", folder, digest(0, archive, strlen(archive)));
	const char *ledger = format("%s.state", copy), *state;
	const int lock = folder_lock(folder);
	struct stat st;

	if (stat(archive, &st) != 0)
		copy = archive;
	else if ((state = file_read_summed(ledger)) == NULL ||
	    strcmp(state, state_of(&st, copy)) != 0) {
		if (strip(archive, copy))
			file_write_summed(ledger, state_of(&st, copy));
		else
			copy = archive;
	}
	close(lock);
	return copy;
}
