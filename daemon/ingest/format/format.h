/* The readers of files. Each pulls its source to the end, and hands a header and records to the reading's
 * consumer, or unwraps the source for the next reader. format.c tells them apart by how a file starts. */
#ifndef INGEST_FORMAT_FORMAT_H
#define INGEST_FORMAT_FORMAT_H

#include "ingest/record.h"
#include "ingest/text/source.h"

/* Any bytes; bytes in some encoding; and text, which is valid UTF-8 with no NUL and with LF for each line
 * end. */
MUST_CHECK file_reader read_file, read_encoded, read_decoded;

/* These take bytes. */
MUST_CHECK file_reader read_gzip, read_zip, read_npy;
MUST_CHECK bool read_osm(struct reading *reading, struct source *source, struct span start,
                         struct fault *fault);

/* These take text. */
MUST_CHECK file_reader read_csv, read_json, read_kml, read_matrix_market, read_pabulib, read_preflib;

bool starts_as_osm(struct span bytes);
bool starts_as_json(struct span text);
bool starts_as_pabulib(struct span text);

/* Hands on a row, which may have been made with reading_set(). False only if reading must stop: a bad row has
 * been through reading_reject(). */
MUST_CHECK bool pass_json(struct reading *reading, const json_t *value, uint64_t line, struct fault *fault);

MUST_CHECK bool check_stated_votes(struct reading *reading, double stated, uint64_t votes,
                                   struct fault *fault);

/* Asks before ballots with points or ranks become baskets, in which only `approved` counts. */
MUST_CHECK bool check_ranks_lost(struct reading *reading, const char *approved, struct fault *fault);

#endif
