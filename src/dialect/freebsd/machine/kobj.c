/* kobj(9).  No method is cached, so a class needs nothing from the heap. */
#include "dialect/freebsd/machine/newbus.h"

#ifdef HAS_NEWBUS
#define CLASSES_MAX 1024

#ifdef TREE_BEFORE_10
#define DEFAULT_OF(desc) ((desc)->deflt)
#else
#define DEFAULT_OF(desc) (&(desc)->deflt)
#endif

static kobj_method_t no_method;

int
KERNEL(kobj_error_method)(void)
{
	return ENXIO;
}

static void
ops_prepare(kobj_ops_t ops, kobj_class_t class)
{
	for (size_t i = 0; i < KOBJ_CACHE_SIZE; i++)
		ops->cache[i] = &no_method;
	ops->cls = class;
}

/* They outlive a reset, as the class's pointer to them does. */
kobj_ops_t
ops_of(kobj_class_t class)
{
	static struct kobj_ops known[CLASSES_MAX];
	kobj_ops_t ops = known;

	m9e_enter();
	while (ops->cls != NULL && ops->cls != class)
		if (++ops == &known[CLASSES_MAX])
			m9e_panic(NULL, "the program has over %d kobj classes",
			    CLASSES_MAX);
	if (ops->cls == NULL)
		ops_prepare(ops, class);
	m9e_leave();
	return class->ops = ops;
}

/* The bus's own table has a NULL descriptor for a method that nobody names. */
static kobj_method_t *
search(kobj_class_t class, kobjop_desc_t desc)
{
	kobj_method_t *m = class->methods;

	for (; m != NULL && (m->desc != NULL || m->func != NULL); m++)
		if (m->desc == desc)
			return m;
	for (kobj_class_t *base = class->baseclasses;
	     base != NULL && *base != NULL; base++)
		if ((m = search(*base, desc)) != NULL)
			return m;
	return NULL;
}

void (*method_find(kobj_class_t class, kobjop_desc_t desc))(void)
{
	kobj_method_t *m = desc != NULL ? search(class, desc) : NULL;

	return m != NULL ? (void (*)(void))m->func : NULL;
}

kobj_method_t *
KERNEL(kobj_lookup_method)(
    kobj_class_t class, kobj_method_t **cached __unused, kobjop_desc_t desc)
{
	kobj_method_t *m = search(class, desc);

	return m != NULL ? m : DEFAULT_OF(desc);
}

void
KERNEL(kobj_class_compile)(kobj_class_t class)
{
	if (!LEGACY)
		m9e_may_sleep("kobj_class_compile", NULL, M9E_CALLER);
	ops_of(class);
}

void
KERNEL(kobj_class_compile_static)(kobj_class_t class, kobj_ops_t ops)
{
	ops_prepare(ops, class);
	class->ops = ops;
}

void
KERNEL(kobj_class_free)(kobj_class_t class)
{
	class->ops = NULL;
}

void
KERNEL(kobj_init)(kobj_t object, kobj_class_t class)
{
	object->ops = ops_of(class);
}

void
KERNEL(kobj_init_static)(kobj_t object, kobj_class_t class)
{
	object->ops = ops_of(class);
}

kobj_t
KERNEL(kobj_create)(kobj_class_t class, struct malloc_type *type, int flags)
{
	kobj_t object =
	    malloc_for(class->size, type, flags | M_ZERO, M9E_CALLER);

	if (object != NULL)
		object->ops = ops_of(class);
	return object;
}

void
KERNEL(kobj_delete)(kobj_t object, struct malloc_type *type)
{
	m9e_require_live(object, "kobj", M9E_CALLER);
	object->ops = NULL;
	if (type != NULL)
		free_for(object, type, M9E_CALLER);
}
#endif
