/* The last stage for a ground set. It fills a draft, and at the end makes the set from it: it chooses the id
 * and the place, checks each row, and keeps the rest as attributes. */
#ifndef INGEST_TYPED_ITEMS_H
#define INGEST_TYPED_ITEMS_H

#include "ingest/typed/draft.h"

struct consumer items_consumer(struct draft *draft);

#endif
