/* The exact audit: on tiny instances, the worst log-ratio between neighbours, for every kind of plan. */
#include "base/memory.h"
#include "solve/privacy/curator.h"
#include "solve/solve.h"
#include "tests/privacy/defect.h"
#include "tests/privacy/enumerate.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The audit's own sums are in doubles. */
static const double ROUNDING = 1e-9;

static void run_solver(const struct solve_request *request, struct cohort cohort)
{
    struct selection selection;
    struct fault fault;
    REQUIRE(solve_run(request, cohort, &(struct solve_control){0}, &selection, &fault), "%s", fault.detail);
    free(selection.items);
}

static void require_within_charge(const struct pair *pair, struct loss loss, const char *name)
{
    struct solve_quote quote;
    ck_assert(solve_check(&pair->request, &quote, &(struct fault){0}));
    bool holds = quote.charge.delta ? loss.delta <= (double)quote.charge.delta / (double)DELTA_ONE
                                    : loss.epsilon <= (double)quote.charge.epsilon / EPSILON_ONE + ROUNDING;
    ck_assert_msg(holds, "%s, %s: a loss of %.9f, or a delta of %g", name,
                  NEIGHBOURS_NAMES[pair->request.neighbours], loss.epsilon, loss.delta);
}

enum shape {
    UNIFORM,
    PARTITION,
    INCLUDING, /* the partition, with its first item included */
    COSTS,     /* a knapsack that holds the dear first item or both others */
};

struct plan_case {
    const char *name;
    struct job job; /* its type stands for all that are monotone, or all that are not */
    enum shape shape;
    uint32_t picks; /* shows that the plan is the one that the name says; 0 where it varies */
};

#define MONOTONE(algorithm, calibration, ...)                                                                \
    {                                                                                                        \
        ALGORITHM_##algorithm, CALIBRATION_##calibration, OBJECTIVE_COVERAGE, __VA_ARGS__                    \
    }
#define SIGNED(algorithm, calibration, ...)                                                                  \
    {                                                                                                        \
        ALGORITHM_##algorithm, CALIBRATION_##calibration, OBJECTIVE_CUT, __VA_ARGS__                         \
    }

static const struct plan_case PLANS[] = {
    {"auto, size from the curator", MONOTONE(AUTO, TIGHT, .epsilon = 1), UNIFORM, 2},
    {"auto, bold", MONOTONE(AUTO, TIGHT, .epsilon = 0.1, .size = 1), PARTITION, 2},
    {"auto, a sweep", MONOTONE(AUTO, TIGHT, .epsilon = 2, .size = 5000), UNIFORM, 4},
    {"auto, thin sample", MONOTONE(AUTO, TIGHT, .epsilon = 1, .size = 6e5), UNIFORM, 4},
    {"auto, climb and sweeps", MONOTONE(AUTO, TIGHT, .epsilon = 1, .size = 5000), PARTITION, 18},
    {"auto, a cut by wallets", SIGNED(AUTO, TIGHT, .epsilon = 1, .size = 1), UNIFORM, 2},
    {"auto, signed", SIGNED(AUTO, TIGHT, .epsilon = 1, .size = 50), UNIFORM, 2},
    {"auto, signed with a sweep", SIGNED(AUTO, TIGHT, .epsilon = 4, .delta = 0.05, .size = 400), PARTITION,
     4},
    {"auto, signed climb and sweeps", SIGNED(AUTO, TIGHT, .epsilon = 1, .delta = 0.01, .size = 1e5),
     INCLUDING, 9},
    {"auto, auction", MONOTONE(AUTO, TIGHT, .epsilon = 1, .size = 1), COSTS, 0},
    {"auto, auction and sweeps", MONOTONE(AUTO, TIGHT, .epsilon = 1, .size = 5000), COSTS, 0},
    {"auto, signed auction", SIGNED(AUTO, TIGHT, .epsilon = 1, .size = 1e5), COSTS, 0},
    {"greedy", MONOTONE(GREEDY, TIGHT, .epsilon = 3), UNIFORM, 2},
    {"continuous", MONOTONE(CONTINUOUS_GREEDY, TIGHT, .epsilon = 1, .eta = 0.4), PARTITION, 6},
    {"continuous, proxy", MONOTONE(CONTINUOUS_GREEDY, TIGHT, .epsilon = 1, .eta = 0.5, .samples = 3),
     PARTITION, 4},
    {"measured, wallets", MONOTONE(MEASURED_GREEDY, TIGHT, .epsilon = 1, .eta = 0.5), PARTITION, 4},
    {"measured, basic", SIGNED(MEASURED_GREEDY, TIGHT, .epsilon = 1, .eta = 0.5), PARTITION, 4},
    {"measured, bounded range", SIGNED(MEASURED_GREEDY, TIGHT, .epsilon = 1, .delta = 0.02, .eta = 0.5),
     UNIFORM, 4},
    {"greedy, published", MONOTONE(GREEDY, PUBLISHED, .epsilon = 1, .delta = 0.01), UNIFORM, 2},
    {"algorithm 1", MONOTONE(CONTINUOUS_GREEDY, PUBLISHED, .epsilon = 1, .delta = 0.01, .eta = 0.5),
     PARTITION, 4},
    {"algorithm 2", SIGNED(MEASURED_GREEDY, PUBLISHED, .epsilon = 1, .delta = 0.01, .eta = 0.5), PARTITION,
     4},
    {"composition", MONOTONE(COMPOSITION_GREEDY, TIGHT, .epsilon = 1), UNIFORM, 2},
    {"subsample", SIGNED(SUBSAMPLE_GREEDY, TIGHT, .epsilon = 1), UNIFORM, 2},
};

static const uint32_t FIRST_ITEM = 0;

enum {
    MOST_ENUMERATED_PICKS = 10,
    DRAWN_SEQUENCES = 60,
};

/* The first item takes the whole limit, and some pairs of the others fit. */
static void limit_by_costs(struct pair *pair)
{
    int64_t costs[] = {10, 4, 6, 5};
    matroid_free(pair->request.matroid);
    pair->request.matroid = matroid_knapsack(
        &(struct knapsack){pair->instance.spec.items, costs, NULL, (int64_t[]){10}, 1}, &(struct fault){0});
    ck_assert(pair->instance.spec.items <= COUNT_OF(costs) && pair->request.matroid);
}

/* A third of the pairs have weights, and in another third the target is one of a count. */
static void audit_plan(const struct plan_case *plan, enum neighbours neighbours, struct random *random)
{
    struct job job = plan->job;
    bool monotone = plan->job.type != OBJECTIVE_CUT;
    /* Signed votes are half as sharp under replace, so the same plan takes twice the agents. */
    if (!monotone && neighbours == NEIGHBOURS_REPLACE)
        job.size *= 2;
    uint32_t pairs = plan->picks > 6 || plan->picks == 0 ? 3 : 12;
    bool is_long = plan->picks == 0 || plan->picks > MOST_ENUMERATED_PICKS;
    for (uint32_t audited = 0; audited < pairs;) {
        job.type = random_below(random, OBJECTIVE_COUNT);
        AUTO(pair_release) struct pair pair;
        pair_random(&pair, job, neighbours, plan->shape != UNIFORM, random);
        struct solve_quote quote;
        if (objective_is_monotone(&pair.instance.spec) != monotone ||
            (solve_check(&pair.request, &quote, &(struct fault){0}) && quote.foregone))
            continue;
        if (audited % 3 == 1)
            pair_weigh(&pair, random);
        if (audited % 3 == 2)
            pair_count_people(&pair, 1);
        pair.request.seed = audited++;
        pair.request.include = (struct item_list){&FIRST_ITEM, plan->shape == INCLUDING};
        if (plan->shape == COSTS)
            limit_by_costs(&pair);
        struct loss loss = is_long ? loss_on_drawn_sequences(&pair, job.size, run_solver, DRAWN_SEQUENCES)
                                   : enumerate_loss(&pair, job.size, run_solver);
        ck_assert_msg(loss.picks == plan->picks || plan->picks == 0, "%s made %u picks", plan->name,
                      loss.picks);
        require_within_charge(&pair, loss, plan->name);
    }
}

START_TEST(every_kind_of_plan_stays_within_its_charge)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (size_t at = 0; at < COUNT_OF(PLANS); at++)
        for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++)
            audit_plan(&PLANS[at], neighbours, &random);
}
END_TEST

/* Left to itself, `auto` first buys counts. For a radius and many people it then goes on with picks. */
START_TEST(counts_and_the_picks_after_them_stay_within_one_charge)
{
    struct random random;
    random_seed(&random, 3, 0);
    struct job job = {ALGORITHM_AUTO, .type = OBJECTIVE_RADIUS, .epsilon = 1, .size = 1e5, .may_count = true};
    uint32_t surveyed = 0;
    for (uint32_t trial = 0; trial < 12; trial++) {
        AUTO(pair_release) struct pair pair;
        pair_random(&pair, job, trial % NEIGHBOURS_COUNT, false, &random);
        struct loss loss = enumerate_loss(&pair, job.size, run_solver);
        require_within_charge(&pair, loss, "counts, then picks");
        surveyed += loss.counts > 0 && loss.picks > 0;
    }
    ck_assert_uint_ge(surveyed, 3);
}
END_TEST

/* Gives the loss with costs, or with the outlier as one of a count, or with a weight of 1 among lighter ones.
 */
static double varied_outlier_loss(uint32_t variant, enum neighbours neighbours)
{
    AUTO(pair_release) struct pair pair;
    pair_outlier(&pair, BOLDEST_JOB, neighbours, variant == 0 ? 4 : 80, 2, variant == 2);
    if (variant == 0) {
        limit_by_costs(&pair);
        return loss_on_drawn_sequences(&pair, 1, run_solver, 400).epsilon;
    }
    if (variant == 1)
        pair_count_people(&pair, 1);
    else
        pair.instance.agents.weights = memcpy(pair.weights, (double[]){0.2, 1, 1}, sizeof(double[3]));
    return enumerate_loss(&pair, 1, run_solver).epsilon;
}

START_TEST(the_audit_bites_under_costs_counts_and_weights)
{
    static const char *const VARIANTS[] = {"costs", "counts", "weights"};
    for (uint32_t variant = 0; variant < COUNT_OF(VARIANTS); variant++) {
        double losses[2] = {0};
        for (uint32_t trial = 0; trial < 2 * NEIGHBOURS_COUNT; trial++) {
            active_defect = trial % 2 ? DEFECT_DOUBLED_WALLET : DEFECT_NONE;
            losses[trial % 2] = fmax(losses[trial % 2], varied_outlier_loss(variant, trial / 2));
        }
        active_defect = DEFECT_NONE;
        printf("%s: a loss of %.5f at epsilon 1, and %.5f with a doubled wallet\n", VARIANTS[variant],
               losses[0], losses[1]);
        ck_assert(losses[0] <= 1 + ROUNDING && losses[0] > 0.8 && losses[1] > 1.1);
    }
}
END_TEST

struct outlier_case {
    const char *name;
    struct job job;
    enum neighbours neighbours;
    uint32_t items, rank;
    double share; /* of epsilon that the loss must reach */
};

static const struct outlier_case OUTLIERS[] = {
    {"wallets", MONOTONE(GREEDY, TIGHT, .epsilon = 1), NEIGHBOURS_ADD_REMOVE, 300, 1, 0.98},
    {"wallets", MONOTONE(GREEDY, TIGHT, .epsilon = 0.01), NEIGHBOURS_ADD_REMOVE, 300, 1, 0.98},
    {"wallets, thin sample", MONOTONE(GREEDY, TIGHT, .epsilon = 1, .size = 5e5), NEIGHBOURS_ADD_REMOVE, 500,
     1, 0.9},
    {"wallets", MONOTONE(GREEDY, TIGHT, .epsilon = 1), NEIGHBOURS_REPLACE, 300, 1, 0.8},
    {"auto", MONOTONE(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_ADD_REMOVE, 40, 2, 0.9},
    {"auto", MONOTONE(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_REPLACE, 40, 2, 0.8},
    {"auto, one pick", MONOTONE(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_ADD_REMOVE, 300, 1, 0.98},
    {"auto, one pick", MONOTONE(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_REPLACE, 300, 1, 0.98},
    {"auto, cut by wallets", SIGNED(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_ADD_REMOVE, 60, 2, 0.9},
    {"auto, cut by wallets", SIGNED(AUTO, TIGHT, .epsilon = 1), NEIGHBOURS_REPLACE, 40, 2, 0.7},
};

static struct loss outlier_loss(const struct outlier_case *outlier)
{
    AUTO(pair_release) struct pair pair;
    pair_outlier(&pair, outlier->job, outlier->neighbours, outlier->items, outlier->rank, 0);
    return enumerate_loss(&pair, outlier->job.size, run_solver);
}

START_TEST(a_lone_outlier_comes_close_to_epsilon)
{
    for (size_t at = 0; at < COUNT_OF(OUTLIERS); at++) {
        const struct outlier_case *outlier = &OUTLIERS[at];
        double loss = outlier_loss(outlier).epsilon, epsilon = outlier->job.epsilon;
        printf("%s, %s: a loss of %.5f at epsilon %g\n", outlier->name, NEIGHBOURS_NAMES[outlier->neighbours],
               loss, epsilon);
        ck_assert_double_le(loss, epsilon + ROUNDING);
        ck_assert_double_ge(loss, outlier->share * epsilon);
    }
}
END_TEST

/* Does all that a plan should not: asks twice for the size and for counts after the picks, sets wild
 * sharpnesses and priors, goes past its picks, and restarts so that the same gains can be had again. */
static void run_reckless_plan(const struct solve_request *request, struct cohort cohort)
{
    static const double SHARPNESSES[] = {0.3, 1, 50, INFINITY, NAN, -1};
    struct random random;
    random_seed(&random, request->seed, 1);
    struct solve_control control = {0};
    struct curator *curator = curator_new(request, request->privacy, cohort, &control);
    REQUIRE(curator, "out of memory");
    curator_reserve(curator, random_below(&random, 3) ? 0 : random_unit(&random));
    curator_limit_rows(curator, random_below(&random, 4));
    struct accounting accounting = {request->seed % 2 ? SCHEME_WALLETS : SCHEME_RANGE,
                                    random_below(&random, 2), 1 + random_below(&random, 3),
                                    2 * random_unit(&random)};
    REQUIRE(curator_size(curator) == curator_size(curator) && curator_open(curator, accounting, 0),
            "the curator did not open");
    for (uint32_t made = 0, winner = 0; made < 4; made++) {
        struct pick_request pick = {ITEMS(0, 1, 2), SHARPNESSES[random_below(&random, COUNT_OF(SHARPNESSES))],
                                    (float[]){-6, 0, -3}};
        uint32_t action = random_below(&random, 4);
        REQUIRE(curator_pick(curator, &pick, &winner) && (action != 0 || curator_raise(curator, winner)) &&
                    (action != 1 ||
                     curator_restart(curator, (struct step_size){1 + random_below(&random, 2), false})),
                "a pick failed");
    }
    for (uint32_t asked = 0; asked < 2; asked++) {
        curator_reserve(curator, 1);
        struct chain_bins chain = {&request->objective, &ITEMS(1, 2), 1, false};
        REQUIRE(curator_count(curator, &(struct bins){2, .chain = &chain}, 1, (double[2]){0}),
                "a count failed");
    }
    bool picked = curator_pick(curator, &(struct pick_request){ITEMS(1, 1), .sharpness = 1}, &(uint32_t){0});
    REQUIRE(!picked && !curator_open(curator, accounting, 0), "the curator gave way");
    curator_free(curator);
}

START_TEST(a_reckless_plan_cannot_overspend)
{
    struct random random;
    random_seed(&random, 2, 0);
    double worst = 0;
    for (uint32_t trial = 0; trial < 120; trial++) {
        AUTO(pair_release) struct pair pair;
        pair_random(&pair, (struct job){.type = random_below(&random, OBJECTIVE_COUNT), .epsilon = 1},
                    trial / 2 % NEIGHBOURS_COUNT, false, &random);
        if (trial % 5 == 1)
            pair_weigh(&pair, &random);
        if (trial % 5 == 2)
            pair_count_people(&pair, 1);
        pair.request.seed = trial;
        worst = fmax(worst, enumerate_loss(&pair, 0, run_reckless_plan).epsilon);
    }
    printf("reckless plans: a loss of %.5f at epsilon 1\n", worst);
    ck_assert(worst <= 1 + ROUNDING && worst > 0.95);
}
END_TEST

/* No upload lets such a table in, but privacy must not hang on that: two items worth nothing apart, and all
 * together. */
START_TEST(a_table_whose_gains_rise_is_still_private)
{
    AUTO(pair_release) struct pair pair;
    pair_outlier(&pair, (struct job){ALGORITHM_GREEDY, .type = OBJECTIVE_COVERAGE, .epsilon = 1},
                 NEIGHBOURS_ADD_REMOVE, 4, 2, 0);
    instance_release(&pair.instance);
    instance_init(&pair.instance, (struct objective_spec){OBJECTIVE_TABLE, KIND_TABLES, 4, .monotone = true},
                  2);
    for (uint32_t agent = 0; agent < 2; agent++)
        instance_add_row(&pair.instance, ITEMS(2, 3), (double[]){0, 0, 0, 1});
    pair.request.objective = pair.instance.spec;
    struct loss loss = enumerate_loss(&pair, 0, run_solver);
    require_within_charge(&pair, loss, "a rising table");
    ck_assert_double_gt(loss.epsilon, 0.1);
}
END_TEST

START_TEST(each_broken_build_is_caught)
{
    struct job job = BOLDEST_JOB;
    for (active_defect = DEFECT_NONE; active_defect <= DEFECT_WALLET_FOR_EACH_ROW; active_defect++) {
        job.more_rows = active_defect == DEFECT_NONE || active_defect == DEFECT_WALLET_FOR_EACH_ROW;
        for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++) {
            double loss = outlier_loss(&(struct outlier_case){"", job, neighbours, 40, .rank = 2}).epsilon;
            printf("%s, %s: a loss of %.5f at epsilon 1\n", DEFECT_NAMES[active_defect],
                   NEIGHBOURS_NAMES[neighbours], loss);
            ck_assert(active_defect == DEFECT_NONE ? loss <= 1 + ROUNDING : loss > 1.1);
        }
    }
    active_defect = DEFECT_NONE;
}
END_TEST

TEST_SUITE("exact audit", every_kind_of_plan_stays_within_its_charge,
           counts_and_the_picks_after_them_stay_within_one_charge,
           the_audit_bites_under_costs_counts_and_weights, a_lone_outlier_comes_close_to_epsilon,
           a_reckless_plan_cannot_overspend, a_table_whose_gains_rise_is_still_private,
           each_broken_build_is_caught)
