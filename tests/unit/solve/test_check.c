#include "tests/unit/solve/instance.h"
#include "tests/unit/unit.h"

#include <string.h>

enum {
    ITEM_COUNT = 2000
};

#define MILLIONTH (DELTA_ONE / 1000000)

static const struct objective_spec COVERAGE = {OBJECTIVE_COVERAGE, KIND_EDGES, ITEM_COUNT, .cap = 1};
static const struct objective_spec CUT = {OBJECTIVE_CUT, KIND_EDGES, .items = ITEM_COUNT};

static struct matroid *uniform(uint32_t rank)
{
    return matroid_uniform(ITEM_COUNT, rank, &(struct fault){0});
}

static struct matroid *intersection(void)
{
    return matroid_intersection((struct matroid *[]){uniform(3), uniform(4)}, 2, &(struct fault){0});
}

/* Item 0 costs 100, items 1 to 3 cost 10, and the rest more than any limit here. */
static struct matroid *knapsack(int64_t limit)
{
    int64_t costs[ITEM_COUNT];
    for (size_t item = 0; item < ITEM_COUNT; item++)
        costs[item] = item == 0 ? 100 : item <= 3 ? 10 : 1000;
    return matroid_knapsack(&(struct knapsack){ITEM_COUNT, costs, NULL, &limit, 1}, &(struct fault){0});
}

static void require_refused(struct solve_request request, enum error_code code, const char *pointer,
                            const char *says)
{
    struct fault fault;
    ck_assert(!solve_check(&request, &(struct solve_quote){0}, &fault));
    matroid_free(request.matroid);
    ck_assert_int_eq(fault.code, code);
    ck_assert_str_eq(fault.pointer, pointer);
    ck_assert_msg(strstr(fault.detail, says), "%s", fault.detail);
}

START_TEST(a_refusal_says_what_would_work)
{
    require_refused((struct solve_request){CUT, uniform(3), .algorithm = ALGORITHM_GREEDY},
                    ERROR_NO_GUARANTEE, "/algorithm", "\"measured-greedy\"");
    require_refused(
        (struct solve_request){COVERAGE, intersection(), .algorithm = ALGORITHM_CONTINUOUS_GREEDY},
        ERROR_NO_GUARANTEE, "/algorithm", "\"greedy\"");
    require_refused((struct solve_request){CUT, intersection(), .algorithm = ALGORITHM_SUBSAMPLE_GREEDY},
                    ERROR_NO_GUARANTEE, "/algorithm", "no limit but");
    require_refused((struct solve_request){COVERAGE, uniform(3), .calibration = CALIBRATION_PUBLISHED,
                                           .privacy = {EPSILON_ONE + 1, 1}},
                    ERROR_NO_GUARANTEE, "/privacy/epsilon", "\"tight\"");
    require_refused((struct solve_request){CUT, uniform(3), .calibration = CALIBRATION_PUBLISHED,
                                           .privacy = {EPSILON_ONE, 0}},
                    ERROR_NO_GUARANTEE, "/privacy/delta", "\"tight\"");
    require_refused(
        (struct solve_request){{OBJECTIVE_TABLE, KIND_EDGES, .items = ITEM_COUNT}, .matroid = uniform(3)},
        ERROR_INVALID, "/objective/type", "\"coverage\" or \"cut\"");
    require_refused((struct solve_request){COVERAGE, .matroid = uniform(1001)}, ERROR_INVALID, "/matroid",
                    "1000");
    require_refused((struct solve_request){COVERAGE, uniform(2), .include = ITEMS(1, 1, 2, 3)}, ERROR_INVALID,
                    "/include/3", "does not fit");
    require_refused((struct solve_request){COVERAGE, uniform(2), ITEMS(1), .exclude = ITEMS(4, 1)},
                    ERROR_INVALID, "/exclude/1", "in both");
    require_refused((struct solve_request){COVERAGE, uniform(20), .algorithm = ALGORITHM_CONTINUOUS_GREEDY,
                                           .samples = SAMPLES_PUBLISHED},
                    ERROR_TOO_MUCH_WORK, "/samples", "closed form");
    for (enum algorithm named = ALGORITHM_AUTO + 1; named < ALGORITHM_RANDOM; named++)
        require_refused((struct solve_request){COVERAGE, knapsack(120), .algorithm = named},
                        ERROR_NO_GUARANTEE, "/algorithm", "limit on money");
    require_refused((struct solve_request){COVERAGE, knapsack(120), .calibration = CALIBRATION_PUBLISHED},
                    ERROR_NO_GUARANTEE, "/calibration", "limit on money");
}
END_TEST

static void require_charge(struct solve_request request, int64_t epsilon, int64_t delta)
{
    struct solve_quote quote;
    request.privacy = (struct amount){EPSILON_ONE, MILLIONTH};
    ck_assert(solve_check(&request, &quote, &(struct fault){0}));
    matroid_free(request.matroid);
    ck_assert_int_eq(quote.charge.epsilon, epsilon);
    ck_assert_int_eq(quote.charge.delta, delta);
}

START_TEST(only_what_the_mechanism_can_use_is_charged)
{
    require_charge((struct solve_request){COVERAGE, .matroid = uniform(1000)}, EPSILON_ONE, 0);
    require_charge((struct solve_request){COVERAGE, uniform(9), .calibration = CALIBRATION_PUBLISHED},
                   EPSILON_ONE, MILLIONTH);
    require_charge((struct solve_request){COVERAGE, uniform(9), .algorithm = ALGORITHM_COMPOSITION_GREEDY},
                   EPSILON_ONE, 0);
    require_charge((struct solve_request){COVERAGE, uniform(99), .algorithm = ALGORITHM_COMPOSITION_GREEDY},
                   EPSILON_ONE, MILLIONTH);
    require_charge((struct solve_request){CUT, .matroid = uniform(2)}, EPSILON_ONE, 0);
    require_charge((struct solve_request){CUT, .matroid = uniform(50)}, EPSILON_ONE, 0);
    require_charge((struct solve_request){CUT, uniform(50), .expected_agents = 1000}, EPSILON_ONE, 0);
    require_charge((struct solve_request){CUT, uniform(50), .expected_agents = 1000000}, EPSILON_ONE,
                   MILLIONTH);
    require_charge((struct solve_request){CUT, .matroid = uniform(700)}, EPSILON_ONE, MILLIONTH);
    require_charge((struct solve_request){CUT, uniform(50), .algorithm = ALGORITHM_RANDOM}, 0, 0);
    require_charge((struct solve_request){COVERAGE, uniform(1), .include = ITEMS(7)}, 0, 0);
}
END_TEST

/* With no words, the job must be charged. */
static void require_foregone(struct solve_request request, const char *says, uint32_t answer)
{
    struct solve_quote quote;
    request.privacy.epsilon = EPSILON_ONE;
    ck_assert(solve_check(&request, &quote, &(struct fault){0}));
    ck_assert_int_eq(quote.charge.epsilon, says ? 0 : EPSILON_ONE);
    ck_assert(says ? quote.foregone && strstr(quote.foregone, says) : !quote.foregone);
    ck_assert(!says || solved_mask(&request, NULL) == answer);
    matroid_free(request.matroid);
}

START_TEST(an_answer_that_public_facts_decide_is_free_and_reads_nobody)
{
    require_foregone((struct solve_request){COVERAGE, .matroid = knapsack(130)}, "all of them", 0xf);
    require_foregone((struct solve_request){COVERAGE, .matroid = knapsack(99)}, "all of them", 0xe);
    require_foregone((struct solve_request){COVERAGE, knapsack(120), .exclude = ITEMS(2)}, "all of them",
                     0xb);
    require_foregone((struct solve_request){COVERAGE, .matroid = knapsack(129)}, NULL, 0);
    require_foregone((struct solve_request){CUT, .matroid = knapsack(130)}, NULL, 0);
    require_foregone((struct solve_request){CUT, knapsack(109), .include = ITEMS(0)}, "Nothing is left", 1);

    struct objective_spec places = {OBJECTIVE_RADIUS,
                                    KIND_POINTS,
                                    3,
                                    METRIC_HAVERSINE,
                                    500,
                                    2,
                                    .coordinates = (double[]){1, 2, 1, 2, 3, 4}};
    struct fault fault;
    require_foregone((struct solve_request){places, .matroid = matroid_uniform(3, 1, &fault)}, NULL, 0);
    require_foregone((struct solve_request){places, matroid_uniform(3, 1, &fault), .exclude = ITEMS(2)},
                     "one place", 1);
    places.reach = 2.1e7;
    require_foregone((struct solve_request){places, .matroid = matroid_uniform(3, 2, &fault)}, "unit", 3);
}
END_TEST

TEST_SUITE("check", a_refusal_says_what_would_work, only_what_the_mechanism_can_use_is_charged,
           an_answer_that_public_facts_decide_is_free_and_reads_nobody)
