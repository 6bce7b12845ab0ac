/*
 * The program that "malloc9 check" generates, less its struct m9e_subject.  The
 * compiler's coverage calls are defined here, and not in the library, where
 * they would clash with a fuzzer's.  Compile it with frame pointers.
 */
#ifndef ENGINE_SUBJECT_MAIN_H
#define ENGINE_SUBJECT_MAIN_H

#include "engine/subject.h"

/* The linker script in check/parts.c defines these. */
extern char m9e_subject_text[], m9e_subject_text_end[];
extern char m9e_subject_data[], m9e_subject_data_middle[],
    m9e_subject_data_end[];
extern char m9e_subject_bss[], m9e_subject_bss_middle[], m9e_subject_bss_end[];

#define M9E_SUBJECT_RANGE(name)                 \
	{                                       \
		name, name##_middle, name##_end \
	}
#define M9E_SUBJECT_RANGES                             \
	m9e_subject_text, m9e_subject_text_end,        \
	{                                              \
		M9E_SUBJECT_RANGE(m9e_subject_data),   \
		    M9E_SUBJECT_RANGE(m9e_subject_bss) \
	}

static struct m9e_subject subject;

void
__sanitizer_cov_trace_pc(void)
{
	if (subject.ran != NULL)
		subject.ran(
		    M9E_CALLER, *(const void **)__builtin_frame_address(0));
}

#define COMPARISON(name, type)                                     \
	void __sanitizer_cov_trace_##name(type a, type b)          \
	{                                                          \
		if (subject.compared != NULL)                      \
			subject.compared(                          \
			    M9E_CALLER, (uint64_t)a, (uint64_t)b); \
	}

COMPARISON(cmp1, uint8_t)
COMPARISON(cmp2, uint16_t)
COMPARISON(cmp4, uint32_t)
COMPARISON(cmp8, uint64_t)
COMPARISON(const_cmp1, uint8_t)
COMPARISON(const_cmp2, uint16_t)
COMPARISON(const_cmp4, uint32_t)
COMPARISON(const_cmp8, uint64_t)
COMPARISON(cmpf, float)
COMPARISON(cmpd, double)

/* The list has the count of cases, their width, and then the cases. */
void
__sanitizer_cov_trace_switch(uint64_t value, const uint64_t *cases)
{
	for (uint64_t i = 0; subject.compared != NULL && i < cases[0]; i++)
		subject.compared(&cases[2 + i], cases[2 + i], value);
}

/* This is a tail call, which keeps main() out of every report. */
int
main(int argc, char **argv)
{
	return m9_check_main_(&subject, argc, argv);
}

#endif
