#ifndef TREE_DEV_LAMPVAR_H
#define TREE_DEV_LAMPVAR_H

struct lamp {
	struct member *member;
	char *wick;
	int number;
	int colour;
};

int lamp_attach(struct lamp *);
void lamp_detach(struct lamp *);
void lamp_leave(struct lamp *);
void lamp_dim(void);

#endif
