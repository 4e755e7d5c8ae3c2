/* The best assignment of rows' masses to the open sites, none of which takes more than its capacity. It is a
 * minimum-cost flow in integers, which is repaired by shortest paths when a site opens or closes.
 *
 * Each site has a price, which is 0 unless it is full. Mass is only ever where its worth less the price is
 * largest, and that proves the assignment the best. Calls fail for want of memory, or once `stop` is set.
 */
#ifndef SOLVE_SEARCH_TRANSPORT_H
#define SOLVE_SEARCH_TRANSPORT_H

#include "solve/objective/worths.h"

struct site {
    struct worth *worths; /* from 1 to GAIN_ONE */
    size_t count, room;
    int64_t capacity;
    uint32_t depot; /* the transport's own: 0 while it is closed */
};

struct transport;

/* The masses add up to less than 2^38. NULL for want of memory. */
struct transport *transport_new(const int64_t *masses, uint32_t rows, uint32_t most_open,
                                const atomic_bool *stop);
void transport_free(struct transport *transport);

/* An open site must not move. */
MUST_CHECK bool transport_open(struct transport *transport, struct site *site);
MUST_CHECK bool transport_close(struct transport *transport, struct site *site);

/* The sum of mass times worth. */
int64_t transport_value(const struct transport *transport);
int64_t transport_load(const struct transport *transport, const struct site *site);

/* For each row: the most that it gets where it is, before and after the price. */
void transport_holdings(const struct transport *transport, int32_t *worths, int32_t *surpluses);

#endif
