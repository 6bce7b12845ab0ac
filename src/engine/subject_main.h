/*
 * The part of a program of "malloc9 check" that is the same for every driver.
 * The compiler's coverage calls are defined here, and not in the library, where
 * they would clash with a fuzzer's.  Compile it with frame pointers.
 */
#ifndef ENGINE_SUBJECT_MAIN_H
#define ENGINE_SUBJECT_MAIN_H

#include "engine/subject_roster.h"

void
__sanitizer_cov_trace_pc(void)
{
	if (m9e_roster.ran != NULL)
		m9e_roster.ran(
		    M9E_CALLER, *(const void **)__builtin_frame_address(0));
}

#define COMPARISON(name, type)                                     \
	void __sanitizer_cov_trace_##name(type a, type b)          \
	{                                                          \
		if (m9e_roster.compared != NULL)                   \
			m9e_roster.compared(                       \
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
	for (uint64_t i = 0; m9e_roster.compared != NULL && i < cases[0]; i++)
		m9e_roster.compared(&cases[2 + i], cases[2 + i], value);
}

/* This is a tail call, which keeps main() out of every report. */
int
main(int argc, char **argv)
{
	return m9_check_main_(&m9e_roster, argc, argv);
}

#endif
