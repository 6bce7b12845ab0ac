/*
 * The part of <malloc9/cmocka_glue.h> that runs a test in a copy of the
 * process. There cmocka runs it as a group of one, with its own output held
 * back.  That output gives the verdict, which the real group then reports in
 * any format.
 */
#ifndef MALLOC9_CMOCKA_FRESH_H
#define MALLOC9_CMOCKA_FRESH_H

/* <stdlib.h> would bring in names that a driver may use for itself. */
int m9_cmocka_unsetenv_(const char *) __asm__("unsetenv");

/* Add to a test's message.  Its name changed in cmocka 2.0. */
void m9_cmocka_error_1_(const char *, ...) __asm__("cm_print_error")
    __attribute__((__weak__));
void m9_cmocka_error_2_(const char *, ...) __asm__("cmocka_print_error")
    __attribute__((__weak__));

/* Beside a fresh test, a sweep test is one too. */
static inline int
m9_cmocka_is_fresh_(const struct CMUnitTest *tests, size_t count, size_t i)
{
	if (m9_fresh_wanted_())
		return tests[i].test_func != NULL;
	if (m9_cmocka_is_swept_(&tests[i]))
		for (size_t other = 0; other < count; other++)
			if (tests[other].initial_state ==
			    &m9_cmocka_fresh_mark_)
				return 1;
	return tests[i].initial_state == &m9_cmocka_fresh_mark_;
}

static inline void
m9_cmocka_test_aloud_(void **state)
{
	m9_captured_();
	m9_cmocka_test_(state);
}

static inline int
m9_cmocka_after_aloud_(void **state)
{
	const int error = m9_cmocka_after_(state);

	m9_capture_();
	return error;
}

static inline void
m9_cmocka_keep_message_(const char *said)
{
	const char *from = __builtin_strstr(said, "] --- ");
	const char *end;
	char *note = m9_fresh_note_();

	from = from != NULL ? from + sizeof("] --- ") - 1 : said;
	if ((end = __builtin_strstr(from, "\n[  FAILED  ] ")) == NULL &&
	    (end = __builtin_strstr(from, "\n[  ERROR   ] ")) == NULL)
		end = from;
	for (int i = 0; i < M9_NOTE_SIZE_ - 1 && from + i < end; i++)
		note[i] = from[i];
}

static inline int
m9_cmocka_in_copy_(void *test)
{
	const struct CMUnitTest alone =
	    m9_cmocka_wrap_((const struct CMUnitTest *)test,
		m9_cmocka_test_aloud_, m9_cmocka_after_aloud_);
	const char *said;
	int failed;

	m9_cmocka_unsetenv_("CMOCKA_MESSAGE_OUTPUT");
	cmocka_set_message_output(CM_OUTPUT_STDOUT);
	m9_capture_();
	failed = _cmocka_run_group_tests(alone.name, &alone, 1, NULL, NULL);
	said = m9_captured_();
	if (failed) {
		m9_cmocka_keep_message_(said);
		return M9_FAILED_;
	}
	return __builtin_strstr(said, "[  SKIPPED ] ") != NULL ? M9_SKIPPED_ :
								 M9_PASSED_;
}

/* A message ends in "file:line: error: Failure!", which _fail() writes anew. */
static inline const char *
m9_cmocka_cut_place_(char *note, int *line)
{
	char *place = NULL, *end;

	for (char *s = note;
	     (s = __builtin_strstr(s, "[   LINE   ] --- ")) != NULL; s++)
		place = s;
	if (place == NULL ||
	    (end = __builtin_strstr(place, ": error: Failure!")) == NULL)
		return NULL;
	for (int unit = 1; *--end >= '0' && *end <= '9'; unit *= 10)
		*line += (*end - '0') * unit;
	*place = *end = '\0';
	return place + sizeof("[   LINE   ] --- ") - 1;
}

static inline void
m9_cmocka_fresh_(void **state)
{
	const char *name = ((const struct CMUnitTest *)*state)->name, *file;
	const int verdict = m9_fresh_(m9_cmocka_in_copy_, *state);
	char *note = m9_fresh_note_();
	int line = 0;

	if (verdict == M9_SKIPPED_)
		_skip(name, 0);
	if (verdict == M9_PASSED_)
		return;
	file = m9_cmocka_cut_place_(note, &line);
	if (m9_cmocka_error_1_ != NULL)
		m9_cmocka_error_1_("%s%s", note, file != NULL ? "" : "\n");
	else if (m9_cmocka_error_2_ != NULL)
		m9_cmocka_error_2_("%s%s", note, file != NULL ? "" : "\n");
	else
		print_error("%s\n", note);
	_fail(file != NULL ? file : name, line);
}

#endif
