/* Holds the ids of a file against all that its dataset has stored. Only their hashes are kept, so it tries
 * the usual other spellings, of the file's first ids and of the first of each shape. That finds what a
 * program did to a whole export, and a slip that stands out in this file. */
#ifndef DATA_EARLIER_IDS_H
#define DATA_EARLIER_IDS_H

#include "ingest/reading.h"
#include "store/upload.h"

/* Refuses, with choices, an id that is stored in another spelling, or a voter's id that another election has.
 */
MUST_CHECK bool earlier_ids_check(struct store *store, const struct stored_dataset *dataset,
                                  const struct upload *upload, struct reading *reading, struct fault *fault);

#endif
