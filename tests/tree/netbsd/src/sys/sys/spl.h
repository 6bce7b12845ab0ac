#ifndef TREE_SYS_SPL_H
#define TREE_SYS_SPL_H

static inline int
splvm(void)
{
	return splraise(IPL_VM);
}

#endif
