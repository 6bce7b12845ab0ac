#include "host/giant.h"
#include "host/process.h"
#include "report/remark.h"
#include "report/words.h"

void (*remark_listener)(enum remark_sort, const char *);

static struct words said; /* [G] */

void
remark(enum remark_sort sort, const char *fmt, ...)
{
	struct m9e_text t = { 0 };
	va_list ap;

	va_start(ap, fmt);
	text_vappend(&t, fmt, ap);
	va_end(ap);
	giant_enter();
	if (remark_listener != NULL)
		remark_listener(sort, text_string(&t));
	else if (words_add_once(&said, text_string(&t)))
		host_warn("%s", text_string(&t));
	giant_leave();
	text_free(&t);
}

void
m9e_warn(const char *sentence)
{
	remark(REMARK_PLAIN, "%s", sentence);
}
