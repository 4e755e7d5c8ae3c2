#include "solve/search/sum.h"

#include "base/memory.h"
#include "solve/objective/proxy.h"
#include "solve/objective/totals.h"
#include "solve/simd.h"

#include <math.h>
#include <stdlib.h>

/* However few the items, a row takes so many nanoseconds to follow a drop and an addition. */
static const double MOVE_TIME = 10;

SIMD_BODY int64_t weigh(const int32_t *masses, const struct gains *gains)
{
    /* With copies, the compiler sees two plain loops that it can vectorise. */
    const int32_t *values = gains->values, *own = masses + gains->first;
    const uint32_t *voters = gains->voters;
    size_t count = gains->count;
    int64_t total = 0;
    if (voters)
        for (size_t at = 0; at < count; at++)
            total += (int64_t)values[at] * masses[voters[at]];
    else
        for (size_t at = 0; at < count; at++)
            total += (int64_t)values[at] * own[at];
    return total;
}

static SIMD_AVX2 int64_t weigh_avx2(const void *masses, const struct gains *gains)
{
    return weigh(masses, gains);
}

static int64_t weigh_plainly(const void *masses, const struct gains *gains)
{
    return weigh(masses, gains);
}

static bool gains(struct set_function *self, struct item_list items, int64_t *totals)
{
    const struct sum *sum = (const struct sum *)self;
    struct weighing weighing = {simd_has_avx2() ? weigh_avx2 : weigh_plainly, sum->masses};
    return objective_totals(sum->objective, items, weighing, totals);
}

static bool move(struct sum *sum, uint32_t item, double level)
{
    double before = sum->solution.level[item];
    solution_set(&sum->solution, item, level);
    return level == before || sum->objective->moved(sum->objective, item, before);
}

static bool add(struct set_function *self, uint32_t item)
{
    struct sum *sum = (struct sum *)self;
    return move(sum, item, level_after_step(sum->solution.step_size, sum->solution.level[item]));
}

static bool drop(struct set_function *self, uint32_t item)
{
    return move((struct sum *)self, item, 0);
}

static bool clear(struct set_function *self)
{
    struct sum *sum = (struct sum *)self;
    solution_clear(&sum->solution, sum->solution.step_size);
    bool ok = sum->objective->cleared(sum->objective);
    for (uint32_t at = 0; ok && at < sum->constraint->included_count; at++)
        ok = move(sum, sum->constraint->included[at], 1);
    return ok;
}

static bool regains(const struct set_function *self, uint32_t item)
{
    const struct objective *objective = ((const struct sum *)self)->objective;
    return objective->regains(objective, item);
}

/* As large as they can be while each fits 31 bits, and their sum times a gain 62. */
static bool scale_masses(struct sum *sum, const double *people)
{
    uint32_t rows = sum->source.cohort.count;
    double total = 0x1p-30, largest = total;
    for (uint32_t at = 0; at < rows; at++) {
        total += people[at];
        largest = fmax(largest, people[at]);
    }
    double scale = ldexp(1, ilogb(fmin(0x1p30 / largest, 0x1p37 / total)));
    sum->people_in_a_unit = 1 / scale / GAIN_ONE;
    sum->masses = NEW_ARRAY(int32_t, rows);
    /* What one row's rounding loses goes to the next, so that many light rows keep their whole mass. */
    double carried = 0;
    for (uint32_t voter = 0; sum->masses && voter < rows; voter++) {
        carried += people[objective_place_of(sum->objective, voter)] * scale;
        carried -= sum->masses[voter] = (int32_t)(carried + 0.5);
    }
    return sum->masses != NULL;
}

bool sum_open(struct sum *sum, struct objective_source source, const struct constraint *constraint,
              struct sum_options options)
{
    const struct objective_spec *spec = source.spec;
    *sum = (struct sum){.constraint = constraint, .source = source};
    AUTO_FREE double *people = NULL;
    sum->source.solution = &sum->solution;
    sum->rows = cohort_list_rows(source.cohort, &sum->source.cohort, &people);
    if (!sum->rows || !solution_init(&sum->solution, spec->items))
        return false;
    sum->objective = options.samples ? proxy_draw(&sum->source, options.samples, options.random)
                                     : objective_open(&sum->source);
    if (!sum->objective)
        return false;
    sum->solution.step_size = options.step_size;
    struct pick_shape shape = typical_pick(constraint->included_count + constraint->rank);
    sum->function =
        (struct set_function){gains,
                              add,
                              drop,
                              clear,
                              sum->objective->regains ? regains : NULL,
                              spec->items,
                              objective_is_monotone(spec),
                              objective_diminishes(spec, options.step_size),
                              .pick_time = fmax(objective_pick_time(spec, shape, sum->source.cohort.count),
                                                MOVE_TIME * sum->source.cohort.count)};
    return scale_masses(sum, people);
}

void sum_release(struct sum *sum)
{
    objective_free(sum->objective);
    solution_release(&sum->solution);
    free(sum->rows);
    free(sum->masses);
}
