/* JSON with its rows at any depth, KML, PrefLib and Matrix Market. */
#include "tests/unit/ingest/cases.h"

#define BASKETS DATASET(.kind = KIND_BASKETS)
#define RATINGS DATASET(.kind = KIND_RATINGS, .max_value = 3)
#define POINTS DATASET(.kind = KIND_POINTS)
#define ROW "{\"lat\":1,\"lon\":2}"
#define FEATURE "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[2,1]}}"

START_TEST(rows_are_found_at_any_depth)
{
    CHECK_READINGS(
        POINTS,
        {"", "{\"ttl\":1,\"a\":{\"x\":{},\"b\":[" ROW "," ROW "]}}", "1 2\n1 2\n", "\"rows\":\"a.b\""},
        {"", "{\"data\":[{\"lat\":9,\"lon\":9}],\"features\":[" FEATURE "],\"z\":[[1]]}", "1 2\n",
         "\"geojson\""},
        {"rows=results", "{\"links\":[{}],\"results\":[" ROW "]}\n{\"results\":[" ROW "]}", "1 2\n1 2\n",
         NULL},
        {"", "{\"lat\":1,\"lon\":2,\"data\":[{\"lat\":9}]}\n" ROW, "1 2\n1 2\n", "\"jsonl\""},
        {"", "\x1e" FEATURE "\n\x1e" FEATURE "\n", "1 2\n1 2\n", NULL},
        {"", "{\"agent\":18446744073709551617,\"n\":\"1e999\",\"lat\":1,\"lon\":2}",
         "18446744073709551617: 1 2\n", NULL});
    CHECK_ASKED(POINTS, {"", "{\"a\":[{\"lat\":9,\"lon\":9}],\"b\":[" ROW "]}", "rows=b", "1 2\n"},
                {"", "{\"lat\":1,\"lon\":2,\"data\":[{\"lat\":9,\"lon\":9}]}", "rows=.", "1 2\n"});
    CHECK_REFUSALS(POINTS, {"rows=c", "{\"a\":[" ROW "]}", 0, "", "no list at \"c\""},
                   {"", "{\"a\":{\"b\":[" ROW, 1, "", "breaks off"});
    CHECK_READINGS(BASKETS,
                   {"", "{\"items\":[\"a\",\"b\"],\"ballots\":[[\"a\"],[\"a\",\"b\"]]}", "a\na+b\n", NULL});
    CHECK_REFUSALS(GROUND_SET,
                   {"", "{\"a\":{\"cost\":1},\"b\":{\"cost\":2}}", 1, "", "one object with no id"});
}
END_TEST

START_TEST(places_are_found_within_rows)
{
    CHECK_READINGS(
        POINTS,
        {"",
         "[" ROW ",{\"center\":" ROW
         "},{\"geometry\":{\"location\":{\"lat\":1,\"lng\":2},\"viewport\":{\"ne\":" ROW "}}}]",
         "1 2\n1 2\n1 2\n", NULL},
        {"", "{\"fields\":[{}],\"features\":[{\"attributes\":{\"agent\":7},\"geometry\":{\"x\":2,\"y\":1}}]}",
         "7: 1 2\n", NULL},
        {"on_error=skip", "{\"elements\":[{\"id\":9,\"nodes\":[1]}," ROW "]}", "1 2\n", "\"skipped\":1"});
    CHECK_ASKED(POINTS, {"", "[{\"id\":9}," ROW "]", "on_error=skip", "1 2\n"});
    CHECK_REFUSALS(
        POINTS,
        {"", "[{\"attributes\":{},\"geometry\":{\"x\":900000,\"y\":200000}}]", 1, "geometry", "projected"},
        {"", "[{\"attributes\":{},\"geometry\":{\"rings\":[]}}]", 1, "geometry", "ogr2ogr"});
}
END_TEST

#define PLACEMARK(inside) "<kml><Placemark>" inside "</Placemark></kml>"
#define POINT "<Point><coordinates> 2,1,0\n</coordinates></Point>"
#define EIGHT(text) text text text text text text text text

START_TEST(kml_gives_its_placemarks)
{
    CHECK_READINGS(
        GROUND_SET,
        {"",
         "<?xml version='1.0'?><k:kml xmlns:k='k'><Folder><name>F</name><k:Placemark "
         "id='a'><name><![CDATA[A&]]>&amp;B</name>"
         "<ExtendedData><Data "
         "name='cost'><displayName>C</displayName><value>5</value></Data><SchemaData><SimpleData name='n'>x"
         "</SimpleData></SchemaData></ExtendedData>" POINT "</k:Placemark></Folder></k:kml>",
         "id,lat,lon,name,cost,n\na,1,2,A&&B,5,x\n", "\"format\":\"kml\""});
    CHECK_REFUSALS(
        POINTS,
        {"", PLACEMARK("<LineString><coordinates>1,2 3,4</coordinates></LineString>"), 1, "geometry",
         "centres"},
        {"", PLACEMARK("<MultiGeometry>" POINT POINT "</MultiGeometry>"), 1, "geometry", "centres"},
        {"", PLACEMARK("<Point><coordinates>2,1 4,3</coordinates></Point>"), 1, "geometry",
         "A point is needed"},
        {"", "<!DOCTYPE kml [<!ENTITY a 'b'>]>" PLACEMARK("<name>&a;</name>"), 0, "", "DOCTYPE"},
        {"", "<kml>" EIGHT(EIGHT("<a>")), 0, "", "nested"},
        {"", "<kml>\n<Placemark>", 2, "", "not valid XML"},
        {"", "<kml><NetworkLink/></kml>", 0, "", "no Placemark"});
    CHECK_REFUSALS(BASKETS, {"", PLACEMARK(POINT), 0, "", "\"points\""});
}
END_TEST

#define PREFLIB(type, more)                                                                                  \
    "# DATA TYPE: " type "\n# NUMBER ALTERNATIVES: 4\n# NUMBER VOTERS: 7\n" more                             \
    "# ALTERNATIVE NAME 1: Pond: north\n"

START_TEST(preflib_lines_carry_counts)
{
    static const char APPROVALS[] =
        PREFLIB("cat", "# NUMBER CATEGORIES: 2\n") "4: 1,{2,3,4}\n2: {1, 2},{3,4}\n1: {},{1,2,3,4}\n";
    CHECK_READINGS(BASKETS, {"", APPROVALS, "4 x 1\n2 x 1+2\n1 x \n", "\"warnings\":[]"});
    CHECK_ASKED(BASKETS, {"", PREFLIB("soi", "") "7: 3,1\n", "accept=ranks", "7 x 1+3\n"});
    CHECK_READINGS(RATINGS, {"", PREFLIB("toi", "") "7: 3,{1,4}\n", "7 x 1+3+4 = 1 3 1\n", "\"warnings\":[]"},
                   {"accept=partial", PREFLIB("soc", "") "2: 4,3,2,1\n", "2 x 1+2+3+4 = 0 1 2 3\n", NULL});
    CHECK_READINGS(GROUND_SET, {"", APPROVALS, "id,name\n1,Pond: north\n", NULL});
    CHECK_REFUSALS(BASKETS, {"", PREFLIB("soc", "") "7: 4,3,2,1\n", 5, "", "`max_value` of 3"},
                   {"accept=ranks", PREFLIB("soi", "") "7: {1,2\n", 5, "", "A ballot is"},
                   {"", PREFLIB("wmd", ""), 1, "", "only cat"});
}
END_TEST

#define MATRIX(form) "%%MatrixMarket matrix coordinate " form "\n% note\n3 3 2\n"

START_TEST(a_sparse_matrix_has_a_line_of_sizes)
{
    CHECK_READINGS(DATASET(.kind = KIND_EDGES),
                   {"", MATRIX("pattern symmetric") "2 1\n3 2\n", "2+1\n3+2\n", "\"warnings\":[]"});
    CHECK_READINGS(RATINGS, {"", MATRIX("real symmetric") "2 1 1.5\n3 3 2\n",
                             "2: 1 = 1.5\n1: 2 = 1.5\n3: 3 = 2\n", NULL});
    CHECK_READINGS(
        BASKETS, {"agent=column&item=row", MATRIX("integer general") "2 1 4\n3 2 0\n", "1: 2\n2: \n", NULL});
    CHECK_REFUSALS(
        RATINGS, {"", MATRIX("real general") "2 1 1\n", 0, "", "states 2 entries"},
        {"", "%%MatrixMarket matrix coordinate real general\n% cut off\n", 2, "", "are needed here"},
        {"", "%%MatrixMarket matrix array real general\n", 1, "", "coordinate form"});
}
END_TEST

TEST_SUITE("formats", rows_are_found_at_any_depth, places_are_found_within_rows, kml_gives_its_placemarks,
           preflib_lines_carry_counts, a_sparse_matrix_has_a_line_of_sizes)
