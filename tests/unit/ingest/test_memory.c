/* Fails each allocation in turn. The reader must say that memory ran out, or else give its usual result. */
#include "tests/unit/allocations.h"
#include "tests/unit/ingest/cases.h"

static void fail_in_turn(struct read_options options, const char *query, const char *file)
{
    AUTO(transcript_release) struct transcript usual = transcribe(options, query, span_of(file), 7);
    ck_assert_msg(usual.read, "%s", usual.fault.detail);
    size_t turn = 1;
    for (bool reached = true; reached; turn++) {
        allocations_fail(turn, turn);
        AUTO(transcript_release) struct transcript got = transcribe(options, query, span_of(file), 7);
        reached = allocations_restore() >= turn;
        ck_assert_msg(got.read ? transcripts_equal(&got, &usual) : got.fault.code == ERROR_OUT_OF_MEMORY,
                      "allocation %zu of %s: %s", turn, file, got.read ? got.rows.bytes : got.fault.detail);
    }
    ck_assert_uint_gt(turn, 10);
}

START_TEST(no_failed_allocation_changes_a_result)
{
    static const char ELECTION[] = "META\nkey;value\nbudget;9\ncategories;a\nbudget_per_category;"
                                   "5\nPROJECTS\nproject_id;name\n10;a\n9;b\nVOTES\nvoter_id;vote\n1;9,10\n";
    fail_in_turn(DATASET(.kind = KIND_POINTS), "on_error=skip&agent=user",
                 "# note\nTitle\nuser,lat,lon\n7,1,2\n7,\"3\",4\n8,91,0\n");
    fail_in_turn(DATASET(.kind = KIND_POINTS), "", "# lon lat\n1 2\n");
    fail_in_turn(DATASET(.kind = KIND_BASKETS), "on_error=skip&unit=row",
                 "{\"items\":[\"cafe\u0301\",7]}\n{\"items\":[\"b\"],\"n\":1}\n");
    fail_in_turn(DATASET(.kind = KIND_BASKETS), "", ELECTION);
    fail_in_turn(DATASET(.kind = KIND_RATINGS, .max_value = 5), "", "agent,a,b\nann,1,2\n");
    fail_in_turn(DATASET(.kind = KIND_EDGES), "unit=row", "0 1\n1 0\n");
    fail_in_turn(DATASET(.kind = KIND_BASKETS), "count=count&totals=skip",
                 "Timestamp,Which?,count\n1/2/24,\"a, b\",2\n1/3/24,b,1\nTotal,,3\n");
    fail_in_turn(DATASET(.kind = KIND_BASKETS), "unit=row", "Respondent ID,Which?,\n,a,b\n1,a,\n2,,\n");
    fail_in_turn(DATASET(.kind = KIND_BASKETS), "accept=ranks", "# NUMBER ALTERNATIVES: 3\n2: 1,{2,3}\n");
    fail_in_turn(DATASET(.kind = KIND_POINTS), "rows=data",
                 "{\"a\":[[0]],\"data\":[{\"agent\":99999999999999999999,\"at\":{\"lat\":1,\"lon\":2}}]}");
    fail_in_turn(GROUND_SET, "",
                 "<kml><Placemark "
                 "id='a'><name>A</name><Point><coordinates>1,2</coordinates></Point></Placemark></kml>");
    fail_in_turn(GROUND_SET, "", ELECTION);
    fail_in_turn(GROUND_SET, "", "Stop ID;lat;lon;n;n\na;1,5;2;0,5;x\n");
    fail_in_turn(GROUND_SET, "",
                 "[{\"id\":1.5,\"lat\":1.5,\"lon\":2,\"v\":[0.5,\"x\"],\"o\":{\"k\":1}},\"b\"]");
}
END_TEST

/* A file of more than 1 KiB is read on a thread, which must hand its failure over and end. */
START_TEST(nor_does_one_on_the_readers_thread)
{
    static const char *const FILES[][2] = {
        {"lat,lon\n1,2", "\n3,4\n"},
        {"{\"data\":[{\"lat\":1,\"lon\":2},", "{\"lat\":3,\"lon\":4}]}"},
        {"<kml><Placemark>", "<Point><coordinates>1,2</coordinates></Point></Placemark></kml>"}};
    for (size_t at = 0; at < COUNT_OF(FILES); at++) {
        AUTO(buffer_release) struct buffer file = {0};
        ck_assert(buffer_print(&file, "%s%10000s%s", FILES[at][0], "", FILES[at][1]));
        fail_in_turn(DATASET(.kind = KIND_POINTS), "unit=row", file.bytes);
    }
}
END_TEST

TEST_SUITE("memory", no_failed_allocation_changes_a_result, nor_does_one_on_the_readers_thread)
