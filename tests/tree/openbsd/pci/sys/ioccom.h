#define _IOWR(group, number, type) \
	(sizeof(type) << 16 | (group) << 8 | (number))
