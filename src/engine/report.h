/* Raising findings and writing to the console. */
#ifndef ENGINE_REPORT_H
#define ENGINE_REPORT_H

#include "engine/base.h"

#define M9E_NOTES 3

/* A finding in the making.  Start from zeroes and fill in what is known. */
struct m9e_report {
	enum m9_kind kind;
	bool fatal; /* there is no way on, whatever the checks option says */
	const char *type;
	size_t size;
	const void *address;
	m9e_site site;
	m9e_site allocated;
	m9e_site freed;
	const char *verb; /* what happened at site, if not "misused" */
	struct {
		const char *label; /* a literal */
		m9e_site site;
	} notes[M9E_NOTES];
	char sentence[400]; /* ours */
	char console[600];  /* what the kernel prints first */
	char panic[600];    /* what it panics with */
};

void m9e_sentence(struct m9e_report *, const char *, ...) M9E_PRINTF(2, 3);
void m9e_prints(struct m9e_report *, const char *, ...) M9E_PRINTF(2, 3);
void m9e_panics(struct m9e_report *, const char *, ...) M9E_PRINTF(2, 3);
void m9e_note(struct m9e_report *, const char *label, m9e_site);

/*
 * Make a report a finding, if the checks option wants it: "kernel" wants those
 * with kernel text.  It does not return if the kernel panics.
 */
void m9e_raise(const struct m9e_report *);

/*
 * Short forms for a broken rule: the kernel panics, prints, or does not
 * notice.  All three return under checks=none.
 */
void m9e_rule_panics(enum m9_kind, m9e_site, const char *sentence,
    const char *kernel_fmt, ...) M9E_PRINTF(4, 5);
void m9e_rule_prints(enum m9_kind, m9e_site, const char *sentence,
    const char *kernel_fmt, ...) M9E_PRINTF(4, 5);
void m9e_rule_broken(enum m9_kind, m9e_site, const char *sentence_fmt, ...)
    M9E_PRINTF(3, 4);

/* The code under test called panic(9), or failed an assertion. */
M9E_NORETURN void m9e_vpanic(m9e_site, const char *, __builtin_va_list);
M9E_NORETURN void m9e_panic(m9e_site, const char *, ...);

/* One line on stderr that is no finding. */
void m9e_warn(const char *sentence);

/* "file:line" of a site, for kernel texts that have one.  Never NULL. */
const char *m9e_where(m9e_site);

/* vsnprintf(3) and vprintf(3) with the kernels' %b and FreeBSD's %D. */
int m9e_vformat(char *, size_t, const char *, __builtin_va_list);
int m9e_format(char *, size_t, const char *, ...) M9E_PRINTF(3, 4);
int m9e_vprintf(const char *, __builtin_va_list);

/* A growing string. */
struct m9e_text;
void m9e_append(struct m9e_text *, const char *, ...) M9E_PRINTF(2, 3);

#endif
