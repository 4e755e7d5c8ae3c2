/* What a file was understood to say, for its owner to check before anything is stored: the first agents in
 * words, the commonest items, and the extent of the places. It quotes private rows. */
#ifndef INGEST_PREVIEW_H
#define INGEST_PREVIEW_H

#include "base/row.h"
#include "ingest/spellings.h"
#include "items/ground_set.h"

#include <jansson.h>

struct preview;

/* `shape` must outlive the preview. NULL when memory runs out. */
MUST_CHECK struct preview *preview_new(const struct dataset_shape *shape);
struct row_sink preview_sink(struct preview *preview);
void preview_free(struct preview *preview);

/* {first, commonest, extent, people}, each as far as it applies. NULL when memory runs out. */
json_t *preview_to_json(const struct preview *preview, const struct spellings *items);
json_t *preview_of_items(const struct ground_set *set);

#endif
