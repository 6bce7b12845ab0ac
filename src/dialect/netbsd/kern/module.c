/* module(9), and the test's modload and modunload. */
#include "dialect/netbsd/netbsd.h"

#include <sys/errno.h>
#include <sys/module.h>

#include "engine/left.h"

#define MODULES_MAX 256

static struct known {
	const struct modinfo *info;
	unsigned long loaded; /* in which boot */
} known[MODULES_MAX];
static size_t known_count;

void
m9k_module_register(const struct modinfo *info)
{
	if (known_count == MODULES_MAX)
		m9e_panic(
		    M9E_CALLER, "the program has over %d modules", MODULES_MAX);
	known[known_count++].info = info;
}

const struct modinfo *
module_at(size_t index)
{
	return index < known_count ? known[index].info : NULL;
}

static bool
is_loaded(const struct known *m)
{
	return m->loaded == boot_number;
}

static struct known *
find(const char *name)
{
	for (size_t i = 0; name != NULL && i < known_count; i++)
		if (__builtin_strcmp(known[i].info->mi_name, name) == 0)
			return &known[i];
	return NULL;
}

/* A module's requirements are names with commas between. */
static bool
needs(const struct known *m, const struct known *other)
{
	const char *name = other->info->mi_name;
	const size_t length = __builtin_strlen(name);

	for (const char *s = m->info->mi_required; s != NULL;
	     s = __builtin_strchr(s, ',')) {
		s += *s == ',';
		if (__builtin_strncmp(s, name, length) == 0 &&
		    (s[length] == ',' || s[length] == '\0'))
			return true;
	}
	return false;
}

/* A requirement that the program lacks counts as built into the kernel. */
static int
load(struct known *m, size_t depth, m9e_site site)
{
	int error;

	if (depth > known_count)
		return EDEADLK;
	for (struct known *other = known; other < known + known_count; other++)
		if (!is_loaded(other) && needs(m, other) &&
		    (error = load(other, depth + 1, site)) != 0)
			return error;
	m9e_module_loading(m, (m9e_function *)m->info->mi_modcmd);
	if ((error = m->info->mi_modcmd(MODULE_CMD_INIT, NULL)) == 0) {
		m->loaded = boot_number;
		m9e_module_loaded(m);
	} else
		m9e_module_gone(m, m->info->mi_name, site);
	return error;
}

int
m9_module_load(const char *name)
{
	struct known *m = find(name);

	if (m == NULL)
		return ENOENT;
	return is_loaded(m) ? EEXIST : load(m, 0, M9E_CALLER);
}

int
m9_module_unload(const char *name)
{
	struct known *m = find(name);
	int error;

	if (m == NULL || !is_loaded(m))
		return ENOENT;
	for (size_t i = 0; i < known_count; i++)
		if (is_loaded(&known[i]) && needs(&known[i], m))
			return EBUSY;
	if ((error = m->info->mi_modcmd(MODULE_CMD_FINI, NULL)) == 0) {
		m->loaded = 0;
		m9e_module_gone(m, name, M9E_CALLER);
	}
	return error;
}
