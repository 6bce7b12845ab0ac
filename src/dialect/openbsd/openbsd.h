/* What the files of this dialect share. */
#ifndef DIALECT_OPENBSD_OPENBSD_H
#define DIALECT_OPENBSD_OPENBSD_H

#include "dialect/common/layer.h"

void malloc_attach_types(void);
void malloc_debug_reset(void);

void diagnose(const struct m9e_trouble *, struct m9e_report *);
void vmstat(struct m9e_text *);

#endif
