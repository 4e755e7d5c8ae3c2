/* In many dimensions a worth is dear to compute, and boxes rule out nobody. So after a scan, the memo keeps
 * for each shard and item the points that still gain, with their worths. Those lists only shrink until an
 * item is dropped. They give the same integers as the kernels, so it changes no gain whether a list fits or
 * not.
 *
 * Threads may use different lists at once.
 */
#ifndef SOLVE_OBJECTIVE_MEMO_H
#define SOLVE_OBJECTIVE_MEMO_H

#include "solve/objective/cloud.h"

/* The most that one job's lists take. */
#define MEMO_BYTES ((size_t)96 << 20)

struct memo;

/* NULL if a memo would not pay, or for want of memory: a scan can do without. */
struct memo *memo_new(const struct cloud *cloud, uint32_t items);
void memo_free(struct memo *memo);

/* Whenever one of the shard's points may have become worse off. */
void memo_forget(struct memo *memo, size_t shard);

/* Frees the room that the shard's lists have shrunk by. No other thread may be using them. */
void memo_tidy(struct memo *memo, size_t shard);

/* For an item that has no list. `gains` and `have` are for the shard's `points`. A list is kept only if it is
 * short, and fits. */
void memo_offer(struct memo *memo, size_t shard, uint32_t item, const int32_t *gains, const int32_t *have,
                size_t points);

/* Lists are short and far apart, so a scan would mostly wait for memory if it did not ask ahead. */
void memo_prefetch(const struct memo *memo, size_t shard, uint32_t item);

/* Reports the shard's gains if it has a list for the item. */
bool memo_recall(struct memo *memo, size_t shard, uint32_t item, const int32_t *have, size_t slot,
                 struct gains_sink sink);

#endif
