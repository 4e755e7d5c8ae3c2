/* Reads a file, in pieces of any size, into agents' rows, a ground set or a network.
 *
 * The result does not depend on how the bytes were split. Agents stream in bounded memory. After a failure
 * the reader can only be asked for its reading and freed, and the caller must discard the rows that its sink
 * has taken. A fault may quote the file, so it is for the uploader and never for a log.
 */
#ifndef INGEST_READER_H
#define INGEST_READER_H

#include "ingest/reading.h"

struct reader;

/* A ground set needs no sink. A fault from the sink ends the upload and is passed on. */
MUST_CHECK struct reader *reader_open(const struct read_options *options, struct row_sink sink,
                                      struct fault *fault);
MUST_CHECK bool reader_feed(struct reader *reader, const void *bytes, size_t length, struct fault *fault);

/* Call it once, after the last byte. The sink may get rows here too: a small file's all come here. */
MUST_CHECK bool reader_finish(struct reader *reader, struct fault *fault);

/* It has the ids that the rows held, or the ground set. After a failure, it serves only report_explain(). */
struct reading *reader_reading(struct reader *reader);

void reader_free(struct reader *reader);

/* The same for a parsed array inside a request. `pointer` says where it is, such as "/ground_set", and a
 * fault's pointer goes on from there. A ground set's elements are items or bare ids; an id may be a number.
 */
MUST_CHECK bool read_inline_agents(const json_t *rows, const char *pointer, const struct dataset_shape *shape,
                                   struct row_sink sink, struct fault *fault);
MUST_CHECK struct ground_set *read_inline_ground_set(const json_t *items, const char *pointer,
                                                     struct fault *fault);

#endif
