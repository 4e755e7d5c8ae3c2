#include "data/population.h"

#include "base/memory.h"
#include "data/grouping.h"
#include "store/upload.h"

#include <stdlib.h>
#include <string.h>

_Static_assert(DATASET_MOST_PEOPLE <= MOST_PEOPLE, "the solver can add up whatever the store takes");

enum {
    LOOK_AHEAD = 16 /* rows: a large table of ids is far from the processor */
};

#define SAME_AGENT (NO_ID - 1) /* as the row before */

/* A stored row with several places becomes a row for each. `extent` counts those. */
struct loading {
    const struct population_order *order;
    struct row_extent extent;
    struct population *population;
    size_t entry_count;
    struct id_table agent_ids;
    uint32_t
        *agent_of_row; /* NULL if no row has an id, a part or several places; NO_ID for a row with no id */
};

static bool allocate(struct loading *loading)
{
    struct population *population = loading->population;
    struct row_extent extent = loading->extent;
    bool has_items = population->kind != KIND_POINTS;
    uint64_t stored_rows = extent.rows;
    if (!has_items)
        loading->extent.rows = extent.rows = extent.numbers / population->dimensions;
    return extent.rows < SAME_AGENT && extent.entries < UINT32_MAX && extent.numbers < SIZE_MAX &&
           (population->numbers = NEW_ARRAY(double, extent.numbers)) &&
           (!has_items || (population->first_entry = NEW_ARRAY(uint32_t, extent.rows + 1))) &&
           (!has_items || (population->entry_names = NEW_ARRAY(uint32_t, extent.entries))) &&
           (population->kind != KIND_TABLES ||
            (population->first_value = NEW_ARRAY(size_t, extent.rows + 1))) &&
           ((loading->order->shape.max_weight == 0 && !population->is_filtered) ||
            (population->weights = NEW_ARRAY(double, extent.rows))) &&
           (!loading->order->division || (population->parts = NEW_ARRAY(uint8_t, extent.rows))) &&
           ((extent.named_rows == 0 && extent.rows == stored_rows && !population->parts) ||
            ((loading->agent_of_row = NEW_ARRAY(uint32_t, extent.rows)) &&
             id_table_reserve(&loading->agent_ids, extent.named_rows)));
}

static uint32_t row_size(const struct block *block, uint32_t row)
{
    return block->entry_count ? block->row_sizes[row] : 0;
}

static uint32_t places_in_row(const struct population *population, const struct block *block)
{
    bool has_places = population->kind == KIND_POINTS && block->rows &&
                      block->number_count / block->rows > population->dimensions;
    return has_places ? block->number_count / block->rows / population->dimensions : 1;
}

static uint64_t numbers_due(const struct population *population, const struct block *block)
{
    if (population->kind == KIND_POINTS)
        return (uint64_t)block->rows * places_in_row(population, block) * population->dimensions;
    if (population->kind != KIND_TABLES)
        return population->kind == KIND_RATINGS ? block->entry_count : 0;
    uint64_t count = 0;
    for (uint32_t row = 0; row < block->rows; row++) {
        if (row_size(block, row) > LIMIT_TABLE_ITEMS)
            return UINT64_MAX;
        count += 1U << row_size(block, row);
    }
    return count;
}

static bool block_fits(const struct loading *loading, const struct block *block)
{
    const struct population *population = loading->population;
    return block->number_count == numbers_due(population, block) &&
           (uint64_t)block->rows * places_in_row(population, block) <=
               loading->extent.rows - population->rows &&
           (!population->parts || block->grouped_rows == block->rows) &&
           block->entry_count <= loading->extent.entries - loading->entry_count &&
           block->number_count <= loading->extent.numbers - population->number_count &&
           ((block->agent_count == 0 && places_in_row(population, block) == 1) || loading->agent_of_row);
}

/* The same id is another agent in another period. The id's hash is already keyed, so the period's need not
 * be. */
static struct id_hash in_period(struct id_hash id, struct id_hash period)
{
    return (struct id_hash){{id.halves[0] ^ period.halves[0], id.halves[1] ^ period.halves[1]}};
}

static bool add_agents(struct loading *loading, const char *period_name, const struct block *block)
{
    struct id_hash period = id_hash_of((const unsigned char[ID_KEY_BYTES]){0}, span_of(period_name));
    uint32_t *agent_of_row = loading->agent_of_row + loading->population->rows;
    for (uint32_t row = block->agent_count; row < block->rows; row++)
        agent_of_row[row] = NO_ID;
    for (uint32_t row = 0; row < block->agent_count; row++) {
        if (row + LOOK_AHEAD < block->agent_count)
            id_table_prefetch(&loading->agent_ids, in_period(block->agents[row + LOOK_AHEAD], period));
        agent_of_row[row] = id_table_add(&loading->agent_ids, in_period(block->agents[row], period));
        if (agent_of_row[row] == NO_ID)
            return false;
    }
    return true;
}

static bool add_entries(struct loading *loading, const struct block *block)
{
    struct population *population = loading->population;
    AUTO_FREE uint32_t *renumbered = NEW_ARRAY(uint32_t, block->name_count);
    if (!renumbered)
        return false;
    for (uint32_t name = 0; name < block->name_count; name++) {
        renumbered[name] = id_table_add(&population->names, block->names[name]);
        if (renumbered[name] == NO_ID)
            return false;
    }
    for (uint32_t at = 0; at < block->entry_count; at++)
        population->entry_names[loading->entry_count++] = renumbered[block->entries[at]];
    for (uint32_t at = 0, row = population->rows; at < block->rows; at++, row++) {
        population->first_entry[row + 1] = population->first_entry[row] + row_size(block, at);
        if (population->first_value)
            population->first_value[row + 1] = population->first_value[row] + (1U << row_size(block, at));
    }
    return true;
}

/* It is the column that gives a dataset counts, even if they are all 1. */
static bool add_counts_and_weights(struct loading *loading, const struct block *block)
{
    struct population *population = loading->population;
    if (block->counted_rows && !population->counts) {
        population->counts = NEW_ARRAY(uint32_t, loading->extent.rows);
        if (!population->counts)
            return false;
        for (uint32_t row = 0; row < population->rows; row++)
            population->counts[row] = 1;
    }
    for (uint32_t row = 0; population->counts && row < block->rows; row++)
        population->counts[population->rows + row] = block_people(block, row);
    for (uint32_t row = 0; population->weights && row < block->rows; row++)
        population->weights[population->rows + row] =
            block->weighted_rows ? block->weights[row] / loading->order->shape.max_weight : NO_WEIGHT;
    return true;
}

static void spread_places(struct loading *loading, uint32_t rows, uint32_t each)
{
    struct population *population = loading->population;
    for (uint32_t at = rows * each; each > 1 && at-- > 0;) {
        uint32_t from = population->rows + at / each, to = population->rows + at;
        loading->agent_of_row[to] = at % each ? SAME_AGENT : loading->agent_of_row[from];
        if (population->counts)
            population->counts[to] = population->counts[from];
        if (population->weights)
            population->weights[to] = population->weights[from];
        if (population->parts)
            population->parts[to] = population->parts[from];
    }
    population->rows += rows * each;
}

static bool add_block(void *context, const struct block_place *place, const struct block *block,
                      struct fault *fault)
{
    struct loading *loading = context;
    struct population *population = loading->population;
    if (atomic_load(loading->order->stop))
        return fail(fault, ERROR_BUSY, "The job was stopped.");
    if (!block_fits(loading, block))
        return fail_damaged_rows(fault);
    if ((loading->agent_of_row && !add_agents(loading, place->period, block)) ||
        (population->first_entry && !add_entries(loading, block)) || !add_counts_and_weights(loading, block))
        return fail_memory(fault);
    memcpy(population->numbers + population->number_count, block->numbers,
           block->number_count * sizeof(double));
    population->number_count += block->number_count;
    if (population->parts)
        memcpy(population->parts + population->rows, block->combinations, block->rows);
    spread_places(loading, block->rows, places_in_row(population, block));
    return true;
}

/* A row without an agent id is an agent of its own. Rows with ids are grouped even if no id comes twice. */
static bool group(struct loading *loading)
{
    struct population *population = loading->population;
    population->agents = loading->agent_of_row ? loading->agent_ids.count : population->rows;
    id_table_release(&loading->agent_ids);
    for (uint32_t row = 0; loading->agent_of_row && row < population->rows; row++)
        if (loading->agent_of_row[row] == NO_ID)
            loading->agent_of_row[row] = population->agents++;
        else if (loading->agent_of_row[row] == SAME_AGENT)
            loading->agent_of_row[row] = loading->agent_of_row[row - 1];
    return population_group(population, loading->agent_of_row, loading->order->division);
}

/* Too few rows are damage, unless the extent has shrunk too. Then `outdated` is set. */
static bool load(struct loading *loading, bool *outdated, struct fault *fault)
{
    const struct population_order *order = loading->order;
    struct population *population = loading->population;
    population->kind = order->shape.kind;
    population->dimensions = order->shape.dimensions;
    population->is_filtered = order->division && order->division->filters;
    if (!store_measure_selection(order->store, order->rows, &loading->extent, fault) ||
        !(allocate(loading) || fail_memory(fault)) ||
        !store_read_rows(order->store, order->rows, add_block, loading, fault))
        return false;
    if (population->rows != loading->extent.rows) {
        struct row_extent now;
        if (!store_measure_selection(order->store, order->rows, &now, fault))
            return false;
        *outdated = population->kind == KIND_POINTS ? now.numbers < loading->extent.numbers
                                                    : now.rows < loading->extent.rows;
        return fail_damaged_rows(fault);
    }
    return group(loading) || fail_memory(fault);
}

struct population *population_read(const struct population_order *order, struct fault *fault)
{
    for (;;) {
        struct loading loading = {.order = order, .population = NEW(struct population)};
        bool outdated = false;
        bool loaded = loading.population ? load(&loading, &outdated, fault) : fail_memory(fault);
        id_table_release(&loading.agent_ids);
        free(loading.agent_of_row);
        if (loaded)
            return loading.population;
        population_free(loading.population);
        if (!outdated)
            return NULL;
    }
}

size_t population_bytes(const struct population *population)
{
    size_t rows = population->rows;
    size_t words = (population->first_row ? population->agents : 0) +
                   (population->counts ? population->agents : 0) +
                   (population->first_entry ? rows + population->first_entry[rows] : 0);
    return sizeof *population + words * sizeof(uint32_t) +
           (population->number_count + (population->weights ? population->agents : 0)) * sizeof(double) +
           (population->parts ? rows : 0) + (population->shares ? rows * sizeof(double) : 0) +
           (population->first_value ? rows * sizeof(size_t) : 0) + id_table_bytes(&population->names);
}

void population_free(struct population *population)
{
    if (!population)
        return;
    free(population->counts);
    free(population->weights);
    free(population->parts);
    free(population->shares);
    free(population->first_row);
    free(population->first_entry);
    free(population->entry_names);
    free(population->numbers);
    free(population->first_value);
    id_table_release(&population->names);
    free(population);
}

bool population_view(const struct population *population, const unsigned char *key,
                     const struct ground_set *set, struct agents *agents, struct fault *fault)
{
    *agents = (struct agents){.count = population->agents,
                              .first_row = population->first_row,
                              .counts = population->counts,
                              .weights = population->weights,
                              .is_filtered = population->is_filtered,
                              .parts = population->parts,
                              .shares = population->shares};
    if (population->kind == KIND_POINTS) {
        agents->coordinates = population->numbers;
        return true;
    }
    uint32_t *item_of_name = NEW_ARRAY(uint32_t, population->names.count);
    if (!item_of_name)
        return fail_memory(fault);
    for (uint32_t name = 0; name < population->names.count; name++)
        item_of_name[name] = NO_ITEM;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        uint32_t name = id_table_find(&population->names, id_hash_of(key, ground_set_id(set, item)));
        if (name != NO_ID)
            item_of_name[name] = item;
    }
    agents->first_entry = population->first_entry;
    agents->entry_names = population->entry_names;
    agents->values =
        population->kind == KIND_RATINGS || population->kind == KIND_TABLES ? population->numbers : NULL;
    agents->first_value = population->first_value;
    agents->item_of_name = item_of_name;
    return true;
}
