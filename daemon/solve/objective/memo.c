#include "solve/objective/memo.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* A longer list is hardly quicker than the kernel. */
    LONGEST = SHARD_POINTS / 2,
};

struct memo_list {
    uint32_t item;
    uint16_t count;
    uint16_t room;    /* the count that it was made for */
    int32_t worths[]; /* then as many points, in pairs */
};

/* One shard's lists, one after another. Lists only shrink, so each leaves a gap until the next tidying. */
struct arena {
    _Atomic size_t used, wasted; /* in bytes */
};

struct memo {
    size_t items, arena_bytes;
    struct arena *arenas;
    char *bytes;
    uint32_t *starts; /* for each shard and item: where its list is in the arena, plus 1; or 0 */
};

static uint16_t *points_of(struct memo_list *list)
{
    return (uint16_t *)(list->worths + list->count);
}

static size_t bytes_for(size_t count)
{
    return sizeof(struct memo_list) + (count + (count + 1) / 2) * sizeof(int32_t);
}

static struct memo_list *list_at(const struct memo *memo, size_t shard, size_t offset)
{
    return (struct memo_list *)(void *)(memo->bytes + shard * memo->arena_bytes + offset);
}

static struct memo_list *list_of(const struct memo *memo, size_t shard, uint32_t item)
{
    uint32_t start = memo->starts[shard * memo->items + item];
    return start ? list_at(memo, shard, start - 1) : NULL;
}

struct memo *memo_new(const struct cloud *cloud, uint32_t items)
{
    size_t table = cloud->shards * items * sizeof(uint32_t);
    bool pays = cloud->grid.axes >= MANY_AXES && table > 0 && table <= MEMO_BYTES / 4;
    struct memo *memo = pays ? NEW(struct memo) : NULL;
    if (!memo)
        return NULL;
    size_t share = (MEMO_BYTES - table) / cloud->shards / CACHE_LINE * CACHE_LINE;
    size_t arena_bytes = share < items * bytes_for(LONGEST) ? share : items * bytes_for(LONGEST);
    *memo = (struct memo){items, arena_bytes, NEW_ARRAY(struct arena, cloud->shards),
                          array_new(cloud->shards, arena_bytes), NEW_ARRAY(uint32_t, cloud->shards * items)};
    if (memo->arenas && memo->bytes && memo->starts)
        return memo;
    memo_free(memo);
    return NULL;
}

void memo_free(struct memo *memo)
{
    if (!memo)
        return;
    free(memo->arenas);
    free(memo->bytes);
    free(memo->starts);
    free(memo);
}

void memo_forget(struct memo *memo, size_t shard)
{
    if (!memo)
        return;
    memset(memo->starts + shard * memo->items, 0, memo->items * sizeof *memo->starts);
    memo->arenas[shard].used = memo->arenas[shard].wasted = 0;
}

void memo_tidy(struct memo *memo, size_t shard)
{
    struct arena *arena = memo ? &memo->arenas[shard] : NULL;
    if (!arena || arena->wasted < memo->arena_bytes / 4)
        return;
    size_t kept = 0;
    for (size_t offset = 0; offset < arena->used;) {
        struct memo_list *list = list_at(memo, shard, offset);
        size_t bytes = bytes_for(list->count);
        offset += bytes_for(list->room);
        list->room = list->count;
        memo->starts[shard * memo->items + list->item] = (uint32_t)kept + 1;
        memmove(list_at(memo, shard, kept), list, bytes);
        kept += bytes;
    }
    arena->used = kept;
    arena->wasted = 0;
}

/* NULL if the arena is full. */
static struct memo_list *add_list(struct memo *memo, size_t shard, uint32_t item, uint16_t count)
{
    struct arena *arena = &memo->arenas[shard];
    size_t offset = arena->used;
    do {
        if (offset + bytes_for(count) > memo->arena_bytes)
            return NULL;
    } while (!atomic_compare_exchange_weak(&arena->used, &offset, offset + bytes_for(count)));
    memo->starts[shard * memo->items + item] = (uint32_t)offset + 1;
    struct memo_list *list = list_at(memo, shard, offset);
    *list = (struct memo_list){item, count, count};
    return list;
}

void memo_offer(struct memo *memo, size_t shard, uint32_t item, const int32_t *gains, const int32_t *have,
                size_t points)
{
    uint32_t count = 0;
    for (size_t point = 0; point < points; point++)
        count += gains[point] > 0;
    struct memo_list *list = count <= LONGEST ? add_list(memo, shard, item, (uint16_t)count) : NULL;
    if (!list)
        return;
    uint16_t *gaining = points_of(list);
    for (size_t point = 0, at = 0; at < count; point++) {
        gaining[at] = (uint16_t)point;
        at += gains[point] > 0;
    }
    for (size_t at = 0; at < count; at++)
        list->worths[at] = have[gaining[at]] + gains[gaining[at]];
}

void memo_prefetch(const struct memo *memo, size_t shard, uint32_t item)
{
    const struct memo_list *list = list_of(memo, shard, item);
    for (size_t byte = 0; list && byte < bytes_for(list->count) + CACHE_LINE; byte += CACHE_LINE)
        __builtin_prefetch((const char *)list + byte);
}

bool memo_recall(struct memo *memo, size_t shard, uint32_t item, const int32_t *have, size_t slot,
                 struct gains_sink sink)
{
    struct memo_list *list = list_of(memo, shard, item);
    if (!list)
        return false;
    uint32_t voters[LONGEST], count = 0, first = (uint32_t)(shard * SHARD_POINTS);
    int32_t gains[LONGEST];
    const uint16_t *points = points_of(list);
    for (size_t at = 0, end = list->count; at < end; at++) {
        int32_t gain = list->worths[at] - have[points[at]];
        voters[count] = first + points[at];
        gains[count] = gain;
        count += gain > 0;
    }
    if (count < list->count * 3U / 4) {
        memo->arenas[shard].wasted += bytes_for(list->count) - bytes_for(count);
        list->count = (uint16_t)count;
        for (size_t at = 0; at < count; at++) {
            list->worths[at] = gains[at] + have[voters[at] - first];
            points_of(list)[at] = (uint16_t)(voters[at] - first);
        }
    }
    sink.take(sink.context, &(struct gains){slot, voters, 0, count, gains});
    return true;
}
