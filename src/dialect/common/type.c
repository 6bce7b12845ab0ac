/* Types that are attached at their first use. */
#include "dialect/common/layer.h"

struct m9e_type *
type_on_demand(const struct m9e_type_spec *spec)
{
	struct m9e_type *type;

	m9e_enter();
	if ((type = m9e_type_find(spec->key)) == NULL)
		type = m9e_type_attach(spec, NULL);
	m9e_leave();
	return type;
}
