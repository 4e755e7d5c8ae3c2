#include "solve/objective/memo.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* What the allocator takes beside a list. */
    OVERHEAD = 16,
    /* A longer list is hardly quicker than the kernel. */
    LONGEST = SHARD_POINTS / 2,
};

struct memo_list {
    uint32_t count;
    int32_t worths[]; /* then as many points */
};

struct memo {
    struct memo_list **lists; /* for each shard, one for each item, or NULL */
    size_t shards, items;
    _Atomic int64_t room; /* in bytes */
};

struct draft {
    uint32_t count;
    uint16_t points[LONGEST];
    int32_t worths[LONGEST];
};

static uint16_t *points_of(struct memo_list *list)
{
    return (uint16_t *)(list->worths + list->count);
}

static int64_t bytes_for(uint32_t count)
{
    return (int64_t)(sizeof(struct memo_list) + count * (sizeof(int32_t) + sizeof(uint16_t)));
}

struct memo *memo_new(const struct cloud *cloud, uint32_t items)
{
    double table = (double)cloud->shards * items * sizeof(struct memo_list *);
    bool pays = cloud->grid.axes >= MANY_AXES && table <= (double)MEMO_BYTES / 4;
    struct memo *memo = pays ? NEW(struct memo) : NULL;
    if (!memo)
        return NULL;
    *memo = (struct memo){NEW_ARRAY(struct memo_list *, cloud->shards * items), cloud->shards, items,
                          MEMO_BYTES - (int64_t)table};
    if (memo->lists)
        return memo;
    free(memo);
    return NULL;
}

static void discard(struct memo *memo, struct memo_list **list)
{
    if (*list)
        memo->room += bytes_for((*list)->count) + OVERHEAD;
    free(*list);
    *list = NULL;
}

void memo_forget(struct memo *memo, size_t shard)
{
    for (size_t item = 0; memo && item < memo->items; item++)
        discard(memo, &memo->lists[shard * memo->items + item]);
}

void memo_free(struct memo *memo)
{
    if (!memo)
        return;
    for (size_t shard = 0; shard < memo->shards; shard++)
        memo_forget(memo, shard);
    free((void *)memo->lists);
    free(memo);
}

static void keep(struct memo *memo, size_t shard, uint32_t item, const struct draft *draft)
{
    struct memo_list **kept = &memo->lists[shard * memo->items + item];
    discard(memo, kept);
    int64_t bytes = bytes_for(draft->count);
    *kept =
        atomic_fetch_sub(&memo->room, bytes + OVERHEAD) >= bytes + OVERHEAD ? malloc((size_t)bytes) : NULL;
    if (!*kept) {
        memo->room += bytes + OVERHEAD;
        return;
    }
    (*kept)->count = draft->count;
    memcpy((*kept)->worths, draft->worths, draft->count * sizeof *draft->worths);
    memcpy(points_of(*kept), draft->points, draft->count * sizeof *draft->points);
}

void memo_offer(struct memo *memo, size_t shard, uint32_t item, const int32_t *gains, const int32_t *have,
                size_t points)
{
    uint32_t count = 0;
    for (size_t point = 0; point < points; point++)
        count += gains[point] > 0;
    if (count > LONGEST || memo->room < bytes_for(count) + OVERHEAD)
        return;
    struct draft draft;
    draft.count = count;
    for (size_t point = 0, at = 0; at<count; at += gains[point++]> 0) {
        draft.points[at] = (uint16_t)point;
        draft.worths[at] = have[point] + gains[point];
    }
    keep(memo, shard, item, &draft);
}

bool memo_recall(struct memo *memo, size_t shard, uint32_t item, const int32_t *have, size_t slot,
                 struct gains_sink sink)
{
    struct memo_list *list = memo->lists[shard * memo->items + item];
    if (!list)
        return false;
    struct draft left;
    uint32_t voters[LONGEST], count = 0;
    int32_t gains[LONGEST];
    const uint16_t *points = points_of(list);
    for (size_t at = 0; at < list->count; at++) {
        left.points[count] = points[at];
        left.worths[count] = list->worths[at];
        voters[count] = (uint32_t)(shard * SHARD_POINTS + points[at]);
        gains[count] = list->worths[at] - have[points[at]];
        count += gains[count] > 0;
    }
    left.count = count;
    if (count < list->count / 2)
        keep(memo, shard, item, &left);
    sink.take(sink.context, &(struct gains){slot, voters, 0, count, gains});
    return true;
}
