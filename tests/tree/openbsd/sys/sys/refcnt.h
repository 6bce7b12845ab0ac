#ifndef _SYS_REFCNT_H_
#define _SYS_REFCNT_H_

#if TREE_DATE < 20220310
#define r_refs refs
#endif
#include <borrowed/refcnt.h>
#undef r_refs

#if TREE_DATE < 20250713
#undef refcnt_shared
int refcnt_shared(struct refcnt *);
#endif

#endif
