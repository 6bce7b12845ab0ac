/* libFuzzer's way into the options parser. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "harness/options.h"
#include "host/stack.h"

#define IS_STRING(array) (strnlen(array, sizeof(array)) < sizeof(array))

int LLVMFuzzerTestOneInput(const uint8_t *, size_t);

/* The rest of the simulator counts on these. */
static void
check_accepted(const struct options *o)
{
	const struct settings *s = &o->settings;

	assert(s->checks <= CHECKS_STRICT);
	assert(s->kmem_size >= M9E_PAGE_SIZE);
	assert(s->minbucket != 0 && (s->minbucket & (s->minbucket - 1)) == 0);
	assert(s->stack_depth >= 1 && s->stack_depth <= HOST_STACK_MAX);
	assert(s->sweep_mode >= SWEEP_ONCE && s->sweep_mode <= SWEEP_BOTH);
	assert(s->guard.size.min <= s->guard.size.max);
	assert(s->replay.point <= s->replay.last);
	assert(o->fail.size.min <= o->fail.size.max);
	assert(o->fail.probability >= 0 && o->fail.probability <= 1);
	assert(IS_STRING(s->trace) && IS_STRING(s->guard.type));
	assert(IS_STRING(o->fail.type) && IS_STRING(o->fail.file));
	assert(o->named_count <= NAMED_MAX);
}

/* Any text survives the quoting that the command gives its arguments. */
static void
check_quoted(const char *text)
{
	struct options o = { .settings = default_settings };
	struct m9e_text quoted = { 0 }, error = { 0 };
	bool accepted;

	m9e_append(&quoted, "trace='");
	for (const char *c = text; *c != '\0'; c++)
		text_add(&quoted, *c == '\'' ? "''" : c, *c == '\'' ? 2 : 1);
	m9e_append(&quoted, "'");
	accepted = options_parse(&o, text_string(&quoted), &error);
	assert(accepted == (strlen(text) <= PATH_MAX_LENGTH));
	assert(!accepted || strcmp(o.settings.trace, text) == 0);
	text_free(&quoted);
	text_free(&error);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct options o = { .settings = default_settings };
	struct m9e_text error = { 0 };
	const bool accepted = options_parse(&o, text, &error);

	assert(accepted == (error.length == 0));
	if (accepted)
		check_accepted(&o);
	check_quoted(text);
	text_free(&error);
	free(text);
	return 0;
}
