#include "purpose/job_check.h"
#include "tests/unit/request/helpers.h"

#include <string.h>

#define PRIVATE "'kind': 'baskets', 'budget': {'epsilon': 1}, 'neighbours': 'replace', 'expected_agents': 50"
#define PUBLIC "'kind': 'baskets', 'public': true, 'expected_agents': 50"
#define PLACES "'kind': 'points', 'public': true"
#define VECTORS PLACES ", 'columns': {'coordinates': ['y', 'x']}"
#define COVER "'objective': {'type': 'coverage'}"
#define TWO "'matroid': {'type': 'uniform', 'rank': 2}"
#define SEARCH COVER ", " TWO
#define ITEMS                                                                                                \
    "[{'id': 'a', 'x': 1, 'y': 2, 'lat': 3, 'lon': 4}, {'id': 7, 'x': 5, 'y': 6, 'lat': 7, 'lon': 8},"       \
    " {'id': 'c', 'lat': 9, 'lon': 10}]"

static struct fault fault;

/* The inputs are gone by the time that the caller looks at the job, which must therefore own its parts. */
static bool check(enum job_purpose purpose, const char *dataset, const char *members, struct checked_job *job)
{
    AUTO(job_body_release) struct job_body body = {0};
    struct span text =
        json_text("{'dataset': {'name': 'd', %s}, 'ground_set': " ITEMS ", %s}", dataset, members);
    *job = (struct checked_job){0};
    if (!job_body_parse(text, purpose, &body, &fault))
        return false;
    struct ground_set *set = job_body_ground_set(&body, &fault);
    ck_assert_msg(set, "%s", fault.detail);
    bool accepted = job_check(&body, &body.declaration, set, (struct span){0}, NULL, job, &fault);
    ground_set_free(set);
    return accepted;
}

static struct checked_job checked(enum job_purpose purpose, const char *dataset, const char *members)
{
    struct checked_job job;
    ck_assert_msg(check(purpose, dataset, members, &job), "%s: %s", members, fault.detail);
    return job;
}

static void expect_refusals(enum job_purpose purpose, const char *dataset, const struct refusal *refusals,
                            size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct checked_job job;
        expect_refusal(check(purpose, dataset, refusals[i].json, &job), &fault, &refusals[i]);
    }
}

START_TEST(only_a_public_dataset_goes_without_noise)
{
    const struct {
        const char *dataset;
        const char *members;
        bool without_privacy;
        int64_t charge;
    } cases[] = {
        {PRIVATE, SEARCH ", 'privacy': {'epsilon': 0.10000000000000000001, 'delta': 1e-6}", false, 100000001},
        {PRIVATE, SEARCH ", 'algorithm': 'random'", false, 0},
        {PRIVATE, SEARCH ", 'algorithm': 'random', 'privacy': {'epsilon': 1}", false, 0},
        {PUBLIC, SEARCH ", 'privacy': {'epsilon': 1}", false, 0},
        {PUBLIC, SEARCH, true, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO(checked_job_release)
        struct checked_job job = checked(PURPOSE_SELECTION, cases[i].dataset, cases[i].members);
        ck_assert(job.request.without_privacy == cases[i].without_privacy);
        ck_assert(amount_equal(job.charge, (struct amount){cases[i].charge, 0}));
    }
}
END_TEST

START_TEST(a_private_dataset_refuses_every_way_round_the_noise)
{
    const struct refusal selections[] = {
        {SEARCH, ERROR_INVALID, "/privacy", "add `\"privacy\""},
        {SEARCH ", 'privacy': null", ERROR_INVALID, "/privacy", "add `\"privacy\""},
        {SEARCH ", 'privacy': false", ERROR_INVALID, "/privacy", "an object"},
        {SEARCH ", 'privacy': {}", ERROR_INVALID, "/privacy/epsilon", "missing"},
        {SEARCH ", 'privacy': {'epsilon': 1}, 'seed': 0", ERROR_INVALID, "/seed", "public"},
        {SEARCH ", 'algorithm': 'random', 'seed': 1", ERROR_INVALID, "/seed", "public"},
        {SEARCH ", 'epsilon': 1", ERROR_UNKNOWN_FIELD, "/epsilon", "belongs in `privacy`"},
        {SEARCH ", 'public': true", ERROR_UNKNOWN_FIELD, "/public", "It takes"},
    };
    expect_refusals(PURPOSE_SELECTION, PRIVATE, selections, COUNT_OF(selections));
    expect_refusals(PURPOSE_EVALUATION, PRIVATE,
                    &(struct refusal){COVER ", 'selected': []", ERROR_INVALID, "/dataset", "public"}, 1);
    expect_refusals(PURPOSE_REHEARSAL, PRIVATE,
                    &(struct refusal){SEARCH, ERROR_INVALID, "/dataset", "public"}, 1);
}
END_TEST

START_TEST(the_options_reach_the_solver)
{
    AUTO(checked_job_release)
    struct checked_job job = checked(
        PURPOSE_SELECTION, PUBLIC ", 'neighbours': 'replace'",
        "'objective': {'type': 'proportional'}, " TWO ", 'privacy': {'epsilon': 1, 'delta': 1e-6},"
        "'algorithm': 'continuous-greedy', 'calibration': 'published', 'eta': 0.5, 'samples': 'published',"
        "'include': [7.0], 'exclude': [' a ', 'c'], 'seed': 9223372036854775807");
    const struct solve_request *request = &job.request;
    ck_assert(request->objective.type == OBJECTIVE_PROPORTIONAL && request->objective.cap == 5);
    ck_assert(request->algorithm == ALGORITHM_CONTINUOUS_GREEDY &&
              request->calibration == CALIBRATION_PUBLISHED);
    ck_assert(request->eta == 0.5 && request->samples == SAMPLES_PUBLISHED);
    ck_assert(request->neighbours == NEIGHBOURS_REPLACE && request->expected_agents == 50);
    ck_assert(request->seeded && request->seed == INT64_MAX);
    ck_assert(request->include.count == 1 && request->include.items[0] == 1);
    ck_assert(request->exclude.count == 2 && request->exclude.items[0] == 0 &&
              request->exclude.items[1] == 2);
}
END_TEST

START_TEST(the_declaration_chooses_the_coordinates)
{
    const char *members = "'objective': {'type': 'radius', 'radius': 3}, " TWO ", 'exclude': ['c']";
    AUTO(checked_job_release) struct checked_job places = checked(PURPOSE_SELECTION, PLACES, members);
    AUTO(checked_job_release) struct checked_job vectors = checked(PURPOSE_SELECTION, VECTORS, members);
    ck_assert(places.request.objective.metric == METRIC_HAVERSINE && places.request.objective.reach == 3);
    ck_assert(places.request.objective.coordinates[2] == 7 && places.request.objective.coordinates[3] == 8);
    ck_assert(vectors.request.objective.metric == METRIC_L2 && vectors.request.objective.dimensions == 2);
    ck_assert(vectors.request.objective.coordinates[2] == 6 && vectors.request.objective.coordinates[3] == 5);

    const struct refusal refusals[] = {
        {"'objective': {'type': 'radius', 'radius': 3}, " TWO, ERROR_INVALID, "/ground_set", "\"c\""},
        {"'objective': {'type': 'radius', 'radius': 3, 'metric': 'haversine'}, " TWO, ERROR_INVALID,
         "/objective/metric", "l2"},
        {"'objective': {'type': 'radius', 'scale': 3}", ERROR_UNKNOWN_FIELD, "/objective/scale", "radius"},
        {"'objective': {'type': 'facility', 'scale': 0}", ERROR_INVALID, "/objective/scale", "above 0"},
        {"'objective': {'type': 'facility'}", ERROR_INVALID, "/objective/scale", "missing"},
    };
    expect_refusals(PURPOSE_SELECTION, VECTORS, refusals, COUNT_OF(refusals));
}
END_TEST

START_TEST(bad_options_are_refused)
{
    const struct refusal refusals[] = {
        {TWO, ERROR_INVALID, "/objective", "missing"},
        {COVER, ERROR_INVALID, "/matroid", "missing"},
        {"'objective': {'type': 'coverage', 'cap': 0}", ERROR_INVALID, "/objective/cap", "from 1"},
        {SEARCH ", 'algorithm': 'continuous_greedy'", ERROR_INVALID, "/algorithm",
         "mean \"continuous-greedy\"?"},
        {SEARCH ", 'eta': 0", ERROR_INVALID, "/eta", "from 0.01 to 1"},
        {SEARCH ", 'samples': 4294967295", ERROR_INVALID, "/samples", "from 1"},
        {SEARCH ", 'samples': 'many'", ERROR_INVALID, "/samples", "published"},
        {SEARCH ", 'seed': -1", ERROR_INVALID, "/seed", "at least 0"},
        {SEARCH ", 'include': 'a'", ERROR_INVALID, "/include", "a list"},
        {SEARCH ", 'include': ['a', null]", ERROR_INVALID, "/include/1", "not null"},
        {SEARCH ", 'exclude': ['007']", ERROR_INVALID, "/exclude/0", "Did you mean \"7\"?"},
    };
    expect_refusals(PURPOSE_SELECTION, PUBLIC, refusals, COUNT_OF(refusals));
}
END_TEST

START_TEST(an_analyst_must_spend_the_minimum)
{
    const struct declaration declaration = {.min_epsilon = EPSILON_ONE / 100};
    const char *const members[] = {SEARCH ", 'privacy': {'epsilon': 0.009999999}",
                                   SEARCH ", 'privacy': {'epsilon': 0.01}", SEARCH ", 'algorithm': 'random'"};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        AUTO(checked_job_release) struct checked_job job = checked(PURPOSE_SELECTION, PRIVATE, members[i]);
        ck_assert(job_check_admission(&job, &declaration, ROLE_ANALYST, &fault) == (i > 0));
    }
}
END_TEST

START_TEST(the_stored_form_has_no_agents_and_keeps_its_decimals)
{
    AUTO(job_body_release) struct job_body body = {0};
    AUTO(buffer_release) struct buffer stored = {0};
    ck_assert(job_body_parse(
        json_text("{'ground_set': 'g', '\\u0064ataset' : {'agents': [{'items': ['}secret']}], "
                  "'name': 'd', " PRIVATE "} , 'privacy': {'epsilon': 0.10000000000000000001}}"),
        PURPOSE_SKETCH, &body, &fault));
    ck_assert(body.declares_dataset && json_array_size(body.agents) == 1);
    ck_assert(job_body_write(&body, &stored, &fault));
    expect_written(
        &stored,
        "{'ground_set': 'g', '\\u0064ataset' : 'd' , 'privacy': {'epsilon': 0.10000000000000000001}}");
}
END_TEST

START_TEST(a_rehearsal_has_defaults_and_bounds)
{
    AUTO(checked_job_release) struct checked_job plain = checked(PURPOSE_REHEARSAL, PUBLIC, SEARCH);
    ck_assert(!plain.request.without_privacy && amount_is_zero(plain.charge));
    ck_assert(plain.rehearsal.point_count == 6 && plain.rehearsal.runs == 10 && plain.target == 0.9);
    AUTO(checked_job_release)
    struct checked_job published =
        checked(PURPOSE_REHEARSAL, PUBLIC,
                SEARCH ", 'algorithm': 'greedy', 'calibration': 'published', 'delta': 1e-6");
    ck_assert_uint_eq(published.rehearsal.point_count, 5);

    const struct refusal refusals[] = {
        {SEARCH ", 'privacy': {'epsilon': 1}", ERROR_UNKNOWN_FIELD, "/privacy", "epsilons"},
        {SEARCH ", 'epsilons': []", ERROR_INVALID, "/epsilons", "a list"},
        {SEARCH ", 'epsilons': [1, 0]", ERROR_INVALID, "/epsilons/1", "from 0.000001"},
        {SEARCH ", 'epsilons': [1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1]", ERROR_INVALID, "/epsilons", "1 to 16"},
        {SEARCH ", 'runs': 1", ERROR_INVALID, "/runs", "from 2 to 200"},
        {SEARCH ", 'agents': 1e9", ERROR_INVALID, "/agents", "to 10000000"},
        {SEARCH ", 'target': 90", ERROR_INVALID, "/target", "to 1,"},
    };
    expect_refusals(PURPOSE_REHEARSAL, PUBLIC, refusals, COUNT_OF(refusals));
}
END_TEST

START_TEST(a_rehearsal_recommends_the_smallest_epsilon_that_will_do)
{
    AUTO(checked_job_release)
    struct checked_job job =
        checked(PURPOSE_REHEARSAL, PUBLIC,
                SEARCH ", 'epsilons': [2, 0.1, 2, 0.3], 'runs': 3, 'agents': 9, 'target': 0.5");
    AUTO(buffer_release) struct buffer none = {0};
    ck_assert(job_write_rehearsal(&job, &none, &fault) && strstr(none.bytes, "\"recommended_epsilon\":null"));

    job.rehearsal.points[1].mean = 0.5;
    job.rehearsal.points[2].mean = 1;
    job.rehearsal.greedy_value = 4.5;
    AUTO(buffer_release) struct buffer some = {0};
    ck_assert(job_write_rehearsal(&job, &some, &fault));
    expect_written(&some,
                   "{'random_value':0,'greedy_value':4.5,'runs':3,'agents':9,'target':0.5,'neighbours':'add-"
                   "remove','points':["
                   "{'epsilon':0.1,'mean':0,'deviation':0,'low':0,'high':0},"
                   "{'epsilon':0.3,'mean':0.5,'deviation':0,'low':0,'high':0},"
                   "{'epsilon':2,'mean':1,'deviation':0,'low':0,'high':0}],'recommended_epsilon':0.3}");
}
END_TEST

TEST_SUITE("job", only_a_public_dataset_goes_without_noise,
           a_private_dataset_refuses_every_way_round_the_noise, the_options_reach_the_solver,
           the_declaration_chooses_the_coordinates, bad_options_are_refused,
           an_analyst_must_spend_the_minimum, the_stored_form_has_no_agents_and_keeps_its_decimals,
           a_rehearsal_has_defaults_and_bounds, a_rehearsal_recommends_the_smallest_epsilon_that_will_do)
