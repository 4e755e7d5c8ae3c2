/* Settles what one protected person is, and reads whose each row is.
 *
 * Either every row of a dataset has an agent id or none has, and so with counts. A row is taken for a person
 * only if the owner has said so, or if the file has no other column that could say who it is. */
#ifndef INGEST_TYPED_PERSON_H
#define INGEST_TYPED_PERSON_H

#include "ingest/typed/columns.h"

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
    struct buffer scratch;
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
    uint64_t hash; /* of the id in hand */
    struct buffer scratch, prefixed;
};

/* For each header: the first before the other roles are found, and the second after. */
MUST_CHECK bool person_find(struct person *person, struct columns *columns, struct fault *fault);
MUST_CHECK bool person_check(struct person *person, struct columns *columns, struct fault *fault);

/* Fills in the row's agent, count and weight, and says whether it is anybody's. */
MUST_CHECK bool person_read(struct person *person, const struct columns *columns, const struct record *record,
                            struct agent_row *row, bool *is_somebody, struct fault *fault);

/* Holds that agent against the ids so far. It comes last in a row, for the sake of spellings_hash(). */
MUST_CHECK bool person_note(struct person *person, const struct columns *columns, struct span id,
                            struct fault *fault);

MUST_CHECK bool person_finish(struct person *person, const struct columns *columns, struct fault *fault);
void person_release(struct person *person);

#endif
