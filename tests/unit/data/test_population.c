/* Random rows go through uploads and blocks, and must come back grouped as a plain model groups them. */
#include "data/population.h"
#include "tests/unit/store/scratch.h"

#include <stdlib.h>
#include <string.h>

enum {
    UPLOADS = 3, /* the last has no agent ids, as an earlier release allowed */
    ROWS_EACH = 200,
    ROWS = UPLOADS * ROWS_EACH,
    PEOPLE = 26,
    ITEMS = 8,
    MOST_ITEMS = 3,
    DIMENSIONS = 3
};

static const char LETTERS[] = "abcdefghijklmnopqrstuvwxyz";

static struct model_row {
    uint32_t agent; /* numbered in the order of first sight, those with an id first */
    size_t item_count;
    size_t number_count;
    struct span items[MOST_ITEMS];
    double numbers[1 << MOST_ITEMS];
} model[ROWS];

static uint32_t model_agents;

static uint32_t draw(uint32_t below)
{
    static unsigned seed = 1;
    return (uint32_t)rand_r(&seed) % below;
}

static void draw_row(enum dataset_kind kind, struct model_row *row)
{
    row->item_count = kind == KIND_POINTS ? 0 : kind == KIND_EDGES ? 1 + draw(2) : draw(MOST_ITEMS + 1);
    const size_t number_counts[KIND_COUNT] = {
        [KIND_POINTS] = DIMENSIONS, [KIND_RATINGS] = row->item_count, [KIND_TABLES] = 1U << row->item_count};
    row->number_count = number_counts[kind];
    for (size_t at = 0, first = draw(ITEMS); at < row->item_count; at++)
        row->items[at] = (struct span){LETTERS + (first + at) % ITEMS, 1};
    for (size_t at = 0; at < row->number_count; at++)
        row->numbers[at] = 1 + draw(1000);
}

static void upload_model(enum dataset_kind kind, const struct stored_dataset *dataset)
{
    uint32_t number_of[PEOPLE] = {0};
    model_agents = 0;
    for (size_t part = 0; part < UPLOADS; part++) {
        struct upload *upload = upload_begin(store, dataset, UPLOAD_STREAMED, NULL, &fault);
        struct row_sink sink = upload_sink(upload);
        for (struct model_row *row = model + part * ROWS_EACH; row < model + (part + 1) * ROWS_EACH; row++) {
            bool named = part < UPLOADS - 1;
            uint32_t person = draw(PEOPLE);
            if (!named || !number_of[person])
                number_of[person] = ++model_agents;
            row->agent = number_of[person] - 1;
            draw_row(kind, row);
            struct agent_row sent = {{LETTERS + person, named},
                                     row->items,
                                     row->item_count,
                                     row->numbers,
                                     .number_count = row->number_count};
            must(sink.accept(sink.context, &sent, &fault));
        }
        /* The store refuses such a mixture now, unless it seems to have one already. */
        ck_assert_str_eq(
            scratch_execute("UPDATE uploads SET named_rows = named_rows - 1 WHERE named_rows > 0"), "");
        scratch_commit(upload);
        ck_assert_str_eq(scratch_execute("UPDATE uploads SET named_rows = rows WHERE named_rows > 0"), "");
    }
}

static uint32_t name_of(const struct population *population, const unsigned char *key, struct span item)
{
    return id_table_find(&population->names, id_hash_of(key, item));
}

static void expect_row(const struct population *population, const unsigned char *key, uint32_t at,
                       const struct model_row *row)
{
    if (population->first_entry) {
        ck_assert_uint_eq(population->first_entry[at + 1] - population->first_entry[at], row->item_count);
        for (size_t item = 0; item < row->item_count; item++)
            ck_assert_uint_eq(population->entry_names[population->first_entry[at] + item],
                              name_of(population, key, row->items[item]));
    }
    size_t first = population->first_value ? population->first_value[at] : at * row->number_count;
    ck_assert_mem_eq(population->numbers + first, row->numbers, row->number_count * sizeof(double));
}

static void expect_rows(const struct population *population, const unsigned char *key, uint32_t agent)
{
    uint32_t at = population->first_row[agent];
    for (const struct model_row *row = model; row < model + ROWS; row++)
        if (row->agent == agent)
            expect_row(population, key, at++, row);
    ck_assert_uint_eq(at, population->first_row[agent + 1]);
}

static void expect_union(const struct population *population, const unsigned char *key, uint32_t agent)
{
    double expected[ITEMS] = {0};
    double found[ITEMS] = {0};
    for (const struct model_row *row = model; row < model + ROWS; row++) {
        for (size_t at = 0; row->agent == agent && at < row->item_count; at++) {
            double value = row->number_count ? row->numbers[at] : 1;
            double *best = &expected[name_of(population, key, row->items[at])];
            *best = value > *best ? value : *best;
        }
    }
    for (uint32_t at = population->first_entry[agent]; at < population->first_entry[agent + 1]; at++)
        found[population->entry_names[at]] += population->kind == KIND_RATINGS ? population->numbers[at] : 1;
    ck_assert_mem_eq(found, expected, sizeof found);
}

static struct population *load(const struct stored_dataset *dataset, enum dataset_kind kind, int64_t uploads)
{
    static const atomic_bool stop = false;
    return population_read(
        &(struct population_order){
            store, {.range = {dataset->id, uploads}}, {kind, DIMENSIONS, 0}, &stop, NULL},
        &fault);
}

START_TEST(every_kind_is_grouped_by_agent_over_all_uploads)
{
    scratch_open();
    for (enum dataset_kind kind = KIND_POINTS; kind < KIND_COUNT; kind++) {
        AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset(KIND_NAMES[kind], 1);
        upload_model(kind, &dataset);
        struct population *population = load(&dataset, kind, UPLOADS);
        must(population);
        bool is_union = kind == KIND_BASKETS || kind == KIND_RATINGS;
        ck_assert_uint_eq(population->agents, model_agents);
        ck_assert(is_union == !population->first_row);
        for (uint32_t agent = 0; agent < model_agents; agent++)
            (is_union ? expect_union : expect_rows)(population, dataset.key, agent);
        population_free(population);

        population = load(&dataset, kind, 0);
        must(population && population->agents == 0);
        population_free(population);
    }
    scratch_remove();
}
END_TEST

/* One row each, all of count 1, and then the same with one person's second row. */
START_TEST(the_columns_choose_the_arrays_and_the_rows_do_not)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 1);
    for (uint32_t uploads = 1; uploads <= 2; uploads++) {
        struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
        struct row_sink sink = upload_sink(upload);
        for (size_t person = 0; person < (uploads == 1 ? PEOPLE : 1); person++) {
            struct agent_row row = {{LETTERS + person, 1},
                                    .numbers = (double[DIMENSIONS]){uploads},
                                    .number_count = DIMENSIONS,
                                    .count = 1};
            must(sink.accept(sink.context, &row, &fault));
        }
        scratch_commit(upload);
        struct population *population = load(&dataset, KIND_POINTS, uploads);
        must(population && population->first_row && population->counts);
        ck_assert_uint_eq(population->agents_by_length[0], PEOPLE + 1 - uploads);
        ck_assert_uint_eq(population->agents_by_length[1], uploads - 1);
        population_free(population);
    }
    scratch_remove();
}
END_TEST

START_TEST(rows_of_another_shape_or_a_missing_block_are_damage)
{
    scratch_open();
    AUTO(stored_dataset_release) struct stored_dataset dataset = scratch_dataset("d", 1);
    upload_model(KIND_RATINGS, &dataset);
    must_fail(load(&dataset, KIND_POINTS, UPLOADS), ERROR_STORAGE);
    must_fail(load(&dataset, KIND_TABLES, UPLOADS), ERROR_STORAGE);
    ck_assert_str_eq(scratch_execute("DELETE FROM blocks WHERE upload = 2"), "");
    must_fail(load(&dataset, KIND_RATINGS, UPLOADS), ERROR_STORAGE);
    ck_assert_str_eq(scratch_execute("UPDATE uploads SET rows = 1"), "");
    must_fail(load(&dataset, KIND_RATINGS, 1), ERROR_STORAGE);
    scratch_remove();
}
END_TEST

TEST_SUITE("population", every_kind_is_grouped_by_agent_over_all_uploads,
           the_columns_choose_the_arrays_and_the_rows_do_not,
           rows_of_another_shape_or_a_missing_block_are_damage)
