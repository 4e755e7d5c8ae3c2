#include "request/declaration.h"
#include "tests/unit/request/helpers.h"

#define PRIVATE "'kind': 'points', 'budget': {'epsilon': 1}"
#define PUBLIC "'kind': 'points', 'public': true"

static struct fault fault;

static struct declaration declared(const char *members)
{
    struct declaration declaration;
    ck_assert_msg(declaration_parse(json_text("{%s}", members), &declaration, &fault), "%s", fault.detail);
    return declaration;
}

static const char *difference_of(const struct declaration *one, const struct declaration *other)
{
    const char *difference = NULL;
    ck_assert(declaration_compare(one, other, &difference, &fault));
    return difference;
}

static void expect_canonical(const struct declaration *declaration, const char *json)
{
    AUTO(buffer_release) struct buffer text = {0};
    ck_assert(declaration_write(declaration, &text, &fault));
    expect_written(&text, json);
    AUTO(declaration_release) struct declaration again = {0};
    ck_assert(declaration_parse(span_of(text.bytes), &again, &fault));
    ck_assert_ptr_null(difference_of(declaration, &again));
}

START_TEST(the_canonical_text_is_fixed_and_reads_back)
{
    const char *const pairs[][2] = {
        {PRIVATE,
         "{'kind':'points','public':false,'budget':{'epsilon':1,'delta':0},'neighbours':'add-remove',"
         "'min_epsilon':0.01,'columns':{}}"},
        {"'columns': {'coordinates': ['y', 'x'], 'agent': 'who'}, 'expected_agents': 1e6, 'release_seconds': "
         "0.1,"
         "'budget': {'delta': 0.123456789012345678, 'epsilon': 0.99999999999999999999}, 'kind': 'points',"
         "'neighbours': 'replace', 'min_epsilon': 5e-1",
         "{'kind':'points','public':false,'budget':{'epsilon':0.999999999,'delta':0.123456789012345678},"
         "'neighbours':'replace','min_epsilon':0.5,'release_seconds':0.1,'expected_agents':1000000,"
         "'columns':{'agent':'who','coordinates':['y','x']}}"},
        {"'kind': 'ratings', 'public': true, 'max_value': 5.0, 'budget': null, 'columns': {'value': 'v', "
         "'item': 'i'}",
         "{'kind':'ratings','public':true,'neighbours':'add-remove','min_epsilon':0.01,'max_value':5,"
         "'columns':{'item':'i','value':'v'}}"},
        {"'kind': 'tables', 'public': true", "{'kind':'tables','public':true,'neighbours':'add-remove','min_"
                                             "epsilon':0.01,'monotone':false,'columns':{}}"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        AUTO(declaration_release) struct declaration declaration = declared(pairs[i][0]);
        expect_canonical(&declaration, pairs[i][1]);
    }
}
END_TEST

START_TEST(a_difference_is_named)
{
    const char *const cases[][3] = {
        {PRIVATE, "'budget': {'epsilon': 1.0, 'delta': 0}, 'kind': 'points', 'public': false, 'columns': {}",
         NULL},
        {PRIVATE, PUBLIC, "public"},
        {PUBLIC, "'kind': 'edges', 'public': true", "kind"},
        {PRIVATE, "'kind': 'points', 'budget': {'epsilon': 1, 'delta': 1e-18}", "budget"},
        {PRIVATE, PRIVATE ", 'neighbours': 'replace'", "neighbours"},
        {PRIVATE, PRIVATE ", 'min_epsilon': 1", "min_epsilon"},
        {PRIVATE, PRIVATE ", 'release_seconds': 1", "release_seconds"},
        {PRIVATE, PRIVATE ", 'expected_agents': 1", "expected_agents"},
        {PRIVATE, PRIVATE ", 'columns': {'agent': 'a'}", "columns"},
        {PUBLIC ", 'columns': {'coordinates': ['x', 'y']}", PUBLIC ", 'columns': {'coordinates': ['y', 'x']}",
         "columns"},
        {"'kind': 'ratings', 'public': true", "'kind': 'ratings', 'public': true, 'max_value': 2",
         "max_value"},
        {"'kind': 'tables', 'public': true", "'kind': 'tables', 'public': true, 'monotone': true",
         "monotone"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        AUTO(declaration_release) struct declaration one = declared(cases[i][0]);
        AUTO(declaration_release) struct declaration other = declared(cases[i][1]);
        ck_assert_pstr_eq(difference_of(&one, &other), cases[i][2]);
    }
}
END_TEST

START_TEST(bad_declarations_are_refused)
{
    const struct refusal refusals[] = {
        {"'public': true", ERROR_INVALID, "/kind", "points, baskets, ratings, edges or tables"},
        {"'kind': 'point', 'public': true", ERROR_INVALID, "/kind", "Did you mean \"points\"?"},
        {"'kind': 'points'", ERROR_INVALID, "/budget", "needs a privacy budget"},
        {"'kind': 'points', 'public': 'false'", ERROR_INVALID, "/public", "true or false"},
        {PRIVATE ", 'public': true", ERROR_INVALID, "/budget", "no budget"},
        {PRIVATE ", 'neighbors': 'replace'", ERROR_UNKNOWN_FIELD, "/neighbors",
         "Did you mean \"neighbours\"?"},
        {PRIVATE ", 'agents': []", ERROR_UNKNOWN_FIELD, "/agents", "It takes"},
        {PRIVATE ", 'max_value': 5", ERROR_INVALID, "/max_value", "ratings"},
        {PRIVATE ", 'monotone': true", ERROR_INVALID, "/monotone", "tables"},
        {"'kind': 'ratings', 'public': true, 'max_value': 0", ERROR_INVALID, "/max_value", "above 0"},
        {PRIVATE ", 'release_seconds': -1", ERROR_INVALID, "/release_seconds", "from 0.001 to 86400"},
        {PRIVATE ", 'columns': {'weight': 'spend'}", ERROR_INVALID, "/max_weight", "counts in full"},
        {PRIVATE ", 'keep_days': 0", ERROR_INVALID, "/keep_days", "from 1"},
        {"'kind': 'points', 'public': true, 'budget_per': 'period'", ERROR_INVALID, "/budget_per", "public"},
        {PRIVATE ", 'expected_agents': 1.5", ERROR_INVALID, "/expected_agents", "whole number"},
        {PRIVATE ", 'columns': {'item': 'a'}", ERROR_UNKNOWN_FIELD, "/columns/item", "no use"},
        {PRIVATE ", 'columns': {'lat': 1}", ERROR_INVALID, "/columns/lat", "text"},
        {PRIVATE ", 'columns': {'lat': 'a', 'lon': 'a'}", ERROR_INVALID, "/columns/lon", "twice"},
        {PRIVATE ", 'columns': {'coordinates': ['a', 'a']}", ERROR_INVALID, "/columns/coordinates/1",
         "twice"},
        {PRIVATE ", 'columns': {'coordinates': []}", ERROR_INVALID, "/columns/coordinates", "1 to 1024"},
        {PRIVATE ", 'columns': {'lat': 'a', 'coordinates': ['x']}", ERROR_INVALID, "/columns", "two ways"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        struct declaration declaration;
        bool accepted = declaration_parse(json_text("{%s}", refusals[i].json), &declaration, &fault);
        expect_refusal(accepted, &fault, &refusals[i]);
    }
}
END_TEST

START_TEST(a_patch_changes_only_what_it_names)
{
    AUTO(declaration_release)
    struct declaration declaration = declared(
        "'kind': 'edges', 'budget': {'epsilon': 1, 'delta': 0.5}, 'release_seconds': 9, 'min_epsilon': 1");
    ck_assert(declaration_patch(&declaration, json_text("{'budget': {'epsilon': 2}, 'expected_agents': 7}"),
                                &fault));
    expect_canonical(&declaration,
                     "{'kind':'edges','public':false,'budget':{'epsilon':2,'delta':0.5},'neighbours':"
                     "'add-remove','min_epsilon':1,'release_seconds':9,'expected_agents':7,'columns':{}}");
    ck_assert(
        declaration_patch(&declaration,
                          json_text("{'budget': {'delta': 0}, 'release_seconds': null, 'min_epsilon': null,"
                                    "'expected_agents': null}"),
                          &fault));
    AUTO(declaration_release)
    struct declaration plain = declared("'kind': 'edges', 'budget': {'epsilon': 2}");
    ck_assert_ptr_null(difference_of(&declaration, &plain));
}
END_TEST

START_TEST(a_refused_patch_changes_nothing)
{
    const struct refusal refusals[] = {
        {"", ERROR_INVALID, "", "not empty"},
        {"'public': true", ERROR_INVALID, "/public", "fixed"},
        {"'neighbours': 'replace'", ERROR_INVALID, "/neighbours", "fixed"},
        {"'budget': null", ERROR_INVALID, "/budget", "an epsilon"},
        {"'budget': {}", ERROR_INVALID, "/budget", "an epsilon"},
        {"'budget': {'epsilon': 9}, 'min_epsilon': 0", ERROR_INVALID, "/min_epsilon", "from 0.000001"},
        {"'buget': {'epsilon': 9}", ERROR_UNKNOWN_FIELD, "/buget", "Did you mean \"budget\"?"},
    };
    AUTO(declaration_release) struct declaration before = declared(PRIVATE);
    AUTO(declaration_release) struct declaration after = declared(PRIVATE);
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        expect_refusal(declaration_patch(&after, json_text("{%s}", refusals[i].json), &fault), &fault,
                       &refusals[i]);
    ck_assert_ptr_null(difference_of(&before, &after));

    AUTO(declaration_release) struct declaration open = declared(PUBLIC);
    ck_assert(!declaration_patch(&open, json_text("{'budget': {'epsilon': 1}}"), &fault));
}
END_TEST

TEST_SUITE("declaration", the_canonical_text_is_fixed_and_reads_back, a_difference_is_named,
           bad_declarations_are_refused, a_patch_changes_only_what_it_names, a_refused_patch_changes_nothing)
