#include "solve/objective/postings.h"

#include "base/memory.h"

#include <stdlib.h>

/* Leaves in `first` where each item's postings end. */
static void count_postings(struct postings *postings, uint32_t items, struct cohort rows)
{
    size_t count = 0;
    for (uint32_t voter = 0; voter < rows.count; voter++) {
        postings->before[voter] = count;
        for (uint32_t entry = row_size(rows, voter); entry-- > 0;) {
            uint32_t item = row_item(rows, voter, entry);
            if (item != NO_ITEM) {
                postings->first[item]++;
                count++;
            }
        }
    }
    postings->count = count;
    for (uint32_t item = 0; item < items; item++)
        postings->first[item + 1] += postings->first[item];
}

static void fill_postings(const struct postings *postings, struct cohort rows)
{
    for (uint32_t voter = rows.count; voter-- > 0;) {
        for (uint32_t entry = row_size(rows, voter); entry-- > 0;) {
            uint32_t item = row_item(rows, voter, entry);
            if (item == NO_ITEM)
                continue;
            size_t posting = --postings->first[item];
            postings->voters[posting] = voter;
            if (postings->entries)
                postings->entries[posting] = entry;
        }
    }
}

bool postings_init(struct postings *postings, const struct objective_spec *spec, struct cohort rows)
{
    *postings = (struct postings){.first = NEW_ARRAY(size_t, (size_t)spec->items + 1),
                                  .before = NEW_ARRAY(size_t, rows.count)};
    if (!postings->first || !postings->before)
        return false;
    count_postings(postings, spec->items, rows);
    bool needs_entries =
        spec->kind == KIND_RATINGS || spec->kind == KIND_TABLES || spec->type == OBJECTIVE_FUNDING;
    postings->voters = NEW_ARRAY(uint32_t, postings->count);
    postings->entries = needs_entries ? NEW_ARRAY(uint32_t, postings->count) : NULL;
    if (!postings->voters || (needs_entries && !postings->entries))
        return false;
    fill_postings(postings, rows);
    return true;
}

void postings_release(struct postings *postings)
{
    free(postings->first);
    free(postings->voters);
    free(postings->entries);
    free(postings->before);
}
