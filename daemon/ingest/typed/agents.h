/* The last stage for agents: it settles whose a row is, and the dataset's kind reads the rest.
 *
 * Either every row of a dataset has an agent id or none has, and so with counts. A row is taken for a person
 * only if the owner has said so, or if the file has no other column that could say who it is. */
#ifndef INGEST_TYPED_AGENTS_H
#define INGEST_TYPED_AGENTS_H

#include "ingest/typed/place.h"
#include "proto/limits.h"

/* The answers that the dataset can take. */
enum {
    ANSWER_ROW = 1,
    ANSWER_AGENT = 2,
    ANSWER_COUNT = 4
};

/* A zeroed one has seen nothing. */
struct unit_question {
    unsigned answers;
    uint64_t rows;
    struct names keys; /* of the columns; in JSON they may differ from row to row */
    struct candidate *candidates;
    uint32_t of_column[LISTED_COLUMNS]; /* the candidate of each of the header's first columns, or NO_NAME */
    size_t values, value_bytes;         /* of all candidates */
};

/* For each new header. */
MUST_CHECK bool unit_question_begin(struct unit_question *question, const struct columns *columns,
                                    struct fault *fault);

/* Asks once it has seen enough. */
MUST_CHECK bool unit_question_note(struct unit_question *question, const struct columns *columns,
                                   const struct record *record, struct fault *fault);

/* `is_whole` says that the file has no more rows. Always false. */
bool unit_question_ask(struct unit_question *question, struct reading *reading, bool is_whole,
                       struct fault *fault);
void unit_question_release(struct unit_question *question);

/* A zeroed one has seen nothing. */
struct person {
    size_t agent, count, weight;
    bool is_said;   /* by a column, or as each row */
    bool has_ids;   /* the rows so far */
    bool is_asking; /* from here on, rows are only evidence for the question */
    bool has_open_column;
    struct unit_question question;
    const char *prefix, *skipped_ids;
    struct buffer id; /* of the row in hand, if it is not as the row has it */
};

/* For each header: the first before the other roles are found, and the second after. */
MUST_CHECK bool person_find(struct person *person, struct columns *columns, struct fault *fault);
MUST_CHECK bool person_check(struct person *person, struct columns *columns, struct fault *fault);

/* Fills in the row's agent, count and weight, and says whether it is anybody's. */
MUST_CHECK bool person_read(struct person *person, const struct columns *columns, const struct record *record,
                            struct agent_row *row, bool *is_somebody, struct fault *fault);

/* Holds that agent against the ids so far. It comes last, so that a faulty row does not count. */
MUST_CHECK bool person_note(struct reading *reading, struct span id, struct fault *fault);

MUST_CHECK bool person_finish(struct person *person, const struct columns *columns, struct fault *fault);

/* One row's item ids, each with a value, and the ids that head the columns of a wide table. */
struct entries {
    struct entry {
        struct span id;
        double value;
        size_t column; /* NO_COLUMN for a head, whose spelling has been checked */
    } * list;
    size_t count, capacity;
    struct records copies; /* of the ids that are not as the row has them */
    struct span *items;
    double *values;
    size_t item_capacity, value_capacity;
    struct names heads; /* one for each column with the use USE_ITEMS */
};

struct groups {
    size_t columns[MOST_GROUPS];
    const char *formats[MOST_GROUPS];
    struct spellings names[MOST_GROUPS];
    struct excerpt stray[MOST_GROUPS]; /* a value that fits no name */
    uint64_t rows[MOST_COMBINATIONS];
};

struct agent_reader;
typedef bool row_reader(struct agent_reader *reader, const struct record *record, struct fault *fault);

struct agent_reader {
    struct columns columns;
    struct person person;
    struct groups groups;
    struct agent_row row;
    struct entries entries;
    bool has_items;    /* in some row */
    bool may_be_table; /* JSON lists with nothing said of them, and so far all of one length */
    double numbers[LIMIT_COORDINATES];

    /* The plan, in the form in which rows need it. */
    row_reader *read;
    struct place_columns places[MOST_PLACES];
    size_t place_count;
    size_t axes[LIMIT_COORDINATES];
    size_t item, value, to; /* `item` is also the start of an edge, and `value` a basket's yes or no */
    double scale;           /* of distances, or 0 for ratings */
    const char *tick;
    char list_sign;
    const char *other_signs; /* which no item may hold, since they could as well part a list */
    struct names pairs;      /* the edges so far, while nobody has said whose they are */
};

/* One for each kind. It proposes the rest of the plan from the header and its sample, and sets `read`. */
typedef bool planner(struct agent_reader *reader, struct header *header, struct fault *fault);
MUST_CHECK planner plan_points, plan_baskets, plan_ratings, plan_edges, plan_tables;

/* Makes the open columns of a wide table its items. One that cannot be an item stays open, and one that could
 * be either is asked about. */
MUST_CHECK bool plan_wide(struct agent_reader *reader, row_reader *read, struct fault *fault);

/* For each header, before the dataset's kind takes the columns that are left. */
MUST_CHECK bool groups_find(struct groups *groups, struct columns *columns, struct fault *fault);

MUST_CHECK bool groups_read_row(struct groups *groups, const struct columns *columns,
                                const struct record *record, struct agent_row *row, struct fault *fault);

/* Writes in the answer how many rows each name has. */
void groups_account(const struct groups *groups, struct reading *reading);

/* Notes the ids of the ground set, so that another spelling of one shows. */
MUST_CHECK bool entries_begin(struct reading *reading, struct fault *fault);

/* Adds the id in a cell of this column. An empty cell is passed over unless the id is `needed`. */
MUST_CHECK bool entries_add(struct agent_reader *reader, size_t column, const struct cell *cell, bool needed,
                            struct fault *fault);

/* The same for each element of a JSON array in the column `item`. */
MUST_CHECK bool entries_add_array(struct agent_reader *reader, const json_t *array, struct fault *fault);

MUST_CHECK bool entries_append(struct entries *entries, struct entry entry, struct fault *fault);

/* Reads the names of the columns with the use USE_ITEMS, or else numbers from 1, as ids. A name loses its
 * first `stem` bytes, which are the question that it is an option of. */
MUST_CHECK bool entries_read_heads(struct agent_reader *reader, size_t stem, struct fault *fault);

/* Makes the entries the row's items. Those of baskets and ratings are sorted, and each id keeps its largest
 * value. */
MUST_CHECK bool entries_finish(struct agent_reader *reader, struct fault *fault);

/* Holds their ids against those so far. As person_note(), it comes last. */
MUST_CHECK bool entries_note(struct agent_reader *reader, struct fault *fault);

#endif
