#include "harness/fault.h"
#include "harness/sweep/run.h"
#include "harness/linked.h"
#include "heap/damage.h"
#include "heap/pattern.h"
#include "host/giant.h"
#include "host/memory.h"
#include "host/signals.h"
#include "machine/machine.h"
#include "pressure/budget.h"
#include "report/panic.h"
#include "report/site.h"

/* How far a member or an index may lie from the pointer that led to it. */
#define REACH ((uintptr_t)1 << 20)

/* Where a function's variables are likely to lie, around the stack pointer. */
#define WORDS_BELOW 16
#define WORDS_NEAR  48

static const char *const past_tense[] = { [HOST_READ] = "read",
	[HOST_WRITE] = "written",
	[HOST_CALL] = "called",
	[HOST_TOUCH] = "touched" };

static const char *const bad_instruction[] = {
	[HOST_DIVISION] = "an integer was divided by zero, or the quotient "
			  "overflowed",
	[HOST_ILLEGAL] = "an illegal instruction was reached",
	[HOST_PRIVILEGED] = "a privileged instruction was reached, which only "
			    "a real kernel can run: fake the code that has it"
};

static bool
is_near(uintptr_t address, uintptr_t pointer)
{
	return address - pointer + REACH < 2 * REACH;
}

/* aarch64 clears the top byte of an address that it reports. */
static bool
points_near(const struct host_fault *f, uintptr_t pointer)
{
	if (f->address_known)
		return is_near(f->address << 8 >> 8, pointer << 8 >> 8);
	for (size_t i = 0; i < f->register_count; i++)
		if (is_near(f->registers[i], pointer))
			return true;
	return false;
}

/* Report on the first freed block that one of these words points into. */
static CHECKER_BLIND bool
find_freed(const uintptr_t *words, size_t count, struct m9e_report *r)
{
	struct ref ref;

	for (size_t i = 0; i < count; i++)
		if (arena_find((const void *)words[i], &ref) &&
		    !block_is_live(ref.block)) {
			report_block(r, &ref);
			return true;
		}
	return false;
}

/* The load is over, but its block may still be in a register or a variable. */
static void
describe_stale_pointer(const struct host_fault *f, struct m9e_report *r)
{
	const uintptr_t *near = f->stack - WORDS_BELOW;
	bool found;

	checker_mute(true);
	found = find_freed(f->registers, f->register_count, r) ||
	    (host_accessible(near, WORDS_NEAR * sizeof(*near), false) &&
		find_freed(near, WORDS_NEAR, r));
	checker_mute(false);
	m9e_sentence(r,
	    "a pointer taken from freed memory%s was followed; to stop at the "
	    "read, use malloc9 build or guard=all",
	    found ? ", probably from this block," : "");
}

static void
describe_trap(
    const struct host_fault *f, const char *name, struct m9e_report *r)
{
	const char *why = trap_explanation(r->address);

	r->kind = M9_UNIMPLEMENTED;
	m9e_trap_reached(r->address);
	if (*why != '\0')
		m9e_prints(r, "not taken from the tree: %s", why);
	m9e_sentence(r,
	    "%s%s was %s, but nothing supplies it: define it in the test, or "
	    "add the file that does to KERNEL_SOURCES",
	    name, f->access == HOST_CALL ? "()" : "", past_tense[f->access]);
}

static void
describe_pointer(const struct host_fault *f, struct m9e_report *r)
{
	const char *access = past_tense[f->access];

	if (f->address_known && is_near(f->address, 0)) {
		if (f->address == 0)
			m9e_sentence(r, "a NULL pointer was %s", access);
		else
			m9e_sentence(r, "a NULL pointer was %s at offset %jd",
			    access, (intmax_t)f->address);
		/* A sweep says for itself what it failed. */
		if (!findings_muted) {
			r->notes[1].label = "last NULL";
			r->notes[1].site = budget.last_failure;
		}
	} else if (points_near(f, JUNK) && !points_near(f, poison()))
		m9e_sentence(r,
		    "a pointer taken from uninitialised memory was %s", access);
	else if (points_near(f, poison()))
		describe_stale_pointer(f, r);
	else if (f->stack_overflow)
		m9e_sentence(r, "the stack overflowed");
	else if (f->address_known)
		m9e_sentence(r, "the bad address %#jx was %s",
		    (uintmax_t)f->address, access);
	else if (find_freed(f->registers, f->register_count, r))
		m9e_sentence(r,
		    "a wild pointer was followed, perhaps one taken from this "
		    "freed block");
	else
		m9e_sentence(r, "a wild pointer was followed");
}

static void
on_fault(const struct host_fault *f)
{
	static M9E_TLS bool reporting;
	const void *address = (const void *)f->address;
	const char *trap = m9e_trap_name(address);
	struct m9e_report r = {
		.kind = M9_FAULT, .address = address, .verb = "faulted"
	};
	struct finding *finding;

	if (reporting)
		return;
	reporting = true;
	giant_enter();
	if (f->cause != HOST_BAD_ADDRESS)
		m9e_sentence(&r, "%s", bad_instruction[f->cause]);
	else if (trap != NULL)
		describe_trap(f, trap, &r);
	else if (!machine_explain(address, past_tense[f->access], &r) &&
	    !damage_explain(address, past_tense[f->access], &r))
		describe_pointer(f, &r);
	if (r.kind != M9_FAULT)
		r.verb = past_tense[f->access];
	r.site =
	    site_of_caller(f->site); /* A fault in memcpy is its caller's. */
	finding = finding_record(&r, true);
	reporting = false;
	panic_try_throw(finding);
}

/* ASan sees only "poisoned memory"; add what we know before it stops. */
static void
on_checker_error(const struct checker_report *c)
{
	const char *access = past_tense[c->write ? HOST_WRITE : HOST_READ];
	struct m9e_report r = { .verb = access };

	giant_enter();
	if (c->address != NULL && damage_explain(c->address, access, &r)) {
		r.site = site_of_caller(c->pc);
		finding_record(&r, false);
	} else {
		r = (struct m9e_report){ .kind = M9_SANITIZER,
			.site = site_of_caller(c->pc),
			.verb = "reported" };
		m9e_sentence(&r, "%s: %s", c->tool, c->what);
		sweep_run_sanitizer(&r, c->fatal);
	}
	if (c->fatal)
		sweep_run_dying();
	giant_leave();
}

void
fault_boot(void)
{
	attend(ATTEND_CHECKER, checker_boot(on_checker_error));
	host_catch_faults(on_fault);
	traps_arm(true);
}
