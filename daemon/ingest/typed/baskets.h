/* Reads one row of baskets, in each of the layouts that basket_plan.c chooses between, surveys too. */
#ifndef INGEST_TYPED_BASKETS_H
#define INGEST_TYPED_BASKETS_H

#include "ingest/typed/agents.h"

/* An item in each cell of the columns with the use USE_ITEMS, and of any past the header. */
MUST_CHECK row_reader read_item_cells;

/* One item in the column `item`, unless the column `value` says no. */
MUST_CHECK row_reader read_one_item;

/* A list in the column `item`. */
MUST_CHECK row_reader read_listed_items;

/* A column for each of the entries' heads. */
MUST_CHECK row_reader read_ticks;

/* Whether a cell ticks an item: by ?tick=, by a word for yes, or by the item's own name. */
enum tick item_tick(const struct agent_reader *reader, const struct cell *cell, struct span item);

/* What parts the list that a text may be, or 0. Spaces count only between numbers, and a list that a program
 * wrote, such as ['a', 'b'] or {a}, has commas. */
char list_sign_of(struct span text);

struct question {
    size_t first, end; /* its columns; equal if there is no question */
    size_t stem;       /* the bytes that their names share */
    struct span words; /* those bytes, without the signs at their end */
    bool numbered;     /* its options are 1, 2, 3 */
};

/* Counts the column's first cells that could tick or rate an item with this name, and says whether most do.
 */
bool holds_values(const struct agent_reader *reader, size_t column, struct span item, size_t *values);

/* The question that has all of the table's `count` columns of answers, if there is one. Plain ticks under
 * names that only start alike, as site_north and site_south do, are no question. */
struct question only_question(const struct agent_reader *reader, size_t count);
void offer_questions(const struct agent_reader *reader);

/* The only one whose words are these or, failing that, start so. */
struct question question_called(const struct columns *columns, struct span words);

/* Makes the question's options the items. */
MUST_CHECK bool plan_question(struct agent_reader *reader, struct question question, struct fault *fault);

#endif
