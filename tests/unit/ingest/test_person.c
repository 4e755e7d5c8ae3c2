/* What one person is, and ids that would split one person or join several. */
#include "tests/unit/ingest/cases.h"

#include "proto/limits.h"

#include "base/memory.h"

#include <string.h>

#define POINTS DATASET(.kind = KIND_POINTS)
#define BASKETS DATASET(.kind = KIND_BASKETS)
#define RATINGS DATASET(.kind = KIND_RATINGS, .max_value = 5)

/* The first choices that a file is offered, each with its meaning. */
static void check_choices(struct read_options options, const char *file, const char *expected)
{
    AUTO(transcript_release) struct transcript got = transcribe(options, "", span_of(file), 4096);
    AUTO(buffer_release) struct buffer text = {0};
    size_t at = 0;
    json_t *choice = NULL;
    json_array_foreach (json_object_get(got.report, "choices"), at, choice) {
        void *first = json_object_iter(json_object_get(choice, "parameters"));
        ck_assert(buffer_print(&text, "%s=%s; ", json_object_iter_key(first),
                               json_string_value(json_object_iter_value(first))));
    }
    ck_assert(!got.read && buffer_print(&text, "."));
    ck_assert_str_eq(text.bytes, expected);
}

START_TEST(a_column_with_no_role_is_asked_about_whatever_its_name)
{
    CHECK_ASKED(
        POINTS, {"", "medallion,lat,lon\n7,1,2\n7,3,4\n", "agent=medallion", "7: 1 2\n7: 3 4\n"},
        {"", "lat,lon,B01003\n1,2,\"9,000\"\n3,4,1.0\n", "agent=B01003", "9,000: 1 2\n1.0: 3 4\n"},
        {"", "lat,lon,B01003\n1,2,900\n", "count=B01003", "900 x 1 2\n"},
        {"", "lat,lon,\n1,2,\n3,4,x\n", "unit=row", "1 2\n3 4\n"},
        {"", "{\"lat\":1,\"lon\":2}\n{\"lat\":1,\"lon\":2,\"who\":{\"id\":1}}", "unit=row", "1 2\n1 2\n"});
    CHECK_ASKED(RATINGS, {"", "7,tea,4\n7,jam,2\n", "agent=1", "7: tea = 4\n7: jam = 2\n"});
    CHECK_ASKED(DATASET(.kind = KIND_EDGES), {"", "0 1\n1 0\n", "agent=1&from=1&to=2", "0: 0+1\n1: 1+0\n"});
    check_choices(
        BASKETS,
        "Invoice,product,Day,Units,Customer\n1,tea,2024-05-01,3,a\n1,jam,2024-05-01,3,a\n2,tea,2024-05-02,1,"
        "a\n",
        "agent=Customer; agent=Invoice; agent=Day; agent=Units; unit=row; count=Units; count=Invoice; .");
    check_choices(POINTS, "GEOID,lat,lon,POP\n36061000100,1,2,90\n36061000200,1,2,12\n",
                  "count=POP; unit=row; agent=GEOID; agent=POP; .");
}
END_TEST

START_TEST(nothing_is_asked_once_it_has_been_said)
{
    static const char RIDES[] = "rider,lat,lon,base\nann,1,2,x\n";
    struct read_options later = POINTS;
    json_auto_t *plan = json_pack("{ss}", "agent", "Rider");
    later.earlier = plan;
    later.has_named = true;
    const struct read_options said[] = {DATASET(.kind = KIND_POINTS, .columns = {[COLUMN_AGENT] = "rider"}),
                                        later, DATASET(.kind = KIND_POINTS, .unit_is_row = true)};
    for (size_t at = 0; at < COUNT_OF(said); at++) {
        AUTO(transcript_release) struct transcript got = transcribe(said[at], "", span_of(RIDES), 9);
        ck_assert_str_eq(got.rows.bytes, at < 2 ? "ann: 1 2\n" : "1 2\n");
    }
    AUTO(transcript_release)
    struct transcript blank = transcribe(POINTS, "", span_of("lat,lon,note\n1,2,\n"), 9);
    ck_assert(blank.read);
    check_choices(later, "card,lat,lon\n7,1,2\n", "agent=card; .");
    CHECK_REFUSALS(later, {"unit=row", "lat,lon\n1,2\n", 0, "", "needs one too"});
    CHECK_REFUSALS(said[0], {"unit=row", "lat,lon\n1,2\n", 1, "rider", "declaration"});
    CHECK_ASKED(said[2], {"", "agent,lat,lon\nann,1,2\n", "ignore=agent", "1 2\n"});

    struct read_options unnamed = POINTS;
    unnamed.has_unnamed = true;
    check_choices(unnamed, RIDES, "unit=row; .");
    CHECK_REFUSALS(unnamed, {"agent=rider", RIDES, 1, "rider", "earlier uploads have none"},
                   {"count=n", "lat,lon,n\n1,2,3\n", 1, "n", "has counts"});
}
END_TEST

START_TEST(the_evidence_is_of_a_bounded_start)
{
    AUTO(buffer_release) struct buffer file = {0};
    bool written = buffer_print(&file, "card,lat,lon\n");
    for (unsigned row = 0; written && row < 150000; row++)
        written = buffer_print(&file, "c%u,1,2\n", row % 1793);
    AUTO(transcript_release) struct transcript got = transcribe(POINTS, "", span_of(file.bytes), 65536);
    ck_assert(written && strstr(got.fault.detail, "1,793 different values in the first 100,000 rows"));
    ck_assert_str_eq(got.rows.bytes, "");
}
END_TEST

START_TEST(every_row_needs_a_real_id)
{
    CHECK_REFUSALS(POINTS, {"", "agent,lat,lon\nann,1,2\n ,1,2\n", 3, "agent", "missing"},
                   {"", "agent,lat,lon\n#REF!,1,2\n", 2, "agent", "#REF!"},
                   {"", "agent,agent,lat,lon\n1,2,3,4\n", 1, "agent", "Several columns"},
                   {"", "{\"agent\":1,\"lat\":1,\"lon\":2}\n{\"lat\":1,\"lon\":2}", 2, "agent", "every row"},
                   {"", "{\"lat\":1,\"lon\":2}\n{\"agent\":1,\"lat\":1,\"lon\":2}", 2, "agent", "every row"},
                   {"", "{\"agent\":null,\"lat\":1,\"lon\":2}", 1, "agent", "missing"});
    CHECK_ASKED(POINTS, {"", "agent,lat,lon\nNA,1,2\n", "accept=shared_ids", "NA: 1 2\n"},
                {"", "agent,lat,lon\n1.23457E+11,1,2\n7,3,4\n", "on_error=skip", "7: 3 4\n"});
}
END_TEST

static bool is_refused(const char *id, int times, const char *others)
{
    AUTO(buffer_release) struct buffer file = {0};
    bool written = buffer_print(&file, "agent,item\n");
    for (int row = 0; written && row < times + 12; row++)
        written = row < times
                      ? buffer_print(&file, "%s,tea\n", id)
                      : buffer_print(&file, "%s%c,rye\n", others, (*others == 'x' ? 'a' : '1') + row % 6);
    AUTO(transcript_release) struct transcript got = transcribe(BASKETS, "", span_of(file.bytes), 4096);
    AUTO(transcript_release)
    struct transcript skipped =
        transcribe(BASKETS, clause("skip_agents=%s", id).text, span_of(file.bytes), 4096);
    ck_assert(written && skipped.read && !strstr(skipped.rows.bytes, "tea"));
    return !got.read && strstr(got.fault.detail, "placeholder");
}

START_TEST(a_placeholder_shows_by_its_shape_and_its_rows)
{
    static const char *const PLACEHOLDERS[] = {"guest", "Barverkauf", "0", "-1", "99999", "C0000"};
    for (size_t at = 0; at < COUNT_OF(PLACEHOLDERS); at++)
        ck_assert(is_refused(PLACEHOLDERS[at], 30, "10") && is_refused(PLACEHOLDERS[at], 30, "x") &&
                  !is_refused(PLACEHOLDERS[at], 2, "10"));
    ck_assert(is_refused("walk-in", 4, "10") && !is_refused("ann", 4, "x") &&
              !is_refused("1017", 300, "10") && !is_refused("p0", 300, "p"));
}
END_TEST

START_TEST(two_spellings_are_asked_about)
{
    static const char *const TWINS[][2] = {
        {"300", "300.0"},           {"00017", "17"},
        {"4410.10", "4410.1"},      {"Soup", "soup"},
        {"CAF\u00c9", "Caf\u00e9"}, {"Soup", "Soup."},
        {"red  wine", "red wine"},  {"Tea", "\uff34ea"},
        {"1001", "1\u202f001"},     {"1001", "1\u2019001"},
        {"+4917", "4917"},          {"'017", "017"},
        {"AB 12", "AB12"},          {"O'Neil", "O\u2019Neil"},
        {"a-b", "a\u2013b"},        {"ab", "a\u200bb"},
        {"1e+05", "100000"},        {"-7", "-7.0"},
        {"300", "\uff1300.0"},      {"01234567890123456789", "1234567890123456789"}};
    for (size_t at = 0; at < 2 * COUNT_OF(TWINS); at++) {
        const char *one = TWINS[at / 2][at % 2];
        const char *other = TWINS[at / 2][1 - at % 2];
        CHECK_ASKED(BASKETS,
                    {"", clause("agent,item\n%s,a\n%s,a\n", one, other).text, "accept=spellings",
                     clause("%s: a\n%s: a\n", one, other).text},
                    {"", clause("agent,item\np,%s\nq,%s\n", one, other).text, "accept=spellings",
                     clause("p: %s\nq: %s\n", one, other).text});
    }
    CHECK_READINGS(BASKETS, {"", "agent,item\n10,C\n100,C++\n1,1.01\n0.1,1.1\n",
                             "10: C\n100: C++\n1: 1.01\n0.1: 1.1\n", NULL});
    CHECK_REFUSALS(POINTS, {"", "agent;lat;lon\n300;1;2\n300,0;1;2\n", 3, "agent", "two people"},
                   {"", "agent;lat;lon\n1001;1;2\n1,001.00;1;2\n", 3, "agent", "two people"});
    CHECK_READINGS(POINTS, {"", "agent,lat,lon\n12e4,1,2\n120000,1,2\n", "12e4: 1 2\n120000: 1 2\n", NULL});
    struct read_options matched = BASKETS;
    struct ground_set *set = set_from("id\nSoup\n7\n007\n");
    matched.items = set;
    CHECK_READINGS(matched, {"", "7\n007\n", "7\n007\n", NULL});
    CHECK_REFUSALS(matched, {"", "agent,item\np,soup\n", 2, "item", "\"Soup\", in the ground set,"});
    ground_set_free(set);
}
END_TEST

START_TEST(what_stands_in_front_is_not_dropped)
{
    CHECK_REFUSALS(RATINGS, {"", "A,B\n30: 5,4\n8: 1,2\n", 1, "", "\"30: 5\""});
    CHECK_REFUSALS(BASKETS, {"", "30 x tea,jam\n8 x jam\n", 1, "", "a count"});
    CHECK_ASKED(BASKETS,
                {"", "Driver,Wedge\n1,0\n1,1\n0,1\n", "accept=item_columns", "Driver\nWedge+Driver\nWedge\n"},
                {"", "Mon,Tue,Wed\n2,0,1\n3,0,0\n2,1,0\n", "count=Mon", "2 x Wed\n3 x \n2 x Tue\n"},
                {"", "a,1,2\nb,2\na,2,3\nc,1\nd,2,1\ne,3\nf,1,2,3\ng,2\nh,1\ni,3,1\n", "layout=list&agent=1",
                 "a: 1+2\nb: 2\na: 2+3\nc: 1\nd: 1+2\ne: 3\nf: 1+2+3\ng: 2\nh: 1\ni: 1+3\n"});
    CHECK_ASKED(RATINGS,
                {"", "A,B\n1,5\n2,4\n3,1\n", "accept=item_columns", "A+B = 1 5\nA+B = 2 4\nA+B = 3 1\n"});
}
END_TEST

START_TEST(no_row_vanishes_where_their_number_is_public)
{
    struct read_options counted = BASKETS;
    counted.counts_every_row = true;
    CHECK_READINGS(counted, {"", "\na,b\n\nb\n\n", "\na+b\n\nb\n\n", NULL},
                   {"", "a,b\n1,0\n,\n1,1\n", "a\n\na+b\n", NULL},
                   {"", "agent,item\np,\nq,a\n", "p: \nq: a\n", NULL});
    CHECK_REFUSALS(counted, {"on_error=skip", "a\n", 0, "", "is public"},
                   {"", "agent,item\np,a\n\n", 3, "agent", "missing"});
}
END_TEST

START_TEST(accents_fillers_and_empty_columns_are_asked_about)
{
    CHECK_ASKED(DATASET(.kind = KIND_BASKETS),
                {"", "agent,item\n1,Caf\u00e9\n2,Cafe\n", "accept=spellings", "1: Caf\u00e9\n2: Cafe\n"},
                {"", "agent,item\n1,\n2,\n", "accept=no_items", "1: \n2: \n"},
                {"", "{\"agent\":1,\"item\":null}", "accept=no_items", "1: \n"});
    CHECK_ASKED(DATASET(.kind = KIND_BASKETS), {"",
                                                "agent,item,a,b,c,d,e,f,g,h,i\n1,tea,yes,yes,yes,yes,yes,yes,"
                                                "yes,yes,no\n2,jam,yes,yes,yes,yes,yes,yes,yes,yes,yes\n",
                                                "chosen=i", "1: \n2: jam\n"});
    /* A voiced kana is another letter. */
    CHECK_READINGS(DATASET(.kind = KIND_BASKETS),
                   {"", "agent,item\n1,\u30ab\n2,\u30ac\n", "1: \u30ab\n2: \u30ac\n", NULL},
                   {"", "{\"items\":[]}", "\n", NULL});
    CHECK_ASKED(
        DATASET(.kind = KIND_POINTS),
        {"", "lat,lon\n-1,-1\n1.5,1\n2.5,1\n3.5,1\n", "on_error=skip", "1.5 1\n2.5 1\n3.5 1\n"},
        {"",
         "{\"lat\":9,\"lon\":9}\n{\"lat\":1.5,\"lon\":1}\n{\"lat\":2.5,\"lon\":1}\n{\"lat\":3.5,\"lon\":1}\n",
         "accept=zero_place", "9 9\n1.5 1\n2.5 1\n3.5 1\n"},
        {"", "lat,lon\n1,1\n0,0\n", "accept=zero_place", "1 1\n0 0\n"});
    CHECK_READINGS(DATASET(.kind = KIND_POINTS), {"", "lat,lon\n1,1\n2,2\n", "1 1\n2 2\n", NULL},
                   {"", "lat,lon\n0.5,0.5\n1,1\n1.5,1.5\n2,2\n", "0.5 0.5\n1 1\n1.5 1.5\n2 2\n", NULL});
}
END_TEST

/* Rows with ids from 1 to `count` in this form, and then the `last` ones. Gives the refusal, or nothing. */
static struct clause refusal_after(const char *before, int width, int count, const char *last, int times)
{
    AUTO(buffer_release) struct buffer file = {0};
    bool done = buffer_print(&file, "agent,lat,lon\n");
    for (int id = 1; done && id <= count + times; id++)
        done = id > count ? buffer_print(&file, "%s,1,2\n", last)
                          : buffer_print(&file, "%s%0*d,1,2\n", before, width, id);
    ck_assert(done);
    AUTO(transcript_release) struct transcript got = transcribe(POINTS, "", span_of(file.bytes), 1 << 16);
    return clause("%s", got.read ? "" : got.fault.detail);
}

START_TEST(two_spellings_are_noticed_however_late_both_come)
{
    ck_assert_ptr_nonnull(
        strstr(refusal_after("R", 1, LIMIT_ITEMS + 5000, "r150000", 1).text, "\"R150000\" and \"r150000\""));
    ck_assert_ptr_nonnull(strstr(refusal_after("R", 1, 30000, "r9876", 1).text, "\"R9876\" and \"r9876\""));
    ck_assert_ptr_nonnull(strstr(refusal_after("", 6, 30000, "29876", 1).text, "\"029876\" and \"29876\""));
    ck_assert_ptr_nonnull(
        strstr(refusal_after("", 1, 30000, "29876.0", 1).text, "\"29876\" and \"29876.0\""));
    ck_assert_str_eq(refusal_after("Aa", 1, LIMIT_ITEMS + 5000, "Aa204876", 1).text, "");

    /* Long ids fill a part's table too, so that it is parted again. */
    char start[1000] = {0};
    memset(start, 'a', sizeof start - 1);
    AUTO(buffer_release) struct buffer twin = {0};
    ck_assert(buffer_print(&twin, "A%s49876", start + 1));
    ck_assert_ptr_nonnull(strstr(refusal_after(start, 1, 50000, twin.bytes, 1).text, "two people"));
}
END_TEST

/* Most files are spared the comparison on the strength of this. */
START_TEST(ids_whose_mix_allows_no_twins_have_none)
{
    static const char SIGNS[] = "019eE.,'+- ";
    enum {
        SIGN_COUNT = sizeof SIGNS - 1,
        ID_COUNT = SIGN_COUNT * (1 + SIGN_COUNT * (1 + SIGN_COUNT * (1 + SIGN_COUNT)))
    };
    static char ids[ID_COUNT][5];
    static uint32_t fold_of[ID_COUNT];
    AUTO(names_release) struct names folds = {0};
    AUTO(buffer_release) struct buffer scratch = {0};
    size_t twins = 0;
    size_t missed = 0;
    for (size_t one = 0; one < ID_COUNT; one++) {
        for (size_t rest = one + 1, at = 0; rest; rest = (rest - 1) / SIGN_COUNT)
            ids[one][at++] = SIGNS[(rest - 1) % SIGN_COUNT];
        struct span folded;
        ck_assert(id_fold(span_of(ids[one]), &scratch, &folded));
        fold_of[one] = names_add(&folds, folded);
        for (size_t other = 0; other < one; other++)
            if (fold_of[other] == fold_of[one]) {
                struct id_mix mix = {0};
                id_mix_add(&mix, span_of(ids[other]));
                id_mix_add(&mix, span_of(ids[one]));
                twins++;
                missed += !mix.allows_twins;
            }
    }
    ck_assert_uint_gt(twins, ID_COUNT);
    ck_assert_uint_eq(missed, 0);
}
END_TEST

START_TEST(a_late_placeholder_shows_by_being_unlike_the_other_ids)
{
    static const char *const PLACEHOLDERS[] = {"guest",      "CASH01",   "1234567890",
                                               "1900-01-00", "88888888", "r99999"};
    for (size_t at = 0; at < COUNT_OF(PLACEHOLDERS); at++)
        ck_assert_ptr_nonnull(strstr(refusal_after("r", 1, 30000, PLACEHOLDERS[at], 50).text, "placeholder"));
    ck_assert_str_eq(refusal_after("r", 1, 30000, "r1234", 50).text, "");
    ck_assert_str_eq(refusal_after("r", 2, 30000, "r1", 50).text, "");
}
END_TEST

START_TEST(a_failed_formula_is_no_id_in_any_language)
{
    static const char *const ERRORS[] = {"#\u0417\u041d\u0410\u0427!", "#\u00a1VALOR!", "#\u041d/\u0414",
                                         "Err:502", "#####"};
    for (size_t at = 0; at < COUNT_OF(ERRORS); at++)
        CHECK_REFUSALS(BASKETS,
                       {"", clause("agent,item\np,tea\nq,%s\n", ERRORS[at]).text, 3, "item", "formula"});
    CHECK_READINGS(BASKETS,
                   {"", "agent,item\np,#1/2\nq,#Go!\nr,#FF00\n", "p: #1/2\nq: #Go!\nr: #FF00\n", NULL});
}
END_TEST

START_TEST(a_column_that_may_say_who_is_not_taken_for_items)
{
    struct read_options matched = RATINGS;
    struct ground_set *set = set_from("id\nA\nB\n");
    matched.items = set;
    CHECK_ASKED(matched,
                {"layout=wide", "A,Haus,B\n1,4,2\n3,4,5\n", "agent=Haus", "4: A+B = 1 2\n4: A+B = 3 5\n"});
    ground_set_free(set);
    CHECK_ASKED(RATINGS, {"layout=wide&values=distance&scale=10", "Zelle,A\n7,2\n4,6\n", "agent=Zelle",
                          "7: A = 4\n4: A = 2\n"});
    CHECK_ASKED(BASKETS,
                {"", "[[1,7],[1,8],[2,7],[2,9],[3,7],[3,8],[4,7],[4,9],[5,7],[5,8]]", "layout=long",
                 "1: 7\n1: 8\n2: 7\n2: 9\n3: 7\n3: 8\n4: 7\n4: 9\n5: 7\n5: 8\n"},
                {"", "0,1,2\n1,2\n1,3,4\n2,1\n3,2,4\n4,1\n5,1,3\n6,2\n7,3\n8,1,2,3\n9,1\n",
                 "layout=list&agent=1",
                 "0: 1+2\n1: 2\n1: 3+4\n2: 1\n3: 2+4\n4: 1\n5: 1+3\n6: 2\n7: 3\n8: 1+2+3\n9: 1\n"});
}
END_TEST

START_TEST(joined_files_keep_their_columns)
{
    CHECK_READINGS(BASKETS, {"", "agent,item\np,tea\nAgent,ITEM\nq,jam\n", "p: tea\nq: jam\n", NULL},
                   {"", "agent,item\n1,1 001\n2,1 002\n", "1: 1 001\n2: 1 002\n", NULL});
    CHECK_REFUSALS(BASKETS, {"", "agent,item\np,tea\nitem,agent\njam,q\n", 3, "", "another order"});
    CHECK_REFUSALS(POINTS, {"on_error=skip", "lat,lon\n1,2\nlon,lat\n2,1\n", 3, "", "another order"});
}
END_TEST

START_TEST(a_ground_set_loses_no_id_and_publishes_no_tally_in_silence)
{
    CHECK_ASKED(
        GROUND_SET,
        {"", "Kennung,lat,lon\n2,1.5,2.5\n1,3.5,4.5\n", "id=Kennung", "id,lat,lon\n2,1.5,2.5\n1,3.5,4.5\n"},
        {"", "cost,nummer\n5,2\n5,1\n", "id=nummer", "id,cost\n2,5\n1,5\n"},
        {"", "id,votes\na,-\nb,30\n", "ignore=votes", "id\na\nb\n"});
    CHECK_READINGS(GROUND_SET, {"id=code", "stop_id,code,location_type\n1,a,0.0\n2,b,2.0\n",
                                "id,stop_id,location_type\na,1,0.0\n", "Entrances"});
}
END_TEST

TEST_SUITE("person", a_column_with_no_role_is_asked_about_whatever_its_name,
           nothing_is_asked_once_it_has_been_said, the_evidence_is_of_a_bounded_start,
           every_row_needs_a_real_id, a_placeholder_shows_by_its_shape_and_its_rows,
           two_spellings_are_asked_about, what_stands_in_front_is_not_dropped,
           no_row_vanishes_where_their_number_is_public, accents_fillers_and_empty_columns_are_asked_about,
           two_spellings_are_noticed_however_late_both_come, ids_whose_mix_allows_no_twins_have_none,
           a_late_placeholder_shows_by_being_unlike_the_other_ids, a_failed_formula_is_no_id_in_any_language,
           a_column_that_may_say_who_is_not_taken_for_items, joined_files_keep_their_columns,
           a_ground_set_loses_no_id_and_publishes_no_tally_in_silence)
