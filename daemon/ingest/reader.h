/* Reads a file, in pieces of any size, into agents' rows or a ground set.
 *
 * The result does not depend on how the bytes were split. Agents stream in bounded memory. After a failure
 * the reader can only be asked for its report and freed, and the caller must discard the rows that its sink
 * has taken. A fault may quote the file, so it is for the uploader and never for a log.
 */
#ifndef INGEST_READER_H
#define INGEST_READER_H

#include "base/row.h"
#include "ingest/options.h"
#include "ingest/report.h"
#include "items/ground_set.h"

struct reader;

/* `options->dataset` must be set. A fault from the sink ends the upload and is passed on unchanged. */
MUST_CHECK struct reader *reader_open_agents(const struct read_options *options, struct row_sink sink,
                                             struct fault *fault);
MUST_CHECK struct reader *reader_open_ground_set(const struct read_options *options, struct fault *fault);

MUST_CHECK bool reader_feed(struct reader *reader, const void *bytes, size_t length, struct fault *fault);

/* Call it once, after the last byte. The sink may get rows here too: a small file's all come here. */
MUST_CHECK bool reader_finish(struct reader *reader, struct fault *fault);

/* The report is the reader's, and after a failure serves only report_explain(). The ground set is there once
 * reader_finish() has succeeded, and becomes the caller's. */
struct read_report *reader_report(struct reader *reader);
struct ground_set *reader_take_ground_set(struct reader *reader);

void reader_free(struct reader *reader);

/* The same for a parsed array inside a request. `pointer` says where it is, such as "/ground_set", and a
 * fault's pointer goes on from there. A ground set's elements are items or bare ids; an id may be a number.
 */
MUST_CHECK bool read_inline_agents(const json_t *rows, const char *pointer, const struct dataset_shape *shape,
                                   struct row_sink sink, struct fault *fault);
MUST_CHECK struct ground_set *read_inline_ground_set(const json_t *items, const char *pointer,
                                                     struct fault *fault);

#endif
