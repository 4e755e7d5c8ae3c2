/* The last stage for a travel table. A row is a zone, a site and the cost between them or, in a wide table, a
 * zone and its cost to the site that each other column names. An empty cost means that there is no way. */
#ifndef INGEST_NETWORK_ZONES_H
#define INGEST_NETWORK_ZONES_H

#include "ingest/typed/place.h"
#include "networks/stored.h"

/* Zeroed, but for `columns.reading`, whose options hold the network to fill. */
struct zones {
    struct columns columns;
    struct place_columns place;
    size_t zone, site, cost; /* `zone` has ids from a ground set, in place of places */
    struct names places;
    struct segment *entries;
    size_t entry_count, entry_capacity;
    struct buffer scratch;
};

struct consumer zones_consumer(struct zones *zones);
void zones_release(struct zones *zones);

#endif
