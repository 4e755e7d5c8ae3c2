/* Finds the column for a role, and keeps account of what each column is used for.
 *
 * A role goes by the request, then the declaration, then the format, then the dataset's last upload, and last
 * by its usual names. Where two columns fit, or none, the file is refused with each that could serve as a
 * choice. */
#ifndef INGEST_TYPED_COLUMNS_H
#define INGEST_TYPED_COLUMNS_H

#include "ingest/table/table.h"
#include "text/vocabulary.h"

enum {
    LISTED_COLUMNS = 200 /* in an answer, and as choices */
};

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

/* Its name as the header has it, which may be empty; and to be shown, with its number for none. */
struct span column_title(const struct columns *columns, size_t column);
struct excerpt column_name(const struct columns *columns, size_t column);

/* What a parameter must say to choose it: its name or, if that is long or not its own, its number. */
struct excerpt column_key(const struct columns *columns, size_t column);

static inline struct profile column_profile(const struct columns *columns, size_t column)
{
    return sample_profile(columns->header->sample, column);
}

/* The first cell of the sample that is filled, or an empty one. */
const struct cell *column_example(const struct columns *columns, size_t column);

/* These three are about the open columns that have one of the traits or, for 0, all open ones. */
struct clause columns_list(const struct columns *columns, unsigned traits);
size_t columns_count(const struct columns *columns, unsigned traits);
size_t columns_next(const struct columns *columns, unsigned traits, size_t from);

/* The three below set `column` to NO_COLUMN if there is none. */

/* By its exact name, or else whatever its case and punctuation; and the same, or else by its number from 1.
 */
MUST_CHECK bool columns_called(const struct columns *columns, struct span name, size_t *column,
                               struct fault *fault);
MUST_CHECK bool columns_keyed(const struct columns *columns, struct span name, size_t *column,
                              struct fault *fault);

/* Takes the column that the role has been given, in any way but by its usual names. */
MUST_CHECK bool columns_named(struct columns *columns, enum column_role role, size_t *column,
                              struct fault *fault);

/* The same, or else the only column with these traits. */
MUST_CHECK bool columns_find(struct columns *columns, enum column_role role, unsigned traits, size_t *column,
                             struct fault *fault);

/* Gives a use to the column with this name or number, from a list of columns. It must be there, and open. */
MUST_CHECK bool columns_listed(struct columns *columns, struct span name, const char *use, size_t *column,
                               struct fault *fault);

/* Gives the column, which may be NO_COLUMN, its role in the plan. Returns it. */
size_t columns_take(struct columns *columns, enum column_role role, size_t column);
void columns_use(struct columns *columns, size_t column, const char *use);

/* Writes every column's use for the answer; `otherwise` for those that are still open. */
void columns_account(const struct columns *columns, const char *otherwise);

void columns_offer(const struct columns *columns, enum column_role role, size_t column);
void columns_offer_to_ignore(const struct columns *columns, size_t column);

/* Offers each open column that could serve for the role. Always false. */
bool columns_refuse_missing(const struct columns *columns, enum column_role role, struct fault *fault);

/* A fault in one row's cell of a column, and in the whole column. */
#define fail_cell(fault, columns, column, ...) fail_row(fault, column_name(columns, column).text, __VA_ARGS__)
#define fail_column(fault, columns, column, ...)                                                             \
    fail_file(fault, column_name(columns, column).text, __VA_ARGS__)

/* Reads a cell by the file's own notation, which it adds to. An amount is not negative. `what` is such as "a
 * count". */
MUST_CHECK bool columns_number(const struct columns *columns, size_t column, const struct cell *cell,
                               const char *what, double *value, struct fault *fault);
MUST_CHECK bool columns_amount(const struct columns *columns, size_t column, const struct cell *cell,
                               const char *what, double *value, struct fault *fault);

/* The fault for a status other than NUMBER_OK. Always false. */
bool refuse_number(const struct columns *columns, size_t column, const struct cell *cell,
                   enum number_status status, const char *what, struct fault *fault);

#endif
