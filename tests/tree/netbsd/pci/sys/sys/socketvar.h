#ifndef TREE_SYS_SOCKETVAR_H
#define TREE_SYS_SOCKETVAR_H

struct socket {
	short so_type;
};

#endif
