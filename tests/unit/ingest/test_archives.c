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

static void check_refused_zip(struct read_options options, const char *query, const char *entries,
                              uint64_t line, const char *mention)
{
    AUTO(buffer_release) struct buffer zip = {0};
    ck_assert(make_zip(span_of(entries), &zip));
    check_refusal(options, &(struct refusal_case){query, NULL, line, "", mention},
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
    check_refused_zip(POINTS, "", TWO, 0, "?entry=in/b.csv");
    check_refused_zip(POINTS, "entry=c.csv", TWO, 0, "no file of that name");
    check_refused_zip(POINTS, "", "", 0, "no table");
    check_refused_zip(POINTS, "", "=== mimetype\nods\n=== content.xml\n<a/>", 0, "Save the sheet as CSV");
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
    check_zip(POINTS, "lat=1&lon=2", BOOK("name='Two'", "<row><c s='1'/></row>"), "3 4\n",
              "\"sheet\":\"Two\"");
    check_zip(POINTS, "sheet=two&lat=1&lon=2", BOTH, "3 4\n", NULL);
    check_zip(POINTS, "sheet=1&lat=1&lon=2", BOTH, "1 2\n", NULL);
    check_refused_zip(POINTS, "", BOTH, 0, "?sheet=Two");
    check_refused_zip(POINTS, "sheet=1", BOOK("", "<row r='3'><c><f>A1</f><v/></c></row>"), 3,
                      "never worked out");
    check_refused_zip(POINTS, "sheet=1", BOOK("", "<row><c t='s'><v>2</v></c></row>"), 0, "damaged");
    check_refused_zip(POINTS, "sheet=1", BOOK("", "<row><c r='B1'><v>2</v></c><c r='A1'><v>2</v></c></row>"),
                      0, "damaged");
}
END_TEST

#define STYLED(calculation, format, cells)                                                                   \
    "=== xl/workbook.xml\n<workbook><sheet name='One' r:id='a'/>" calculation "</workbook>\n"                \
    "=== xl/_rels/workbook.xml.rels\n<R><Relationship Id='a' Type='x/worksheet' Target='1.xml'/>"            \
    "<Relationship Id='s' Type='x/styles' Target='s.xml'/></R>\n"                                            \
    "=== xl/s.xml\n<s><numFmt numFmtId='164' formatCode='" format                                            \
    "'/><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs>"                                                    \
    "<cellXfs><xf numFmtId='0'/><xf numFmtId='164'/><xf numFmtId='14'/></cellXfs></s>\n"                     \
    "=== xl/1.xml\n<w><row><c t='str'><v>id</v></c></row>" cells "</w>"
#define SHOWN(format, value) STYLED("", format, "<row><c s='1'><v>" value "</v></c></row>")

START_TEST(a_cell_is_read_as_its_format_shows_it)
{
    static const char *const CASES[][2] = {
        {SHOWN("00000", "17"), "id\n00017\n"},
        {SHOWN("00000", "1234567"), "id\n1234567\n"},
        {SHOWN("0.00", "4410.1"), "id\n4410.10\n"},
        {SHOWN("0.00", "40.7512"), "id\n40.7512\n"},
        {SHOWN("00000\\-0000", "21340001"), "id\n02134-0001\n"},
        {SHOWN("\"C\"0000", "17"), "id\nC0017\n"},
        {SHOWN("#,##0.00\\ \"days\";[Red]-0", "1200.5"), "id\n1200.5\n"},
        {SHOWN("[Magenta]#0000", "17"), "id\n0017\n"},
        {SHOWN("0%", "0.07"), "id\n0.07\n"},
        {SHOWN("General", "7"), "id\n7\n"},
        {SHOWN("[$-409]d\\-mmm", "45352"), "id\n2024-03-01\n"},
        {SHOWN("d/m/yy h:mm", "45352.75"), "id\n2024-03-01 18:00:00\n"},
        {SHOWN("h:mm", "0.5"), "id\n12:00:00\n"},
        {STYLED("<workbookPr date1904='1'/>", "", "<row><c s='2'><v>43890</v></c></row>"),
         "id\n2024-03-01\n"},
        {STYLED("", "", "<row><c><f>1-1</f><v>0</v></c></row>"), "id\n0\n"},
    };
    for (size_t at = 0; at < COUNT_OF(CASES); at++)
        check_zip(GROUND_SET, "", CASES[at][0], CASES[at][1], NULL);
    check_zip(GROUND_SET, "on_error=skip",
              STYLED("", "", "<row><c t='e'><v>#GETTING_DATA</v></c></row><row><c><v>2</v></c></row>"),
              "id\n2\n", "formula");
    static const char HIDDEN[] =
        STYLED("", "", "<row hidden='1'><c><v>1</v></c></row><row><c><v>2</v></c></row>");
    check_refused_zip(GROUND_SET, "", HIDDEN, 2, "hidden");
    check_zip(GROUND_SET, "on_error=skip", HIDDEN, "id\n2\n", "\"skipped\":1");
    check_zip(GROUND_SET, "accept=hidden_rows", HIDDEN, "id\n1\n2\n", NULL);
    check_refused_zip(POINTS, "",
                      STYLED("<calcPr fullCalcOnLoad='1'/>", "", "<row><c><f>3*5</f><v>0</v></c></row>"), 2,
                      "formula");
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
        ON_DISK = 3 * SPOOL_PAGE_BYTES + 100,
        LENGTH = SPOOL_MEMORY_BYTES + ON_DISK
    };
    AUTO_FREE char *plain = NEW_ARRAY(char, LENGTH);
    AUTO_FREE char *back = NEW_ARRAY(char, LENGTH);
    for (size_t at = 0; at < LENGTH; at++)
        plain[at] = "private "[at % 8];
    struct spool spool = {0};
    struct fault fault;
    ck_assert(spool_append(&spool, (struct span){plain, 5}, &fault) &&
              spool_append(&spool, (struct span){plain + 5, LENGTH - 1006}, &fault) &&
              spool_append(&spool, (struct span){plain + LENGTH - 1001, 1001}, &fault));
    for (size_t at = SPOOL_MEMORY_BYTES - 100, length = 1; at + length <= LENGTH; at += length++)
        ck_assert(spool_read(&spool, at, back, length, &fault) && memcmp(plain + at, back, length) == 0);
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
           a_cell_is_read_as_its_format_shows_it, a_spool_leaves_nothing_readable)
