/* The kinds of dataset: the one word that ingest, the store and the solver have in common. */
#ifndef BASE_KIND_H
#define BASE_KIND_H

enum dataset_kind {
    KIND_POINTS,
    KIND_BASKETS,
    KIND_RATINGS,
    KIND_EDGES,
    KIND_TABLES,
    KIND_COUNT
};

/* The name on the wire and in the database. */
static inline const char *kind_name(enum dataset_kind kind)
{
    static const char *const NAMES[KIND_COUNT] = {"points", "baskets", "ratings", "edges", "tables"};
    return NAMES[kind];
}

#endif
