#include "store/counts.h"

#include "base/memory.h"
#include "base/nearest.h"

#include <inttypes.h>
#include <stdlib.h>

struct first_sight {
    uint32_t count;
    uint64_t row; /* from 1, among the file's rows */
};

bool id_counts_add(struct id_counts *counts, struct id_hash id, const struct agent_row *row,
                   struct fault *fault)
{
    uint32_t known = counts->ids.count;
    uint32_t count = row->count ? row->count : 1;
    uint32_t number = id_table_add(&counts->ids, id);
    if (number == NO_ID || !RESERVE(counts->seen, counts->seen_capacity, counts->ids.count))
        return fail_memory(fault);
    counts->rows++;
    if (number == known)
        counts->seen[number] = (struct first_sight){count, counts->rows};
    return counts->seen[number].count == count ||
           fail(fault, ERROR_BAD_ROW,
                "The agent %s has a count of %" PRIu32 " here and of %" PRIu32
                " in an earlier row. The rows of one id are the same people, so they need the same count. "
                "Give different people different ids.",
                phrase_quoting(row->agent).text, count, counts->seen[number].count);
}

static bool compare_block(void *context, const struct block_place *place, const struct block *block,
                          struct fault *fault)
{
    const struct id_counts *counts = context;
    for (uint32_t row = 0; row < block->agent_count; row++) {
        uint32_t number = id_table_find(&counts->ids, block->agents[row]);
        if (number != NO_ID && counts->seen[number].count != block_people(block, row))
            return fail(fault, ERROR_CONFLICT,
                        "The agent in row %" PRIu64 " of this file has a count of %" PRIu32
                        ", and of %" PRIu32 " in upload %" PRId64
                        ". The rows of one id are the same people, so they need the same "
                        "count. If this file replaces that upload, remove that first. If these are other "
                        "people, give them other ids.",
                        counts->seen[number].row, counts->seen[number].count, block_people(block, row),
                        place->upload);
    }
    return true;
}

bool id_counts_compare(struct id_counts *counts, struct store *store, struct row_selection stored,
                       struct fault *fault)
{
    return counts->rows == 0 || store_read_rows(store, stored, compare_block, counts, fault);
}

void id_counts_release(struct id_counts *counts)
{
    id_table_release(&counts->ids);
    free(counts->seen);
    *counts = (struct id_counts){0};
}
