/* Asks about items whose ids are whole numbers that a program has rewritten, as 1001.0 or 1 001. A job
 * matches ids exactly and may not say how many matched, so beside a file with 1001 it would pay for a random
 * answer. */
#ifndef DATA_NUMBER_IDS_H
#define DATA_NUMBER_IDS_H

#include "ingest/reading.h"

/* For the reading of a ground set, or of agents with no items to be held against. It refuses, with choices.
 */
MUST_CHECK bool number_ids_check(struct reading *reading, struct fault *fault);

#endif
