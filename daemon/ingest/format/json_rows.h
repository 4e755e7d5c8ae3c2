/* Turns parsed JSON values into records: an object's keys are its header, an array has none, and a GeoJSON
 * feature is its properties and its geometry. Files and inline rows both come through here. */
#ifndef INGEST_FORMAT_JSON_ROWS_H
#define INGEST_FORMAT_JSON_ROWS_H

#include "ingest/record.h"

/* Zeroed, but for `reading`. */
struct json_rows {
    struct reading *reading;
    struct cell *cells, *keys;
    size_t count, cell_capacity, key_capacity;
    struct records names; /* the keys that the consumer last began with */
    struct header header;
    bool begun;
    json_t *made; /* the geometry of the row in hand, if the file has it in another form */
};

/* False only if reading must stop: a bad row has been through reading_reject(). */
MUST_CHECK bool json_rows_take(struct json_rows *rows, const json_t *value, uint64_t line,
                               struct fault *fault);
void json_rows_release(struct json_rows *rows);

#endif
