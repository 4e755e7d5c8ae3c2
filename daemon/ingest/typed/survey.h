/* Finds the questions of a survey's export that have a column for each option. Such columns stand side by
 * side, and their names start alike: "Dishes - Soup" and "Dishes - Salad", "Dishes [Soup]", or "Q1_1" and
 * "Q1_2". */
#ifndef INGEST_TYPED_SURVEY_H
#define INGEST_TYPED_SURVEY_H

#include "ingest/typed/agents.h"

struct question {
    size_t first, end; /* its columns; equal if there is no question */
    size_t stem;       /* the bytes that their names share */
    struct span words; /* those bytes, without the signs at their end */
    bool numbered;     /* its options are 1, 2, 3 */
};

/* Whether most of the column's first cells are ticks of an item with this name. */
bool holds_ticks(const struct agent_reader *reader, size_t column, struct span item);

/* The question that has all of the table's `count` columns of answers, if there is one. Plain ticks under
 * names that only start alike, as site_north and site_south do, are no question. */
struct question only_question(const struct agent_reader *reader, size_t count);
void offer_questions(const struct agent_reader *reader);

/* The only one whose words are these or, failing that, start so. */
struct question question_called(const struct columns *columns, struct span words);

/* Makes the question's options the items. */
MUST_CHECK bool plan_question(struct agent_reader *reader, struct question question, struct fault *fault);

#endif
