/* Baskets, ratings, edges and tables, and who counts as one agent. */
#include "tests/unit/ingest/cases.h"

#define BALLOTS                                                                                              \
    "META\nkey;value\nnum_votes;2\nPROJECTS\nproject_id;cost;votes\n9;5;2\nVOTES\nvoter_id;age;vote\n"

START_TEST(baskets_come_in_every_layout)
{
    CHECK_READINGS(
        DATASET(.kind = KIND_BASKETS),
        {"", "whole milk,cream cheese ,a,a\nb\n\nb,,a,\n", "a+whole milk+cream cheese\nb\na+b\n", "\"list\""},
        {"", "a\u00a0b,a b\n", "a b\n", NULL}, {"", "a;b\nc\n", "a+b\nc\n", NULL},
        {"accept=spellings", "7 007 3\n3\n", "3+7+007\n3\n", NULL}, {"", "a\nb\n", "a\nb\n", NULL},
        {"", "#a,#b\n#c\n", "#a+#b\n#c\n", NULL},
        {"", "item1,item2\nitem3,item4\n", "item1+item2\nitem3+item4\n", NULL},
        {"", "tea,milk\nbook,phone\ntea\n", "tea+milk\nbook+phone\ntea\n", NULL},
        {"", "book,phone\ntea\nink,pen,tea\n", "book+phone\ntea\nink+pen+tea\n", NULL},
        {"", "cafe\u0301,caf\u00e9,\u00a0caf\u00e9\n", "caf\u00e9\n", NULL},
        {"separator=space", "a b\n", "a+b\n", NULL}, {"separator=comma", "a b\n", "a b\n", NULL},
        {"", "items\na,b\nc\n", "a+b\nc\n", NULL},
        {"", "Item(s),Item 1,Item 2\n2,a,b\n1,c,\n", "a+b\nc\n", NULL},
        {"", "agent,item\nann,a\nbob,\"b,c\"\n", "ann: a\nbob: b,c\n", "\"long\""},
        {"", "agent item\nann a\n", "ann: a\n", NULL},
        {"", "Orders\n\nItem;Agent\na;ann\n", "ann: a\n", NULL},
        {"", "agent,thing\nann,a\n", "ann: a\n", NULL},
        {"", "agent,item\nann,1\nbob,0\n", "ann: 1\nbob: 0\n", NULL},
        {"agent=Member_number", "Member_number,Date,itemDescription\n18,21-07-2015,a\n", "18: a\n", NULL},
        {"layout=long", "ann,a\nann,b\n", "ann: a\nann: b\n", NULL},
        {"agent=1", "ann,a,b\nbob\n", "ann: a+b\nbob: \n", NULL},
        {"", "agent,items\nann,\"a, b\"\nbob,\n", "ann: a+b\nbob: \n", NULL},
        {"", "order,items\n1,\"['a, b', 'c']\"\n", "c+a, b\n", NULL},
        {"", "agent,a,b\nann,1,0\nbob,TRUE,x\n", "ann: a\nbob: a+b\n", "\"wide\""},
        {"", ",tea,milk\n0,True,False\n1,False,True\n2,True,True\n", "tea\nmilk\ntea+milk\n", NULL},
        {"", "{\"items\":[\"b\",7,\" a\",7.0]}\n{\"items\":[]}\n", "7+a+b\n\n", NULL},
        {"", "[[\"a\",\"b\"],[\"c\"],[]]", "a+b\nc\n\n", NULL},
        {"", "[{\"agent\":7,\"item\":\"a\"},{\"agent\":\"7\",\"items\":[\"b\"]}]", "7: a\n7: b\n", NULL},
        {"", BALLOTS "1;34;10,9\n2;71;\n", "1: 9+10\n2: \n", "\"pabulib\""},
        {"accept=partial", BALLOTS "1;34;9", "1: 9\n", NULL});
    CHECK_REFUSALS(
        DATASET(.kind = KIND_BASKETS), {"", "milk\nwhole milk\n", 2, "", "?separator=space"},
        {"", "agent\nann\n", 1, "", "the items"}, {"", "agent,day,what\nann,1,a\n", 1, "", "?item="},
        {"", "{\"items\":\"a,b\"}", 1, "items", "list"},
        {"", "{\"items\":[[\"a\"]]}", 1, "items", "text or a number"},
        {"", "{\"basket\":7}", 1, "items", "A basket is"}, {"", BALLOTS "1;9\n2;3;9\n", 9, "", "only 2 of"},
        {"", BALLOTS "1;2;9\nMETA\n", 10, "", "one election"}, {"", "META\nkey;value\n", 0, "", "no VOTES"});
    CHECK_REFUSALS(DATASET(.kind = KIND_POINTS), {"", BALLOTS, 0, "", "\"baskets\""});
}
END_TEST

START_TEST(a_first_basket_is_not_taken_for_a_header)
{
    CHECK_READINGS(
        DATASET(.kind = KIND_BASKETS), {"", "book,phone\nink,pen\n", "book+phone\nink+pen\n", NULL},
        {"", "bob,user7\nann,cy\n", "bob+user7\ncy+ann\n", NULL},
        {"", "basket,ball\nnet\n", "ball+basket\nnet\n", NULL},
        {"", "a,b,c\nd,,\ne,,\n", "a+b+c\nd\ne\n", NULL}, {"", "1,2\n0,1\n", "1+2\n0+1\n", NULL},
        {"", "item1\nx,item2\n", "item1\nx+item2\n", NULL},
        {"", "item1,item2\ntea\nitem3\n", "item1+item2\ntea\nitem3\n", NULL},
        {"", "item1,item2\n", "item1+item2\n", NULL}, {"", "phone,item\n555,a\n", "a\n", "\"long\""},
        {"header=true", "1,2,3\n0,1,0\n", "2\n", "\"wide\""});
}
END_TEST

START_TEST(ratings_come_long_wide_and_as_distances)
{
    struct read_options ratings = DATASET(.kind = KIND_RATINGS, .max_value = 5);
    CHECK_READINGS(
        ratings, {"", "agent,item,value\nann,a,4.5\nann,b,0\n", "ann: a = 4.5\nann: b = 0\n", "\"long\""},
        {"", "Rating;Item;Agent\n4,5;a;ann\n", "ann: a = 4.5\n", NULL},
        {"agent=userId", "userId,movieId,rating,timestamp\n1,31,5,9\n", "1: 31 = 5\n", NULL},
        {"", "agent,flavour,score\nann,a,5\n", "ann: a = 5\n", NULL},
        {"", "agent,item,liking\nann,a,5\n", "ann: a = 5\n", NULL},
        {"agent=1", "user1,item7,4\nuser2,item7,3\n", "user1: item7 = 4\nuser2: item7 = 3\n", NULL},
        {"layout=long", "1\t2\t3\t88125\n", "1: 2 = 3\n", NULL}, {"", "item,value\na,1\n", "a = 1\n", NULL},
        {"", "agent,b,a\nann,1,2\nbob,,NA\n", "ann: a+b = 2 1\nbob: \n", "\"wide\""},
        {"", "a,b\n1,2\n,3\n", "a+b = 1 2\nb = 3\n", NULL},
        {"ignore=note", "agent,a,note,b\nann,1,x,2\nbob,3,,4\n", "ann: a+b = 1 2\nbob: a+b = 3 4\n", NULL},
        {"", "agent,1,2\nann,4,5\n", "ann: 1+2 = 4 5\n", NULL}, {"", ",1,2\n0,4,5\n", "1+2 = 4 5\n", NULL},
        {"layout=wide&agent=user", "user,item1,item2\n7,4,5\n7,1,1\n",
         "7: item1+item2 = 4 5\n7: item1+item2 = 1 1\n", NULL},
        {"", "agent,Red Book,Blue\nann,4,5\n", "ann: Blue+Red Book = 5 4\n", NULL},
        {"values=distance&scale=10", "zone,a,b,c\nz1,0,5,12\n", "a+b = 5 2.5\n", NULL},
        {"values=distance&scale=10&header=true", "zone,1,2\nz1,0,5\nz2,5,inf\n", "1+2 = 5 2.5\n1 = 2.5\n",
         NULL},
        {"values=distance&scale=10&layout=wide&header=false", "0 5\n5 0\n", "1+2 = 5 2.5\n1+2 = 2.5 5\n",
         NULL},
        {"values=distance&scale=10", "agent,item,distance\nann,a,20\n", "ann: a = 0\n", NULL},
        {"",
         "{\"agent\":\"x\",\"item\":7,\"value\":4}\n{\"agent\":\"y\",\"ratings\":{\"a\":1,\"a "
         "\":2}}\n{\"agent\":\"z\",\"b\":3}",
         "x: 7 = 4\ny: a = 2\nz: b = 3\n", NULL});
    CHECK_REFUSALS(ratings, {"", "agent,item,value\nann,a,5.5\n", 2, "value", "`max_value`, 5"},
                   {"", "agent,what,amount\nann,a,1\nann,b,1\n", 1, "", "?value=amount"},
                   {"", "a,b\n1,6\n", 2, "b", "max_value"},
                   {"", "agent,item,value\nann,a,-1\n", 2, "value", "negative"},
                   {"", "agent,item,value\nann,a,\n", 2, "value", "nothing"},
                   {"", "a,b,a\n1,2,3\n", 1, "a", "of its own"}, {"", "1,2,3,4\n", 1, "", "?layout="},
                   {"layout=wide", "1,2,3\n4,4,4\n", 1, "", "?header="},
                   {"", "{\"agent\":\"x\",\"item\":7}", 1, "value", "no \"value\""},
                   {"values=distance", "", 0, "", "?scale="});
}
END_TEST

START_TEST(edges_come_with_or_without_a_header)
{
    CHECK_READINGS(
        DATASET(.kind = KIND_EDGES),
        {"", "# Graph\n# FromNodeId\tToNodeId\n0\t1\n2\t2\n", "0+1\n2\n", "\"warnings\":[]"},
        {"", "% sym\nann bob\nbob cy\n", "ann+bob\nbob+cy\n", NULL},
        {"unit=row", "0 1\n2 3\n1 0\n", "0+1\n2+3\n1+0\n", NULL}, {"", "Target,Source\nb,a\n", "a+b\n", NULL},
        {"", "u,v\n1,2\n", "1+2\n", NULL}, {"header=true", "node_1,node_2\na,b\n", "a+b\n", NULL},
        {"", "user1,user2\nuser2,user3\n", "user1+user2\nuser2+user3\n", NULL},
        {"", "a,b,weight\nx,y,0.5\n", "x+y\n", NULL}, {"from=u&to=v", "u,v,w\n1,2,3\n", "1+2\n", NULL},
        {"", "1 2 0,5\n2 3 1,5\n", "1+2\n2+3\n", NULL}, {"", "0 1 {'weight': 4, 'day': 1}\n", "0+1\n", NULL},
        {"", "user_1,item_2\nann,item_1\n", "user_1+item_2\nann+item_1\n", NULL},
        {"", "node1,node2,weight\nnode5,node6,1\n", "node5+node6\n", NULL}, {"", "1 2 30\n", "1+2\n", NULL},
        {"", "agent,from,to\nann,a,b\nann,b,a\n", "ann: a+b\nann: b+a\n", "\"warnings\":[]"},
        {"", "[{\"from\":1,\"to\":\"b\"},[2,3]]", "1+b\n2+3\n", NULL});
    CHECK_REFUSALS(DATASET(.kind = KIND_EDGES), {"", "from,to\na,\n", 2, "to", "empty"},
                   {"", "0 1\n2 3\n4\n", 3, "", "only 1 of"}, {"", "when,who,whom\n1,2,3\n", 1, "", "?from="},
                   {"", "{\"from\":1,\"other\":2}", 1, "to", "no \"to\""});
}
END_TEST

#define TABLE(values) "{\"items\":[\"b\",\"a\"],\"values\":[" values "]}"

START_TEST(tables_are_checked)
{
    CHECK_READINGS(DATASET(.kind = KIND_TABLES), {"", TABLE("0,0.6,0.7,1"), "b+a = 0 0.6 0.7 1\n", NULL},
                   {"", TABLE("0,1,1,0"), "b+a = 0 1 1 0\n", NULL},
                   {"", TABLE("1e-12,0.1,0.2,0.3000000005"), "b+a = 0 0.1 0.2 0.3000000005\n", NULL},
                   {"", TABLE("0,1.0000000005,-1e-10,1"), "b+a = 0 1 0 1\n", NULL});
    CHECK_REFUSALS(
        DATASET(.kind = KIND_TABLES), {"", TABLE("0,0.1,0.2,0.30000001"), 1, "values", "not submodular"},
        {"", "{\"items\":[1,2,3],\"values\":[0,0.3,0.3,0.4,0.3,0.4,0.4,0.6]}", 1, "values",
         "lower values[7]"},
        {"", TABLE("0.1,0.6,0.7,1"), 1, "values", "empty set"},
        {"", TABLE("0,0.6,0.7,1.1"), 1, "values", "values[3]"},
        {"", TABLE("0,-0.1,0.7,0"), 1, "values", "values[1]"},
        {"", TABLE("0,null,1,1"), 1, "values", "values[1]"}, {"", TABLE("0,1,1"), 1, "values", "4 numbers"},
        {"", "{\"items\":[1,\"1\"],\"values\":[0,1,1,1]}", 1, "items", "twice"},
        {"", "{\"items\":[1,2,3,4,5,6,7,8,9,10,11],\"values\":[]}", 1, "items", "at most 10"},
        {"", "a,b\n", 0, "", "JSON"});
    CHECK_REFUSALS(DATASET(.kind = KIND_TABLES, .monotone = true),
                   {"", TABLE("0,1,1,0.9"), 1, "values", "not monotone"});
}
END_TEST

START_TEST(inline_rows_are_refused_with_a_pointer)
{
    static const struct {
        const char *rows, *pointer;
    } CASES[] = {{"[{\"lat\":1,\"lon\":2},{\"lat\":91,\"lon\":2}]", "/dataset/agents/1/lat"},
                 {"[{\"lat\":1}]", "/dataset/agents/0/lon"},
                 {"[[1,\"x\"]]", "/dataset/agents/0/1"},
                 {"[{\"a/b~lat\":null,\"lon\":2}]", "/dataset/agents/0/a~1b~0lat"},
                 {"[7]", "/dataset/agents/0"},
                 {"{}", "/dataset/agents"}};
    for (size_t at = 0; at < COUNT_OF(CASES); at++) {
        json_auto_t *rows = json_loads(CASES[at].rows, 0, NULL);
        AUTO(buffer_release) struct buffer text = {0};
        struct fault fault;
        ck_assert(!read_inline_agents(rows, "/dataset/agents", &(struct dataset_shape){.kind = KIND_POINTS},
                                      transcript_sink(&text), &fault));
        ck_assert_str_eq(fault.pointer, CASES[at].pointer);
        ck_assert_int_eq(fault.code, ERROR_INVALID);
    }
}
END_TEST

TEST_SUITE("kinds", baskets_come_in_every_layout, a_first_basket_is_not_taken_for_a_header,
           ratings_come_long_wide_and_as_distances, edges_come_with_or_without_a_header, tables_are_checked,
           inline_rows_are_refused_with_a_pointer)
