/* Stored sketches. One is committed with the end of the job that made it, under that job's id, and goes with
 * its dataset. Its bytes are for the solver alone, and never leave the daemon. */
#ifndef STORE_SKETCHES_H
#define STORE_SKETCHES_H

#include "store/job_records.h"

/* The least that the schema counts for a sketch, whose true size depends on its counts. */
#define SKETCH_QUOTA_BYTES (1 << 20)

/* Appends the bytes. ERROR_NOT_FOUND unless the sketch is finished, and is of this dataset. */
MUST_CHECK bool store_read_sketch(struct store *store, int64_t dataset, const char *id, struct buffer *bytes,
                                  struct fault *fault);

/* For its author and the owner. Nothing is refunded, and the jobs that ran on it keep their answers. */
MUST_CHECK bool store_delete_sketch(struct store *store, const struct caller *caller, const char *id,
                                    struct fault *fault);

#endif
