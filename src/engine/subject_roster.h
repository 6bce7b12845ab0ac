/* What the file that "malloc9 check" generates for a driver has to fill in. */
#ifndef ENGINE_SUBJECT_ROSTER_H
#define ENGINE_SUBJECT_ROSTER_H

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

extern struct m9e_subject m9e_roster;

#endif
