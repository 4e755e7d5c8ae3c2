/* Finds the questions of a survey's export that have a column for each option. Such columns stand side by
 * side, and their names start alike: "Dishes - Soup" and "Dishes - Salad", "Dishes [Soup]", or "Q1_1" and
 * "Q1_2". */
#ifndef INGEST_TYPED_SURVEY_H
#define INGEST_TYPED_SURVEY_H

#include "ingest/typed/kind.h"

struct question {
    size_t first, end; /* its columns; equal if there is no question */
    size_t stem;       /* the bytes that their names share */
    struct span words; /* those bytes, without the signs at their end */
    bool numbered;     /* its options are 1, 2, 3 */
};

/* The first among the open columns from `column` on. */
struct question question_next(const struct columns *columns, size_t column);

/* The only one whose words are these or, failing that, start so. */
struct question question_called(const struct columns *columns, struct span words);

/* Makes the question's options the items. */
MUST_CHECK bool question_bind(struct agent_reader *reader, struct question question, struct fault *fault);

#endif
