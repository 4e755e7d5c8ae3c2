/* The statistical audit: many runs of the whole solver, with its real draws, on a lone outlier and its
 * neighbour. HUSHPICK_AUDIT_RUNS sets how many. */
#include "solve/solve.h"
#include "tests/privacy/confidence.h"
#include "tests/privacy/defect.h"
#include "tests/privacy/neighbours.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    DEFAULT_RUNS = 8000,
    RUNS_FOR_A_DEFECT = 90000,
    ITEM_COUNT = 10,
};

/* What the adversary looks for in an answer. */
enum event {
    EVENT_ALL_OWN_ITEMS,
    EVENT_FIRST_OWN_ITEM,
    EVENT_NO_OWN_ITEM,
    EVENT_COUNT
};

static void count_events(struct pair *pair, struct cohort cohort, uint32_t rank, uint32_t runs,
                         uint32_t hits[EVENT_COUNT])
{
    for (uint32_t run = 0; run < runs; run++) {
        struct selection selection;
        struct fault fault;
        pair->request.seed++;
        REQUIRE(solve_run(&pair->request, cohort, &(struct solve_control){0}, &selection, &fault), "%s",
                fault.detail);
        uint32_t own = 0;
        while (own < selection.count && selection.items[own] < rank)
            own++;
        hits[EVENT_ALL_OWN_ITEMS] += own == rank;
        hits[EVENT_FIRST_OWN_ITEM] += own > 0 && selection.items[0] == 0;
        hits[EVENT_NO_OWN_ITEM] += own == 0;
        free(selection.items);
    }
}

/* A lower confidence bound on the epsilon that the solver really has, at the job's delta. */
static double least_epsilon(struct job job, enum neighbours neighbours, uint32_t rank, uint32_t runs)
{
    AUTO(pair_release) struct pair pair;
    pair_outlier(&pair, job, neighbours, ITEM_COUNT, rank, rank == 1 ? 3 : 0);
    uint32_t hits[2][EVENT_COUNT] = {{0}};
    count_events(&pair, pair.sides[0], rank, runs, hits[0]);
    count_events(&pair, pair.sides[1], rank, runs, hits[1]);
    return least_log_ratio(hits[0], hits[1], EVENT_COUNT, runs, job.delta);
}

static const struct job JOBS[] = {
    {ALGORITHM_AUTO, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1, .may_count = true},
    {ALGORITHM_AUTO, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1},
    {ALGORITHM_AUTO, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1, .size = 100000},
    {ALGORITHM_AUTO, CALIBRATION_TIGHT, OBJECTIVE_CUT, .epsilon = 1, .delta = 1e-4},
    {ALGORITHM_GREEDY, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1},
    {ALGORITHM_GREEDY, CALIBRATION_PUBLISHED, OBJECTIVE_COVERAGE, .epsilon = 1, .delta = 1e-4},
    {ALGORITHM_CONTINUOUS_GREEDY, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1, .eta = 0.5},
    {ALGORITHM_CONTINUOUS_GREEDY, CALIBRATION_PUBLISHED, OBJECTIVE_COVERAGE, .epsilon = 1, .delta = 1e-4,
     .eta = 0.5},
    {ALGORITHM_MEASURED_GREEDY, CALIBRATION_TIGHT, OBJECTIVE_CUT, .epsilon = 1, .delta = 1e-4, .eta = 0.5},
    {ALGORITHM_MEASURED_GREEDY, CALIBRATION_PUBLISHED, OBJECTIVE_CUT, .epsilon = 1, .delta = 1e-4,
     .eta = 0.5},
    {ALGORITHM_COMPOSITION_GREEDY, CALIBRATION_TIGHT, OBJECTIVE_COVERAGE, .epsilon = 1},
    {ALGORITHM_SUBSAMPLE_GREEDY, CALIBRATION_TIGHT, OBJECTIVE_CUT, .epsilon = 1},
};

START_TEST(no_private_algorithm_shows_more_than_its_epsilon)
{
    const char *asked = getenv("HUSHPICK_AUDIT_RUNS");
    uint32_t runs = asked ? (uint32_t)strtoul(asked, NULL, 10) : DEFAULT_RUNS;
    ck_assert_uint_gt(runs, 0);
    double highest = 0;
    for (const struct job *job = JOBS; job < JOBS + COUNT_OF(JOBS); job++) {
        for (enum neighbours neighbours = 0; neighbours < NEIGHBOURS_COUNT; neighbours++) {
            double least =
                fmax(least_epsilon(*job, neighbours, 1, runs), least_epsilon(*job, neighbours, 2, runs));
            printf("%s, %s, %s, %s: epsilon is at least %.3f of %g\n", ALGORITHM_NAMES[job->algorithm],
                   CALIBRATION_NAMES[job->calibration], OBJECTIVE_NAMES[job->type],
                   NEIGHBOURS_NAMES[neighbours], least, job->epsilon);
            ck_assert_double_le(least, job->epsilon);
            highest = fmax(highest, least);
        }
    }
    ck_assert_double_gt(highest, 0.5);
}
END_TEST

START_TEST(each_broken_build_is_caught)
{
    const struct job job = BOLDEST_JOB;
    for (active_defect = DEFECT_NO_SAMPLING; active_defect <= DEFECT_DOUBLED_WALLET; active_defect++) {
        double least = fmax(least_epsilon(job, NEIGHBOURS_ADD_REMOVE, 2, RUNS_FOR_A_DEFECT),
                            least_epsilon(job, NEIGHBOURS_REPLACE, 2, RUNS_FOR_A_DEFECT));
        printf("%s: epsilon is at least %.3f of %g\n", DEFECT_NAMES[active_defect], least, job.epsilon);
        ck_assert_double_gt(least, job.epsilon);
    }
    active_defect = DEFECT_NONE;
}
END_TEST

TEST_SUITE("statistical audit", no_private_algorithm_shows_more_than_its_epsilon, each_broken_build_is_caught)
