/*
 * FreeBSD's trees, for both of its dialects.  Files are compiled as for a
 * module with INVARIANTS, which makes every lock operation a call.
 */
#include <inttypes.h>
#include <stdio.h>
#include <unistd.h>

#include "host/memory.h"
#include "host/process.h"
#include "tool/files.h"
#include "tool/run.h"
#include "tree/config.h"
#include "tree/tree.h"

/* What made each generated file, so that a change to either end is noticed. */
struct ledger {
	const char *old;
	struct m9e_text new;
};

static const char *
ledger_line(const char *output, const char *tool, const char *input)
{
	return format("%s %" PRIx64 " %" PRIx64 " %" PRIx64 "\n",
	    basename(output), file_digest(output), file_digest(tool),
	    file_digest(input));
}

/*
 * The script writes where it runs, so it gets a folder that nobody reads.  One
 * that has no input prints its file instead.
 */
static void
run_awk(const struct tree *t, const char *name, const char *tool,
    const char *input, const char *flag)
{
	const char *awk =
	    program_among((const char *const[]){ "awk", "gawk", "mawk", NULL });
	const char *output = format("%s/%s", t->generated, name);
	struct m9e_text said = { 0 };
	struct task task = { .folder = format("%s/awk", t->cache),
		.output = &said };

	if (awk == NULL)
		host_stop("a FreeBSD tree needs awk, to make %s", name);
	folder_make(task.folder);
	words_add(&task.environment, "LC_ALL=C");
	task_add(&task, awk, "-f", tool, NULL);
	if (strcmp(input, tool) != 0)
		task_add(&task, input, flag, NULL);
	/* Only the files that need this one suffer, so the rest may go on. */
	if (task_run(&task) != 0) {
		host_warn(
		    "%s could not make %s: %s", tool, name, text_string(&said));
		unlink(output);
	} else if (strcmp(input, tool) == 0)
		file_write(output, text_string(&said));
	else
		rename(format("%s/%s", task.folder, name), output);
	folder_remove(task.folder);
}

static void
generate(struct tree *t, struct ledger *ledger, const char *name,
    const char *script, const char *source, const char *flag)
{
	const char *tool = format("%s/tools/%s", t->root, script);
	const char *input = source != NULL ? tree_path(t, source) : tool;
	const char *output = format("%s/%s", t->generated, name);

	if (!is_file(tool) || !is_file(input))
		return;
	if (ledger->old == NULL ||
	    strstr(ledger->old, ledger_line(output, tool, input)) == NULL)
		run_awk(t, name, tool, input, flag);
	m9e_append(&ledger->new, "%s", ledger_line(output, tool, input));
	if (ends_with(name, ".c"))
		index_add(&t->index, output);
}

static void
generate_interfaces(struct tree *t, struct ledger *ledger)
{
	static const char *const foreign[] = { "arm/", "arm64/", "ia64/",
		"mips/", "powerpc/", "riscv/", "sparc64/", NULL };
	struct table done = { 0 };

	WORDS_FOREACH(path, &t->index.others) {
		const char *name = basename(path);
		const int stem = (int)strlen(name) - 2;

		/* Where two architectures share a name, ours is the one. */
		if (!ends_with(path, "_if.m") ||
		    starts_with_one_of(path, foreign) ||
		    !table_add(&done, name))
			continue;
		generate(t, ledger, format("%.*s.h", stem, name),
		    "makeobjops.awk", path, "-h");
		generate(t, ledger, format("%.*s.c", stem, name),
		    "makeobjops.awk", path, "-c");
	}
}

static void
generate_all(struct tree *t)
{
	static const struct {
		const char *name, *script, *source, *flag;
	} files[] = {
		{ "vnode_if.h", "vnode_if.awk", "kern/vnode_if.src", "-h" },
		{ "vnode_if_newproto.h", "vnode_if.awk", "kern/vnode_if.src",
		    "-p" },
		{ "vnode_if_typedef.h", "vnode_if.awk", "kern/vnode_if.src",
		    "-q" },
		{ "miidevs.h", "miidevs2h.awk", "dev/mii/miidevs", NULL },
		{ "pccarddevs.h", "pccarddevs2h.awk", "dev/pccard/pccarddevs",
		    NULL },
		{ "sdiodevs.h", "sdiodevs2h.awk", "dev/sdio/sdiodevs", NULL },
		{ "usbdevs.h", "usbdevs2h.awk", "dev/usb/usbdevs", "-h" },
		{ "usbdevs_data.h", "usbdevs2h.awk", "dev/usb/usbdevs", "-d" },
		{ "feeder_eq_gen.h", "sound/feeder_eq_mkfilter.awk", NULL,
		    NULL },
		{ "feeder_rate_gen.h", "sound/feeder_rate_mkfilter.awk", NULL,
		    NULL },
		{ "snd_fxdiv_gen.h", "sound/snd_fxdiv_gen.awk", NULL, NULL },
	};
	const char *path = format("%s/generated", t->cache);
	struct ledger ledger = { .old = file_read_summed(path) };

	generate_interfaces(t, &ledger);
	for (size_t i = 0; i < M9E_COUNT(files); i++)
		generate(t, &ledger, files[i].name, files[i].script,
		    files[i].source, files[i].flag);
	file_write_summed(path, text_string(&ledger.new));
}

/* Each line of conf/options is an option, and perhaps the name of its header.
 */
static void
read_option_headers(struct tree *t)
{
	struct words lines = { 0 };

	config_read(&lines, tree_path(t, "conf/options"));
	config_read(&lines, tree_path(t, "conf/options.amd64"));
	WORDS_FOREACH(line, &lines) {
		struct words w = { 0 };

		words_split(&w, line, " ");
		if (w.count == 1)
			words_addf(&w, "opt_%s.h", lower_case(w.at[0]));
		if (w.count > 1 && strcmp(w.at[1], "opt_global.h") != 0)
			*table_slot(&t->in_header, w.at[0]) =
			    host_strdup(w.at[1]);
	}
}

/* A copy of a tree may lack the folder that one of GENERIC's options needs. */
static void
read_generic(struct tree *t)
{
	struct words all = { 0 };

	config_options(&all, t->root, "amd64/conf/DEFAULTS");
	config_options(&all, t->root, "amd64/conf/GENERIC");
	WORDS_FOREACH(option, &all)
		if (strcmp(option, "COMPAT_FREEBSD32") != 0 ||
		    is_folder(tree_path(t, "compat/freebsd32")))
			words_add(&t->generic, option);
}

static void
prepare(struct tree *t)
{
	static const char *const folders[] = { "contrib/altq",
		"contrib/ck/include", "contrib/ipfilter", "contrib/libfdt",
		"contrib/ngatm", "contrib/pf", "dev/cxgb", "dev/cxgbe",
		"dev/ath", "dev/ath/ath_hal", "amd64/vmm", "amd64/vmm/io" };
	struct words headers = { 0 };

	folder_link(
	    format("%s/x86", t->generated), tree_path(t, "x86/include"));
	folder_link(
	    format("%s/i386", t->generated), tree_path(t, "i386/include"));
	tree_included(t, "opt_", &headers);
	WORDS_FOREACH(header, &headers)
		tree_header(t, header);
	/* A module has both protocols by default. */
	tree_default(t, "opt_inet.h", "INET");
	tree_default(t, "opt_inet6.h", "INET6");
	generate_all(t);
	for (size_t i = 0; i < M9E_COUNT(folders); i++)
		if (is_folder(tree_path(t, folders[i])))
			words_add(&t->includes, tree_path(t, folders[i]));
	read_option_headers(t);
	read_generic(t);
}

static void
flags(const struct tree *t, const struct words *given, struct words *options,
    struct words *list)
{
	static const char *const always[] = { "KLD_MODULE", "SMP", "INVARIANTS",
		"INVARIANT_SUPPORT", NULL };

	(void)given;
	words_addf(options, "__FreeBSD__=%lu", t->version / 100000);
	words_add_list(options, always);
	words_add(list, "-fms-extensions");
	words_add(list, "-Wno-pointer-sign");
}

const struct kernel freebsd_kernel = {
	.name = "freebsd",
	.title = "FreeBSD",
	.version_macro = "__FreeBSD_version",
	.oldest = 900000,
	.newest = 1599999,
	.releases = "9 to 15",
	.legacy = "freebsd-legacy",
	.first_modern = 1000000,
	.machine = "amd64/include",
	.simulated_folders = (const char *const[]){ "vm/", "ddb/", NULL },
	.simulated_names = (const char *const[]){ "mi_startup", "mi_switch",
	    "hardclock", "device_attach", "linker_load_dependencies",
	    "sched_add", "runq_add", "swi_add", "sysctl_add_oid", "bufinit",
	    "getnewvnode", "namei", "g_init", "pci_add_child", "fork1", "exit1",
	    NULL },
	.needless = (const char *const[]){ "sysctl__", "M_", "inetdomain",
	    "inet6domain", NULL },
	.notices = (const char *const[]){ "in_ifdetach", "in6_ifdetach",
	    "mac_ifnet_", "mac_mbuf_", "rt_ieee80211msg", "rt_ifannouncemsg",
	    "rt_ifmsg", NULL },
	.subsystems = (const char *const[]){ "dev/sound/", "net80211/", NULL },
	.prepare = prepare,
	.flags = flags,
};
