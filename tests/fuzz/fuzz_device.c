/* libFuzzer's way into the parser of device files. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "machine/description.h"

int LLVMFuzzerTestOneInput(const uint8_t *, size_t);

/* The machine counts on these. */
static void
check_accepted(const struct description *d)
{
	assert(d->fill <= UINT32_MAX);
	assert((d->skipped & 1U << PHASE_ATTACH) == 0);
	for (size_t i = 0; i < M9E_BARS; i++)
		assert(d->bars[i].size <= WINDOW_SIZE &&
		    (d->bars[i].size & (d->bars[i].size - 1)) == 0);
	for (size_t i = 0; i < d->answer_count; i++)
		assert(d->answers[i].bank != BANK_CONFIG ||
		    d->answers[i].offset < CONFIG_SIZE);
}

/* A device that is saved is the same device when it is read back. */
static void
check_saved(const struct description *d)
{
	struct m9e_text first = { 0 }, second = { 0 }, error = { 0 };
	struct description again;
	bool accepted;

	description_print(&first, d);
	accepted = description_parse(&again, text_string(&first), &error);
	assert(accepted);
	assert(memcmp(&again.identity, &d->identity, sizeof(d->identity)) == 0);
	assert(again.fill == d->fill && again.skipped == d->skipped);
	assert(again.answer_count == d->answer_count);
	description_print(&second, &again);
	assert(strcmp(text_string(&first), text_string(&second)) == 0);
	description_free(&again);
	text_free(&first);
	text_free(&second);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct m9e_text error = { 0 };
	struct description d;

	if (description_parse(&d, text, &error)) {
		assert(error.length == 0);
		check_accepted(&d);
		check_saved(&d);
		description_free(&d);
	} else
		assert(strncmp(text_string(&error), "line ", 5) == 0);
	text_free(&error);
	free(text);
	return 0;
}
