/*
 * Fresh stack frames, filled with junk as fresh blocks are.
 *
 * Watched code is compiled to call __fentry__ before each prologue, as it would
 * be for gprof, and is linked so that the call comes here.  The compilers' own
 * -ftrivial-auto-var-init will not do: gcc's zeroes the padding, and clang's
 * pattern, 0xaa, is what many a test fills its buffers with.
 */
#ifndef HOST_FRAME_H
#define HOST_FRAME_H

/*
 * What fresh memory holds, counted from address zero.  As a pointer it lies in
 * the host kernel's half, so it faults, and with an address that gives it away.
 * Its other bytes all differ, so that no common fill or constant resembles it.
 */
#define HOST_JUNK 0xffff8db3c79be5d9

#endif
