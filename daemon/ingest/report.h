/* Tells the uploader how a file was read, or what would settle its refusal. */
#ifndef INGEST_REPORT_H
#define INGEST_REPORT_H

#include "ingest/reading.h"

/* {rows, skipped, unit, warnings, plan, read, columns}; a ground set has `items` and no `unit`. NULL when
 * memory runs out. */
json_t *report_to_json(const struct reading *reading);

/* Ends a refusal's text with the offers, as the reader does for its own. Always false. */
bool report_refuse(const struct reading *reading, struct fault *fault);

/* Adds `choices` and `columns`, where there are any, to the answer for a refusal. False without memory. */
MUST_CHECK bool report_explain(const struct reading *reading, json_t *problem);

#endif
