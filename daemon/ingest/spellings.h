/* Counts the rows of each id in a file, and notices twins, as id_fold() defines them, in bounded memory. It
 * remembers the first ids, and a few more of each shape. The rest can be spooled, and compared at the end. */
#ifndef INGEST_SPELLINGS_H
#define INGEST_SPELLINGS_H

#include "base/names.h"
#include "ingest/spool.h"
#include "text/id.h"
#include "text/spans.h"

enum {
    FEW_IDS = 10000, /* whose table fits the processor's cache */
    IDS_OF_A_SHAPE = 100
};

/* A zeroed one has seen nothing. */
struct spellings {
    bool remembers_few; /* FEW_IDS while there can be no twins, and otherwise LIMIT_ITEMS */
    bool spools_rest;

    struct names ids, folds;
    uint32_t *rows;  /* of each id */
    uint32_t *first; /* id with each fold */
    size_t row_capacity, first_capacity;
    uint8_t of_shape[ID_SHAPES]; /* up to IDS_OF_A_SHAPE */
    uint8_t sieve[1 << 14]; /* a bit for each id, by a quick hash, which spares most others the look-up */
    bool is_full;
    struct id_mix mix;
    struct buffer scratch, batch;
    struct spool rest; /* batches of ids with NULs between them, each after its length */
};

/* Adds `rows` to the id's. If it is new, `twin` becomes one that is remembered; otherwise, or if there is
 * none, it becomes empty. */
MUST_CHECK bool spellings_note(struct spellings *spellings, struct span id, uint32_t rows, struct span *twin,
                               struct fault *fault);

/* After the last id. Quotes two twins among those that were spooled, or leaves `twins` empty. */
MUST_CHECK bool spellings_compare_rest(struct spellings *spellings, struct excerpt twins[2],
                                       struct fault *fault);

/* The number of this id or else of its twin, or NO_NAME. False when memory runs out. */
MUST_CHECK bool spellings_match(struct spellings *spellings, struct span id, uint32_t *number);

void spellings_release(struct spellings *spellings);

#endif
