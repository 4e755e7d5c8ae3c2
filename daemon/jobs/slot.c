#include "jobs/slot.h"

#include <math.h>
#include <sodium.h>

/* Half of it is for the secret stretch, and half for a busy machine. */
static const double MARGIN = 4;

double slot_seconds(double expected)
{
    return SHORTEST_SLOT_SECONDS + MARGIN * expected;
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
