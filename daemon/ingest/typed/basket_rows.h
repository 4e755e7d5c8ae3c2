/* Reads one row of baskets, in each of the layouts that basket_layout.c chooses between. */
#ifndef INGEST_TYPED_BASKET_ROWS_H
#define INGEST_TYPED_BASKET_ROWS_H

#include "ingest/typed/kind.h"

/* An item in each cell of the columns with the use USE_ITEMS, and of any past the header. */
MUST_CHECK row_reader read_item_cells;

/* One item in the column `item`, unless the column `chosen` says no. */
MUST_CHECK row_reader read_one_item;

/* The same, where nothing has shown that the column holds no lists. A cell that may be one is refused. */
MUST_CHECK row_reader read_presumed_item;

/* A list in the column `item`. */
MUST_CHECK row_reader read_listed_items;

/* A column for each of the entries' heads. */
MUST_CHECK row_reader read_ticks;

/* Whether a cell ticks an item: by ?tick=, by a word for yes, or by the item's own name. */
enum tick item_tick(const struct read_options *options, const struct cell *cell, struct span item);

/* Whether it is written as a program writes a list: ['a', 'b'], ('a',) or {a,b}. */
bool is_written_list(struct span text);

/* Offers both readings of a cell such as "Rice, fried". Always false. */
bool refuse_possible_list(const struct agent_reader *reader, struct span text, struct fault *fault);

#endif
