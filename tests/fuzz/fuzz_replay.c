/* libFuzzer's way into the parser of replay strings. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "harness/values.h"
#include "report/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *, size_t);

/* As a sweep would print it. */
static void
spell(struct m9e_text *t, const struct replay *r)
{
	if (r->mode != 0)
		m9e_append(t, "%s:%ju-%ju%s",
		    r->mode == SWEEP_ONCE ? "once" : "from",
		    (uintmax_t)r->point, (uintmax_t)r->last,
		    r->ordered ? "/" : "");
	if (r->ordered)
		m9e_append(t, "order:%s", r->order.count == 0 ? "default" : "");
	for (const struct order_switch *s = r->order.switches;
	     s < r->order.switches + r->order.count; s++)
		m9e_append(t, "%s%u.%u.%u", s != r->order.switches ? "-" : "",
		    s->from, s->step, s->to);
	m9e_append(t, "@%ju", (uintmax_t)r->sweep);
}

static void
check_accepted(const struct replay *r)
{
	struct m9e_text first = { 0 }, second = { 0 };
	struct replay again;
	bool accepted;

	assert(replay_is_given(r) && r->mode != SWEEP_BOTH);
	assert(r->mode == 0 || (r->point != 0 && r->point <= r->last));
	assert(r->order.count <= (r->ordered ? ORDER_MAX : 0));
	spell(&first, r);
	accepted = parse_replay(text_string(&first), &again);
	assert(accepted);
	spell(&second, &again);
	assert(strcmp(text_string(&first), text_string(&second)) == 0);
	text_free(&first);
	text_free(&second);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct replay r;

	if (parse_replay(text, &r))
		check_accepted(&r);
	free(text);
	return 0;
}
