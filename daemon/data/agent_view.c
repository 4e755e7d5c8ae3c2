#include "data/agent_view.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

struct agent_source agent_source_of(const struct stored_dataset *dataset,
                                    const struct declaration *declaration)
{
    struct agent_source source = {
        .is_public = dataset->is_public,
        .shape = {declaration->shape.kind, declaration_dimensions(declaration),
                  declaration->shape.max_weight},
    };
    memcpy(source.dataset, dataset->name, sizeof source.dataset);
    memcpy(source.key, dataset->key, sizeof source.key);
    return source;
}

void agent_source_release(struct agent_source *source)
{
    free(source->periods);
    sodium_memzero(source, sizeof *source);
}

static void *load(void *order, size_t *bytes, struct fault *fault)
{
    struct population *population = population_read(order, fault);
    *bytes = population ? population_bytes(population) : 0;
    return population;
}

/* A job that names no period gets only the rows that have none, so it never reads what it has not paid for.
 */
bool agent_view_open(struct catalogue *catalogue, const struct agent_source *source, struct row_range range,
                     const struct ground_set *items, const atomic_bool *stop, struct agent_view *view,
                     struct fault *fault)
{
    *view = (struct agent_view){0};
    const char *periods = source->periods ? source->periods : "";
    AUTO(buffer_release) struct buffer name = {0};
    if (!buffer_print(&name, "%s" CACHE_PART "%s", source->dataset, periods))
        return fail_memory(fault);
    const struct division *division =
        source->division && source->division->combinations ? source->division : NULL;
    for (uint32_t at = 0; division && at < division->combinations; at++)
        if (!buffer_print(&name, "%s%u", divides_by_group(division) ? " part " : " ", division->part_of[at]))
            return fail_memory(fault);
    struct population_order order = {
        catalogue->store, {.range = range, .periods = periods}, source->shape, stop, division};
    view->cached =
        cache_hold(catalogue_rows(catalogue, source->is_public),
                   (struct cache_key){name.bytes, range.dataset, range.uploads}, load, &order, fault);
    if (!view->cached)
        return false;
    const struct population *population = cache_value(view->cached);
    view->agents_by_length = population->agents_by_length;
    return population_view(population, source->key, items, &view->agents, fault);
}

void agent_view_release(struct agent_view *view)
{
    free((void *)view->agents.item_of_name);
    cache_release(view->cached);
    *view = (struct agent_view){0};
}
