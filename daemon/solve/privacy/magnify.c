#include "solve/privacy/magnify.h"

#include <math.h>

/* A part of this size leaves a gain 18 bits. */
static const double SMALL_PART = 1.0 / MOST_ROWS_READ;

static double part_of(struct voter voter)
{
    return (double)voter.weight / voter.rows;
}

int64_t voters_magnify(struct voters *voters)
{
    double total = 0, largest = 0;
    bool any_small = false;
    for (uint32_t at = 0; voters->list && at < voters->rows.count; at++) {
        double part = part_of(voters->list[at]), mass = part * voters->list[at].people;
        any_small |= part > 0 && part < SMALL_PART;
        total += mass;
        largest = fmax(largest, mass);
    }
    if (!any_small)
        return 1;
    double factor = floor(fmin(GAIN_ONE, fmin((double)MOST_PEOPLE / total, (UINT32_MAX - 1) / largest)));
    factor = fmax(factor, 1);
    for (uint32_t at = 0; at < voters->rows.count; at++) {
        double mass = part_of(voters->list[at]) * voters->list[at].people * factor, people = ceil(mass);
        voters->list[at] = (struct voter){(uint32_t)people, 1, people > 0 ? (float)(mass / people) : 0};
    }
    return (int64_t)factor;
}
