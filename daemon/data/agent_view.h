/* A dataset's agents as one job reads them. They stay in memory until the view is released.
 *
 * An erasure answers only once every view from before it is released, so hold none longer than a job needs.
 */
#ifndef DATA_AGENT_VIEW_H
#define DATA_AGENT_VIEW_H

#include "data/catalogue.h"
#include "data/population.h"

struct agent_view {
    struct agents agents;
    const uint32_t *agents_by_length;
    struct cache_entry *cached;
};

/* Where a job's agents come from. */
struct agent_source {
    char dataset[NAME_SIZE];
    bool is_public;
    unsigned char key[DATASET_KEY_BYTES];
    struct row_shape shape;
    char *periods;                   /* those that the job pays in, as a list; NULL if it names none */
    const struct division *division; /* the job's, which must outlive the source; or NULL */
};

/* Leaves `periods` NULL. */
struct agent_source agent_source_of(const struct stored_dataset *dataset,
                                    const struct declaration *declaration);
void agent_source_release(struct agent_source *source);

/* Once `stop` is set, it soon fails with ERROR_BUSY. Release the view whatever happens. */
MUST_CHECK bool agent_view_open(struct catalogue *catalogue, const struct agent_source *source,
                                struct row_range range, const struct ground_set *items,
                                const atomic_bool *stop, struct agent_view *view, struct fault *fault);

/* Does nothing to a zeroed view. */
void agent_view_release(struct agent_view *view);

#endif
