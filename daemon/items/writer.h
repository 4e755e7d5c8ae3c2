/* Writes items of a ground set: the `count` that `items` lists or, if it is NULL, the first `count`.
 * Each function fails only when memory runs out. */
#ifndef ITEMS_WRITER_H
#define ITEMS_WRITER_H

#include "items/ground_set.h"

#include <jansson.h>

/* Appends RFC 4180 text with a header. A cell that a spreadsheet would run as a formula gets a ' in front. */
MUST_CHECK bool write_items_csv(const struct ground_set *set, const uint32_t *items, size_t count,
                                struct buffer *into);

/* A FeatureCollection. An item with no place has a null geometry. */
json_t *write_items_geojson(const struct ground_set *set, const uint32_t *items, size_t count);

/* {label, attributes, elements}, where an element is {id, lat, lon | coordinates, ...attributes}. */
json_t *write_items_json(const struct ground_set *set, const uint32_t *items, size_t count);

/* One such element. A tree takes ten times the memory of its text, so a whole set is written an item at a
 * time. */
json_t *write_item_json(const struct ground_set *set, uint32_t item);

#endif
