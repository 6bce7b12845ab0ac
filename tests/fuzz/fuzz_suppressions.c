/* libFuzzer's way into the parser of suppressions, and their matching. */
#include <assert.h>
#include <ctype.h>

/* Its own way in keeps every file that it has ever read. */
#include "report/suppress.c" /* NOLINT(bugprone-suspicious-include) */

int LLVMFuzzerTestOneInput(const uint8_t *, size_t);

static struct host_symbol frames[] = { { .file = "dev/pci/if_xx.c" },
	{ .function = "xx_attach", .file = "/usr/src/sys/dev/ic/xx.c" },
	{ .function = "main" } };

/* Every site has the stack above. */
void
site_trail(m9e_site site, struct trail *trail)
{
	(void)site;
	for (trail->count = 0; trail->count < M9E_COUNT(frames); trail->count++)
		trail->frames[trail->count] = &frames[trail->count];
}

m9e_site
site_deepen(m9e_site site)
{
	return site;
}

void
site_want_stacks(enum stack_user user, bool wanted)
{
	(void)user;
	(void)wanted;
}

/* Return whether the text is accepted, and suppresses the report. */
static bool
suppresses(char *text, size_t size, const struct m9e_report *r)
{
	struct file *f = host_zalloc(sizeof(*f));
	FILE *from = fmemopen(text, size, "r");
	bool accepted, matches = false;

	f->path = host_strdup("input");
	accepted = parse(f, from);
	for (const struct line *l = f->lines;
	     accepted && f->count != 0 && l < f->lines + f->count; l++) {
		assert(l->patterns.count != 0 && *kind_word(l) != '?');
		for (size_t i = 0; i < l->patterns.count; i++)
			assert(*l->patterns.at[i] != '\0' &&
			    strpbrk(l->patterns.at[i], BLANKS ":#") == NULL);
		matches |= report_matches(l, r);
	}
	fclose(from);
	file_free(f);
	return matches;
}

/* The line that is suggested for a report suppresses it, whatever the names. */
static void
check_suggested(char *name, const struct m9e_report *r)
{
	struct m9e_text line = { 0 };
	bool suppressed;

	for (char *c = name; *c != '\0'; c++)
		if (!isprint((unsigned char)*c) || *c == '\\')
			*c = '_';
	frames[0].function = *name != '\0' ? name : NULL;
	suppress_suggest(&line, r);
	suppressed = suppresses(line.bytes, line.length, r);
	assert(suppressed);
	text_free(&line);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct m9e_report r = { .kind = M9_LEAK, .allocated = frames };
	char *text = memcpy(host_zalloc(size + 1), data, size);

	frames[0].function = "xx_alloc";
	(void)suppresses(text, size, &r);
	check_suggested(text, &r);
	free(text);
	return 0;
}
