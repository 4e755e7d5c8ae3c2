#include "jobs/slot.h"

#include <math.h>
#include <sodium.h>

/* Half of it is for the secret stretch, and half for a busy machine. */
static const double MARGIN = 4;
/* What one agent can cost is the very thing to hide, so it must fit on a busier machine still. */
static const double FURTHER_MARGIN_FOR_ONE = 2;

double slot_seconds(const struct cost *cost, const struct workload *work, struct census size)
{
    return SHORTEST_SLOT_SECONDS + MARGIN * cost_seconds(cost, work, size) +
           FURTHER_MARGIN_FOR_ONE * cost_worst_agent_seconds(cost, work);
}

/* A few milliseconds would show little but the state of the caches, so the slot takes them in. */
double slot_search_seconds(double taken)
{
    return MARGIN / 2 * fmax(0, taken - SHORTEST_SLOT_SECONDS / 10);
}

double slot_secret_chance(void)
{
    return ldexp(randombytes_random(), -32);
}

double slot_covering(double seconds, double taken, double chance)
{
    while (seconds < taken * exp2(chance))
        seconds *= 2;
    return seconds;
}
