#include "solve/privacy/histogram.h"

#include "base/memory.h"
#include "solve/privacy/calibration.h"
#include "solve/privacy/noise.h"

#include <math.h>

uint64_t histogram_rate(int64_t epsilon, enum neighbours neighbours)
{
    /* Replacing a person takes one mass away and adds another. */
    return calibrate_count(epsilon) / (neighbours == NEIGHBOURS_REPLACE ? 2 : 1);
}

double histogram_scale(uint64_t rate)
{
    return rate ? ldexp(1, RATE_BITS) / (double)rate : (double)MOST_PEOPLE;
}

/* A merged row's share of its agent's mass is rounded down, so that the shares never add up to more. */
static struct voter voter_in_part(const struct voters *voters, uint32_t at)
{
    struct voter voter = voter_at(voters, at);
    const double *shares = voters->stored.agents->shares;
    if (!shares)
        return voter;
    double mass = floor(PERSON_MASS * (double)voter.weight * shares[cohort_member(voters->stored, at)]);
    return (struct voter){voter.people, 1, (float)(mass / PERSON_MASS)};
}

/* Each row is in one part, and each of that part's bins is in one run. */
static bool fill_runs(const struct bins *bins, const struct voters *voters, struct solve_control *control,
                      int64_t *masses)
{
    struct cohort stored = voters->stored;
    AUTO_FREE uint32_t *order = NEW_ARRAY(uint32_t, stored.count),
                       *members = NEW_ARRAY(uint32_t, stored.count);
    AUTO_FREE struct voter *list = NEW_ARRAY(struct voter, stored.count);
    AUTO_FREE int64_t *own = NEW_ARRAY(int64_t, bins->count);
    for (uint32_t at = 0; order && at < stored.count; at++)
        order[at] = at;
    if (!order || !members || !list || !own || (stored.count && !cohort_order_by_part(stored, order)))
        return false;
    for (uint32_t at = 0, run = 0, part = 0; part * bins->count < bins->runs.ends[bins->runs.count - 1];
         part++) {
        struct voters some = {{voters->rows.agents, members, .count = 0}, .list = list};
        for (; at < stored.count && stored.agents->parts[cohort_member(stored, order[at])] == part; at++) {
            members[some.rows.count] = cohort_member(voters->rows, order[at]);
            list[some.rows.count++] = voter_in_part(voters, order[at]);
        }
        if (!bins_fill(bins, &some, control, own))
            return false;
        for (uint32_t bin = 0; bin < bins->count; own[bin++] = 0) {
            while (run + 1 < bins->runs.count && bins->runs.ends[run] <= part * bins->count + bin)
                run++;
            masses[run] += own[bin];
        }
    }
    return true;
}

static bool weigh(const struct bins *bins, struct cohort everyone, struct random *random,
                  struct solve_control *control, int64_t *masses)
{
    enum dataset_kind kind = bins->chain                    ? bins->chain->objective->kind
                             : bins->cells || bins->anchors ? KIND_POINTS
                             : bins->items->max_value > 0   ? KIND_RATINGS
                                                            : KIND_BASKETS;
    struct reading_limits limits = {MOST_ROWS_READ, MOST_ROWS_READ, MOST_ENTRIES_READ};
    AUTO(voters_release) struct voters voters;
    return voters_draw(&voters, everyone, kind, limits, random) &&
           (bins->runs.count ? fill_runs : bins_fill)(bins, &voters, control, masses);
}

bool histogram_count(const struct bins *bins, struct cohort everyone, uint64_t rate, struct random *random,
                     struct random *row_random, struct solve_control *control, double *people)
{
    AUTO_FREE int64_t *masses = NEW_ARRAY(int64_t, bins_released(bins));
    if (!masses || (rate > 0 && !weigh(bins, everyone, row_random, control, masses)))
        return false;
    for (uint32_t bin = 0; bin < bins_released(bins); bin++)
        people[bin] = rate > 0 ? (double)noisy_gains(random, masses[bin], rate) / PERSON_MASS : 0;
    return true;
}
