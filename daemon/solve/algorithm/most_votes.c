#include "solve/algorithm/most_votes.h"

#include "base/memory.h"
#include "solve/survey/synthetic.h"

#include <math.h>
#include <stdlib.h>

/* The share of epsilon for learning how long the ballots are, and again how large each part is. */
static const double LENGTHS_SHARE = 0.1;

static bool count_exactly(struct run *run, double *votes)
{
    struct cohort rows;
    AUTO_FREE double *masses = NULL;
    AUTO_FREE uint32_t *listed = cohort_list_rows(run->public_agents, &rows, &masses);
    const struct agents *agents = run->public_agents.agents;
    bool rated = run->request->objective.kind == KIND_RATINGS;
    for (uint32_t at = 0; listed && at < rows.count; at++) {
        for (uint32_t entry = agents->first_entry[listed[at]]; entry < agents->first_entry[listed[at] + 1];
             entry++) {
            uint32_t item = agents->item_of_name[agents->entry_names[entry]];
            if (item != NO_ITEM)
                votes[item] += masses[at] * (rated ? agents->values[entry] : 1);
        }
    }
    return listed != NULL;
}

/* Every vote weighs the same on a ballot up to some length, and the noise grows with that length. Doubling it
 * pays if the longer ballots regain more votes than the noise adds to all the items. Their number is noisy
 * too, so it must also stand three deviations clear. */
static bool choose_length(struct run *run, struct item_bins layout, double *length)
{
    uint32_t items = run->constraint.items, steps = SIZE_STEP_OF_ONE + 1;
    while (steps < SIZE_STEPS && 1U << (steps - 1 - SIZE_STEP_OF_ONE) < items)
        steps++;
    for (uint32_t step = 0; step < SIZE_STEPS; step++)
        layout.size_offset[step] = step;
    double people[SIZE_STEPS + 1], own_noise = curator_noise(run->curator, LENGTHS_SHARE);
    if (!curator_count(run->curator, &(struct bins){steps + 1, .items = &layout}, LENGTHS_SHARE, people))
        return false;
    double added_noise = items * curator_noise(run->curator, 1);
    for (uint32_t step = steps - 1; step-- > 0;)
        people[step] += people[step + 1];
    uint32_t step = 0;
    while (step + 1 < steps &&
           people[step + 1] > added_noise + 3 * own_noise * sqrt(2.0 * (steps - 1 - step)))
        step++;
    *length = ldexp(1, (int)step - SIZE_STEP_OF_ONE);
    return true;
}

static bool count_with_noise(struct run *run, double *votes)
{
    const struct objective_spec *objective = &run->request->objective;
    struct item_bins layout = {.max_value = objective->kind == KIND_RATINGS ? objective->max_value : 0};
    if (!choose_length(run, layout, &layout.least_size))
        return false;
    layout.by_item = true;
    return curator_count(run->curator, &(struct bins){objective->items + 1, .items = &layout}, 1, votes);
}

/* A tie goes to the earlier item. */
static int by_votes(const void *left, const void *right, void *context)
{
    const double *votes = context;
    uint32_t one = *(const uint32_t *)left, other = *(const uint32_t *)right;
    if (votes[one] != votes[other])
        return votes[one] > votes[other] ? -1 : 1;
    return (one > other) - (one < other);
}

bool most_votes_first(struct run *run)
{
    AUTO_FREE double *votes = NEW_ARRAY(double, (size_t)run->constraint.items + 1);
    if (!votes || !(run->curator ? count_with_noise : count_exactly)(run, votes))
        return false;
    size_t count = constraint_candidates(&run->constraint, run->set, 0, run->candidates);
    qsort_r(run->candidates, count, sizeof *run->candidates, by_votes, votes);
    constraint_fill(&run->constraint, &run->set, run->candidates, count);
    return true;
}

/* Counts each part's people in `each` runs of the same length. */
static bool count_parts(struct run *run, struct bins bins, uint32_t each, double share, double *people)
{
    bins.runs.count = run->request->division.parts * each;
    AUTO_FREE uint32_t *ends = bins.runs.ends = NEW_ARRAY(uint32_t, bins.runs.count);
    for (uint32_t at = 0; ends && at < bins.runs.count; at++)
        ends[at] = (at + 1) * (bins.count / each);
    return ends && curator_count(run->curator, &bins, share, people);
}

/* Each vote becomes a row of one item. A person then has several, so `rowless` takes off the excess. */
bool fair_votes(struct run *run)
{
    const struct objective_spec *objective = &run->request->objective;
    uint32_t parts = run->request->division.parts, items = objective->items, rows = parts * items;
    struct item_bins layout = {.max_value = objective->kind == KIND_RATINGS ? objective->max_value : 0};
    AUTO(synthetic_release)
    struct synthetic made = {.noise = curator_noise(run->curator, LENGTHS_SHARE),
                             .parts = NEW_ARRAY(uint8_t, rows),
                             .rowless = NEW_ARRAY(double, parts)};
    AUTO_FREE double *votes = NEW_ARRAY(double, (size_t)rows + parts);
    if (!made.parts || !made.rowless || !votes ||
        !synthetic_reserve_entries(&made, rows, rows, items, layout.max_value > 0) ||
        !count_parts(run, (struct bins){2, .items = &layout}, 1, LENGTHS_SHARE, made.rowless) ||
        !choose_length(run, layout, &layout.least_size))
        return false;
    layout.by_item = true;
    if (!count_parts(run, (struct bins){items + 1, .items = &layout}, items + 1, 1, votes))
        return false;
    for (uint32_t at = 0; at < rows + parts; at++)
        made.people += votes[at] = fmax(votes[at] * layout.least_size, 0x1p-20);
    for (uint32_t part = 0; part < parts; part++)
        made.rowless[part] *= SYNTHETIC_PEOPLE / made.people;
    for (uint32_t row = 0; row < rows; row++) {
        made.parts[row] = (uint8_t)(row / items);
        made.entries[row] = row % items;
        made.rowless[row / items] -= made.counts[row] =
            synthetic_count(votes[row + row / items] / made.people);
        if (made.values)
            made.values[row] = layout.max_value;
        made.first_entry[row + 1] = made.rows = row + 1;
    }
    struct agents agents = synthetic_agents(&made);
    return run_search(run, objective, cohort_of(&agents), EFFORT_PAID);
}
