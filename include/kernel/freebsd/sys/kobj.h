/* kobj(9). */
#ifndef M9_KERNEL_SYS_KOBJ_H
#define M9_KERNEL_SYS_KOBJ_H

#include <sys/types.h>

typedef struct kobj *kobj_t;
typedef struct kobj_class *kobj_class_t;
typedef struct kobj_ops *kobj_ops_t;
typedef struct kobjop_desc *kobjop_desc_t;
typedef const struct kobj_method kobj_method_t;
typedef void (*kobjop_t)(void);

struct malloc_type;

struct kobj_method {
	kobjop_desc_t desc;
	kobjop_t func;
};

struct kobjop_desc {
	unsigned id;
	kobj_method_t deflt;
};

/* Drivers initialise the first three members and leave out the rest. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

struct kobj_class {
	const char *name;
	kobj_method_t *methods;
	size_t size;
	kobj_class_t *baseclasses;
	u_int refs;
	kobj_ops_t ops;
};

#define KOBJ_CACHE_SIZE 1

struct kobj_ops {
	kobj_method_t *cache[KOBJ_CACHE_SIZE];
	kobj_class_t cls;
};

#define KOBJ_FIELDS kobj_ops_t ops

struct kobj {
	KOBJ_FIELDS;
};

__BEGIN_DECLS
void kobj_class_compile(kobj_class_t) __KERNEL(kobj_class_compile);
void kobj_class_compile_static(kobj_class_t, kobj_ops_t)
    __KERNEL(kobj_class_compile_static);
void kobj_class_free(kobj_class_t) __KERNEL(kobj_class_free);
kobj_t kobj_create(kobj_class_t, struct malloc_type *, int)
    __KERNEL(kobj_create);
void kobj_init(kobj_t, kobj_class_t) __KERNEL(kobj_init);
void kobj_init_static(kobj_t, kobj_class_t) __KERNEL(kobj_init_static);
void kobj_delete(kobj_t, struct malloc_type *) __KERNEL(kobj_delete);
kobj_method_t *kobj_lookup_method(kobj_class_t, kobj_method_t **, kobjop_desc_t)
    __KERNEL(kobj_lookup_method);
int kobj_error_method(void) __KERNEL(kobj_error_method);
__END_DECLS

/* The conditional has the compiler check the function's type. */
#define KOBJMETHOD(name, function)                                          \
	{                                                                   \
		&name##_desc, (kobjop_t)(1 ? (function) : (name##_t *)NULL) \
	}
#define KOBJMETHOD_END     \
	{                  \
		NULL, NULL \
	}

#define DECLARE_CLASS(name) extern struct kobj_class name
#define DEFINE_CLASS_0(name, variable, methods, size) \
	struct kobj_class variable = { #name, methods, size, NULL, 0, NULL }
#define DEFINE_CLASS_1(name, variable, methods, size, base)           \
	static kobj_class_t name##_baseclasses[] = { &(base), NULL }; \
	struct kobj_class variable = { #name, methods, size,          \
		name##_baseclasses, 0, NULL }
#define DEFINE_CLASS(name, methods, size) \
	DEFINE_CLASS_0(name, name##_class, methods, size)

#define KOBJOPLOOKUP(ops, name) \
	(_m = kobj_lookup_method((ops)->cls, NULL, &name##_desc)->func)

/* What the kernel's build makes of a METHOD in an interface's .m file. */
#define M9K_DECLARE_METHOD(type, name, ...) \
	typedef type name##_t(__VA_ARGS__); \
	extern struct kobjop_desc name##_desc __KERNEL(name##_desc);
#define M9K_METHOD(object, name)                              \
	((name##_t *)kobj_lookup_method(                      \
	    ((kobj_t)(object))->ops->cls, NULL, &name##_desc) \
		->func)

#endif
