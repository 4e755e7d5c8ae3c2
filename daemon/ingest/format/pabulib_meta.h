/* What the META section of a Pabulib file says about its ballots and its money. */
#ifndef INGEST_FORMAT_PABULIB_META_H
#define INGEST_FORMAT_PABULIB_META_H

#include "ingest/record.h"

/* Keeps a line of META in `meta`, if its key is one that is used. False when memory runs out. */
MUST_CHECK bool meta_note(struct records *meta, const struct record *line);

/* Empty, or 0, if the key is absent. */
struct span meta_text(const struct records *meta, const char *key);
double meta_number(const struct records *meta, const char *key);

/* Adds the rule and the budgets to the reading. */
MUST_CHECK bool meta_keep_budgets(const struct records *meta, struct reading *reading, struct fault *fault);

/* Refuses an election's file, of any format, that has fewer votes than it states. */
MUST_CHECK bool check_stated_votes(struct reading *reading, double stated, uint64_t votes,
                                   struct fault *fault);

#endif
