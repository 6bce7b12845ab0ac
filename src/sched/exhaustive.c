#include "host/memory.h"
#include "sched/exhaustive.h"
#include "sched/sharing.h"

#define NODES_PER_ORDER 16 /* kept for each that the budget lets us run */
#define NODES_MIN	65536
#define SIGHTINGS	1024

/* An order costs this for each switch, and less than that for being in a loop.
 */
#define SWITCH_COST 8

/* An order: its parent's, and one more switch.  A root is its own parent. */
struct node {
	struct order_switch it;
	unsigned parent;
	unsigned root;
	uint16_t cost;
	uint8_t preemptions;
	m9e_site
	    gate; /* it is left alone until this access is seen to matter */
};

struct sightings {
	uint64_t keys[SIGHTINGS];
	uint16_t counts[SIGHTINGS];
	unsigned used;
};

static struct search {
	struct node *nodes;
	unsigned *heap; /* of those to try, the cheapest first */
	size_t room, count, queued;
	size_t gated_end; /* no later node has a gate */
	size_t untried[PREEMPTIONS_MAX + 1];
	size_t beyond;
	unsigned length;
} search;

/* A level that the budget cannot cover is sampled evenly. */
static bool
precedes(unsigned a, unsigned b)
{
	if (search.nodes[a].cost != search.nodes[b].cost)
		return search.nodes[a].cost < search.nodes[b].cost;
	return scramble(a) < scramble(b);
}

static void
push(unsigned node)
{
	size_t i = search.queued++;

	for (; i != 0 && precedes(node, search.heap[(i - 1) / 2]);
	     i = (i - 1) / 2)
		search.heap[i] = search.heap[(i - 1) / 2];
	search.heap[i] = node;
	search.untried[search.nodes[node].preemptions]++;
}

static unsigned
pop(void)
{
	const unsigned first = search.heap[0];
	const unsigned last = search.heap[--search.queued];
	size_t i = 0, child;

	for (; (child = 2 * i + 1) < search.queued; i = child) {
		child += child + 1 < search.queued &&
		    precedes(search.heap[child + 1], search.heap[child]);
		if (!precedes(search.heap[child], last))
			break;
		search.heap[i] = search.heap[child];
	}
	search.heap[i] = last;
	search.untried[search.nodes[first].preemptions]--;
	return first;
}

static void
add(const struct node *node)
{
	if (search.count == search.room) {
		search.untried[node->preemptions] += node->gate == NULL;
		return;
	}
	search.nodes[search.count++] = *node;
	if (node->gate != NULL)
		search.gated_end = search.count;
	else
		push((unsigned)search.count - 1);
}

void
exhaustive_begin(unsigned roots, size_t budget)
{
	const size_t each = sizeof(struct node) + sizeof(unsigned);

	if (search.nodes != NULL)
		host_unmap(search.nodes, search.room * each);
	search = (struct search){ .room = roots + NODES_MIN +
		    budget * NODES_PER_ORDER };
	/* Shared, only so that a fork need not copy it. */
	search.nodes = host_map(search.room * each, true);
	search.heap = (unsigned *)(search.nodes + search.room);
	for (unsigned i = 0; i < roots; i++)
		add(&(struct node){ .parent = i, .root = i });
}

bool
exhaustive_next(struct plan *plan)
{
	const struct node *nodes = search.nodes;
	unsigned node, count = 0;

	if (search.queued == 0)
		return false;
	node = pop();
	*plan = (struct plan){ .strategy = &replay_strategy,
		.root = nodes[node].root,
		.survey = true,
		.node = node };
	for (unsigned i = node; nodes[i].parent != i; i = nodes[i].parent)
		count++;
	plan->order.count = count;
	for (unsigned i = node; count != 0; i = nodes[i].parent)
		plan->order.switches[--count] = nodes[i].it;
	return true;
}

static void
open_gates(void)
{
	for (unsigned i = 0; i < search.gated_end; i++)
		if (search.nodes[i].gate != NULL &&
		    sharing_has(search.nodes[i].gate)) {
			search.nodes[i].gate = NULL;
			push(i);
		}
}

/*
 * How often this switch has come up before at this place.  Keys are compared,
 * since a clash of hashes would depend on where the program was loaded.
 */
static unsigned
sight(struct sightings *s, const struct alternative *a)
{
	const uint64_t key =
	    (uintptr_t)a->site + a->it.from + ((uint64_t)a->it.to << 48);
	size_t i = scramble(key) % SIGHTINGS;

	while (s->counts[i] != 0 && s->keys[i] != key)
		i = (i + 1) % SIGHTINGS;
	if (s->counts[i] == 0) {
		if (s->used == SIGHTINGS * 3 / 4)
			return 0;
		s->used++;
		s->keys[i] = key;
	}
	return s->counts[i]++;
}

/* The first turn of a loop is tried before its later ones. */
static unsigned
loop_cost(struct sightings *s, const struct alternative *a)
{
	unsigned cost = 0;

	for (unsigned n = sight(s, a); n != 0; n /= 4)
		cost++;
	return cost < SWITCH_COST ? cost : SWITCH_COST - 1;
}

void
exhaustive_learn(const struct plan *plan, const struct journal *j, bool well)
{
	const struct node parent = search.nodes[plan->node];
	struct sightings sightings = { 0 };
	unsigned length = 0;

	if (sharing_learn(j))
		open_gates();
	if (!well)
		return;
	search.beyond += j->beyond;
	search.untried[parent.preemptions] += j->cut;
	for (size_t i = 0; i < j->alternative_count; i++) {
		const struct alternative *a = &j->alternatives[i];
		const bool gated =
		    a->last_access != NULL && !sharing_has(a->last_access);

		/* A root has run alone, so it cannot yet tell what is shared.
		 */
		if (gated && plan->order.count != 0)
			continue;
		length += !gated &&
		    (i == 0 || a[-1].it.step != a->it.step ||
			a[-1].it.from != a->it.from);
		add(&(struct node){ a->it, plan->node, parent.root,
		    (uint16_t)(parent.cost + SWITCH_COST +
			loop_cost(&sightings, a)),
		    (uint8_t)(j->preemptions + a->preempts),
		    gated ? a->last_access : NULL });
	}
	if (search.length < length)
		search.length = length;
}

struct exhaustive_state
exhaustive_state(void)
{
	struct exhaustive_state s = { .beyond = search.beyond,
		.complete = PREEMPTIONS_MAX,
		.length = search.length };

	for (int i = PREEMPTIONS_MAX; i >= 0; i--) {
		s.left += search.untried[i];
		if (search.untried[i] != 0)
			s.complete = i - 1;
	}
	return s;
}
