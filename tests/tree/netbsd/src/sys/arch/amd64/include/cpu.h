/* The overlay must replace these, as nothing defines the functions. */
#ifndef TREE_INCLUDE_CPU_H
#define TREE_INCLUDE_CPU_H

#define curcpu() x86_curcpu()
#define curlwp	 x86_curlwp()

#define CPUF_PRIMARY 0x0008

struct cpu_info {
	struct cpu_info *ci_self;
	unsigned ci_flags;
	struct {
		struct lwp *cpu_idlelwp;
	} ci_data;
};

#endif
