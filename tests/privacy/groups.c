/* The exact audit of a person whose rows are in several groups. The agents come from the store, as a job's
 * would.
 *
 * The run on one neighbour draws its noise, and the run on the other is given the same noisy sums. Both must
 * then answer alike, and the loss is each sum's distance times its rate.
 */
#include "base/memory.h"
#include "data/population.h"
#include "ingest/reader.h"
#include "solve/privacy/bins.h"
#include "solve/privacy/figure.h"
#include "solve/privacy/noise.h"
#include "solve/sketch/sketch.h"
#include "tests/privacy/defect.h"
#include "tests/unit/solve/instance.h"
#include "tests/unit/store/scratch.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ITEM_COUNT = 4,
    COMBINATIONS = 6,
    OTHERS = 40,
    MOST_SUMS = 1 << 16,
    TRIALS = 6,
};

enum use {
    SKETCH,
    FAIR_PLACES,
    FAIR_AREAS,
    FAIR_VOTES,
    FIGURE_OF_PLACES,
    FIGURE_OF_AREAS,
    FIGURE_OF_BASKETS,
    FILTERED_FIGURE,
    USE_COUNT
};

enum breakage {
    INTACT,
    AGENT_FOR_EACH_GROUP,
    MASS_IN_EACH_GROUP,
    FILTERED_NUMBER_PUBLIC,
};

static enum breakage breakage;

static struct {
    bool replays;
    size_t count, at;
    struct {
        int64_t sum;
        uint64_t rate;
        wide_int noisy;
    } sums[MOST_SUMS];
    double loss;
} tape;

__typeof__(noisy_gains) real_gains WRAPPED(noisy_gains), taped_gains WRAPS(noisy_gains);
__typeof__(bins_fill) real_fill WRAPPED(bins_fill), broken_fill WRAPS(bins_fill);

wide_int taped_gains(struct random *random, int64_t sum, uint64_t rate)
{
    REQUIRE(tape.at < MOST_SUMS, "too many sums");
    __auto_type taped = &tape.sums[tape.at++];
    if (!tape.replays)
        *taped = (__typeof__(*taped)){sum, rate, real_gains(random, sum, rate)};
    tape.loss +=
        rate == taped->rate ? ldexp((double)rate, -NAT_BITS) * (double)llabs(sum - taped->sum) : INFINITY;
    return taped->noisy;
}

bool broken_fill(const struct bins *bins, const struct voters *voters, struct solve_control *control,
                 int64_t *masses)
{
    for (uint32_t at = 0; breakage == MASS_IN_EACH_GROUP && bins->runs.count && at < voters->rows.count; at++)
        voters->list[at] = (struct voter){voters->list[at].people, 1, 1};
    return real_fill(bins, voters, control, masses);
}

static const char *const IDS[ITEM_COUNT] = {"a", "b", "c", "d"};
static const double SITES[ITEM_COUNT][2] = {{0, 0}, {10, 0}, {0, 10}, {10, 10}};

struct person {
    const char *id;
    uint32_t count, first_combination, combinations;
};

static void add_person(struct upload *upload, enum dataset_kind kind, struct person person,
                       struct random *random)
{
    for (uint32_t row = 0, rows = person.combinations + random_below(random, 9); row < rows; row++) {
        uint32_t item = random_below(random, ITEM_COUNT),
                 combination = person.first_combination + row % person.combinations;
        char id[32];
        snprintf(id, sizeof id, "%s %u", person.id, breakage == AGENT_FOR_EACH_GROUP ? combination : 0);
        struct span name = span_of(IDS[item]);
        double place[2] = {SITES[item][0] + random_unit(random), SITES[item][1] + random_unit(random)};
        struct agent_row stored = {span_of(id),
                                   &name,
                                   kind == KIND_BASKETS,
                                   place,
                                   kind == KIND_POINTS ? 2 : 0,
                                   person.count,
                                   .has_groups = true,
                                   .combination = (uint8_t)combination};
        struct row_sink sink = upload_sink(upload);
        must(sink.accept(sink.context, &stored, &fault));
    }
}

/* The same others on both sides. Then one more person, who under `replace` has other groups on each side. */
static struct stored_dataset neighbour(enum dataset_kind kind, enum neighbours neighbours, uint32_t side,
                                       uint64_t seed)
{
    static unsigned made;
    char name[32];
    snprintf(name, sizeof name, "d%u", made++);
    struct stored_dataset dataset = scratch_dataset(name, 1);
    struct upload *upload = upload_begin(store, &dataset, UPLOAD_STREAMED, NULL, &fault);
    must(upload && upload_set_terms(upload, (struct upload_terms){0}, &(struct row_extent){0}, &fault));
    struct random random;
    random_seed(&random, seed, 0);
    for (uint32_t other = 0; other < OTHERS; other++) {
        snprintf(name, sizeof name, "other %u", other);
        add_person(upload, kind, (struct person){name, 1 + random_below(&random, 30), other % 4, 2}, &random);
    }
    random_seed(&random, seed, 1 + side);
    if (side == 0 || neighbours == NEIGHBOURS_REPLACE)
        add_person(upload, kind, (struct person){"one", 1, 3 * side, 3}, &random);
    scratch_commit(upload);
    return dataset;
}

static struct solve_request request_for(enum use use, enum neighbours neighbours)
{
    static const uint8_t AREAS[ITEM_COUNT] = {0, 0, 1, 1};
    struct solve_request request = {
        {OBJECTIVE_FACILITY, KIND_POINTS, ITEM_COUNT, METRIC_L2, 3, 2, SITES[0], .cap = 0},
        .division = {COMBINATIONS, {0, 1, 2, 3, 4, 5}, .parts = COMBINATIONS},
        .is_fair = true,
        .privacy = {EPSILON_ONE, 0},
        .neighbours = neighbours,
        .seeded = true};
    if (use == FAIR_AREAS || use == FIGURE_OF_AREAS) {
        request.division = (struct division){.parts = 2, request.objective, AREAS};
        request.division.areas.reach = 100;
    }
    if (use == FAIR_VOTES || use == FIGURE_OF_BASKETS)
        request.objective = (struct objective_spec){OBJECTIVE_COVERAGE, KIND_BASKETS, ITEM_COUNT, .cap = 2};
    if (use == FILTERED_FIGURE)
        request.division =
            (struct division){COMBINATIONS, {0, 0, 0, LEFT_OUT, LEFT_OUT, LEFT_OUT}, .filters = true};
    return request;
}

static void answer(enum use use, struct solve_request *request, const struct agents *agents,
                   struct buffer *bytes)
{
    struct solve_control control = {0};
    if (use == SKETCH) {
        struct solve_request sketch = {{.kind = KIND_POINTS, ITEM_COUNT, .dimensions = 2, SITES[0]},
                                       .division.combinations = COMBINATIONS,
                                       .seeded = true,
                                       .privacy = {EPSILON_ONE, 0},
                                       .neighbours = request->neighbours};
        must(sketch_build(&sketch, cohort_of(agents), &control, bytes, &fault));
    } else if (use < FIGURE_OF_PLACES) {
        struct selection selection;
        request->matroid = matroid_uniform(ITEM_COUNT, 2, &fault);
        must(solve_run(request, cohort_of(agents), &control, &selection, &fault) &&
             buffer_append(bytes, selection.items, selection.count * sizeof *selection.items));
        matroid_free(request->matroid);
        free(selection.items);
    } else {
        struct figure_request figure = {&request->objective,
                                        {(uint32_t[]){0, 1}, 2},
                                        EPSILON_ONE,
                                        request->neighbours,
                                        .seeded = true,
                                        .baseline = {(uint32_t[]){1, 2}, 2},
                                        use == FILTERED_FIGURE ? FIGURE_WHOLE : FIGURE_BY_PART,
                                        &request->division};
        struct figure all[COMBINATIONS + 1] = {0};
        must(figure_release(&figure, cohort_of(agents), &control.stop, all, all + 1) &&
             buffer_append(bytes, all, sizeof all));
    }
}

static double loss_of(enum use use, enum neighbours neighbours, uint64_t seed)
{
    json_auto_t *ids = json_pack("[ssss]", IDS[0], IDS[1], IDS[2], IDS[3]);
    struct ground_set *set = read_inline_ground_set(ids, "", &fault);
    struct solve_request request = request_for(use, neighbours);
    enum dataset_kind kind = request.objective.kind;
    struct buffer answers[2] = {0};
    tape.loss = 0;
    for (uint32_t side = 0; side < 2; side++) {
        AUTO(stored_dataset_release) struct stored_dataset dataset = neighbour(kind, neighbours, side, seed);
        struct population_order order = {store,
                                         {.range = {dataset.id, 1}},
                                         {kind, request.objective.dimensions, 0},
                                         &NEVER_STOPPED,
                                         request.division.combinations ? &request.division : NULL};
        struct population *population = population_read(&order, &fault);
        struct agents agents;
        must(set && population && population_view(population, dataset.key, set, &agents, &fault));
        agents.is_filtered &= breakage != FILTERED_NUMBER_PUBLIC;
        tape.replays = side;
        tape.count = tape.at;
        tape.at = 0;
        answer(use, &request, &agents, &answers[side]);
        free((void *)agents.item_of_name);
        population_free(population);
    }
    bool are_alike = tape.at == tape.count && span_equal((struct span){answers[0].bytes, answers[0].length},
                                                         (struct span){answers[1].bytes, answers[1].length});
    buffer_release(&answers[0]);
    buffer_release(&answers[1]);
    ground_set_free(set);
    return are_alike ? tape.loss : INFINITY;
}

static double worst_loss(enum breakage build, enum use use, enum neighbours neighbours)
{
    breakage = build;
    double worst = 0;
    for (uint64_t seed = 0; seed < TRIALS; seed++)
        worst = fmax(worst, loss_of(use, neighbours, seed));
    printf("build %d, use %d, %s: a loss of %.5f at epsilon 1\n", build, use, NEIGHBOURS_NAMES[neighbours],
           worst);
    return worst;
}

START_TEST(a_person_in_several_groups_costs_one_epsilon)
{
    scratch_open();
    for (enum use use = 0; use < USE_COUNT; use++) {
        double added = worst_loss(INTACT, use, NEIGHBOURS_ADD_REMOVE),
               replaced = worst_loss(INTACT, use, NEIGHBOURS_REPLACE);
        ck_assert(added <= 1 + 1e-12 && added > 0.9 && replaced <= 1 + 1e-12 && replaced > 0.45);
    }
    scratch_remove();
}
END_TEST

START_TEST(each_broken_build_is_caught)
{
    scratch_open();
    for (enum use use = 0; use < USE_COUNT; use++)
        ck_assert_double_gt(worst_loss(AGENT_FOR_EACH_GROUP, use, NEIGHBOURS_ADD_REMOVE), 2);
    static const enum use COUNTED[] = {SKETCH, FAIR_PLACES, FAIR_VOTES};
    for (size_t at = 0; at < COUNT_OF(COUNTED); at++)
        ck_assert_double_gt(worst_loss(MASS_IN_EACH_GROUP, COUNTED[at], NEIGHBOURS_ADD_REMOVE), 1.5);
    ck_assert(isinf(worst_loss(FILTERED_NUMBER_PUBLIC, FILTERED_FIGURE, NEIGHBOURS_REPLACE)));
    scratch_remove();
}
END_TEST

TEST_SUITE("audit of groups", a_person_in_several_groups_costs_one_epsilon, each_broken_build_is_caught)
