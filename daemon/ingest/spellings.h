/* Counts the rows of each id in a file, and notices two that id_fold() makes one, as Soup and soup or 300 and
 * 300.0. It remembers the first LIMIT_ITEMS ids, within 8 MiB, and holds every later one against those: to
 * compare all with all would take memory for each. */
#ifndef INGEST_SPELLINGS_H
#define INGEST_SPELLINGS_H

#include "base/names.h"

/* A zeroed one has seen nothing. */
struct spellings {
    struct buffer text; /* the ids in the order in which they came, each followed by a NUL */
    struct spelt {
        uint32_t end;  /* in `text` */
        uint32_t rows; /* once they are tallied */
    } * ids;
    uint32_t count;
    bool is_full;
    uint64_t key;
    struct spelling_slot *slots;
    size_t capacity, slot_count, slots_used;
    struct buffer scratch;
};

/* The look-up waits for memory, which this starts to fetch. So other work between the two is free. */
uint64_t spellings_hash(struct spellings *spellings, struct span id);

/* Adds `rows` to the id's. If it is new, `twin` becomes another spelling that came before; otherwise, or if
 * there is none, it becomes empty. False when memory runs out. */
MUST_CHECK bool spellings_note(struct spellings *spellings, struct span id, uint64_t hash, uint32_t rows,
                               struct span *twin);

/* The id's number, or `count` if it has not been noted; and back. */
uint32_t spellings_find(const struct spellings *spellings, struct span id);
struct span spellings_id(const struct spellings *spellings, uint32_t number);

/* The number of this id or else of another spelling of it, or `count`. False when memory runs out. */
MUST_CHECK bool spellings_match(struct spellings *spellings, struct span id, uint32_t *number);

/* After the last id. */
void spellings_tally(struct spellings *spellings);
void spellings_release(struct spellings *spellings);

#endif
