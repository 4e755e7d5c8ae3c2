/* Points, and through them the forms of table and of JSON that every kind shares. */
#include "tests/unit/ingest/cases.h"

#define POINTS DATASET(.kind = KIND_POINTS)
#define CLEAN "40.75 -73.9\n-1.5 2\n"

START_TEST(every_form_of_table_gives_the_clean_rows)
{
    static const char *const FILES[] = {
        "lat,lon\n40.75,-73.9\n-1.5,2\n",
        "lat,lon\r\n40.75,-73.9\r\n-1.5,2",
        "lat,lon\r40.75,-73.9\r-1.5,2\r\x1a",
        "lat;lon\n40.75;-73.9\n-1.5;2\n",
        "lat\tlon\n40.75\t-73.9\n-1.5\t2\n",
        "lat|lon\n40.75|-73.9\n-1.5|2\n",
        "  lat    lon\n 40.75  -73.9 \n -1.5 \t 2\n",
        "lat lon\n40,75 -73,9\n-1,5 2\n",
        "\"lat\",\"lon\",\"note\"\n\"40.75\",\"-73.9\",\"a, \"\"b\"\"\r\n\n# c\"\n-1.5, \"2\" ,5\" nail\n",
        "sep=;\nlat;lon\n40,75;-73,9\n-1,5;2\n",
        "\"sep=:\"\nlat:lon\n40.75:-73.9\n-1.5:2\n",
        "lat,lon\n\"40,75\",\"-73,9\"\n\"-1,5\",2\n",
        "Pickups in April\n\nlat,lon\n40.75,-73.9\n-1.5,2\n",
        "Pickups, April 2014\nExported,2014-05-01\nRows,2\n,\nlat,lon\n40.75,-73.9\n-1.5,2\n",
        "Report;;\n;;\nlat;lon;base\n40.75;-73.9;a\n-1.5;2;b\n;;\n;;\n",
        "# made by a script, today\n#\n#twice\nlat,lon\n40.75,-73.9\n# a note\n-1.5,2\n",
        "# lon lat\n-7.39e+01 4.075e+01\n2 -1.5\n",
        "#lon,lat\n-73.9,40.75\n2,-1.5\n",
        "\n\nlat,lon\n\n40.75,-73.9\n   \n,\n-1.5,2\n\n\n",
        "lat,lon,\n40.75,-73.9,\n-1.5,2,\n",
        "lat,lon\n40.75,-73.9,\n-1.5,2,\n",
        " LATITUDE , Lng \n40.75,-73.9\n-1.5,2\n",
        "Date/Time,pickup_longitude,GTFS Latitude\n2014/4/1 00:11:00,-73.9,40.75\n2014/4/1 00:17:00,2,-1.5\n",
        "decimalLatitude,decimalLongitude,long_name,flat\n40.75,-73.9,a,1\n-1.5,2,b,2\n",
        "Latitude (deg),Long (deg)\n40.75,-73.9\n-1.5,2\n",
        "[lat],[lon]\n40.75,-73.9\n-1.5,2\n",
        ",lat,lon\n0,40.75,-73.9\n1,-1.5,2\n",
        "lat,lon\n+40.750,\u221273.9\n\u00a0-15e-1,2.\n",
        "base,where\na,POINT (-73.9 40.75)\nb,SRID=4326;Point Z(2 -1.5 7)\n",
        "WKT\nPOINT (-73.9 40.75)\nPOINT (2 -1.5)\n",
        "POINT (-73.9 40.75)\nPOINT (2 -1.5)\n",
        "lat,lon,Georeference\n40.75,-73.9,POINT (0 1)\n-1.5,2,POINT (0 1)\n",
        "lat,lon\n40.75,-73.9\n\ufefflat,lon\n-1.5,2\n",
    };
    for (size_t at = 0; at < COUNT_OF(FILES); at++)
        check_reading(POINTS, "", span_of(FILES[at]), CLEAN, "\"format\":\"csv\"");
    CHECK_ASKED(POINTS, {"", "40,75;-73,9\n-1,5;2\n", "lat=1&lon=2", CLEAN},
                {"", "#comment\n40.75,-73.9\n-1.5,2\n", "lat=1&lon=2", CLEAN},
                {"", "40.75, -73.9\n-1.5, 2\n", "lat=1&lon=2", CLEAN},
                {"", "-73.9,40.75,\n2,-1.5,\n", "lat=2&lon=1", CLEAN},
                {"", "40.75 -73.9\n-1.5 2\n", "lat=1&lon=2", CLEAN},
                {"", "-122.5,37.5\n", "lat=2&lon=1", "37.5 -122.5\n"});
    CHECK_READINGS(POINTS, {"", "37.5,-122.5\n", "37.5 -122.5\n", NULL});
}
END_TEST

START_TEST(every_form_of_json_gives_the_clean_rows)
{
    CHECK_READINGS(
        POINTS,
        {"",
         " [ {\"lat\": 40.75,\n\"lon\": -73.9, \"a\": \"]}\\\"\\\\\"} ,\n{\"lon\": 2, \"lat\": -1.5}\n]\n",
         CLEAN, "\"json\""},
        {"", "{\"lat\":40.75,\"lon\":-73.9,\"data\":[]}\r\n\n{\"Latitude\":\"-1.5\",\"lng\":\"2\"}", CLEAN,
         "\"jsonl\""},
        {"", "{\n\"lat\":40.75,\n\"lon\":-73.9\n}\n{\n\"lat\":-1.5,\n\"lon\":2\n}\n", CLEAN, "\"jsonl\""},
        {"lat=1&lon=2", "[[40.75,-73.9],[-1.5,2],]", CLEAN, NULL},
        {"lat=1&lon=2", "[40.75,-73.9]\n[-1.5,2]\n", CLEAN, NULL},
        {"", "{\"n\":[1],\"agents\":[{\"lat\":40.75,\"lon\":-73.9},{\"lat\":-1.5,\"lon\":2}],\"z\":1}", CLEAN,
         NULL},
        {"",
         "{\"features\":[{\"type\":\"Feature\",\"properties\":{\"lat\":0,\"lon\":1},\"geometry\":{\"type\":"
         "\"Point\","
         "\"coordinates\":[-73.9,40.75,3]}},{\"geometry\":{\"coordinates\":[[2,-1.5]],\"type\":"
         "\"MultiPoint\"},"
         "\"type\":\"Feature\",\"properties\":null}],\"type\":\"FeatureCollection\"}",
         CLEAN, "\"geojson\""},
        {"on_error=skip",
         "{\"lat\":40.75,\"lon\":-73.9}\n{\"lat\":\"1,\n{\"lat\":1\noops\n{\"lon\":1}\n{\"lat\":-1.5,\"lon\":"
         "2}",
         CLEAN, "\"skipped\":4"},
        {"", "[]", "", "no rows"});
}
END_TEST

START_TEST(parameters_settle_what_the_file_does_not)
{
    CHECK_READINGS(
        POINTS,
        {"lat=X coordinate&lon=y_coordinate", "X coordinate,Y coordinate\n40.75,-73.9\n-1.5,2\n", CLEAN,
         "\"lat\":\"X coordinate\""},
        {"lat=2&lon=1", "-73.9,40.75\n2,-1.5\n", CLEAN, "\"header\":false"},
        {"lat=b_lat", "a_lat,a_lon,b_lat,b_lon\n0,1,40.75,-73.9\n0,1,-1.5,2\n", CLEAN, "\"lon\":\"b_lon\""},
        {"point=b", "a,b\nPOINT (0 1),POINT (-73.9 40.75)\nPOINT (0 1),POINT (2 -1.5)\n", CLEAN, NULL},
        {"skip_lines=1&lat=1&lon=2", "A title\n40.75,-73.9\n-1.5,2\n", CLEAN, NULL},
        {"on_error=skip", "lat,lon\n91,0\n40.75,-73.9\n,1\n1\nNaN,1\n1,2,3\n-1.5,2\n", CLEAN,
         "Rows skipped: 5. The first was this. Line 2"},
        {"accept=zero_place", "lat,lon\n90,-180\n-0.0,0\n", "90 -180\n0 0\n", NULL},
        {"totals=skip", "n,lat,lon\na,1,2\nTotal,1,2\n", "1 2\n", NULL},
        {"on_error=skip", "n,lat,lon\n# 2,1,2\n\"# 3\",3,4\n", "3 4\n", "a comment"},
        {"", "lat,lon\n", "", "no rows"});
    CHECK_READINGS(DATASET(.kind = KIND_POINTS, .columns = {[COLUMN_LAT] = "north", [COLUMN_LON] = "east"}),
                   {"", "lat,East,North\n0,-73.9,40.75\n0,2,-1.5\n", CLEAN, NULL},
                   {"", "[{\"lat\":40.75,\"lon\":-73.9},{\"north\":-1.5,\"east\":2}]", CLEAN, NULL});
}
END_TEST

START_TEST(a_refusal_names_the_line_the_column_and_the_way_out)
{
    CHECK_REFUSALS(
        POINTS, {"", "a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", 1, "", "?lat=b_lat&lon=b_lon"},
        {"", "lat,lat,lon\n1,2,3\n", 1, "lat", "?lat="},
        {"", "n,X coordinate,Y coordinate\n1,2,3\n", 1, "", "which of the columns"},
        {"", "x,y\n1,2\n", 1, "", "as its coordinates"},
        {"", "a,b\n1,2\n", 1, "", "\"a\", \"b\". Choose one with ?lat="},
        {"", "1,2,3\n4,5,6\n", 1, "", "?lat="}, {"lat=north", "lat,lon\n1,2\n", 1, "north", "no such column"},
        {"lat=lon&lon=lon", "lat,lon\n1,2\n", 1, "lon", "both"},
        {"", "lat,lon\n1,2\n\n91,0\n", 4, "lat", "?on_error=skip"},
        {"", "lat,lon\n-122,37\n", 2, "lat", "swapped"}, {"", "lat,lon\n1,181\n", 2, "lon", "-180 to 180"},
        {"", "lat,lon\n211000,987000\n", 2, "lat", "WGS 84"}, {"", "lat,lon\n1,NaN\n", 2, "lon", "\"NaN\""},
        {"", "lat,lon\n1,1e999\n", 2, "lon", "finite"}, {"", "lat,lon\n0x10,1\n", 2, "lat", "0x10"},
        {"", "lat,lon,n\n1,2,\"a\nb\"\n,2,c\n", 4, "lat", "nothing where the latitude"},
        {"", "lat,lon\n40,75,-73,9\n", 2, "", "decimal comma"},
        {"", "lat,lon,n\n1,2,a\n1,2\n", 3, "", "only 2 of"},
        {"lat=1&lon=2", "40.75\n1.5,2.5\n3.5,4.5\n", 1, "", "only 1 of"},
        {"on_error=skip", "lat,lon,n\n1,2,\"a\n3,4,b\n", 2, "", "quote"},
        {"", "lat,lon,n\n1,2,\"a\n3,4,\"b\"\n", 2, "", "quote"},
        {"on_error=skip", "lat,lon\n91,0\n", 2, "lat", "No row could be read"},
        {"", "lat,lon40.75,-73.9-1.5,21,21,21,21,21,2", 1, "", "--data-binary"}, {"", " \n", 0, "", "empty"},
        {"", "wkt\nLINESTRING (0 1)\n", 2, "wkt", "A point is needed"},
        {"", "```csv\nlat,lon\n1,2\n```\n", 0, "", "fence"}, {"", "<!DOCTYPE html>\n", 0, "", "HTML"},
        {"", "--x\r\nContent-Disposition: form-data; name=\"f\"\r\n", 0, "", "--data-binary"},
        {"", "<?xml version='1.0'?><gpx>", 0, "", "GPX"},
        {"", "geom\n0101000020E6100000000000000000F03F0000000000000040\n", 2, "geom", "PostGIS"},
        {"from=a", "", 0, "", "another kind"}, {"separator=dot", "", 0, "", "semicolon"});
}
END_TEST

START_TEST(broken_json_is_refused)
{
    CHECK_REFUSALS(POINTS, {"", "[{\"lat\":1,\"lon\":2},\n{\"lat\":1,\n\"lon\":NaN}]", 3, "", "NaN"},
                   {"", "[{\"lat\":1,\"lon\":2},\n{\"lat\":1,\"lon\":2}", 2, "", "breaks off"},
                   {"", "[{\"lat\":1,\"lon\":2}\n{\"lat\":1,\"lon\":2}]", 2, "", "comma"},
                   {"", "[{\"lat\":1,\"lon\":2},,]", 1, "", "comma"},
                   {"", "[{\"lat\":1,\"lon\":2}]\n{\"lat\":1,\"lon\":2}", 2, "", "follows"},
                   {"", "{\"lat\":1,\"lon\":2}\n{\"lat\":1,\"lo", 2, "", "not valid JSON"},
                   {"", "{\"lat\":1,\"lat\":2,\"lon\":2}", 1, "", "duplicate"},
                   {"", "[{\"lat\":1,\"lon\":2},\n{\"lat\":1}]", 2, "lon", "no \"lon\""},
                   {"", "[{\"lat\":null,\"lon\":2}]", 1, "lat", "nothing"},
                   {"", "[{\"lat\":true,\"lon\":2}]", 1, "lat", "number"},
                   {"", "[{\"lat\":1,\"lon\":2},7]", 1, "", "object"},
                   {"", "{\"features\":[] \"type\":1}", 1, "", "not valid JSON"},
                   {"", "{\"type\":\"Feature\",\"geometry\":null}", 1, "geometry", "point"},
                   {"", "[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", 1, "", "nested"},
                   {"", "// rows\n[]", 0, "", "comment"});
}
END_TEST

START_TEST(vectors_follow_the_declaration)
{
    static const char *const AXES[] = {"x", "y"};
    static const char *const NUMBERED[] = {"0", "1"};
    struct read_options vectors = DATASET(.kind = KIND_POINTS, .coordinates = AXES, .coordinate_count = 2);
    CHECK_READINGS(vectors, {"", "Y,n,X\n2,a,1234.5\n", "1234.5 2\n", "\"coordinates\":\"X,Y\""},
                   {"", "1234.5 2\n", "1234.5 2\n", NULL}, {"", "x;y\n1.234,5;2\n", "1234.5 2\n", NULL},
                   {"", "x,y\n\"1,234.5\",2\n", "1234.5 2\n", NULL},
                   {"", "x;y\n1,234;0,5\n", "1.234 0.5\n", NULL},
                   {"decimal=point", "x;y\n1,234;2\n", "1234 2\n", NULL},
                   {"", "[{\"y\":2,\"x\":1},{\"coordinates\":[3,4]},[5,6]]", "1 2\n3 4\n5 6\n", NULL});
    CHECK_REFUSALS(vectors, {"", "x;y\n1,234;2\n", 2, "x", "?decimal="},
                   {"", "x,z\n1,2\n", 1, "y", "declaration"}, {"", "1,2,3\n", 1, "", "2 coordinates"},
                   {"", "{\"coordinates\":[1]}", 1, "coordinates", "2 numbers"},
                   {"", "text,embedding\na,\"[1,2]\"\n", 1, "embedding", "column of vectors"},
                   {"lat=x", "", 0, "", "another kind"});
    CHECK_READINGS(DATASET(.kind = KIND_POINTS, .coordinates = NUMBERED, .coordinate_count = 2),
                   {"", "0,1\n0,1\n2,3\n", "0 1\n2 3\n", NULL});
}
END_TEST

TEST_SUITE("points", every_form_of_table_gives_the_clean_rows, every_form_of_json_gives_the_clean_rows,
           parameters_settle_what_the_file_does_not, a_refusal_names_the_line_the_column_and_the_way_out,
           broken_json_is_refused, vectors_follow_the_declaration)
