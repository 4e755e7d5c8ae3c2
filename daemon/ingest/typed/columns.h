/* Finds the column for a role: by the name or number that the user gave, or else by its usual names. Where
 * two columns fit, it refuses and names both. It keeps account of what each column is used for. */
#ifndef INGEST_TYPED_COLUMNS_H
#define INGEST_TYPED_COLUMNS_H

#include "ingest/record.h"
#include "text/spans.h"
#include "text/vocabulary.h"

/* Zeroed, but for `reading`. */
struct columns {
    struct reading *reading;
    const struct header *header;
    unsigned *traits;  /* none for a column that has a use */
    const char **uses; /* a role's name, one of the three below, or NULL while the column is open */
    size_t capacity, use_capacity;
};

extern const char USE_ITEMS[], USE_COORDINATE[], USE_IGNORED[];

MUST_CHECK bool columns_begin(struct columns *columns, const struct header *header, struct fault *fault);
void columns_release(struct columns *columns);

/* Its name, or its number where there is no header. */
struct excerpt column_name(const struct columns *columns, size_t column);

/* What a parameter must say to choose it: its name or, if that is long or not its own, its number. */
struct excerpt column_key(const struct columns *columns, size_t column);

/* The names, in quotes, of the columns that have one of these traits, or of all for 0. */
struct column_list {
    char text[400];
};
struct column_list columns_list(const struct columns *columns, unsigned traits);

size_t columns_count(const struct columns *columns, unsigned traits);
size_t columns_first(const struct columns *columns, unsigned traits);

/* The cell of the first row in this column, or NULL. */
const struct cell *columns_example(const struct columns *columns, size_t column);

/* The three below set `column` to NO_COLUMN if there is none. */

/* By its exact name, or else whatever its case and punctuation. */
MUST_CHECK bool columns_called(const struct columns *columns, struct span name, size_t *column,
                               struct fault *fault);

/* The column that a parameter, the declaration or the format gives to the role, which must then be there.
 * It is taken. */
MUST_CHECK bool columns_named(struct columns *columns, enum column_role role, size_t *column,
                              struct fault *fault);

/* The same, or else the only column with these traits. */
MUST_CHECK bool columns_find(struct columns *columns, enum column_role role, unsigned traits, size_t *column,
                             struct fault *fault);

/* Gives the column its role in the report, and keeps it from other roles. Returns it. */
size_t columns_take(struct columns *columns, enum column_role role, size_t column);

void columns_use(struct columns *columns, size_t column, const char *use);

/* Writes every column's use in the report; `otherwise` for those that are still open, which may be NULL. */
void columns_account(const struct columns *columns, const char *otherwise);

/* Offers to give the column this role. */
void columns_offer(const struct columns *columns, enum column_role role, size_t column, const char *meaning);

/* Offers to add the column to those that ?ignore= lists. */
void columns_offer_to_ignore(const struct columns *columns, size_t column);

/* Offers each open column for the role. Always false. */
bool columns_refuse_missing(const struct columns *columns, enum column_role role, struct fault *fault);

#endif
