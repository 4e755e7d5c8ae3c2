/* Runs a file through a reader and writes down what came out, so that a test can compare it as text. */
#ifndef TESTS_UNIT_INGEST_TRANSCRIPT_H
#define TESTS_UNIT_INGEST_TRANSCRIPT_H

#include "ingest/reader.h"

struct transcript {
    bool read;
    struct fault fault;

    /* Agents: a line a row, such as "ann: a+b = 4 2", where a count is "3 x " and a weight "(2) ". A ground
     * set: its CSV, with LF line ends. */
    struct buffer rows;
    json_t *report; /* for a refusal, what the problem's answer gains */
    struct ground_set *set;
};

/* `query` is like "lat=y&lon=x". The bytes are fed `piece` at a time. */
struct transcript transcribe(struct read_options options, const char *query, struct span file, size_t piece);

/* Appends each row to the buffer. It refuses, with ERROR_INTERNAL, a row that breaks the promises of row.h.
 */
struct row_sink transcript_sink(struct buffer *rows);

bool transcripts_equal(const struct transcript *one, const struct transcript *other);
void transcript_release(struct transcript *transcript);

#endif
