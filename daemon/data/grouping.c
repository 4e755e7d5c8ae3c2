#include "data/grouping.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Gives `*place` the array in `*fresh`, and leaves the old one there to be freed. */
#define EXCHANGE(place, fresh)                                                                               \
    do {                                                                                                     \
        void *old = *(place);                                                                                \
        *(place) = *(fresh);                                                                                 \
        *(fresh) = old;                                                                                      \
    } while (0)

/* A counting sort, which keeps each agent's rows in the order of upload. Also fills in `first_row`. */
static void sort_rows(struct population *population, const uint32_t *agent_of_row, uint32_t *order)
{
    uint32_t *first_row = population->first_row;
    for (uint32_t row = 0; row < population->rows; row++)
        first_row[agent_of_row[row]]++;
    for (uint32_t agent = 0; agent < population->agents; agent++)
        first_row[agent + 1] += first_row[agent];
    for (uint32_t row = population->rows; row-- > 0;)
        order[--first_row[agent_of_row[row]]] = row;
}

static bool reorder_points(struct population *population, const uint32_t *order)
{
    size_t width = population->dimensions;
    population->number_count = population->rows * width;
    AUTO_FREE double *numbers = NEW_ARRAY(double, population->number_count);
    if (!numbers)
        return false;
    for (uint32_t row = 0; row < population->rows; row++)
        memcpy(numbers + row * width, population->numbers + order[row] * width, width * sizeof *numbers);
    EXCHANGE(&population->numbers, &numbers);
    return true;
}

/* Edges and tables. A table's values stay where they are. */
static bool reorder_entries(struct population *population, const uint32_t *order, size_t entries)
{
    size_t rows = population->rows;
    AUTO_FREE uint32_t *first_entry = NEW_ARRAY(uint32_t, rows + 1);
    AUTO_FREE uint32_t *names = NEW_ARRAY(uint32_t, entries);
    AUTO_FREE size_t *first_value = population->first_value ? NEW_ARRAY(size_t, rows) : NULL;
    if (!first_entry || !names || (population->first_value && !first_value))
        return false;
    for (size_t row = 0; row < rows; row++) {
        uint32_t start = population->first_entry[order[row]];
        uint32_t size = population->first_entry[order[row] + 1] - start;
        memcpy(names + first_entry[row], population->entry_names + start, size * sizeof *names);
        first_entry[row + 1] = first_entry[row] + size;
        if (first_value)
            first_value[row] = population->first_value[order[row]];
    }
    EXCHANGE(&population->first_entry, &first_entry);
    EXCHANGE(&population->entry_names, &names);
    EXCHANGE(&population->first_value, &first_value);
    return true;
}

struct merger {
    uint32_t *names;
    double *values;    /* NULL for baskets */
    uint32_t *last_at; /* for each name: 1 + where it was last put */
    uint32_t count;
};

static void merge_row(struct merger *merger, uint32_t agent_start, const struct population *population,
                      uint32_t row)
{
    for (uint32_t entry = population->first_entry[row]; entry < population->first_entry[row + 1]; entry++) {
        uint32_t name = population->entry_names[entry];
        bool is_new = merger->last_at[name] <= agent_start;
        if (is_new) {
            merger->names[merger->count] = name;
            merger->last_at[name] = ++merger->count;
        }
        uint32_t at = merger->last_at[name] - 1;
        if (merger->values && (is_new || population->numbers[entry] > merger->values[at]))
            merger->values[at] = population->numbers[entry];
    }
}

/* Baskets and ratings: an agent's rows in one part become one row, the union, in which a repeated rating
 * keeps its largest value. */
static bool merge_rows(struct population *population, const uint32_t *order, size_t entries)
{
    uint8_t *parts = population->parts;
    size_t most_rows = parts ? population->rows : population->agents;
    AUTO_FREE uint32_t *first_entry = NEW_ARRAY(uint32_t, most_rows + 1);
    AUTO_FREE uint32_t *names = NEW_ARRAY(uint32_t, entries);
    AUTO_FREE double *values = NEW_ARRAY(double, population->number_count);
    AUTO_FREE uint32_t *last_at = NEW_ARRAY(uint32_t, population->names.count);
    if (!first_entry || !names || !values || !last_at ||
        (parts && !(population->shares = NEW_ARRAY(double, most_rows))))
        return false;
    struct merger merger = {names, population->kind == KIND_RATINGS ? values : NULL, last_at, 0};
    uint32_t rows = 0;
    for (uint32_t agent = 0, at = 0; agent < population->agents; agent++) {
        uint32_t end = population->first_row[agent + 1], all = end - at;
        for (uint32_t first = at; at < end; at++) {
            merge_row(&merger, first_entry[rows], population, order[at]);
            if (at + 1 < end && (!parts || parts[at + 1] == parts[at]))
                continue;
            if (parts) {
                parts[rows] = parts[at];
                population->shares[rows] = (double)(at + 1 - first) / all;
            }
            first_entry[++rows] = merger.count;
            first = at + 1;
        }
        population->first_row[agent + 1] = rows;
    }
    EXCHANGE(&population->first_entry, &first_entry);
    EXCHANGE(&population->entry_names, &names);
    EXCHANGE(&population->numbers, &values);
    if (!parts) {
        free(population->first_row);
        population->first_row = NULL;
    }
    population->rows = rows;
    return true;
}

/* The store holds an agent's rows to one count. Their weights may differ, and the largest stands. */
static bool group_counts_and_weights(struct population *population, const uint32_t *order)
{
    AUTO_FREE uint32_t *counts = population->counts ? NEW_ARRAY(uint32_t, population->agents) : NULL;
    AUTO_FREE double *weights = population->weights ? NEW_ARRAY(double, population->agents) : NULL;
    if ((population->counts && !counts) || (population->weights && !weights))
        return false;
    const uint32_t *first_row = population->first_row;
    for (uint32_t agent = 0; counts && agent < population->agents; agent++)
        counts[agent] = population->counts[order[first_row[agent]]];
    for (uint32_t agent = 0; weights && agent < population->agents; agent++) {
        weights[agent] = NO_WEIGHT;
        for (uint32_t at = first_row[agent]; at < first_row[agent + 1]; at++)
            weights[agent] = fmax(weights[agent], population->weights[order[at]]);
    }
    EXCHANGE(&population->counts, &counts);
    EXCHANGE(&population->weights, &weights);
    return true;
}

/* Someone for whom no row gives a weight counts in full. */
static void clamp_weights(struct population *population)
{
    for (uint32_t agent = 0; population->weights && agent < population->agents; agent++)
        population->weights[agent] =
            population->weights[agent] >= 0 ? fmin(population->weights[agent], 1) : 1;
}

struct sorting {
    const uint16_t *part_of;
    const uint8_t *combinations;
};

static int by_part(const void *left, const void *right, void *context)
{
    const struct sorting *sorting = context;
    uint32_t one = *(const uint32_t *)left, other = *(const uint32_t *)right;
    int apart = sorting->part_of[sorting->combinations[one]] - sorting->part_of[sorting->combinations[other]];
    return apart ? apart : (one > other) - (one < other);
}

/* Puts each agent's rows in the order of their parts, and keeps only those that the division does. They keep
 * their shares of the agent, who so loses weight, or is gone. */
static bool divide_rows(struct population *population, uint32_t *order, const struct division *division)
{
    AUTO_FREE uint8_t *combinations = population->parts;
    population->parts = divides_by_group(division) ? NEW_ARRAY(uint8_t, population->rows) : NULL;
    if (divides_by_group(division) && !population->parts)
        return false;
    uint32_t agents = 0, rows = 0;
    for (uint32_t agent = 0, first = 0, end; agent < population->agents; agent++, first = end) {
        end = population->first_row[agent + 1];
        qsort_r(order + first, end - first, sizeof *order, by_part,
                &(struct sorting){division->part_of, combinations});
        uint32_t kept = 0;
        for (; first + kept < end && division->part_of[combinations[order[first + kept]]] != LEFT_OUT;
             kept++) {
            order[rows] = order[first + kept];
            if (population->parts)
                population->parts[rows] = (uint8_t)division->part_of[combinations[order[rows]]];
            rows++;
        }
        if (kept == 0)
            continue;
        if (population->weights)
            population->weights[agents] = population->weights[agent] * kept / (end - first);
        if (population->counts)
            population->counts[agents] = population->counts[agent];
        population->first_row[++agents] = rows;
    }
    population->agents = agents;
    population->rows = rows;
    return true;
}

/* As solve/agents.h defines it, and before any merging, since all that is stored has to be loaded. */
static uint32_t length_of_row(const struct population *population, uint32_t row)
{
    if (population->kind == KIND_POINTS || population->kind == KIND_EDGES)
        return 1;
    uint32_t entries = population->first_entry[row + 1] - population->first_entry[row];
    uint32_t length = population->kind == KIND_TABLES ? (1U << entries) / TABLE_VALUES_IN_A_LENGTH : entries;
    return length > 0 ? length : 1;
}

static void count_agent(struct population *population, uint64_t length)
{
    int length_class = 63 - __builtin_clzll(length);
    population->agents_by_length[length_class < LENGTH_CLASSES ? length_class : LENGTH_CLASSES - 1]++;
}

static void count_lengths(struct population *population, const uint32_t *order)
{
    for (uint32_t agent = 0; agent < population->agents; agent++) {
        uint64_t length = 0;
        for (uint32_t at = population->first_row[agent]; at < population->first_row[agent + 1]; at++)
            length += length_of_row(population, order[at]);
        count_agent(population, length);
    }
}

bool population_group(struct population *population, const uint32_t *agent_of_row,
                      const struct division *division)
{
    if (!agent_of_row) {
        clamp_weights(population);
        for (uint32_t row = 0; row < population->rows; row++)
            count_agent(population, length_of_row(population, row));
        return true;
    }
    AUTO_FREE uint32_t *order = NEW_ARRAY(uint32_t, population->rows);
    population->first_row = NEW_ARRAY(uint32_t, (size_t)population->agents + 1);
    if (!order || !population->first_row)
        return false;
    sort_rows(population, agent_of_row, order);
    count_lengths(population, order);
    if (!group_counts_and_weights(population, order))
        return false;
    clamp_weights(population);
    size_t entries = population->first_entry ? population->first_entry[population->rows] : 0;
    if (division && !divide_rows(population, order, division))
        return false;
    if (population->kind == KIND_POINTS)
        return reorder_points(population, order);
    bool is_union = population->kind == KIND_BASKETS || population->kind == KIND_RATINGS;
    return (is_union ? merge_rows : reorder_entries)(population, order, entries);
}
