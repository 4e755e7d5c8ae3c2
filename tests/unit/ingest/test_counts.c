/* Counts, weights, the points of ballots, and money. */
#include "tests/unit/ingest/cases.h"

#include "base/memory.h"
#include "items/money.h"

#include <string.h>

#define ELECTION(meta, votes)                                                                                \
    "META\nkey;value\n" meta "PROJECTS\nproject_id;cost\n1;5\n2;5\n3;5\nVOTES\n" votes

START_TEST(every_kind_takes_counts_and_weights)
{
    struct read_options points = DATASET(.kind = KIND_POINTS, .max_weight = 5);
    CHECK_READINGS(points,
                   {"count=n", "lat,lon,n\n1.5,2,\"1,200\"\n3,4,0\n5,6,7.0\n", "1200 x 1.5 2\n7 x 5 6\n",
                    "as many people"},
                   {"weight=w&count=n", "lat,lon,w,n\n1,2,9.5,3\n", "3 x (9.5) 1 2\n", NULL},
                   {"count=3&lat=1&lon=2", "1,2,3\n", "3 x 1 2\n", NULL},
                   {"ignore=count", "lat,lon,count\n1,2,3\n", "1 2\n", "\"warnings\":[]"});
    CHECK_REFUSALS(points, {"count=n", "lat,lon,n\n1,2,2.5\n", 2, "n", "whole number"},
                   {"count=n", "lat,lon,n\n1,2,5e9\n", 2, "n", "up to"},
                   {"count=n", "lat,lon,n\n1,2,\n", 2, "n", "nothing"},
                   {"weight=n", "lat,lon,n\n1,2,-1\n", 2, "n", "negative"},
                   {"count=n&weight=n", "lat,lon,n\n1,2,1\n", 1, "n", "both"});
    CHECK_REFUSALS(DATASET(.kind = KIND_POINTS), {"weight=w", "", 0, "", "max_weight"});
    CHECK_REFUSALS(DATASET(.kind = KIND_POINTS, .columns = {[COLUMN_COUNT] = "people"}),
                   {"", "1,2\n", 1, "people", "declaration"},
                   {"", "{\"lat\":1,\"lon\":2}", 1, "people", "declaration"});
    CHECK_READINGS(DATASET(.kind = KIND_BASKETS), {"count=1", "3,a,b\n2,a\n", "3 x a+b\n2 x a\n", NULL},
                   {"count=n", "n,a,b\n3,1,0\n", "3 x a\n", NULL},
                   {"count=n", "{\"n\":3,\"items\":[\"a\"]}", "3 x a\n", NULL});
    CHECK_READINGS(DATASET(.kind = KIND_EDGES), {"count=calls", "u,v,calls\n1,2,3\n", "3 x 1+2\n", NULL});
    CHECK_REFUSALS(DATASET(.kind = KIND_RATINGS, .max_value = 9),
                   {"count=n", "value,shop,zone,n\n5,s,y,70\n6,s,z,80\n", 1, "", "?item=shop"});
    CHECK_READINGS(DATASET(.kind = KIND_TABLES),
                   {"count=n", "{\"n\":2,\"items\":[1],\"values\":[0,1]}", "2 x 1 = 0 1\n", NULL});
    CHECK_READINGS(
        DATASET(.kind = KIND_RATINGS, .max_value = 1,
                .columns = {[COLUMN_AGENT] = "zone", [COLUMN_COUNT] = "demand"}),
        {"values=distance&scale=10", "distance,name,zone,demand\n5,s,z,70\n", "z: 70 x s = 0.5\n", NULL});
}
END_TEST

START_TEST(an_undeclared_count_is_asked_about)
{
    CHECK_ASKED(DATASET(.kind = KIND_POINTS, .max_weight = 5),
                {"", "lat,lon,POP2020\n1,2,1\n3,4,9\n", "count=POP2020", "1 x 1 2\n9 x 3 4\n"},
                {"unit=row", "lat,lon,weight\n1,2,0.5\n", "weight=weight", "(0.5) 1 2\n"});
    CHECK_ASKED(DATASET(.kind = KIND_BASKETS), {"", "a,b,count\n1,0,4\n", "count=count", "4 x a\n"});
    CHECK_ASKED(DATASET(.kind = KIND_RATINGS, .max_value = 1),
                {"values=distance&scale=10", "zone,population,a,b\nz,4,5,0\n", "count=population",
                 "4 x a+b = 0.5 1\n"});
}
END_TEST

START_TEST(ballots_keep_their_points_and_ranks)
{
    struct read_options ratings = DATASET(.kind = KIND_RATINGS, .max_value = 3);
    CHECK_READINGS(
        ratings,
        {"", ELECTION("vote_type;cumulative\n", "voter_id;vote;points\n7;3,1;1,2\n8;;\n"),
         "7: 1+3 = 2 1\n8: \n", NULL},
        {"", ELECTION("vote_type;ordinal\n", "voter_id;vote\n7;3,1\n"), "7: 1+3 = 2 3\n", NULL},
        {"", ELECTION("vote_type;ordinal\nmax_length;2\n", "voter_id;vote\n7;3,1\n"), "7: 1+3 = 1 2\n", NULL},
        {"", ELECTION("", "voter_id;age;vote\n7;30;3,1\n"), "7: 1+3 = 1 1\n",
         "{\"name\":\"age\",\"role\":\"ignored\"}"});
    CHECK_REFUSALS(ratings,
                   {"", ELECTION("", "voter_id;vote;points\n7;3,1;1\n"), 10, "points", "as many points"},
                   {"", ELECTION("", "voter_id;vote;points\n7;3;-1\n"), 10, "points", "negative"},
                   {"", ELECTION("max_points;7\n", "voter_id;vote;points\n"), 10, "", "7 points"});
    CHECK_ASKED(DATASET(.kind = KIND_BASKETS),
                {"", ELECTION("vote_type;ordinal\n", "voter_id;vote\n7;3,1\n"), "accept=ranks", "7: 1+3\n"},
                {"", ELECTION("", "voter_id;vote;points\n7;3,1;2,1\n"), "accept=ranks", "7: 1+3\n"});
}
END_TEST

START_TEST(an_election_keeps_its_budgets)
{
    struct ground_set *read =
        set_from(ELECTION("budget;1000,50\ncategories;Parks, Sport\nbudget_per_category;600,400\n", ""));
    AUTO(buffer_release) struct buffer bytes = {0};
    struct fault fault;
    ck_assert(ground_set_pack(read, &bytes));
    ground_set_free(read);
    struct ground_set *set = ground_set_unpack((struct span){bytes.bytes, bytes.length}, &fault);
    ck_assert_uint_eq(ground_set_budgets(set)->count, 3);
    ck_assert_int_eq(budgets_find(ground_set_budgets(set), "", "")->millionths, 1000500000);
    ck_assert_int_eq(budgets_find(ground_set_budgets(set), "category", "Sport")->millionths, 400 * MONEY_ONE);
    ground_set_free(set);
    for (size_t length = 0; length < bytes.length; length++)
        ck_assert_ptr_null(ground_set_unpack((struct span){bytes.bytes, length}, &fault));
    CHECK_READINGS(GROUND_SET, {"accept=partial", ELECTION("categories;a,b\nbudget_per_category;600\n", ""),
                                "id,cost\n1,5\n2,5\n3,5\n", NULL});
}
END_TEST

START_TEST(money_is_read_as_people_write_it)
{
    static const struct {
        const char *first, *second;
        int64_t millionths; /* of the first */
        const char *refusal;
    } CASES[] = {
        {"1 200,50", "3", 1200500000, NULL},
        {"\u20ac1,200", "\u20ac5", 1200000000, NULL},
        {"1.200 \u20ac", "5", 1200000000, NULL},
        {"1,200", "2.50", 1200000000, NULL},
        {"1,200", "2,50", 1200000, NULL},
        {"1.200", "1.000.000", 1200000000, NULL},
        {"CHF 1'200.-", "1", 1200000000, NULL},
        {"12 z\u0142", "1", 12000000, NULL},
        {"0.1000001", "1", 100001, NULL},
        {"1e3", "1", 1000000000, NULL},
        {".5", "1", 500000, NULL},
        {"9007199254740.993", "1", 9007199254740993000, NULL},
        {"1,200", "850", 0, "thousands or decimals"},
        {"$3.499", "1", 0, "thousands or decimals"},
        {"-5", "1", 0, "negative"},
        {"$-5", "1", 0, "negative"},
        {"(5)", "1", 0, "not an amount"},
        {"5k", "1", 0, "not an amount"},
        {"", "1", 0, "\"a\" has no"},
        {"$5", "\u20ac5", 0, "another currency"},
        {"1e13", "1", 0, "too large"},
    };
    for (size_t at = 0; at < COUNT_OF(CASES); at++) {
        AUTO(buffer_release) struct buffer file = {0};
        ck_assert(buffer_print(&file, "[{\"id\":\"a\",\"cost\":\"%s\"},{\"id\":\"b\",\"cost\":\"%s\"},\"c\"]",
                               CASES[at].first, CASES[at].second));
        struct ground_set *set = set_from(file.bytes);
        int64_t amounts[3];
        struct fault fault = {0};
        bool read = ground_set_amounts(set, 0, (const bool[]){false, false, true}, amounts, &fault);
        ground_set_free(set);
        ck_assert_msg(CASES[at].refusal ? !read && strstr(fault.detail, CASES[at].refusal)
                                        : read && amounts[0] == CASES[at].millionths,
                      "%s: %s", CASES[at].first, fault.detail);
    }
}
END_TEST

TEST_SUITE("counts", every_kind_takes_counts_and_weights, an_undeclared_count_is_asked_about,
           ballots_keep_their_points_and_ranks, an_election_keeps_its_budgets,
           money_is_read_as_people_write_it)
