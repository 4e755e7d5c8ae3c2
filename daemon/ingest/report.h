/* How a file was read. It describes private rows, so it is for the one who uploaded them and nobody else. */
#ifndef INGEST_REPORT_H
#define INGEST_REPORT_H

#include "ingest/options.h"

#include <jansson.h>

enum {
    REPORT_WARNING_LIMIT = 12
};

struct read_report {
    uint64_t rows;
    uint64_t skipped;
    bool named_agents; /* every row has an agent id; if false, none has */

    enum file_format format;
    enum layout layout;
    char encoding[32];
    bool gzip;
    char separator; /* 0 where the format has none */
    bool header;
    json_t *columns; /* role -> name; NULL while there is none */
    char unit[320];  /* empty for a ground set */
    json_t *warnings;
    bool incomplete; /* memory ran out while it was written */
};

/* {rows, skipped, unit, warnings, read} for agents, and {items, skipped, warnings, read} for a ground set.
 * NULL when memory runs out. */
json_t *report_to_json(const struct read_report *report);

/* For the stages of the pipeline. */
void report_warn(struct read_report *report, const char *format, ...) PRINTF_LIKE(2, 3);
void report_column(struct read_report *report, const char *role, const char *name);
void report_release(struct read_report *report);

#endif
