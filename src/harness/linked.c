#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "engine/dialect.h"
#include "harness/linked.h"
#include "host/checker.h"
#include "host/library.h"
#include "host/memory.h"
#include "report/remark.h"
#include "report/site.h"

/* Start-up code may skip the initialisers of subsystems that are not here. */
__attribute__((visibility("default"))) char m9e_library_booting;

static char *saved[HOST_LIBRARY_RANGES];
static const struct boot_call *calling;

void
traps_arm(bool armed)
{
	if (&m9e_linked != NULL && m9e_linked.count != 0 &&
	    !(armed ? host_forbid : host_allow)(
		m9e_linked.traps, m9e_linked.count * m9e_linked.stride))
		host_refused(m9e_linked.count * m9e_linked.stride);
}

const char *
m9e_trap_name(const void *address)
{
	return host_trap_at(address) != NULL ? host_trap_at(address)->name :
					       NULL;
}

const char *
trap_explanation(const void *address)
{
	return host_trap_at(address)->why;
}

bool
m9e_trap_reached(const void *address)
{
	const char *path;
	int fd;

	if (host_trap_at(address) == NULL)
		return false;
	if ((path = getenv(REACHED_VARIABLE)) != NULL &&
	    (fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC,
		 0666)) != -1) {
		dprintf(fd, "%s\n", host_trap_at(address)->name);
		close(fd);
	}
	return true;
}

bool
m9e_has_library(void)
{
	return host_has_library();
}

bool
m9e_in_library(const void *address)
{
	return host_in_library(address);
}

/* A sanitizer has red zones between the variables, so this is no memcpy. */
static CHECKER_BLIND void
copy(volatile char *to, const volatile char *from, size_t size)
{
	for (size_t i = 0; i < size; i++)
		if (to[i] != from[i])
			to[i] = from[i];
}

void
library_save(void)
{
	site_want_stacks(STACKS_FOR_LIBRARY, m9e_has_library());
	for (size_t i = 0; i < HOST_LIBRARY_RANGES; i++) {
		const struct host_range r = host_library_variables(i);

		if (r.size != 0)
			copy(saved[i] = host_map(r.size, false), r.start,
			    r.size);
	}
}

void
library_restore(void)
{
	for (size_t i = 0; i < HOST_LIBRARY_RANGES; i++) {
		const struct host_range r = host_library_variables(i);

		copy(r.start, saved[i], r.size);
	}
}

static void
call_cold(void *unused)
{
	(void)unused;
	calling->function(calling->argument);
}

static void
call(void)
{
	m9_autoconf(call_cold, NULL);
}

/* The test may need none of what one does after a missing symbol. */
void
library_boot(void)
{
	if (&m9e_linked == NULL || m9e_linked.call_count == 0)
		return;
	m9e_library_booting = 1;
	for (calling = m9e_linked.calls;
	     calling < m9e_linked.calls + m9e_linked.call_count; calling++) {
		const struct m9_finding *why =
		    M9_EXPECT_PANIC(m9e_at_boot(call));

		/* It was called without the rest of its subsystem. */
		if (why != NULL && why->kind != M9_UNIMPLEMENTED)
			remark(REMARK_PLAIN, "%s() stopped at %s: %s",
			    calling->name, m9e_where(why->site), why->message);
		else if (why != NULL)
			remark(REMARK_PLAIN,
			    "%s() stopped at %s, since nothing supplies %s",
			    calling->name, m9e_where(why->site),
			    m9e_trap_name(why->address));
	}
	m9e_at_boot(m9_settle);
	m9e_library_booting = 0;
}
