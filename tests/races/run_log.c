#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "harness/sweep/state.h"
#include "run_log.h"

void
run_log(const char *path, unsigned long long digest)
{
	const struct order *order = &journal->taken;
	const int fd = open(path, O_WRONLY | O_CREAT | O_APPEND, 0666);
	struct m9e_text line = { 0 };

	if (m9_injected() != 0)
		m9e_append(&line, "%s:%ju/",
		    failures.last == failures.first ? "once" : "from",
		    (uintmax_t)failures.first);
	m9e_append(&line, "order:%s", order->count == 0 ? "default" : "");
	for (unsigned i = 0; i < order->count; i++)
		m9e_append(&line, "%s%u.%u.%u", i != 0 ? "-" : "",
		    order->switches[i].from, order->switches[i].step,
		    order->switches[i].to);
	m9e_append(&line, " %016llx\n", digest);
	if (write(fd, line.bytes, line.length) != (ssize_t)line.length)
		perror(path);
	close(fd);
	text_free(&line);
}
