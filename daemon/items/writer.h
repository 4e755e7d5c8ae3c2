/* Writes items of a ground set.
 * Each function fails only when memory runs out. */
#ifndef ITEMS_WRITER_H
#define ITEMS_WRITER_H

#include "items/ground_set.h"

#include <jansson.h>

/* `notes` may be NULL. It has further columns by name, each an object of ids and texts or numbers. One takes
 * the place of an attribute of its name, so that a download can be the next ground set. */
struct item_table {
    const struct ground_set *set;
    const uint32_t *items; /* NULL for the first `count` */
    size_t count;
    json_t *notes;
};

/* Appends RFC 4180 text with a header. A cell that a spreadsheet would run as a formula gets a ' in front. */
MUST_CHECK bool write_items_csv(struct item_table table, struct buffer *into);

/* A FeatureCollection. An item with no place has a null geometry. */
json_t *write_items_geojson(struct item_table table);

/* {label, attributes, elements}, where an element is {id, lat, lon | coordinates, ...attributes}. */
json_t *write_items_json(struct item_table table);

/* One such element. A tree takes ten times the memory of its text, so a whole set is written an item at a
 * time. */
json_t *write_item_json(const struct ground_set *set, uint32_t item);

#endif
