#include <stddef.h>
#include <unwind.h>

#include "host/frame.h"
#include "host/walk.h"

/* No stack is deeper, so an address further off is not worth a walk. */
#define STACK_REACH ((uintptr_t)64 << 20)

struct search {
	const char *address;
	struct host_frame frame;
	bool found;
};

/* The unwinder's CFA is the lowest address of the frame that it stands in. */
static _Unwind_Reason_Code
visit(struct _Unwind_Context *context, void *search)
{
	const char *const low = (const char *)_Unwind_GetCFA(context);
	struct search *s = search;

	if (low <= s->address) {
		s->frame.start = low;
		return _URC_NO_REASON;
	}
	s->frame.end = low;
	s->frame.returns_to = _Unwind_GetIP(context);
	s->found = true;
	return _URC_NORMAL_STOP;
}

bool
host_frame_holding(const void *address, struct host_frame *frame)
{
	struct search s = { .address = address };

	if ((uintptr_t)address - (uintptr_t)__builtin_frame_address(0) >
	    STACK_REACH)
		return false;
	if (host_can_unwind())
		_Unwind_Backtrace(visit, &s);
	*frame = s.frame;
	return s.found && s.frame.start != NULL;
}

/*
 * The start moves with alloca(3).  Nor is the function compared, since an
 * optimiser may split one into a hot and a cold part.
 */
bool
host_frames_match(const struct host_frame *a, const struct host_frame *b)
{
	return a->end == b->end && a->returns_to == b->returns_to;
}

bool
host_frame_has_returned(const struct host_frame *frame)
{
	struct search s = { .address = frame->end - 1 };

	if (host_can_unwind())
		_Unwind_Backtrace(visit, &s);
	return s.found && !host_frames_match(&s.frame, frame);
}

#ifdef __x86_64__
#define TEXT(value)   #value
#define STRING(macro) TEXT(macro)

/*
 * The frame is yet to be made, so all that is written here is dead, and to
 * write too much does no harm.  A frame of up to 128 bytes and the saved
 * registers fit in SMALL.  A larger one is made by "sub $imm32, %rsp", or
 * 48 81 ec, which is sought in the 32 bytes that this call returns to.
 *
 * Every register that can hold an argument is kept.  The stack pointer moves
 * down over what is written, or Memcheck would object.
 */
/* clang-format off */
__asm__(
"	.set	SMALL, 192\n"
"	.set	SAVED, 64\n"
"	.set	LARGEST, 16384\n"	/* a kernel's whole stack */
"	.pushsection .rodata\n"
"	.balign	16\n"
".Ljunk: .quad	" STRING(HOST_JUNK) ", " STRING(HOST_JUNK) "\n"
".Lsub:	.fill	16, 1, 0xec\n"
"	.popsection\n"
"	.pushsection .text\n"
"	.weak	__wrap___fentry__\n"
"	.type	__wrap___fentry__, @function\n"
"	.balign	16\n"
"__wrap___fentry__:\n"
"	.cfi_startproc\n"
"	mov	(%rsp), %r11\n"
"	movdqu	2(%r11), %xmm8\n"
"	movdqu	18(%r11), %xmm9\n"
"	pcmpeqb	.Lsub(%rip), %xmm8\n"
"	pcmpeqb	.Lsub(%rip), %xmm9\n"
"	movdqa	.Ljunk(%rip), %xmm10\n"
"	movq	%rax, %xmm11\n"
"	pmovmskb %xmm8, %eax\n"
"	test	%eax, %eax\n"
"	jnz	1f\n"
"	add	$16, %r11\n"
"	pmovmskb %xmm9, %eax\n"
"	test	%eax, %eax\n"
"	jz	2f\n"
"1:	bsf	%eax, %eax\n"
"	cmpw	$0x8148, (%r11,%rax)\n"
"	je	4f\n"
"2:	sub	$SMALL, %rsp\n"
"	.cfi_adjust_cfa_offset SMALL\n"
"	.irp	i, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11\n"
"	movdqu	%xmm10, \\i * 16(%rsp)\n"
"	.endr\n"
"	add	$SMALL, %rsp\n"
"	.cfi_adjust_cfa_offset -SMALL\n"
"	movq	%xmm11, %rax\n"
"	ret\n"
"4:	mov	3(%r11,%rax), %eax\n"
"	cmp	$LARGEST, %eax\n"
"	jbe	5f\n"
"	mov	$LARGEST, %eax\n"
"5:	add	$SAVED + 15, %eax\n"
"	and	$-16, %eax\n"
"	mov	%rsp, %r11\n"
"	.cfi_def_cfa_register %r11\n"
"	sub	%rax, %rsp\n"
"6:	movdqu	%xmm10, -16(%rsp,%rax)\n"
"	sub	$16, %eax\n"
"	jnz	6b\n"
"	mov	%r11, %rsp\n"
"	.cfi_def_cfa_register %rsp\n"
"	movq	%xmm11, %rax\n"
"	ret\n"
"	.cfi_endproc\n"
"	.size	__wrap___fentry__, . - __wrap___fentry__\n"
"	.popsection\n");
/* clang-format on */
#endif
