/* Byte order, in the spellings of all three kernels. */
#ifndef M9_KERNEL_SYS_ENDIAN_H
#define M9_KERNEL_SYS_ENDIAN_H

#include <sys/types.h>

#include <endian.h>

#define _LITTLE_ENDIAN __LITTLE_ENDIAN
#define _BIG_ENDIAN    __BIG_ENDIAN
#define _BYTE_ORDER    __BYTE_ORDER

/* <endian.h> hides these under -std=c11.  Our hosts are little-endian. */
#ifndef htobe16
#define LITTLE_ENDIAN __LITTLE_ENDIAN
#define BIG_ENDIAN    __BIG_ENDIAN
#define BYTE_ORDER    __BYTE_ORDER
#define htobe16(x)    __builtin_bswap16(x)
#define be16toh(x)    __builtin_bswap16(x)
#define htole16(x)    ((uint16_t)(x))
#define le16toh(x)    ((uint16_t)(x))
#define htobe32(x)    __builtin_bswap32(x)
#define be32toh(x)    __builtin_bswap32(x)
#define htole32(x)    ((uint32_t)(x))
#define le32toh(x)    ((uint32_t)(x))
#define htobe64(x)    __builtin_bswap64(x)
#define be64toh(x)    __builtin_bswap64(x)
#define htole64(x)    ((uint64_t)(x))
#define le64toh(x)    ((uint64_t)(x))
#endif

#define bswap16(x) __builtin_bswap16(x)
#define swap16(x)  __builtin_bswap16(x)
#define betoh16(x) be16toh(x)
#define letoh16(x) le16toh(x)
#define bswap32(x) __builtin_bswap32(x)
#define swap32(x)  __builtin_bswap32(x)
#define betoh32(x) be32toh(x)
#define letoh32(x) le32toh(x)
#define bswap64(x) __builtin_bswap64(x)
#define swap64(x)  __builtin_bswap64(x)
#define betoh64(x) be64toh(x)
#define letoh64(x) le64toh(x)

/* be16dec() and its kin, and OpenBSD's bemtoh16(), on unaligned bytes. */
#define M9K_ENDIAN(order, bits)                                                \
	static inline uint##bits##_t order##bits##dec(const void *p)           \
	{                                                                      \
		uint##bits##_t value;                                          \
                                                                               \
		__builtin_memcpy(&value, p, sizeof(value));                    \
		return order##bits##toh(value);                                \
	}                                                                      \
	static inline void order##bits##enc(void *p, uint##bits##_t value)     \
	{                                                                      \
		value = hto##order##bits(value);                               \
		__builtin_memcpy(p, &value, sizeof(value));                    \
	}                                                                      \
	static inline uint##bits##_t order##mtoh##bits(const volatile void *p) \
	{                                                                      \
		return order##bits##dec(__UNVOLATILE((uintptr_t)p));           \
	}                                                                      \
	static inline void hto##order##m##bits(                                \
	    volatile void *p, uint##bits##_t value)                            \
	{                                                                      \
		order##bits##enc(__UNVOLATILE(p), value);                      \
	}
M9K_ENDIAN(be, 16)
M9K_ENDIAN(be, 32)
M9K_ENDIAN(be, 64)
M9K_ENDIAN(le, 16)
M9K_ENDIAN(le, 32)
M9K_ENDIAN(le, 64)
#undef M9K_ENDIAN

#endif
