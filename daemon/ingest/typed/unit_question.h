/* Asks what one protected person is. It counts what each open column holds, in bounded memory, and offers
 * every one that could be the person's id or a count, with that evidence. Names only order the choices. */
#ifndef INGEST_TYPED_UNIT_QUESTION_H
#define INGEST_TYPED_UNIT_QUESTION_H

#include "base/names.h"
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

#endif
