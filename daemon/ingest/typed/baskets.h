/* Reads one row of baskets, in each of the layouts that basket_plan.c chooses between. */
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

#endif
