/* Counts the rows of each id in a file, and notices two that id_fold() makes one, as Soup and soup or 300 and
 * 300.0. It remembers the first LIMIT_ITEMS ids, within 8 MiB, and holds every later one against those. */
#ifndef INGEST_SPELLINGS_H
#define INGEST_SPELLINGS_H

#include "base/names.h"

/* A zeroed one has seen nothing. */
struct spellings {
    struct names ids, folded;
    uint64_t *rows;  /* for each of `ids` */
    uint32_t *first; /* for each of `folded`: the id that it was first seen as */
    uint32_t last;   /* the number of the id that was noted last */
    size_t row_capacity, first_capacity;
    struct buffer scratch;
};

/* Adds `rows` to the id's. If it is new, `twin` becomes another spelling that came before; otherwise, or if
 * there is none, it becomes empty. False when memory runs out. */
MUST_CHECK bool spellings_note(struct spellings *spellings, struct span id, uint64_t rows, struct span *twin);
void spellings_release(struct spellings *spellings);

#endif
