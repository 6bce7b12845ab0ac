/* Resources, as the rest of the machine sees them.  Call with giant held. */
#ifndef MACHINE_RESOURCE_H
#define MACHINE_RESOURCE_H

#include "engine/machine.h"
#include "engine/report.h"

struct m9e_type *resource_type(const struct m9e_resource_spec *);

/* Op was given something that never was such a resource. */
_Noreturn void resource_raise_unknown(const struct m9e_resource_spec *,
    enum m9_kind, const void *, const char *op, m9e_site);

/* The report has its history, and the site of its second release. */
_Noreturn void resource_raise_twice(
    const struct m9e_resource_spec *, struct m9e_report *);

#endif
