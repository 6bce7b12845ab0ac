#ifndef TREE_SYS_MODULE_H
#define TREE_SYS_MODULE_H

typedef enum {
	MODULE_CMD_INIT,
	MODULE_CMD_FINI
} modcmd_t;

struct modinfo {
	const char *mi_name, *mi_required;
	int (*mi_modcmd)(modcmd_t, void *);
};

#define MODULE(sort, name, required)                                     \
	static int name##_modcmd(modcmd_t, void *);                      \
	static const struct modinfo name##_info = { #name, required,     \
		name##_modcmd };                                         \
	static const void *const name##_entry                            \
	    __attribute__((__used__, __section__("link_set_modules"))) = \
		&name##_info

#endif
