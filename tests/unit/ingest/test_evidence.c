/* A reading needs evidence, and the whole file must agree with it. Each choice that is offered is followed.
 */
#include "tests/unit/ingest/cases.h"

#define BASKETS DATASET(.kind = KIND_BASKETS)
#define RATINGS DATASET(.kind = KIND_RATINGS, .max_value = 5)
#define POINTS DATASET(.kind = KIND_POINTS)

START_TEST(survey_exports_are_read_as_they_come)
{
    CHECK_READINGS(
        BASKETS,
        {"", "Zeitstempel,Gerichte\n01.03.2024 09:00,\"tea, jam\"\n02.03.2024 09:00,jam\n03.03.2024 10:00,\n",
         "jam+tea\njam\n\n", NULL},
        {"",
         "ID,Start time,Email,Name,Pick any\n1,3/1/24 9:00,anonymous,,tea;jam;\n2,3/1/24 "
         "9:02,anonymous,,tea;\n3,3/1/24 9:04,anonymous,,ink;\n",
         "jam+tea\ntea\nink\n", "\"list_separator\":\";\""},
        {"", "Which ones?\n\"tea, jam\"\njam\n", "jam+tea\njam\n", NULL},
        {"", "Timestamp,Drinks [tea],Drinks [ale]\n3/1/2024,Yes,No\n3/2/2024,Yes,Yes\n", "tea\nale+tea\n",
         NULL},
        {"", "record_id,tea,jam\n1,Checked,Unchecked\n2,Checked,Checked\n", "tea\njam+tea\n", "\"wide\""},
        {"", "Name,tea,jam\nAnn,Y,N\nBob,Y,Y\n", "tea\njam+tea\n", NULL},
        {"", "Timestamp,Email,tea,jam\n3/1/2024,a@x,tea,\n3/2/2024,b@x,tea,jam\n", "tea\njam+tea\n", NULL},
        {"", "Who,,What,\nid,tea,jam,ink\n1,1,0,0\n2,1e0,1,0\n", "tea\njam+tea\n", "above line 2"},
        {"",
         "Respondent ID,Start Date,Which?,,\n,,tea,jam,Other (please "
         "specify)\n11,3/1/2024,tea,,\n12,3/1/2024,tea,jam,cake\n",
         "tea\njam+tea\n", NULL},
        {"",
         "ResponseId,Q1_1,Q1_2\nResponse ID,Which? - tea,Which? - "
         "jam\n\"{\"\"ImportId\"\":\"\"r\"\"}\",x,y\nR_1,tea,\nR_2,tea,jam\n",
         "tea\njam+tea\n", NULL},
        {"", "Name,Choice 1,Choice 2\nAnn,tea,jam\nBob,jam,\n", "jam+tea\njam\n", NULL});
    CHECK_ASKED(
        BASKETS,
        {"", "id,Eat? - jam,Eat? - pie,Drink? - tea,Drink? - No\n1,jam,,tea,\n2,,pie,,No\n", "item=Drink?",
         "tea\nNo\n"},
        {"", "Timestamp,Colour,Dishes\n3/1/2024,red,\"tea, jam\"\n3/2/2024,blue,jam\n", "item=Dishes",
         "jam+tea\njam\n"},
        {"", "id,tea,jam\n1,Ano,Ne\n2,Ano,Ano\n3,Ne,Ne\n", "tick=Ano", "tea\njam+tea\n\n"},
        {"unit=row", "Name,City,tea,jam\nAnn,Rome,1,0\nBob,Rome,1,1\n", "ignore=City", "tea\njam+tea\n"},
        {"item=Q1", "StartDate,Q1\nStart Date,Which?\n2024-03-01,tea\n2024-03-02,jam\n", "header_rows=2",
         "tea\njam\n"});
    CHECK_REFUSALS(BASKETS, {"", "Mon,Tue,Wed\n2,0,1\n1,0,0\n1,1,0\n", 2, "Mon", "not \"2\""},
                   {"", "Mon,Tue,Wed\n1,0,1\n1,0,7\n1,1,0\n", 3, "Wed", "not \"7\""});
}
END_TEST

START_TEST(a_table_is_never_taken_for_lists)
{
    CHECK_ASKED(
        BASKETS,
        {"agent=Klant", "Klant;Artikel;Aantal\nk1;tea;1\nk1;jam;2\nk2;tea;1\n", "item=Artikel",
         "k1: tea\nk1: jam\nk2: tea\n"},
        {"", "k1,tea,1\nk1,jam,2\nk2,tea,1\nk3,ink,4\nk3,tea,1\n", "item=2", "tea\njam\ntea\nink\ntea\n"},
        {"", "1,0,1\n0,0,1\n1,1,0\n0,1,1\n", "layout=wide", "1+3\n3\n1+2\n2+3\n"},
        {"", "tea,jam\n1,2\n3,4\n", "layout=list&header=false", "jam+tea\n1+2\n3+4\n"});
    CHECK_READINGS(BASKETS,
                   {"layout=list", "a,b\na,b\nc,d\nc,d\na,b\nc,d\n", "a+b\na+b\nc+d\nc+d\na+b\nc+d\n", NULL},
                   {"", "a,b,c\nb,c,d\nd,a,b\nc,a,d\na,d,b\n", "a+b+c\nb+c+d\na+b+d\na+c+d\na+b+d\n",
                    "\"warnings\":[]"});
}
END_TEST

START_TEST(a_list_has_one_separator)
{
    CHECK_READINGS(
        BASKETS, {"", "agent,items\np,\"{tea,jam}\"\nq,{tea}\nr,{}\n", "p: jam+tea\nq: tea\nr: \n", NULL},
        {"", "agent,items\np,['tea' 'red jam']\nq,\"('a, b',)\"\n", "p: tea+red jam\nq: a, b\n", NULL},
        {"", "agent,thing\np,\"a, b\"\np,c\np,d\n", "p: a, b\np: c\np: d\n", NULL},
        {"separator=comma", "\"a;b\",5\" nail\nc,d\n", "a;b+5\" nail\nc+d\n", NULL});
    CHECK_ASKED(
        BASKETS, {"", "1 2\n3\n4,5\n", "separator=space", "1+2\n3\n4,5\n"},
        {"", "a,b\nc;d\n", "separator=comma", "a+b\nc;d\n"},
        {"", "agent,items\np,\"rice, fried;tea\"\n", "list_separator=semicolon", "p: tea+rice, fried\n"},
        {"unit=row", "id,Town\n1,\"Paris, France\"\n2,\"Lyon, France\"\n", "layout=long&item=Town",
         "Paris, France\nLyon, France\n"},
        {"", "agent,product\np,a;b\nq,b\n", "layout=list&item=product", "p: a+b\nq: b\n"});
}
END_TEST

static struct buffer after_many(const char *header, const char *row, const char *last)
{
    struct buffer file = {0};
    ck_assert(buffer_print(&file, "%s", header));
    for (int at = 0; at < 300; at++)
        ck_assert(buffer_print(&file, "%s", row));
    ck_assert(buffer_print(&file, "%s", last));
    return file;
}

START_TEST(the_last_row_must_agree_too)
{
    AUTO(buffer_release) struct buffer spaces = after_many("", "1 2\n3\n2 1 3\n", "4,5\n");
    AUTO(buffer_release) struct buffer late = after_many("", "a\n", "b;c\n");
    AUTO(buffer_release) struct buffer late_rows = after_many("", "a\n", "b+c\n");
    AUTO(buffer_release)
    struct buffer cells = after_many("Timestamp,Dish\n", "3/1/2024,tea\n", "3/1/2024,\"tea, jam\"\n");
    AUTO(buffer_release) struct buffer says_no = after_many("agent,item,ok\n", "p,a,true\n", "p,b,false\n");
    AUTO(buffer_release)
    struct buffer marks = after_many("agent\titem\tvalue\n", "p\ta\t1.250\n", "p\tb\t0,5\n");
    CHECK_REFUSALS(BASKETS, {"", spaces.bytes, 901, "", "?separator=comma"},
                   {"on_error=skip", spaces.bytes, 901, "", "4,5"},
                   {"", cells.bytes, 302, "Dish", "?layout=list"},
                   {"", says_no.bytes, 302, "ok", "?chosen=ok"});
    CHECK_REFUSALS(RATINGS, {"", marks.bytes, 302, "value", "?decimal="});
    CHECK_ASKED(BASKETS, {"", late.bytes, "separator=semicolon", late_rows.bytes});
}
END_TEST

START_TEST(an_ignored_column_that_matters_is_asked_about)
{
    CHECK_ASKED(BASKETS, {"", "agent,item,approved\np,a,true\np,b,false\n", "chosen=approved", "p: a\np: \n"},
                {"", "agent,item,quantity\np,a,2\np,b,0\n", "chosen=quantity", "p: a\np: \n"},
                {"", "agent,item,rating\np,a,1\n", "ignore=rating", "p: a\n"},
                {"", "agent,item,weekend\np,a,yes\np,b,no\n", "ignore=weekend", "p: a\np: b\n"},
                {"", "{\"agent\":1,\"item\":\"a\",\"liked\":false}", "chosen=liked", "1: \n"});
    CHECK_READINGS(BASKETS, {"", "agent,item,reordered\np,a,1\np,b,0\n", "p: a\np: b\n",
                             "{\"name\":\"reordered\",\"role\":\"ignored\"}"});
    CHECK_ASKED(POINTS, {"", "user,lat,lon\n7,1,2\n7,3,4\n", "agent=user", "7: 1 2\n7: 3 4\n"});
    CHECK_REFUSALS(POINTS, {"ignore=nope", "lat,lon\n1,2\n", 1, "nope", "?ignore="});
}
END_TEST

START_TEST(ratings_show_their_layout_and_direction)
{
    CHECK_ASKED(RATINGS, {"", "agent,item,distance\np,a,1\n", "values=rating", "p: a = 1\n"},
                {"", "agent,movie,liking\nann,3,4\nann,2,3\n", "value=liking", "ann: 3 = 4\nann: 2 = 3\n"},
                {"values=distance&scale=10", "origin,site,minutes\n1,10,6\n1,20,2\n", "agent=origin",
                 "1: 10 = 2\n1: 20 = 4\n"},
                {"values=distance&scale=10&agent=von", "von,nach,weg\n1,10,6\n1,20,2\n2,10,4\n2,20,5\n",
                 "value=weg", "1: 10 = 2\n1: 20 = 4\n2: 10 = 3\n2: 20 = 2.5\n"},
                {"", "agent,Up,Score\nann,3,4\nbob,2,3\n", "layout=wide",
                 "ann: Up+Score = 3 4\nbob: Up+Score = 2 3\n"},
                {"values=distance&scale=2500", "agent;item;distance\np;a;1.250\np;b;500\n", "decimal=comma",
                 "p: a = 2.5\np: b = 4\n"});
    CHECK_READINGS(
        RATINGS, {"layout=wide", "agent,Up,Score,It\nann,3,4,1\n", "ann: It+Up+Score = 1 3 4\n", "\"wide\""},
        {"agent=1", "1::10::5::900000000\n1::20::3::900000100\n", "1: 10 = 5\n1: 20 = 3\n",
         "\"separator\":\"::\""},
        {"", "agent,item,value\np,a,1.250\np,b,1,\n", "p: a = 1.25\np: b = 1\n", NULL},
        {"values=distance&scale=10", "agent,item,cost\np,a,NULL\np,b,\np,c,inf\np,d,5\n",
         "p: a = 0\np: b = 0\np: c = 0\np: d = 2.5\n", NULL});
    CHECK_REFUSALS(RATINGS, {"", "agent,item,rank\np,a,1\n", 1, "rank", "?values=distance&scale=1 "});
}
END_TEST

START_TEST(what_is_no_row_is_not_read_as_one)
{
    CHECK_READINGS(
        BASKETS,
        {"", "March,,\n\nagent,a,b\np,1,0\n\nagent,a,b\nq,1,1\n", "p: a\nq: a+b\n", "left out as a title"},
        {"", "agent,a,b\np,,\nq,1,1\n", "p: \nq: a+b\n", NULL},
        {"", "Total,a\nb\n", "a+Total\nb\n", "\"warnings\":[]"},
        {"", "item,agent\nTotal,p\n", "p: Total\n", "\"warnings\":[]"});
    CHECK_ASKED(BASKETS,
                {"", "agent,a,b\np,1,0\nq,1,1\nr,1,0\nTotal,3,1\n", "totals=skip", "p: a\nq: a+b\nr: a\n"},
                {"", "agent,item\np,a\nSum,b\n", "totals=keep", "p: a\nSum: b\n"},
                {"", "agent,item\np,a\n# q,b\n", "on_error=skip", "p: a\n"});
    CHECK_ASKED(
        GROUND_SET, {"", "id,cost\na,2\nb,3\nTotal,5\n", "totals=skip", "id,cost\na,2\nb,3\n"},
        {"", "id,name,cost\na,x,1\nNorth side,,\nb,y,2\n", "on_error=skip", "id,name,cost\na,x,1\nb,y,2\n"});
    CHECK_READINGS(GROUND_SET, {"", "id\na\nid\nb\n", "id\na\nb\n", NULL});
}
END_TEST

START_TEST(places_ids_and_edges_need_evidence_too)
{
    CHECK_READINGS(POINTS, {"", "n,Location\nx,\"(50.5, 8.5)\"\n", "50.5 8.5\n", "\"axes\":\"latlon\""},
                   {"", "n,lon_lat\nx,\"8.5,50.5\"\n", "50.5 8.5\n", NULL},
                   {"point=at&axes=latlon", "n,at\nx,50.5 8\n", "50.5 8\n", NULL});
    CHECK_ASKED(POINTS, {"", "{\"position\":[8.5,50.5]}", "axes=lonlat", "50.5 8.5\n"},
                {"", "x,y\n8,50\n", "lat=y&lon=x", "50 8\n"},
                {"", "a_lat,a_lon,b_lat,b_lon\n1,2,3,4\n", "lat=b_lat&lon=b_lon", "3 4\n"},
                {"", "{\"from\":{\"lat\":1,\"lon\":2},\"to\":{\"lat\":3,\"lon\":4}}", "point=to", "3 4\n"});
    CHECK_READINGS(GROUND_SET, {"", "zone_id,stop_id,stop_name\n7,a,x\n8,b,y\n",
                                "id,zone_id,stop_name\na,7,x\nb,8,y\n", "\"warnings\":[]"});
    CHECK_ASKED(GROUND_SET, {"", "zone_id,site_id\n7,a\n8,b\n", "id=site_id", "id,zone_id\na,7\nb,8\n"});
    CHECK_ASKED(DATASET(.kind = KIND_EDGES),
                {"unit=row", "0,1,1\n1,0,0\n1,0,0\n", "from=1&to=2", "0+1\n1+0\n1+0\n"},
                {"", "0 7 2\n7 0 4\n2 4 0\n", "from=1&to=2", "0+7\n7+0\n2+4\n"});
}
END_TEST

TEST_SUITE("evidence", survey_exports_are_read_as_they_come, a_table_is_never_taken_for_lists,
           a_list_has_one_separator, the_last_row_must_agree_too,
           an_ignored_column_that_matters_is_asked_about, ratings_show_their_layout_and_direction,
           what_is_no_row_is_not_read_as_one, places_ids_and_edges_need_evidence_too)
