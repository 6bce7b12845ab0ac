/* A sweep of races may switch threads at an atomic operation. */
#ifndef M9_KERNEL_M9_POINT_H
#define M9_KERNEL_M9_POINT_H

#ifdef __cplusplus
extern "C"
#endif
    void *
    m9k_atomic_point(const volatile void *);

/* The pointer that an operation is about to use. */
#define M9K_AT(p) ((__typeof__(&*(p)))m9k_atomic_point(p))

/* What a decrement has left, which may be the cue for somebody else to free. */
#define M9K_AFTER(value)                                    \
	__extension__({                                     \
		const __typeof__(value) m9k_left = (value); \
                                                            \
		m9k_atomic_point((void *)0);                \
		m9k_left;                                   \
	})

#endif
