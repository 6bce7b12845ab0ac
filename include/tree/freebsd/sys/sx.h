/* See the overlay of <sys/lock.h>. */
#ifndef M9_TREE_SYS_SX_H
#define M9_TREE_SYS_SX_H

#include_next <sys/sx.h>

#undef sx_xholder
#undef sx_xlocked
#define sx_xholder(sx) _lock_owner(&(sx)->lock_object)
#define sx_xlocked(sx) (_lock_depth(&(sx)->lock_object) != 0)

#endif
