/* The code that "malloc9 check" has built this program around. */
#ifndef CYCLE_SUBJECT_H
#define CYCLE_SUBJECT_H

#include "engine/subject.h"

/* NULL in any other program. */
extern struct m9e_subject *subject;

#endif
