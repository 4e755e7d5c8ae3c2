#include "solve/privacy/nearest.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    ROWS_IN_A_TASK = 2048
};

struct finding {
    struct nearest_memo *memo;
    struct cohort rows; /* distinct */
    const atomic_bool *stop;
};

struct batch {
    struct nearest *nearest; /* by voter */
    const uint32_t *items;
};

static void keep_best(void *context, const struct gains *gains)
{
    const struct batch *batch = context;
    uint32_t item = batch->items[gains->slot];
    for (uint32_t at = 0; at < gains->count; at++) {
        struct nearest *best = &batch->nearest[gains_voter(gains, at)];
        if (gains->values[at] >= best->worth && (gains->values[at] > best->worth || item < best->item))
            *best = (struct nearest){item, gains->values[at]};
    }
}

static bool find_some(void *context, size_t task)
{
    const struct finding *finding = context;
    const struct objective_spec *spec = finding->memo->anchors;
    uint32_t first = (uint32_t)task * ROWS_IN_A_TASK, left = finding->rows.count - first, items[SCAN_ITEMS];
    struct cohort rows = {finding->rows.agents, finding->rows.members + first,
                          .count = left < ROWS_IN_A_TASK ? left : ROWS_IN_A_TASK};
    struct nearest nearest[ROWS_IN_A_TASK] = {0};
    AUTO(solution_release) struct solution empty;
    struct objective *objective =
        solution_init(&empty, spec->items)
            ? objective_open(&(struct objective_source){spec, rows, .solution = &empty})
            : NULL;
    bool ok = objective != NULL;
    for (uint32_t item = 0; ok && item < spec->items;) {
        struct item_list some = {items, 0};
        while (some.count < SCAN_ITEMS && item < spec->items)
            items[some.count++] = item++;
        for (uint32_t part = 0; ok && part < objective->parts; part++)
            ok = objective->scan(objective, part, some,
                                 (struct gains_sink){keep_best, &(struct batch){nearest, items}}) &&
                 !*finding->stop;
    }
    for (uint32_t voter = 0; ok && voter < rows.count; voter++)
        finding->memo->of_row[rows.members[objective_place_of(objective, voter)]] = nearest[voter];
    objective_free(objective);
    return ok;
}

bool nearest_find(struct nearest_memo *memo, const struct objective_spec *anchors, struct cohort rows,
                  struct solve_control *control)
{
    const struct agents *agents = rows.agents;
    if (rows.count == 0)
        return true;
    if (memo->anchors != anchors || memo->agents != agents) {
        size_t all = agents->first_row ? agents->first_row[agents->count] : agents->count;
        nearest_release(memo);
        *memo = (struct nearest_memo){anchors, agents, NEW_ARRAY(struct nearest, all), NEW_ARRAY(bool, all)};
    }
    AUTO_FREE uint32_t *unknown = NEW_ARRAY(uint32_t, rows.count);
    if (!unknown || !memo->of_row || !memo->is_known)
        return false;
    struct finding finding = {memo, {agents, unknown, .count = 0}, &control->stop};
    for (uint32_t at = 0; at < rows.count; at++) {
        uint32_t row = unknown[finding.rows.count] = cohort_member(rows, at);
        finding.rows.count += !memo->is_known[row];
        memo->is_known[row] = true;
    }
    return team_run(control->team, ((size_t)finding.rows.count + ROWS_IN_A_TASK - 1) / ROWS_IN_A_TASK,
                    find_some, &finding);
}

void nearest_release(struct nearest_memo *memo)
{
    free(memo->of_row);
    free(memo->is_known);
}
