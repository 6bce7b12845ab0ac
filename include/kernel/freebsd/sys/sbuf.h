/* sbuf(9). */
#ifndef M9_KERNEL_SYS_SBUF_H
#define M9_KERNEL_SYS_SBUF_H

#include <sys/types.h>

#define SBUF_FIXEDLEN	0x00000000
#define SBUF_AUTOEXTEND 0x00000001
#define SBUF_DYNAMIC	0x00010000
#define SBUF_FINISHED	0x00020000
#define SBUF_DYNSTRUCT	0x00080000

struct sbuf {
	char *s_buf;
	struct sysctl_req *s_request;
	int s_error;
	ssize_t s_size;
	ssize_t s_len;
	int s_flags;
};

__BEGIN_DECLS
struct sbuf *sbuf_new(struct sbuf *, char *, int size, int flags)
    __KERNEL(sbuf_new);
struct sbuf *sbuf_new_for_sysctl(struct sbuf *, char *, int size,
    struct sysctl_req *) __KERNEL(sbuf_new_for_sysctl);
int sbuf_bcat(struct sbuf *, const void *, size_t) __KERNEL(sbuf_bcat);
int sbuf_cat(struct sbuf *, const char *) __KERNEL(sbuf_cat);
int sbuf_putc(struct sbuf *, int) __KERNEL(sbuf_putc);
int sbuf_printf(struct sbuf *, const char *, ...) __KERNEL(sbuf_printf);
void sbuf_clear(struct sbuf *) __KERNEL(sbuf_clear);
int sbuf_error(const struct sbuf *) __KERNEL(sbuf_error);
int sbuf_finish(struct sbuf *) __KERNEL(sbuf_finish);
char *sbuf_data(struct sbuf *) __KERNEL(sbuf_data);
ssize_t sbuf_len(struct sbuf *) __KERNEL(sbuf_len);
void sbuf_delete(struct sbuf *) __KERNEL(sbuf_delete);
__END_DECLS

#define sbuf_new_auto() sbuf_new(NULL, NULL, 0, SBUF_AUTOEXTEND)

#endif
