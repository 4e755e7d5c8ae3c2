/* The public items that a job chooses from, numbered from 0 in the order of their file.
 *
 * A ground set has from 1 to LIMIT_ITEMS items and never changes, so threads may share it. Every string is
 * normalised as id.h describes, ends in a NUL, and lasts as long as the set.
 */
#ifndef ITEMS_GROUND_SET_H
#define ITEMS_GROUND_SET_H

#include "base/buffer.h"
#include "base/fault.h"
#include "base/names.h"
#include "base/shape.h"
#include "items/budgets.h"

struct ground_set;

void ground_set_free(struct ground_set *set);

uint32_t ground_set_count(const struct ground_set *set);
struct span ground_set_id(const struct ground_set *set, uint32_t item);

/* The item with this id, which must already be normalised, or NO_NAME. */
uint32_t ground_set_find(const struct ground_set *set, struct span id);

/* The columns other than the id and the place. */
uint32_t ground_set_attribute_count(const struct ground_set *set);
const char *ground_set_attribute_name(const struct ground_set *set, uint32_t attribute);

/* By its exact name or else, if only one fits, whatever the case, spaces and punctuation. Or NO_NAME. */
uint32_t ground_set_find_attribute(const struct ground_set *set, const char *name);

/* Empty where the item has none. JSON's numbers and booleans are text too: 3, 2.5, true. */
struct span ground_set_attribute(const struct ground_set *set, uint32_t attribute, uint32_t item);

/* The attribute that best names an item for people, or NO_NAME. */
uint32_t ground_set_label(const struct ground_set *set);

/* Latitude and longitude, or NULL for an item that has none. */
const double *ground_set_place(const struct ground_set *set, uint32_t item);

/* Every item's position in the space of a `points` dataset: latitude and longitude, or the columns that
 * its `coordinates` name, or else the items' own `coordinates` if they are as many. The caller frees the
 * array. Refuses with ERROR_INVALID, and names the item, if one has no such position; but an item whose flag
 * in `unneeded` is set gets zeros. `unneeded` may be NULL. */
MUST_CHECK double *ground_set_coordinates(const struct ground_set *set, const struct dataset_shape *shape,
                                          const bool *unneeded, struct fault *fault);

/* The money that the set's file allows for its items. Only Pabulib files state any. */
const struct budgets *ground_set_budgets(const struct ground_set *set);

/* Versioned bytes that are the same for equal sets, whichever format they came from. False without memory. */
MUST_CHECK bool ground_set_pack(const struct ground_set *set, struct buffer *into);
MUST_CHECK struct ground_set *ground_set_unpack(struct span bytes, struct fault *fault);

#endif
