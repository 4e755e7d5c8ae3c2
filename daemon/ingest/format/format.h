/* The third stage: tells the format from the start of the text, and hands the text to that format's reader.
 */
#ifndef INGEST_FORMAT_FORMAT_H
#define INGEST_FORMAT_FORMAT_H

#include "ingest/format/json_stream.h"
#include "ingest/format/pabulib.h"
#include "ingest/format/table.h"

/* Zeroed, but for `reading` and `consumer`. */
struct format_switch {
    struct reading *reading;
    struct consumer consumer;
    struct stage chosen; /* zeroed until the start has been seen */
    struct table table;
    struct json_stream json;
    struct pabulib pabulib;
    size_t held;
    char start[4096];
};

struct stage format_stage(struct format_switch *formats);
void format_release(struct format_switch *formats);

#endif
