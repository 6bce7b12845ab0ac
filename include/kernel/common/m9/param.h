/* What every dialect's <sys/param.h> has. */
#ifndef M9_KERNEL_PARAM_H
#define M9_KERNEL_PARAM_H

#include <sys/types.h>
#include <sys/errno.h>
#include <sys/limits.h>

#define BSD    199506
#define BSD4_4 1

/* The simulated machine's page, whatever the host's is. */
#undef PAGE_SHIFT
#undef PAGE_SIZE
#undef PAGE_MASK
#define PAGE_SHIFT 12
#define PAGE_SIZE  (1 << PAGE_SHIFT)
#define PAGE_MASK  (PAGE_SIZE - 1)
#define NBPG	   PAGE_SIZE

#define round_page(x) \
	(((unsigned long)(x) + PAGE_MASK) & ~(unsigned long)PAGE_MASK)
#define trunc_page(x) ((unsigned long)(x) & ~(unsigned long)PAGE_MASK)
#define atop(x)	      ((x) >> PAGE_SHIFT)
#define ptoa(x)	      ((unsigned long)(x) << PAGE_SHIFT)

#define NBBY		8
#define DEV_BSHIFT	9
#define DEV_BSIZE	(1 << DEV_BSHIFT)
#define MAXPATHLEN	1024
#define MAXHOSTNAMELEN	256
#define MAXPHYS		(64 * 1024)
#define CACHE_LINE_SIZE 64

#define NODEV ((dev_t)-1)

#define ALIGNBYTES (sizeof(long) - 1)
#define ALIGN(p)   (((unsigned long)(p) + ALIGNBYTES) & ~ALIGNBYTES)

#ifndef MIN
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef MAX
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

#define nitems(a)	    (sizeof(a) / sizeof((a)[0]))
#define howmany(x, unit)    (((x) + ((unit)-1)) / (unit))
#define roundup(x, unit)    (howmany(x, unit) * (unit))
#define rounddown(x, unit)  ((x) / (unit) * (unit))
#define rounddown2(x, unit) ((x) & ~((__typeof__(x))(unit)-1))
#define roundup2(x, unit)   rounddown2((x) + ((unit)-1), unit)
#define powerof2(x)	    (((x) & ((x)-1)) == 0)

#define setbit(map, i) (((unsigned char *)(map))[(i) / NBBY] |= 1 << (i) % NBBY)
#define clrbit(map, i) \
	(((unsigned char *)(map))[(i) / NBBY] &= ~(1 << (i) % NBBY))
#define isset(map, i) \
	(((const unsigned char *)(map))[(i) / NBBY] & 1 << (i) % NBBY)
#define isclr(map, i) (isset(map, i) == 0)

/* libc's, without the rest of <netinet/in.h>. */
#ifndef _NETINET_IN_H
__BEGIN_DECLS
uint32_t htonl(uint32_t) __THROW;
uint16_t htons(uint16_t) __THROW;
uint32_t ntohl(uint32_t) __THROW;
uint16_t ntohs(uint16_t) __THROW;
__END_DECLS
#endif

#endif
