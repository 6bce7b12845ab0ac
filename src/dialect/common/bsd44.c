/* The panics that NetBSD and OpenBSD both have from 4.4BSD's allocator. */
#include "dialect/common/layer.h"

static void
diagnose_unaligned(const struct m9e_trouble *t, struct m9e_report *r)
{
	const struct m9e_type_spec *type =
	    t->claimed_type != NULL ? t->claimed_type : t->type;
	const size_t mask =
	    (t->charge < M9E_PAGE_SIZE ? t->charge : M9E_PAGE_SIZE) - 1;

	if ((t->offset & mask) != 0)
		m9e_panics(r,
		    "%s: unaligned addr %p, size %zu, type %s, mask %zu", t->op,
		    t->address, t->charge, type->name, mask);
}

void
diagnose_bsd44(const struct m9e_trouble *t, struct m9e_report *r)
{
	switch (t->cause) {
	case M9E_INTERIOR_POINTER:
		diagnose_unaligned(t, r);
		break;
	case M9E_FREED_TWICE:
		m9e_prints(r, "multiply freed item %p", t->address);
		m9e_panics(r, "free: duplicated free");
		break;
	case M9E_NEVER_FITS:
	case M9E_NO_SPACE:
	case M9E_COLD_SLEEP:
		m9e_panics(r, "malloc: out of space in kmem_map");
		break;
	case M9E_WRONG_BUCKET:
		m9e_panics(r, "malloc: wrong bucket");
		break;
	case M9E_LOST_DATA:
		m9e_panics(r, "malloc: lost data");
		break;
	case M9E_MULTIPLE_FREES:
		m9e_panics(r, "free: multiple frees");
		break;
	default:
		break;
	}
}
