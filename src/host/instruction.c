#include <string.h>

#include "host/instruction.h"
#include "host/memory.h"

#define MOD(modrm) ((modrm) >> 6)
#define REG(modrm) ((modrm) >> 3 & 7)
#define RM(modrm)  ((modrm)&7)

static bool
is_among(const char *bytes, uint8_t byte)
{
	return byte != 0 && strchr(bytes, byte) != NULL;
}

static const uint8_t *
skip_prefixes(const uint8_t *code, uint8_t *rex)
{
	*rex = 0;
	for (; is_among("\x3e\x66\x67\xf0\xf2\xf3", *code) || *code >> 4 == 4;
	     code++)
		*rex = *code >> 4 == 4 ? *code : 0;
	return code;
}

bool
instruction_is_privileged(const uint8_t *code)
{
	uint8_t rex;

	code = skip_prefixes(code, &rex);
	/* Descriptor tables and caches, then control and model registers. */
	if (*code == 0x0f)
		return code[1] <= 0x09 ||
		    is_among("\x20\x21\x22\x23\x30\x32\x33", code[1]);
	/* The three forms of in and out, then hlt, cli and sti. */
	return is_among("\x6c\xe4\xec", *code & 0xfc) ||
	    is_among("\xf4\xfa\xfb", *code);
}

#ifdef __x86_64__
/* The forms that compilers use for plain C; any other is HOST_TOUCH. */
static enum host_access
access_of(const uint8_t *code)
{
	const uint8_t op = code[0];

	if (op == 0x0f)
		return is_among("\x11\x29\x7f\xb0\xb1\xc0\xc1\xd6", code[1]) ?
		    HOST_WRITE :
		    is_among("\x10\x28\x6e\x6f\xb6\xb7\xbe\xbf", code[1]) ?
		    HOST_READ :
		    HOST_TOUCH;
	if (op == 0xff)
		return REG(code[1]) == 2 || REG(code[1]) == 4 ? HOST_CALL :
		    REG(code[1]) == 6			      ? HOST_READ :
								HOST_WRITE;
	/* Arithmetic, of which only cmp never stores. */
	if (op < 0x40 && (op & 7) < 4)
		return (op & 2) != 0 || op >= 0x38 ? HOST_READ : HOST_WRITE;
	if (is_among("\x80\x81\x83", op))
		return REG(code[1]) == 7 ? HOST_READ : HOST_WRITE;
	if (is_among("\x86\x87\x88\x89\xaa\xab\xc6\xc7\xfe", op))
		return HOST_WRITE;
	return is_among("\x63\x84\x85\x8a\x8b\xf6\xf7", op) ? HOST_READ :
							      HOST_TOUCH;
}

static uintptr_t
value_of(const mcontext_t *m, unsigned number, bool extended)
{
	static const int places[] = { REG_RAX, REG_RCX, REG_RDX, REG_RBX,
		REG_RSP, REG_RBP, REG_RSI, REG_RDI, REG_R8, REG_R9, REG_R10,
		REG_R11, REG_R12, REG_R13, REG_R14, REG_R15 };

	return (uintptr_t)m->gregs[places[number + (extended ? 8 : 0)]];
}

/* The address of a memory operand that has a base register; otherwise 0. */
static uintptr_t
operand_of(const mcontext_t *m, const uint8_t *modrm, uint8_t rex)
{
	const uint8_t *next = modrm + 1;
	unsigned base = RM(*modrm);
	uintptr_t address = 0;
	int32_t displacement = 0;

	if (MOD(*modrm) == 3)
		return 0;
	if (base == 4) {
		const uint8_t sib = *next++;

		if (REG(sib) != 4 || (rex & 2) != 0)
			address = value_of(m, REG(sib), rex & 2) << MOD(sib);
		base = RM(sib);
	}
	if (MOD(*modrm) == 0 && base == 5)
		return 0;
	if (MOD(*modrm) == 1)
		displacement = *next < 0x80 ? *next : *next - 0x100;
	else if (MOD(*modrm) == 2)
		memcpy(&displacement, next, sizeof(displacement));
	return address + value_of(m, base, rex & 1) + (uintptr_t)displacement;
}

void
instruction_decode(const mcontext_t *m, struct host_fault *fault)
{
	uint8_t rex;
	const uint8_t *code =
	    skip_prefixes((const uint8_t *)(uintptr_t)m->gregs[REG_RIP], &rex);
	const uintptr_t *pointer;

	if ((fault->access = access_of(code)) != HOST_CALL ||
	    (pointer = (const uintptr_t *)operand_of(m, code + 1, rex)) == NULL)
		return;
	if (host_accessible(pointer, sizeof(*pointer), false))
		fault->registers[fault->register_count++] = *pointer;
	else
		fault->access = HOST_READ;
}
#else
void
instruction_decode(const mcontext_t *m, struct host_fault *fault)
{
	(void)m;
	(void)fault;
}
#endif
