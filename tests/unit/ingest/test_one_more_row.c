/* One more row anywhere in a file either is refused, or leaves every other row's reading as it was. Otherwise
 * one person could change what all the others said, and no epsilon would hide that. */
#include "tests/unit/ingest/cases.h"

#include "text/spans.h"

#include <stdlib.h>
#include <string.h>

enum {
    TRIALS = 150,
    MOST_ROWS = 130 /* more than the rows that a reader samples */
};

/* In a row's pattern, w is a word, n a number up to 9, b a 0 or a 1, and p a person. Any other sign is
 * itself. The file's rows follow one of `usual`; the added row follows one of those or of `odd`. */
static const struct family {
    enum dataset_kind kind;
    const char *query, *header, *usual, *odd;
} FAMILIES[] = {
    {KIND_BASKETS, "", "", "n n/n/n n n", "n,n/n;n/w w/n\tn/w/n.n n"},
    {KIND_BASKETS, "", "", "w,w/w/w w,w,w", "w;w/n n/w|w/w\tw/\"w;w\"/w::w/n,n"},
    {KIND_BASKETS, "", "", "w", "w,w/w;w/w w/n n/n"},
    {KIND_BASKETS, "", "", "w;w", "w,w/w/w;w;w/n;n/w, w;w"},
    {KIND_BASKETS, "layout=list", "", "n,n,n", "w,w,w/n/b,b,b/n n"},
    {KIND_BASKETS, "", "items\n", "w/\"w,w\"", "w,w/w;w/\"w;w\""},
    {KIND_BASKETS, "", "agent,items\n", "p,w;w/p,w/p,", "p,\"w, w\"/p,w|w/p,n n/p,{w}/p,['w' 'w']"},
    {KIND_BASKETS, "unit=row", "Timestamp,Dishes\n", "2024-01-1n,\"w, w\"/2024-01-1n,w",
     "2024-01-1n,w;w/2024-01-1n,/2024-01-1n,b"},
    {KIND_BASKETS, "", "agent,thing\n", "p,w/p,\"w, w\"", "p,w;w/p,b/p,"},
    {KIND_BASKETS, "", "agent,item,flag\n", "p,w,b", "p,w,FALSE/p,\"w,w\",b/p,w,"},
    {KIND_BASKETS, "", "Mon,Tue,Wed\n", "b,b,b", "2,b,b/b,b,n/,,/x,,x/w,b,b"},
    {KIND_RATINGS, "", "agent;item;value\n", "p;w;n.n25/p;w;n", "p;w;n,n/p;w;n.n/p;w;1,250/p;n,n;n"},
    {KIND_RATINGS, "", "agent\titem\tvalue\n", "p\tw\t1.n25/p\tw\tn", "p\tw\tn,n/p\tw\t1,250/p\tn,n\tn"},
    {KIND_RATINGS, "", "agent;item;value\n", "p;w;1,n25/p;w;n,n", "p;w;n.n/p;n.n;n/p;w;1.250"},
    {KIND_RATINGS, "", "agent,Up,Down,It\n", "pnn,n,n,n/pnn,,n,n", "p,w,n,n/p,,,/p,n,w,n"},
    {KIND_RATINGS, "", "A,B,C\n", "n,n,n/n,,n", "w,n,n/n,w,n/,,n"},
    {KIND_RATINGS, "agent=1", "", "p,w,n", "p,n,n/n,n,n/p,w;w,n/p,w::w,n"},
    {KIND_POINTS, "lat=1&lon=2&accept=zero_place", "", "n,n;n,n", "n;n/n.n;n.n/n,n/n n"},
    {KIND_POINTS, "lat=1&lon=2&accept=zero_place", "", "n.n n.n", "n,n/n,n n,n/n;n/n\tn"},
    {KIND_POINTS, "unit=row&accept=zero_place", "who,lat,lon\n", "p,n.n,n.n",
     "\"w;w\",n,n/w|w|w,n,n/Total,n,n/# w,n,n"},
    {KIND_EDGES, "unit=row", "", "n n", "n,n/w w/n n n/n;n"},
    {KIND_EDGES, "unit=row", "", "w,w", "w w,w/w;w,w/n,n"},
    {KIND_POINTS, "unit=row&accept=zero_place", "",
     "{\"lat\":n,\"lon\":n,\"data\":[{\"lat\":n,\"lon\":n}]}/{\"lat\":n,\"lon\":n}",
     "[n,n]/{\"at\":{\"lat\":n,\"lon\":n}}"},
};

/* Check writes to a file for each assertion that holds, which would take most of the time. */
static void require(bool allocated)
{
    if (!allocated)
        ck_abort_msg("memory ran out");
}

static size_t draw(unsigned short seed[3], size_t count)
{
    return (size_t)nrand48(seed) % count;
}

static void add_row(struct buffer *into, struct span patterns, unsigned short seed[3])
{
    static const char *const WORDS[] = {"tea", "jam", "ink", "pen", "oil", "rye", "fig"};
    struct span pattern = span_cut(&patterns, '/');
    for (size_t seen = 2; patterns.length; seen++) {
        struct span other = span_cut(&patterns, '/');
        pattern = draw(seed, seen) ? pattern : other;
    }
    bool done = true;
    for (size_t at = 0; done && at < pattern.length; at++) {
        char sign = pattern.bytes[at];
        /* The n of "lon" is a letter. */
        if (at && pattern.bytes[at - 1] == 'o')
            sign = '\0';
        done = sign == 'w'                  ? buffer_print(into, "%s", WORDS[draw(seed, COUNT_OF(WORDS))])
               : sign == 'p'                ? buffer_print(into, "p%zu", draw(seed, 40))
               : sign == 'n' || sign == 'b' ? buffer_print(into, "%zu", draw(seed, sign == 'n' ? 10 : 2))
                                            : buffer_append(into, pattern.bytes + at, 1);
    }
    require(done && buffer_append(into, "\n", 1));
}

/* Whether `more` is `rows`, with at most one line added. */
static bool has_one_more_line(struct span rows, struct span more)
{
    size_t same = 0;
    for (size_t at = 0; at < rows.length && at < more.length && rows.bytes[at] == more.bytes[at]; at++)
        same = rows.bytes[at] == '\n' ? at + 1 : same;
    struct span rest = span_after(more, same);
    span_cut(&rest, '\n');
    return span_equal(rows, more) || span_equal(span_after(rows, same), rest);
}

/* Says whether both files were read. */
static bool try_once(const struct family *family, unsigned short seed[3])
{
    struct read_options options = DATASET(.kind = family->kind, .max_value = 10000);
    AUTO(buffer_release) struct buffer file = {0};
    AUTO(buffer_release) struct buffer longer = {0};
    size_t count = 2 + draw(seed, draw(seed, 8) ? 10 : MOST_ROWS);
    size_t place = draw(seed, count + 1);
    require(buffer_print(&file, "%s", family->header) && buffer_print(&longer, "%s", family->header));
    for (size_t row = 0; row <= count; row++) {
        size_t start = file.length;
        if (row == place)
            add_row(&longer, span_of(draw(seed, 3) ? family->odd : family->usual), seed);
        if (row < count)
            add_row(&file, span_of(family->usual), seed);
        require(buffer_append(&longer, file.bytes + start, file.length - start));
    }
    AUTO(transcript_release)
    struct transcript before = transcribe(options, family->query, span_of(file.bytes), 4096);
    AUTO(transcript_release)
    struct transcript after = transcribe(options, family->query, span_of(longer.bytes), 4096);
    ck_assert_msg(!before.read || !after.read ||
                      has_one_more_line(span_of(before.rows.bytes), span_of(after.rows.bytes)),
                  "row %zu of\n%.400s\nchanged\n%.300s\ninto\n%.300s", place + 1, longer.bytes,
                  before.rows.bytes, after.rows.bytes);
    return before.read && after.read;
}

START_TEST(one_more_row_changes_no_other)
{
    for (size_t at = 0; at < COUNT_OF(FAMILIES); at++) {
        unsigned short seed[3] = {16, (unsigned short)at, 1};
        size_t compared = 0;
        for (size_t trial = 0; trial < TRIALS; trial++)
            compared += try_once(&FAMILIES[at], seed);
        ck_assert_msg(compared > TRIALS / 10, "only %zu files like %s were read", compared,
                      FAMILIES[at].usual);
    }
}
END_TEST

TEST_SUITE("one more row", one_more_row_changes_no_other)
