/* Zip archives, workbooks, and the spool that holds them. tests/api/test_archives.py has shapefiles and
 * limits. */
#include "tests/unit/ingest/cases.h"

#include "base/memory.h"
#include "ingest/spool.h"
#include "tests/unit/ingest/zip_maker.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define POINTS DATASET(.kind = KIND_POINTS)

static void check_zip(struct read_options options, const char *query, const char *entries, const char *rows,
                      const char *mention)
{
    AUTO(buffer_release) struct buffer zip = {0};
    ck_assert(make_zip(span_of(entries), &zip));
    check_reading(options, query, (struct span){zip.bytes, zip.length}, rows, mention);
}

static void check_refused_zip(const char *query, const char *entries, uint64_t line, const char *mention)
{
    AUTO(buffer_release) struct buffer zip = {0};
    ck_assert(make_zip(span_of(entries), &zip));
    check_refusal(POINTS, &(struct refusal_case){query, NULL, line, "", mention},
                  (struct span){zip.bytes, zip.length});
}

START_TEST(an_archive_gives_its_one_table)
{
    static const char TWO[] = "=== a.csv\nlat,lon\n1,2\n=== in/b.csv\nlat,lon\n3,4";
    check_zip(POINTS, "",
              "=== in/\n\n=== README.txt\nHello\n=== __MACOSX/in/._a.csv\nx\n=== in/a.csv\nlat,lon\n1,2",
              "1 2\n", "\"entry\":\"in/a.csv\"");
    check_zip(
        POINTS, "",
        "=== doc.kml\n<kml><Placemark><Point><coordinates>2,1</coordinates></Point></Placemark></kml>\n=== "
        "files/pin.png\nx",
        "1 2\n", "\"kml\"");
    check_zip(GROUND_SET, "", "=== routes.txt\nroute_id\n1\n=== stops.txt\nstop_id,stop_lat,stop_lon\nS,1,2",
              "id,lat,lon\nS,1,2\n", "\"zip\"");
    check_zip(POINTS, "entry=b.csv", TWO, "3 4\n", NULL);
    check_refused_zip("", TWO, 0, "?entry=in/b.csv");
    check_refused_zip("entry=c.csv", TWO, 0, "no file of that name");
    check_refused_zip("", "", 0, "no table");
    check_refused_zip("", "=== inner.zip\nPK\3\4", 0, "inside an archive");
    check_refused_zip("", "=== mimetype\nods\n=== content.xml\n<a/>", 0, "Save the sheet as CSV");
}
END_TEST

#define BOOK(second, cells)                                                                                  \
    "=== xl/workbook.xml\n<workbook><sheets><sheet name='One' r:id='a'/><sheet " second                      \
    " r:id='b'/></sheets></workbook>\n"                                                                      \
    "=== xl/_rels/workbook.xml.rels\n<R><Relationship Id='b' Type='x/worksheet' Target='/xl/2.xml'/>"        \
    "<Relationship Id='a' Type='x/worksheet' Target='1.xml'/><Relationship Id='c' Type='x/sharedStrings' "   \
    "Target='s.xml'/></R>\n"                                                                                 \
    "=== "                                                                                                   \
    "xl/s.xml\n<sst><si><t>id</t></si><si><r><t>na</t></r><r><t>me</t></r><rPh><t>x</t></rPh></si></sst>\n"  \
    "=== xl/2.xml\n<w><row><c><v>3</v></c><c><v>4</v></c></row></w>\n=== xl/1.xml\n<w>" cells "</w>"

START_TEST(a_workbook_gives_one_sheet)
{
    check_zip(
        GROUND_SET, "",
        BOOK("name='Two' state='hidden'",
             "<row r='2'><c r='A2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c "
             "t='inlineStr'><is><t>open</t></is></c>"
             "<c t='str'><f>A1</f><v>cost</v></c></row><row r='5'><c r='A5'><v>7.0</v></c><c r='C5' "
             "t='b'><v>1</v></c>"
             "<c r='D5'><v>7.0000000000000007E-2</v></c><c r='Z5' s='1'/></row>"
             "<row><c><v>12345678901234567</v></c><c t='inlineStr'><is><t> a_x000D_b </t></is></c></row>"),
        "id,name,open,cost\n7,,TRUE,0.07\n12345678901234567,ab,,\n", "\"sheet\":\"One\"");
    static const char BOTH[] = BOOK("name='Two'", "<row><c><v>1</v></c><c><v>2</v></c></row>");
    check_zip(POINTS, "", BOOK("name='Two'", "<row><c s='1'/></row>"), "3 4\n", "\"sheet\":\"Two\"");
    check_zip(POINTS, "", BOOK("name='Read me'", "<row><c><v>1</v></c><c><v>2</v></c></row>"), "1 2\n",
              "named like notes");
    check_zip(POINTS, "sheet=two", BOTH, "3 4\n", NULL);
    check_zip(POINTS, "sheet=1", BOTH, "1 2\n", NULL);
    check_refused_zip("", BOTH, 0, "?sheet=Two");
    check_refused_zip("sheet=1", BOOK("", "<row r='3'><c><f>A1</f><v/></c></row>"), 3, "no stored result");
    check_refused_zip("sheet=1", BOOK("", "<row><c t='s'><v>2</v></c></row>"), 0, "damaged");
    check_refused_zip("sheet=1", BOOK("", "<row><c r='B1'><v>2</v></c><c r='A1'><v>2</v></c></row>"), 0,
                      "damaged");
}
END_TEST

/* The open file that has no name and has this size, or -1. */
static int nameless_file(off_t size)
{
    struct stat facts;
    for (int descriptor = 0; descriptor < 256; descriptor++)
        if (fstat(descriptor, &facts) == 0 && facts.st_nlink == 0 && facts.st_size == size)
            return descriptor;
    return -1;
}

START_TEST(a_spool_leaves_nothing_readable)
{
    enum {
        ON_DISK = 3 * SPOOL_PAGE_BYTES,
        LENGTH = SPOOL_MEMORY_BYTES + ON_DISK + 100
    };
    AUTO_FREE char *plain = NEW_ARRAY(char, LENGTH);
    AUTO_FREE char *back = NEW_ARRAY(char, LENGTH);
    for (size_t at = 0; at < LENGTH; at++)
        plain[at] = "private "[at % 8];
    struct spool spool = {0};
    struct fault fault;
    ck_assert(spool_append(&spool, (struct span){plain, 5}, &fault) &&
              spool_append(&spool, (struct span){plain + 5, LENGTH - 5}, &fault));
    ck_assert(spool_read(&spool, 3, back, LENGTH - 3, &fault));
    ck_assert(memcmp(plain + 3, back, LENGTH - 3) == 0);

    ck_assert_int_eq(pread(nameless_file(ON_DISK), back, ON_DISK, 0), ON_DISK);
    ck_assert_ptr_null(memmem(back, ON_DISK, "private", 7));
    ck_assert(memcmp(back, back + SPOOL_PAGE_BYTES, SPOOL_PAGE_BYTES) != 0);
    spool_release(&spool);
    ck_assert_int_eq(nameless_file(ON_DISK), -1);
}
END_TEST

TEST_SUITE("archives", an_archive_gives_its_one_table, a_workbook_gives_one_sheet,
           a_spool_leaves_nothing_readable)
