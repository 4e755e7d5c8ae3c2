#include "jobs/slot.h"

#include <math.h>
#include <sodium.h>

/* For the commit that starts the job, and for the system's own delays. */
static const double SHORTEST_SECONDS = 0.2;
/* Half of it is for the secret stretch, and half for a busy machine. */
static const double MARGIN = 4;
/* What one agent can cost is the very thing to hide, so it must fit also when the machine is overloaded. */
static const double MARGIN_FOR_ONE_AGENT = 20;

static const double ASSUMED_AGENTS = 25e3;
/* A size beyond this is more likely to come from rows that count many people each, or from noise. */
static const double MOST_AGENTS = 1e7;

static double length_for(const struct slot *slot, double agents)
{
    double heaviest = slot->cost.heaviest_seconds;
    double rest = cost_seconds(&slot->cost, fmin(agents, MOST_AGENTS)) - heaviest;
    return fmin(SHORTEST_SECONDS + MARGIN * rest + MARGIN_FOR_ONE_AGENT * heaviest, slot->release_seconds);
}

struct slot slot_plan(struct cost cost, double agents, double release_seconds)
{
    struct slot slot = {
        .cost = cost,
        .agents = agents > 0 ? fmin(agents, MOST_AGENTS) : ASSUMED_AGENTS,
        .release_seconds = release_seconds > 0 ? release_seconds : INFINITY,
        .ends_at = INFINITY,
    };
    slot.seconds = length_for(&slot, slot.agents);
    return slot;
}

void slot_begin(struct slot *slot, double now)
{
    slot->began_at = now;
}

/* The doublings stop once at release_seconds, so that work which fits them never delays the release. */
static double doubled_to(const struct slot *slot, double needed)
{
    double length = slot->seconds;
    while (length < needed)
        length = length < slot->release_seconds ? fmin(2 * length, slot->release_seconds) : 2 * length;
    return length;
}

double slot_secret_chance(void)
{
    return ldexp(randombytes_random(), -32);
}

void slot_finish(struct slot *slot, double now, double size, double chance)
{
    double taken = now - slot->began_at;
    double stretched = taken * exp2(chance);
    if (taken <= slot->release_seconds)
        stretched = fmin(stretched, slot->release_seconds);
    double allowed = doubled_to(slot, length_for(slot, size));
    slot->overran = stretched > allowed;
    slot->ends_at = slot->began_at + doubled_to(slot, fmax(allowed, stretched));
}

double slot_expected_end(const struct slot *slot, double now)
{
    return fmin(slot->began_at + doubled_to(slot, now - slot->began_at), slot->ends_at);
}
