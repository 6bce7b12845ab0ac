/*
 * Stack frames: filling fresh ones with junk, and knowing when one has
 * returned.
 *
 * Watched code is compiled to call __fentry__ before each prologue, as it would
 * be for gprof, and is linked so that the call comes here.  The compilers' own
 * -ftrivial-auto-var-init will not do: gcc's zeroes the padding, and clang's
 * pattern, 0xaa, is what many a test fills its buffers with.
 */
#ifndef HOST_FRAME_H
#define HOST_FRAME_H

#include <stdbool.h>
#include <stdint.h>

/*
 * What fresh memory holds, counted from address zero.  As a pointer it faults.
 * Its bytes all differ and have their top bit set, so that little data
 * resembles it.  Only a fault in the kernel's half gives its address under
 * qemu-aarch64.
 */
#ifdef __x86_64__
#define HOST_JUNK 0xa7918db3c79be5d9
#else
#define HOST_JUNK 0xffff8db3c79be5d9
#endif

/* One call of one function. */
struct host_frame {
	const char *start;
	const char *end;
	uintptr_t returns_to;
};

/* The frame of the calling thread that holds an address, if one does. */
bool host_frame_holding(const void *, struct host_frame *);

bool host_frames_match(const struct host_frame *, const struct host_frame *);

/* For a frame of the calling thread.  False too if the walk gets lost. */
bool host_frame_has_returned(const struct host_frame *);

#endif
