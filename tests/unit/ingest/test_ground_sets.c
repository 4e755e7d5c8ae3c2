/* Reading, storing and writing ground sets, and trying rows against them. */
#include "tests/unit/ingest/cases.h"

#include "base/memory.h"
#include "ingest/match.h"
#include "items/nearby.h"
#include "items/writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CLEAN "id,lat,lon,name,cost\n007,40.75,-73.9,Caf\u00e9,1234.5\n7,-1.5,2,,3\n"
#define PROJECTS                                                                                             \
    "META\nkey;value\nnum_votes;1\nPROJECTS\nproject_id;cost;votes;score;selected;Paper "                    \
    "votes;latitude;longitude\n"

static void free_set(struct ground_set **set)
{
    ground_set_free(*set);
}

static struct buffer packed(const char *file)
{
    AUTO(free_set) struct ground_set *set = set_from(file);
    struct buffer bytes = {0};
    ck_assert(ground_set_pack(set, &bytes));
    return bytes;
}

static void check_json(json_t *owned, const char *expected)
{
    AUTO_FREE char *text = json_dumps(owned, JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_decref(owned);
    ck_assert_str_eq(text, expected);
}

START_TEST(every_format_is_stored_as_the_same_bytes)
{
    static const char *const FILES[] = {
        "Sites\n\nID;GTFS Latitude;lng;name;cost;\n007;40,75;-73,9; Cafe\u0301 "
        ";1.234,5;\n=\"7\";-1,5;2;;3;\n",
        "name,stop_id,where,cost,empty\nCaf\u00e9,007,POINT (-73.9 40.75),1234.5,\n,7,POINT (2 -1.5),3,\n",
        "[{\"id\":\"007\",\"lat\":40.75,\"lon\":-73.9,\"name\":\"Caf\\u00e9\",\"cost\":1234.5},{\"cost\":3,"
        "\"lon\":2,\"lat\":-1.5,\"id\":7,\"name\":null}]",
        "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"id\":0,\"properties\":{\"id\":"
        "\"007\",\"name\":\"Caf\\u00e9\","
        "\"cost\":1234.5},\"geometry\":{\"type\":\"Point\",\"coordinates\":[-73.9,40.75]}},{\"type\":"
        "\"Feature\",\"id\":7,"
        "\"properties\":{\"cost\":3.0},\"geometry\":{\"type\":\"Point\",\"coordinates\":[2,-1.5]}}]}",
    };
    AUTO(buffer_release) struct buffer clean = packed(CLEAN);
    for (size_t at = 0; at < COUNT_OF(FILES); at++) {
        check_reading(GROUND_SET, "", span_of(FILES[at]), CLEAN, NULL);
        AUTO(buffer_release) struct buffer other = packed(FILES[at]);
        ck_assert_uint_eq(other.length, clean.length);
        ck_assert_mem_eq(other.bytes, clean.bytes, clean.length);
    }
}
END_TEST

START_TEST(the_id_and_the_place_are_found)
{
    CHECK_READINGS(
        GROUND_SET, {"", "Line ID,Stop ID,id\n1,a,x\n2,b,y\n", "id,Line ID,Stop ID\nx,1,a\ny,2,b\n", NULL},
        {"", "Line ID,valid,objectid\n1,p,a\n1,q,b\n", "id,Line ID,valid\na,1,p\nb,1,q\n",
         "\"id\":\"objectid\""},
        {"accept=row_numbers", "name,kind\na,x\nb,x\n", "id,name,kind\n1,a,x\n2,b,x\n", "numbered by row"},
        {"accept=row_numbers", "stop_id,n\na,1\na,2\n", "id,stop_id,n\n1,a,1\n2,a,2\n", "numbered by row"},
        {"id=name", "id,name,n,n\n1,a,x,y\n", "id,id_1,n,n_4\na,1,x,y\n", NULL},
        {"", "item,aisle\ntea,2\n", "id,aisle\ntea,2\n", NULL},
        {"", "Product name\nwhole milk\nred wine\n", "id\nwhole milk\nred wine\n", NULL},
        {"header=false", "whole milk\nred wine\n", "id\nwhole milk\nred wine\n", NULL},
        {"", "My sites\n\nid\na\nb\n", "id\na\nb\n", NULL},
        {"", "Exported,today\n\nid,n\na,b\n", "id,n\na,b\n", NULL},
        {"header=true&accept=row_numbers", "My sites\nkind,n\na,b\n", "id,kind,n\n1,a,b\n", NULL},
        {"header=false", "state\nAK\nID\nIL\n", "id\nstate\nAK\nID\nIL\n", NULL},
        {"", "item1\nitem2\n", "id\nitem1\nitem2\n", NULL}, {"", "0 4\n1 4\n", "id,2\n0,4\n1,4\n", NULL},
        {"", "item1,a\nitem2,b\n", "id,2\nitem1,a\nitem2,b\n", NULL},
        {"id=node1", "node1,node2,cost\nnode5,node6,3\n", "id,node2,cost\nnode5,node6,3\n", NULL},
        {"header=true", "book\npen\n", "id\npen\n", NULL},
        {"", "id\na;b\nc;d\n", "id\n\"a;b\"\n\"c;d\"\n", "\"warnings\":[]"},
        {"", "id\nid 1\nid 2\n", "id\nid 1\nid 2\n", NULL},
        {"header=true&accept=row_numbers", "word,0,1,2\ncat,0.1,0.2,0.3\n",
         "id,word,0,1,2\n1,cat,0.1,0.2,0.3\n", NULL},
        {"", "id;cost\na;1,2\n", "id,cost\na,1.2\n", "\"decimal\":\"comma\""},
        {"", "id,lines\na,\"1,2\"\n", "id,lines\na,\"1,2\"\n", NULL},
        {"", "id group\na x\n", "id,group\na,x\n", NULL},
        {"lat=1&lon=2", "40.5,-73.5\n", "id,lat,lon\n1,40.5,-73.5\n", NULL},
        {"", "a,40.5,-122.5\n", "id,lat,lon\na,40.5,-122.5\n", NULL},
        {"", "id,x,y\na,1,2\n", "id,x,y\na,1,2\n", NULL},
        {"coordinates=X coord,Y coord", "id,X coord,Y coord\na,1,2\n", "id,X coord,Y coord\na,1,2\n", NULL},
        {"accept=row_numbers", "state,name\nAK,Long Lake\nID,Lat Long\n",
         "id,state,name\n1,AK,Long Lake\n2,ID,Lat Long\n", NULL},
        {"accept=comment_rows", "id,name\n# 1,a\n# a note\n", "id,name\n# 1,a\n", NULL},
        {"unplaced=keep", "id,lat,lon\na,1,2\nb,,\n", "id,lat,lon\na,1,2\nb,,\n", "no latitude"},
        {"on_error=skip", "lat,lon,n\n91,0,a\n1,2,b\n", "id,lat,lon,n\n2,1,2,b\n", "\"skipped\":1"},
        {"", "[\"a\",7,2.5,{\"id\":\"b\",\"open\":true,\"tags\":[0.1,\"x\"]}]",
         "id,open,tags\na,,\n7,,\n2.5,,\nb,true,\"[0.1,\"\"x\"\"]\"\n", NULL},
        {"", "{\"name\":\"s\",\"items\":2,\"attributes\":[],\"elements\":[{\"id\":\"a\"},{\"id\":\"b\"}]}",
         "id\na\nb\n", NULL});
    CHECK_REFUSALS(
        GROUND_SET, {"", "id,n\na,1\nb,2\n a,3\n", 4, "id", "duplicate of that on line 2"},
        {"", "id,n\na,Long, Island\nb,c,d\n", 2, "", "needs quotes"}, {"", "id,n\n,1\n", 2, "id", "no id"},
        {"id=n", "id,n\na,1\nb,1\n", 3, "n", "?id="}, {"id=code", "id,n\na,1\n", 1, "code", "no such column"},
        {"", "id,lat,lon\na,1,2\nb,,\n", 3, "lat", "?unplaced=keep"},
        {"unplaced=keep", "id,lat,lon\nb,1,\n", 2, "lon", "nothing"},
        {"", "id,lat,lon\na,91,2\n", 2, "lat", "-90 to 90"}, {"", "id,lat,lnog\na,1,2\n", 1, "", "?lon="},
        {"", "Pump,X coordinate,Y coordinate\na,51.5,-0.1\n", 1, "", "?lat=X+coordinate"},
        {"coordinates=x", "id,x\na,one\n", 2, "x", "\"one\""}, {"", "id,lat,lon\n", 0, "", "no items"},
        {"", "[]", 0, "", "no items"},
        {"", "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[]}}", 1, "geometry",
         "centres"});
}
END_TEST

START_TEST(nothing_from_the_ballots_reaches_a_ground_set)
{
    static const char PUBLIC[] = "id,lat,lon,cost\n9,1,2,5\n10,,,7\n";
    CHECK_READINGS(
        GROUND_SET,
        {"", PROJECTS "10;7;1;1;1;1;;\n9;5;0;0;0;0;1;2\nVOTES\nvoter_id;vote\n1;10\n", PUBLIC, NULL},
        {"format=csv",
         "An election\n" PROJECTS "9;5;1;1;1;1;1;2\n10;7;0;0;0;0;;\nVOTES\nvoter_id;vote\n1;9\n", PUBLIC,
         NULL});
    CHECK_REFUSALS(
        GROUND_SET,
        {"on_error=skip", PROJECTS "9;5;1;1;1;1;1;2\nvoter_id;vote\n1;9\n", 7, "", "VOTES is missing"},
        {"id=votes", PROJECTS "9;5;1;1;1;1;1;2\n", 5, "votes", "cannot be both"});
}
END_TEST

START_TEST(inline_items_are_refused_with_a_pointer)
{
    static const char *const CASES[][2] = {{"[\"a\",{\"id\":\"a\"}]", "/ground_set/1/id"},
                                           {"[{\"id\":1,\"lat\":1,\"lon\":\"x\"}]", "/ground_set/0/lon"},
                                           {"[\"a\",{\"name\":\"b\"}]", "/ground_set/1/id"},
                                           {"[null]", "/ground_set/0"},
                                           {"[]", "/ground_set"}};
    for (size_t at = 0; at < COUNT_OF(CASES); at++) {
        json_auto_t *items = json_loads(CASES[at][0], 0, NULL);
        struct fault fault;
        ck_assert_ptr_null(read_inline_ground_set(items, "/ground_set", &fault));
        ck_assert_str_eq(fault.pointer, CASES[at][1]);
    }
}
END_TEST

#define STORED_ITEMS                                                                                         \
    "\2\0\0\0\1\0\0\0\1\0\0\0\1\0\0\0x\1\0\0\0y"                                                             \
    "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\0\x40\0\0\0\0\0\0\xf8\x7f\0\0\0\0\0\0\xf8\x7f"                         \
    "\4\0\0\0name\1\0\0\0\1\0\0\0\1\0\0\0Y"
#define STORED_BUDGET "\1\0\0\0\0\0\0\0\0\0\0\0\x40\x42\x0f\0\0\0\0\0"
#define LITERAL(text)                                                                                        \
    {                                                                                                        \
        text, sizeof(text) - 1                                                                               \
    }

START_TEST(every_stored_version_is_read)
{
    static const struct span VERSIONS[] = {
        LITERAL("HPGS\1\0\0\0" STORED_ITEMS), LITERAL("HPGS\2\0\0\0" STORED_ITEMS STORED_BUDGET),
        LITERAL("HPGS\3\0\0\0" STORED_ITEMS STORED_BUDGET "\6\0\0\0greedy")};
    for (size_t at = 0; at < COUNT_OF(VERSIONS); at++) {
        struct fault fault;
        AUTO(free_set) struct ground_set *set = ground_set_unpack(VERSIONS[at], &fault);
        const struct budget *total = budgets_find(ground_set_budgets(set), "", "");
        ck_assert_str_eq(ground_set_attribute(set, 0, 1).bytes, "Y");
        ck_assert(ground_set_place(set, 0)[1] == 2);
        ck_assert_int_eq(total ? total->millionths : 0, at ? 1000000 : 0);
        ck_assert_str_eq(ground_set_budgets(set)->rule, at == 2 ? "greedy" : "");
    }
}
END_TEST

START_TEST(the_stored_form_is_fixed_and_checked)
{
    static const char STORED[] = "HPGS\3\0\0\0" STORED_ITEMS "\0\0\0\0\0\0\0\0";
    AUTO(buffer_release)
    struct buffer bytes = packed("[{\"id\":\"x\",\"lat\":1,\"lon\":2},{\"id\":\"y\",\"name\":\"Y\"}]");
    ck_assert_uint_eq(bytes.length, sizeof STORED - 1);
    ck_assert_mem_eq(bytes.bytes, STORED, bytes.length);
    struct fault fault;
    AUTO(free_set) struct ground_set *set = ground_set_unpack((struct span){STORED, bytes.length}, &fault);
    ck_assert_uint_eq(ground_set_find(set, span_of("y")), 1);
    check_json(write_items_json((struct item_table){set, NULL, .count = 2}),
               "{\"label\":\"name\",\"attributes\":[\"name\"],\"elements\":[{\"id\":\"x\",\"lat\":1.0,"
               "\"lon\":2.0},{\"id\":\"y\",\"name\":\"Y\"}]}");
    check_json(write_items_geojson((struct item_table){set, (const uint32_t[]){0}, .count = 1}),
               "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"id\":\"x\","
               "\"geometry\":{\"type\":\"Point\","
               "\"coordinates\":[2.0,1.0]},\"properties\":{\"id\":\"x\"}}]}");
    for (size_t length = 0; length < bytes.length; length++)
        ck_assert_ptr_null(ground_set_unpack((struct span){STORED, length}, &fault));
}
END_TEST

START_TEST(written_csv_holds_no_formula)
{
    CHECK_READINGS(GROUND_SET, {"",
                                "[{\"id\":\"=1+1\",\"@a\":\"+x\"},{\"id\":\"-2\",\"@a\":\"-2+3\"},{\"id\":"
                                "\"a;=b\",\"@a\":\"\\t=\\\"c\\\"\"}]",
                                "id,'@a\n'=1+1,'+x\n-2,'-2+3\n\"a;=b\",\"'=\"\"c\"\"\"\n", NULL});
}
END_TEST

START_TEST(coordinates_follow_the_dataset)
{
    static const char *const NAMES[] = {"Y", "latitude"};
    const struct dataset_shape vectors = {.coordinates = NAMES, .coordinate_count = 2};
    const struct dataset_shape places = {0};
    struct fault fault;
    AUTO(free_set)
    struct ground_set *named =
        set_from("[{\"id\":1,\"y\":0.1,\"lat\":3,\"lon\":4,\"Stop label\":1,\"Stop name\":1},{\"id\":2}]");
    AUTO(free_set) struct ground_set *listed = set_from("[{\"id\":1,\"coordinates\":[0.1,3]}]");
    AUTO_FREE double *from_names =
        ground_set_coordinates(named, &vectors, (const bool[]){false, true}, &fault);
    AUTO_FREE double *from_list = ground_set_coordinates(listed, &vectors, NULL, &fault);
    ck_assert_mem_eq(from_names, ((const double[]){0.1, 3, 0, 0}), 4 * sizeof(double));
    ck_assert_mem_eq(from_list, from_names, 2 * sizeof(double));
    ck_assert_ptr_null(ground_set_coordinates(named, &places, NULL, &fault));
    ck_assert_ptr_nonnull(strstr(fault.detail, "\"2\" has no latitude"));
    ck_assert_ptr_null(ground_set_coordinates(listed, &places, NULL, &fault));
    ck_assert_str_eq(ground_set_attribute_name(named, ground_set_label(named)), "Stop name");
}
END_TEST

static bool note_row(void *match, const struct agent_row *row, struct fault *fault)
{
    (void)fault;
    match_note(match, row);
    return true;
}

static void check_match(const char *items, const struct dataset_shape *shape, const char *rows,
                        const char *counts, const char *warning)
{
    AUTO(free_set) struct ground_set *set = set_from(items);
    struct fault fault;
    AUTO(match_release) struct match match = {set, .name = "g"};
    json_auto_t *parsed = json_loads(rows, 0, NULL);
    json_auto_t *answer = json_pack("{s[]}", "warnings");
    ck_assert(match_prepare(&match, shape, &fault) &&
              read_inline_agents(parsed, "", shape, (struct row_sink){note_row, &match}, &fault) &&
              match_describe(&match, true, answer));
    check_json(json_incref(json_object_get(answer, "match")), counts);
    const char *given = json_string_value(json_array_get(json_object_get(answer, "warnings"), 0));
    ck_assert(warning ? given && strstr(given, warning) : !given);
}

START_TEST(a_dry_run_counts_the_rows_that_miss)
{
    static const char *const AXES[] = {"x", "y"};
    check_match("lat,lon\n40.7,-74\n0,180\n", &(struct dataset_shape){0}, "[[40.9,-74],[41,-74],[0,-179.9]]",
                "{\"ground_set\":\"g\",\"far_rows\":1,\"far_distance\":25000.0,\"far_unit\":\"m\"}", NULL);
    check_match("lat,lon\n40.7,-74\n", &(struct dataset_shape){0}, "[[-74,40.7]]",
                "{\"ground_set\":\"g\",\"far_rows\":1,\"far_distance\":25000.0,\"far_unit\":\"m\"}",
                "swapped");
    check_match("x,y\n0,0\n3,4\n", &(struct dataset_shape){.coordinates = AXES, .coordinate_count = 2},
                "[[7,4],[9,4]]", "{\"ground_set\":\"g\",\"far_rows\":1,\"far_distance\":5.0}", NULL);
    check_match("id\n7\n", &(struct dataset_shape){.kind = KIND_BASKETS}, "[[\"007\"],[8,7],[8]]",
                "{\"ground_set\":\"g\",\"unmatched_rows\":2}", "\"007\"");
}
END_TEST

static double haversine(const double *site, double lat, double lon)
{
    double degree = M_PI / 180;
    double half = pow(sin((lat - site[0]) * degree / 2), 2) +
                  cos(lat * degree) * cos(site[0] * degree) * pow(sin((lon - site[1]) * degree / 2), 2);
    return 2 * 6371008.8 * asin(sqrt(half));
}

START_TEST(the_tree_agrees_with_trying_every_site)
{
    unsigned short seed[3] = {1, 2, 3};
    AUTO(buffer_release) struct buffer file = {0};
    for (int site = 0; site < 300; site++)
        ck_assert(buffer_print(&file, "%s%f,%f\n", site ? "" : "lat,lon\n", erand48(seed) * 180 - 90,
                               erand48(seed) * 360 - 180));
    AUTO(free_set) struct ground_set *set = set_from(file.bytes);
    struct nearby *nearby = nearby_new(set, 600e3);
    int near = 0;
    for (int trial = 0; trial < 2000; trial++) {
        double lat = erand48(seed) * 180 - 90;
        double lon = erand48(seed) * 360 - 180;
        bool any = false;
        for (uint32_t item = 0; item < ground_set_count(set); item++)
            any |= haversine(ground_set_place(set, item), lat, lon) <= 600e3;
        ck_assert(nearby_any(nearby, lat, lon) == any);
        near += any;
    }
    nearby_free(nearby);
    ck_assert(near > 500 && near < 1500);
}
END_TEST

TEST_SUITE("ground sets", every_format_is_stored_as_the_same_bytes, the_id_and_the_place_are_found,
           nothing_from_the_ballots_reaches_a_ground_set, inline_items_are_refused_with_a_pointer,
           every_stored_version_is_read, the_stored_form_is_fixed_and_checked, written_csv_holds_no_formula,
           coordinates_follow_the_dataset, a_dry_run_counts_the_rows_that_miss,
           the_tree_agrees_with_trying_every_site)
