#include "host/stack.h"
#include "sched/journal.h"

struct journal *journal;
void (*journal_listener)(void);
void (*journal_before_choices)(void);

static const struct plan *plan;

/* The arrays are left alone, so that a run touches only the pages it needs. */
void
journal_begin(const struct plan *p, struct journal *j)
{
	plan = p;
	journal = j;
	j->taken.count = j->preemptions = j->story.count = 0;
	j->stalled = j->outsiders = j->cut = j->story.cut = false;
	j->beyond = j->alternative_count = j->access_count = 0;
}

void
journal_expect_choices(void)
{
	void (*const call)(void) = journal_before_choices;

	journal_before_choices = NULL;
	if (call != NULL)
		call();
}

bool
journal_wants_accesses(void)
{
	return plan->survey && journal->preemptions < PREEMPTIONS_MAX;
}

void
journal_access(const struct memory_access *access)
{
	if (journal->access_count == SURVEY_MAX)
		journal->cut = true;
	else
		journal->accesses[journal->access_count++] = *access;
}

static void
survey(const struct choice *c)
{
	for (size_t i = 1; i < c->count; i++) {
		const struct candidate *other = &c->candidates[i];

		if (journal->preemptions + other->preempts > PREEMPTIONS_MAX)
			journal->beyond++;
		else if (journal->alternative_count == SURVEY_MAX)
			journal->cut = true;
		else
			journal->alternatives[journal->alternative_count++] =
			    (struct alternative){ { c->from, c->step,
						      other->number },
				    other->preempts, c->site, c->last_access };
	}
}

size_t
journal_choose(const struct choice *c)
{
	struct order *taken;
	size_t chosen;

	journal_expect_choices();
	taken = &journal->taken;
	if (taken->count == ORDER_MAX) {
		journal->cut = true;
		return 0;
	}
	if ((chosen = plan->strategy->choose(plan, c)) == 0) {
		/* Earlier choices belong to the orders that this one extends.
		 */
		if (plan->survey && taken->count == plan->order.count &&
		    !c->repeated)
			survey(c);
		return 0;
	}
	taken->switches[taken->count++] = (struct order_switch){ c->from,
		c->step, c->candidates[chosen].number };
	journal->preemptions += c->candidates[chosen].preempts;
	if (taken->count == 1 && journal_listener != NULL)
		journal_listener();
	return chosen;
}

/* What follows both the order's last switch and a finding explains nothing. */
void
journal_switch(struct scene *scene, m9e_site site, bool own_stack)
{
	struct story *story = &journal->story;

	if (journal->taken.count == 0 ||
	    (!scene->chosen && journal->taken.count >= plan->order.count &&
		findings_open() != 0))
		return;
	if (story->count == STORY_MAX) {
		story->cut = true;
		return;
	}
	if (plan->tell && own_stack)
		scene->depth =
		    host_stack(M9E_CALLER, scene->frames, STORY_FRAMES);
	else if (site != NULL)
		scene->frames[scene->depth++] = site;
	story->scenes[story->count++] = *scene;
}

void
journal_name(const struct role *role)
{
	struct story *story = &journal->story;

	for (unsigned i = 0; i < story->count; i++) {
		if (story->scenes[i].from.number == role->number)
			story->scenes[i].from = *role;
		if (story->scenes[i].to.number == role->number)
			story->scenes[i].to = *role;
	}
}
