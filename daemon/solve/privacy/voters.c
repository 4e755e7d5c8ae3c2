#include "solve/privacy/voters.h"

#include "base/memory.h"

#include <assert.h>
#include <stdlib.h>

static uint32_t least(uint64_t one, uint32_t other)
{
    return one < other ? (uint32_t)one : other;
}

/* Writes `wanted` of the span's numbers: all of them in order, or else a uniform draw. */
static inline bool draw_from(struct random *random, struct row_span span, uint32_t wanted, uint32_t *drawn)
{
    if (wanted < span.count && !random_subset(random, span.count, wanted, drawn))
        return false;
    for (uint32_t at = 0; at < wanted; at++)
        drawn[at] = span.first + (wanted < span.count ? drawn[at] : at);
    return true;
}

static inline uint32_t rows_read(struct cohort agents, uint32_t at, uint32_t most)
{
    return cohort_people_at(agents, at) > 0 ? least(cohort_rows(agents, at).count, most) : 0;
}

static bool draw_rows(struct voters *voters, struct cohort agents, struct reading_limits limits,
                      struct random *random)
{
    /* The people of a count share one draw, so its size must not depend on how many they are. */
    uint32_t most = cohort_is_counted(agents) ? limits.rows : least(limits.rows_per_person, limits.rows);
    uint64_t total = 0;
    for (uint32_t at = 0; at < agents.count; at++)
        total += rows_read(agents, at, most);
    if (total >= UINT32_MAX)
        return false;
    voters->list = NEW_ARRAY(struct voter, total);
    voters->listed_rows = NEW_ARRAY(uint32_t, total);
    if (!voters->list || !voters->listed_rows)
        return false;
    voters->rows = voters->stored =
        (struct cohort){agents.agents, voters->listed_rows, .count = (uint32_t)total};
    for (uint32_t at = 0, listed = 0; at < agents.count; at++) {
        struct voter voter = {cohort_people_at(agents, at), rows_read(agents, at, most),
                              (float)cohort_weight(agents, at)};
        if (!draw_from(random, cohort_rows(agents, at), voter.rows, voters->listed_rows + listed))
            return false;
        for (uint32_t row = 0; row < voter.rows; row++)
            voters->list[listed++] = voter;
    }
    return true;
}

static struct row_span entries_of(struct cohort rows, uint32_t at)
{
    const uint32_t *bounds = &rows.agents->first_entry[cohort_member(rows, at)];
    return (struct row_span){bounds[0], bounds[1] - bounds[0]};
}

static bool copy_entries(struct voters *voters, uint32_t most, struct random *random)
{
    struct cohort rows = voters->rows;
    for (uint32_t row = 0; row < rows.count; row++) {
        uint32_t first = voters->first_entry[row], count = least(entries_of(rows, row).count, most);
        uint32_t *names = voters->entry_names + first;
        if (!draw_from(random, entries_of(rows, row), count, names))
            return false;
        for (uint32_t at = 0; at < count; at++) {
            if (voters->values)
                voters->values[first + at] = rows.agents->values[names[at]];
            names[at] = rows.agents->entry_names[names[at]];
        }
        voters->first_entry[row + 1] = first + count;
    }
    return true;
}

/* Copies every row, also if none is too long: else one long row would make all the others be copied. */
static bool draw_entries(struct voters *voters, bool has_values, uint32_t most, struct random *random)
{
    struct cohort rows = voters->rows;
    assert(rows.agents);
    uint64_t total = 0;
    for (uint32_t row = 0; row < rows.count; row++)
        total += least(entries_of(rows, row).count, most);
    if (total >= UINT32_MAX)
        return false;
    voters->first_entry = NEW_ARRAY(uint32_t, (size_t)rows.count + 1);
    voters->entry_names = NEW_ARRAY(uint32_t, total);
    voters->values = has_values ? NEW_ARRAY(double, total) : NULL;
    if (!voters->first_entry || !voters->entry_names || (has_values && !voters->values) ||
        !copy_entries(voters, most, random))
        return false;
    voters->shortened = (struct agents){.count = rows.count,
                                        .first_entry = voters->first_entry,
                                        .entry_names = voters->entry_names,
                                        .values = voters->values,
                                        .item_of_name = rows.agents->item_of_name};
    voters->rows = cohort_of(&voters->shortened);
    return true;
}

bool voters_draw(struct voters *voters, struct cohort agents, enum dataset_kind kind,
                 struct reading_limits limits, struct random *random)
{
    *voters = (struct voters){.rows = agents, .stored = agents};
    if (agents.count == 0)
        return true;
    bool is_plain = !agents.agents->first_row && !agents.agents->weights && !cohort_is_counted(agents);
    if (!is_plain && !draw_rows(voters, agents, limits, random))
        return false;
    return (kind != KIND_BASKETS && kind != KIND_RATINGS) || limits.entries == UINT32_MAX ||
           draw_entries(voters, kind == KIND_RATINGS, limits.entries, random);
}

void voters_release(struct voters *voters)
{
    free(voters->list);
    free(voters->listed_rows);
    free(voters->first_entry);
    free(voters->entry_names);
    free(voters->values);
}
