/* Each person divides a mass of GAIN_ONE over public bins, by their own rows alone: for each part one bin an
 * outcome, and a last one for the weight that they lack. */
#include "solve/privacy/figure.h"

#include "base/memory.h"
#include "solve/objective/parts.h"
#include "solve/objective/worths.h"
#include "solve/privacy/calibration.h"
#include "solve/privacy/noise.h"
#include "solve/privacy/voters.h"

#include <math.h>
#include <stdlib.h>

static const struct reading_limits LIMITS = {MOST_READ_FOR_A_FIGURE, MOST_READ_FOR_A_FIGURE,
                                             MOST_READ_FOR_A_FIGURE};

/* Above the error, for one person, of rounding a value to gain units and a weight to a float. */
static const double ROUNDING = 0x1p-22;

/* For a row whose value goes from b to a: min(a, b), max(a - b, 0), max(b - a, 0), and 1 - max(a, b). */
enum outcome {
    KEPT,
    GAINED,
    LOST,
    NEITHER,
    OUTCOMES
};

struct bin {
    int64_t mass;
    double owed;      /* by the agent at hand, from 0 to 1 */
    bool is_released; /* by public facts; a bin that must be empty would only add noise */
    double noisy;     /* in people */
};

uint32_t figure_part_count(const struct figure_request *request)
{
    if (request->by == FIGURE_BY_PART)
        return request->division->parts + !divides_by_group(request->division);
    return request->by == FIGURE_BY_ITEM ? (uint32_t)request->set.count + 1 : 1;
}

/* `parts` starts as zeros. A row's part must depend on nothing but that row. */
static bool find_parts(const struct figure_request *request, struct cohort rows, const atomic_bool *stop,
                       uint32_t *parts)
{
    if (request->by == FIGURE_BY_PART)
        return parts_of_rows(request->division, rows, stop, parts);
    return request->by == FIGURE_WHOLE ||
           worths_nearest((struct objective_source){request->objective, rows, .stop = stop}, request->set,
                          parts);
}

/* NaN becomes 0. */
static double clamped(double value)
{
    return value > 0 ? fmin(value, 1) : 0;
}

/* Rounds the running total, so that the bins get the person's weight exactly, and never more. */
static void pay_bins(struct bin *bins, const uint32_t *owing, size_t count, struct voter voter,
                     int64_t weight)
{
    double total = 0;
    for (int64_t paid = 0; count-- > 0; bins[*owing++].owed = 0) {
        total += bins[*owing].owed;
        int64_t due = lrint(clamped(total) * (double)weight);
        bins[*owing].mass += (due - paid) * voter.people;
        paid = due;
    }
}

static bool fill_bins(const struct figure_request *request, const struct voters *voters,
                      const atomic_bool *stop, struct bin *bins)
{
    uint32_t rows = voters->rows.count, part_count = figure_part_count(request);
    bool compares = request->baseline.items;
    AUTO_FREE double *after = NEW_ARRAY(double, rows), *before = NEW_ARRAY(double, compares ? rows : 0);
    AUTO_FREE uint32_t *parts = NEW_ARRAY(uint32_t, rows),
                       *owing = NEW_ARRAY(uint32_t, (size_t)part_count * OUTCOMES);
    if (!after || !before || !parts || !owing ||
        !objective_row_values(request->objective, voters->rows, request->set, stop, after) ||
        (compares &&
         !objective_row_values(request->objective, voters->rows, request->baseline, stop, before)) ||
        !find_parts(request, voters->stored, stop, parts))
        return false;
    for (uint32_t row = 0; row < rows;) {
        struct voter voter = voter_at(voters, row);
        const double *own = voters->stored.agents->shares;
        size_t count = 0;
        for (uint32_t end = row + voter.rows; row < end; row++) {
            double now = clamped(after[row]), then = compares ? clamped(before[row]) : now;
            double shares[OUTCOMES] = {fmin(now, then), now - then, then - now, 1 - fmax(now, then)};
            for (uint32_t outcome = 0; outcome < OUTCOMES; outcome++) {
                uint32_t bin = parts[row] * OUTCOMES + outcome;
                double share = own ? shares[outcome] * own[cohort_member(voters->stored, row)]
                                   : shares[outcome] / voter.rows;
                if (share > 0 && bins[bin].owed == 0)
                    owing[count++] = bin;
                bins[bin].owed += fmax(share, 0);
            }
        }
        int64_t weight = lrint((double)GAIN_ONE * voter.weight);
        pay_bins(bins, owing, count, voter, weight);
        bins[(size_t)part_count * OUTCOMES].mass += (GAIN_ONE - weight) * voter.people;
    }
    return true;
}

static bool is_subset(struct item_list part, struct item_list whole)
{
    size_t found = 0;
    for (size_t at = 0; at < whole.count && found < part.count; at++)
        found += whole.items[at] == part.items[found];
    return found == part.count;
}

/* Then the last outcome is what the others leave. */
static bool weight_is_public(const struct figure_request *request, bool is_filtered)
{
    return request->neighbours == NEIGHBOURS_REPLACE && !is_filtered && !request->weighted &&
           request->by == FIGURE_WHOLE;
}

/* Returns how many bins are released. */
static uint32_t choose_bins(const struct figure_request *request, bool is_filtered, struct bin *bins)
{
    bool compares = request->baseline.items, monotone = objective_is_monotone(request->objective);
    bool may_gain = compares && !(monotone && is_subset(request->set, request->baseline));
    bool may_lose = compares && !(monotone && is_subset(request->baseline, request->set));
    bool by_item = request->by == FIGURE_BY_ITEM;
    uint32_t parts = figure_part_count(request), count = 0;
    for (uint32_t part = 0; part < parts; part++, bins += OUTCOMES) {
        bool is_unserved = by_item && part + 1 == parts;
        bool is_served = by_item && !is_unserved && request->objective->type == OBJECTIVE_RADIUS;
        count += bins[KEPT].is_released = !is_unserved;
        count += bins[GAINED].is_released = may_gain && !is_unserved;
        count += bins[LOST].is_released = may_lose && !is_served;
        count += bins[NEITHER].is_released = !is_served && !weight_is_public(request, is_filtered);
    }
    bins->is_released = request->weighted && request->neighbours != NEIGHBOURS_REPLACE && !is_filtered;
    return count + bins->is_released;
}

/* Some parts' bins, once they have their noise. */
struct release {
    const struct bin *bins;
    uint32_t parts;
    double scale;
    double people; /* for whom rounding may have erred */
};

static struct noisy_sum sum_of(struct release release, const int signs[OUTCOMES])
{
    struct noisy_sum sum = {0};
    for (uint32_t at = 0; at < release.parts * OUTCOMES; at++) {
        int sign = release.bins[at].is_released ? signs[at % OUTCOMES] : 0;
        sum.value += sign * release.bins[at].noisy;
        sum.added += sign > 0;
        sum.subtracted += sign < 0;
    }
    return sum;
}

static struct noisy_sum weight_of(struct release release)
{
    return sum_of(release, (int[OUTCOMES]){1, 1, 1, 1});
}

static struct interval mean_of(struct release release, const int signs[OUTCOMES], struct noisy_sum weight)
{
    double least = fmin(signs[LOST], 0),
           rounding = ROUNDING * fmax(1, release.people / fmax(1, weight.value));
    struct interval mean = interval_of_ratio(sum_of(release, signs), weight, release.scale, least);
    return (struct interval){mean.estimate, fmax(least, mean.low - rounding), fmin(1, mean.high + rounding)};
}

static struct figure figure_of(struct release release, struct noisy_sum weight)
{
    return (struct figure){mean_of(release, (int[OUTCOMES]){[KEPT] = 1, [GAINED] = 1}, weight),
                           mean_of(release, (int[OUTCOMES]){[KEPT] = 1, [LOST] = 1}, weight),
                           mean_of(release, (int[OUTCOMES]){[GAINED] = 1, [LOST] = -1}, weight),
                           interval_of_sum(weight, release.scale), (uint64_t)llround(fmax(0, weight.value))};
}

bool figure_release(const struct figure_request *request, struct cohort everyone, const atomic_bool *stop,
                    struct figure *whole, struct figure *parts)
{
    uint32_t part_count = figure_part_count(request), last = part_count * OUTCOMES;
    *whole = FIGURE_OF_NOTHING;
    for (uint32_t part = 0; parts && part < part_count; part++)
        parts[part] = FIGURE_OF_NOTHING;
    AUTO_FREE struct bin *bins = NEW_ARRAY(struct bin, last + 1);
    if (!bins || cohort_people(everyone) > MOST_PEOPLE)
        return false;
    /* A replacement can take a whole mass from one bin, and give it to another. */
    bool replaces = request->neighbours == NEIGHBOURS_REPLACE, is_filtered = cohort_is_filtered(everyone);
    uint64_t rate =
        calibrate_count(request->epsilon) / (choose_bins(request, is_filtered, bins) > 1 && replaces ? 2 : 1);
    if (rate == 0)
        return true;
    AUTO(random_wipe) struct random random;
    if (request->seeded)
        random_seed(&random, request->seed, 0);
    else
        random_init(&random);
    AUTO(voters_release) struct voters voters;
    if (!voters_draw(&voters, everyone, request->objective->kind, LIMITS, &random) ||
        !fill_bins(request, &voters, stop, bins))
        return false;
    for (struct bin *bin = bins; bin <= bins + last; bin++)
        bin->noisy = bin->is_released ? (double)noisy_gains(&random, bin->mass, rate) / GAIN_ONE : 0;

    struct release all = {bins, part_count, .scale = ldexp(1, RATE_BITS) / (double)rate};
    struct noisy_sum weight = weight_of(all);
    all.people =
        replaces && !is_filtered ? (double)cohort_people(everyone) : fmax(0, weight.value + bins[last].noisy);
    *whole = figure_of(all, weight_is_public(request, is_filtered) ? (struct noisy_sum){.value = all.people}
                                                                   : weight);
    whole->agents = (uint64_t)llround(all.people);
    for (size_t part = 0; parts && part < part_count; part++) {
        struct release one = {bins + part * OUTCOMES, 1, all.scale, all.people};
        parts[part] = figure_of(one, weight_of(one));
    }
    return true;
}
