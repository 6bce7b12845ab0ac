/* kmem(9), and hashinit(9), which draws on it. */
#include "dialect/netbsd/netbsd.h"

#include <sys/kmem.h>
#include <sys/queue.h>

#define KMEM_ALIGN   8
#define MOST_BUCKETS (1U << 31)

static struct m9e_type *
kmem_type(void)
{
	static struct m9e_type *type;
	static const struct m9e_type_spec spec = {
		.family = M9E_KMEM, .name = "kmem", .key = &type
	};

	if (M9E_UNLIKELY(__atomic_load_n(&type, __ATOMIC_ACQUIRE) == NULL)) {
		m9e_enter();
		if (type == NULL)
			__atomic_store_n(&type, m9e_type_attach(&spec, NULL),
			    __ATOMIC_RELEASE);
		m9e_leave();
	}
	return type;
}

void
kmem_attach_type(void)
{
	kmem_type();
}

static void
refuse_interrupts(m9e_site site)
{
	if (in_any_interrupt())
		m9e_rule_panics(M9_BAD_CONTEXT, site,
		    "kmem(9) was called in an interrupt, where only "
		    "kmem_intr_alloc and kmem_intr_free may be",
		    "%s %s", ASSERTION("!cpu_intr_p() && !cpu_softintr_p()"),
		    "kmem(9) should not be used from the interrupt context");
}

static void
refuse_nothing(size_t size, m9e_site site)
{
	if (size == 0)
		m9e_rule_panics(M9_WRONG_SIZE, site,
		    "kmem(9) does not accept a size of 0",
		    ASSERTION("requested_size > 0"));
}

static void *
intr_get(size_t size, km_flag_t flags, unsigned zero, m9e_site site)
{
	refuse_nothing(size, site);
	if (((flags & KM_SLEEP) != 0) == ((flags & KM_NOSLEEP) != 0))
		m9e_rule_broken(M9_BAD_FLAGS, site,
		    "kmem(9) needs one of KM_SLEEP and KM_NOSLEEP, not %#x",
		    flags);
	return allocate("kmem_alloc with KM_SLEEP", kmem_type(), size,
	    ((flags & KM_SLEEP) != 0 ? M9_WAITOK : M9E_NOWAIT) | zero, site);
}

static void *
get(size_t size, km_flag_t flags, unsigned zero, m9e_site site)
{
	refuse_interrupts(site);
	return intr_get(size, flags, zero, site);
}

static void
intr_put(void *p, size_t size, m9e_site site)
{
	if (p == NULL) {
		m9e_rule_panics(M9_NULL_FREE, site,
		    "kmem_free was given NULL, which it does not accept",
		    ASSERTION("p != NULL"));
		return;
	}
	refuse_nothing(size, site);
	m9e_free(p, kmem_type(), size, site);
}

void
kmem_put(void *p, size_t size, m9e_site site)
{
	refuse_interrupts(site);
	intr_put(p, size, site);
}

void *
kmem_get(size_t size, m9e_site site)
{
	return get(size, KM_SLEEP, 0, site);
}

void *
KERNEL(kmem_alloc)(size_t size, km_flag_t flags)
{
	return get(size, flags, 0, M9E_CALLER);
}

void *
KERNEL(kmem_zalloc)(size_t size, km_flag_t flags)
{
	return get(size, flags, M9_ZERO, M9E_CALLER);
}

void
KERNEL(kmem_free)(void *p, size_t size)
{
	kmem_put(p, size, M9E_CALLER);
}

void *
KERNEL(kmem_intr_alloc)(size_t size, km_flag_t flags)
{
	return intr_get(size, flags, 0, M9E_CALLER);
}

void *
KERNEL(kmem_intr_zalloc)(size_t size, km_flag_t flags)
{
	return intr_get(size, flags, M9_ZERO, M9E_CALLER);
}

void
KERNEL(kmem_intr_free)(void *p, size_t size)
{
	intr_put(p, size, M9E_CALLER);
}

size_t
KERNEL(kmem_roundup_size)(size_t size)
{
	return (size + KMEM_ALIGN - 1) / KMEM_ALIGN * KMEM_ALIGN;
}

char *
KERNEL(kmem_asprintf)(const char *fmt, ...)
{
	__builtin_va_list ap;
	char *string;
	size_t size;

	__builtin_va_start(ap, fmt);
	size = (size_t)m9e_vformat(NULL, 0, fmt, ap) + 1;
	__builtin_va_end(ap);
	string = get(size, KM_SLEEP, 0, M9E_CALLER);
	__builtin_va_start(ap, fmt);
	m9e_vformat(string, size, fmt, ap);
	__builtin_va_end(ap);
	return string;
}

static char *
duplicate(const char *string, size_t length, km_flag_t flags, m9e_site site)
{
	char *copy = get(length + 1, flags, M9_ZERO, site);

	return copy != NULL ? __builtin_memcpy(copy, string, length) : NULL;
}

char *
KERNEL(kmem_strdupsize)(const char *string, size_t *size, km_flag_t flags)
{
	const size_t length = __builtin_strlen(string);
	char *copy = duplicate(string, length, flags, M9E_CALLER);

	if (copy != NULL && size != NULL) {
		*size = length + 1;
		m9e_wrote(size, sizeof(*size));
	}
	return copy;
}

char *
KERNEL(kmem_strndup)(const char *string, size_t most, km_flag_t flags)
{
	size_t length = 0;

	while (length < most && string[length] != '\0')
		length++;
	return duplicate(string, length, flags, M9E_CALLER);
}

void
KERNEL(kmem_strfree)(char *string)
{
	if (string != NULL)
		kmem_put(string, __builtin_strlen(string) + 1, M9E_CALLER);
}

#ifdef M9_KERNEL_TREE
void *
KERNEL(kmem_tmpbuf_alloc)(
    size_t size, void *on_stack, size_t room, km_flag_t flags)
{
	return size > room ? get(size, flags, 0, M9E_CALLER) : on_stack;
}

void
KERNEL(kmem_tmpbuf_free)(void *p, size_t size, void *on_stack)
{
	if (p != on_stack)
		kmem_put(p, size, M9E_CALLER);
}
#endif

TAILQ_HEAD(tail_bucket, entry);

/* Any other list has one pointer for a head, NULL when it is empty. */
static size_t
head_size(enum hashtype sort)
{
	return sort == HASH_TAILQ ? sizeof(struct tail_bucket) : sizeof(void *);
}

void *
KERNEL(hashinit)(u_int elements, enum hashtype sort, bool waitok, u_long *mask)
{
	size_t buckets = 1;
	void *table;

	if (elements == 0)
		m9e_panic(M9E_CALLER, ASSERTION("elements > 0"));
	while (buckets < elements && buckets < MOST_BUCKETS)
		buckets *= 2;
	table = get(buckets * head_size(sort), waitok ? KM_SLEEP : KM_NOSLEEP,
	    M9_ZERO, M9E_CALLER);
	if (table == NULL)
		return NULL;
	for (size_t i = 0; sort == HASH_TAILQ && i < buckets; i++)
		TAILQ_INIT((struct tail_bucket *)table + i);
	*mask = buckets - 1;
	m9e_wrote(mask, sizeof(*mask));
	return table;
}

void
KERNEL(hashdone)(void *table, enum hashtype sort, u_long mask)
{
	kmem_put(table, (mask + 1) * head_size(sort), M9E_CALLER);
}
