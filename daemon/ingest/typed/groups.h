/* Reads which name a row has in each of its dataset's groups. An empty cell is in "other". */
#ifndef INGEST_TYPED_GROUPS_H
#define INGEST_TYPED_GROUPS_H

#include "ingest/typed/columns.h"

/* A zeroed one has seen nothing. */
struct groups {
    size_t columns[MOST_GROUPS];
    const char *formats[MOST_GROUPS];
    struct spellings names[MOST_GROUPS];
    struct excerpt stray[MOST_GROUPS]; /* a value that fits no name */
    uint64_t rows[MOST_COMBINATIONS];
    struct buffer scratch;
};

/* For each header, before the dataset's kind takes the columns that are left. */
MUST_CHECK bool groups_find(struct groups *groups, struct columns *columns, struct fault *fault);

MUST_CHECK bool groups_read_row(struct groups *groups, const struct columns *columns,
                                const struct record *record, struct agent_row *row, struct fault *fault);

/* Writes in the answer how many rows each name has. */
void groups_account(const struct groups *groups, struct reading *reading);
void groups_release(struct groups *groups);

#endif
