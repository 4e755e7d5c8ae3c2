/* Notices a column of a ground set that was counted from the very ballots that are being uploaded. No list of
 * names finds such a column in every language, but its numbers give it away. */
#ifndef DATA_TALLIES_H
#define DATA_TALLIES_H

#include "ingest/reading.h"

/* For a private dataset's reading that has a ground set. It refuses, with choices. */
MUST_CHECK bool tallies_check(struct reading *reading, const char *ground_set, struct fault *fault);

#endif
