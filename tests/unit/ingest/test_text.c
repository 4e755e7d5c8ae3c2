/* Encodings, compression, limits and numbers. */
#include "tests/unit/ingest/cases.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/number.h"

#include <iconv.h>
#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#define BASKETS DATASET(.kind = KIND_BASKETS)
#define FILE_TEXT "caf\u00e9,\u20ac5\r\nb\r\n"
#define ROWS "\u20ac5+caf\u00e9\nb\n"

static struct span encode(const char *text, const char *encoding, char bytes[256])
{
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *from = (char *)text;
    char *into = bytes;
    size_t left = strlen(text);
    size_t room = 255;
    ck_assert_uint_eq(iconv(converter, &from, &left, &into, &room), 0);
    iconv_close(converter);
    *into = '\0';
    return (struct span){bytes, (size_t)(into - bytes)};
}

static void append_gzip(struct buffer *into, struct span plain)
{
    z_stream stream = {.next_in = (const Bytef *)plain.bytes, .avail_in = (uInt)plain.length};
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY), Z_OK);
    for (int status = Z_OK; status == Z_OK;) {
        Bytef packed[4096];
        stream.next_out = packed;
        stream.avail_out = sizeof packed;
        status = deflate(&stream, Z_FINISH);
        ck_assert(buffer_append(into, packed, sizeof packed - stream.avail_out));
    }
    ck_assert_int_eq(deflateEnd(&stream), Z_OK);
}

static struct span view(const struct buffer *buffer)
{
    return (struct span){buffer->bytes, buffer->length};
}

START_TEST(every_encoding_gives_the_same_rows)
{
    static const char *const MARKED[] = {"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"};
    static const char *const NAMED[] = {"utf-8", "utf-16le", "utf-16be", "windows-1252"};
    char bytes[256];
    for (size_t at = 0; at < COUNT_OF(MARKED); at++)
        check_reading(BASKETS, "", encode("\ufeff" FILE_TEXT, MARKED[at], bytes), ROWS, MARKED[at]);
    for (size_t at = 0; at < COUNT_OF(NAMED); at++) {
        struct clause choice = clause("encoding=%s", NAMED[at]);
        check_reading(BASKETS, choice.text, encode(FILE_TEXT, NAMED[at], bytes), ROWS, NAMED[at]);
        AUTO(transcript_release)
        struct transcript unnamed = transcribe(BASKETS, "", encode(FILE_TEXT, NAMED[at], bytes), 9);
        ck_assert(at ? !unnamed.read && strstr(unnamed.fault.detail, choice.text) : unnamed.read);
    }
    CHECK_ASKED(BASKETS, {"", "a\n\xa3\xb9ka\n", "encoding=windows-1250", "a\n\u0141\u0105ka\n"});
    CHECK_READINGS(GROUND_SET,
                   {"", "<?xml version='1.0' encoding='ISO-8859-2'?><kml><Placemark id='\xa3'/></kml>",
                    "id\n\u0141\n", "ISO-8859-2"},
                   {"encoding=cp1258", "id\nHue", "id\nHue\n", NULL});
    check_reading(BASKETS, "", encode("\ufeff\U0001F600,a", "utf-16le", bytes), "a+\U0001F600\n", NULL);
    check_reading(BASKETS, "encoding=cp1251", encode("\u0445\u043b\u0435\u0431", "cp1251", bytes),
                  "\u0445\u043b\u0435\u0431\n", "cp1251");
}
END_TEST

START_TEST(what_is_not_text_is_refused)
{
    CHECK_REFUSALS(
        BASKETS, {"", "a\n\xf5\xeb\xe5\xe1\n", 2, "", "?encoding="},
        {"", "caf\xc3\xa9\ncaf\xe9\n", 2, "", "?encoding="}, {"", "\xc3\xa9\n\xed\xa0\x80\n", 2, "", "utf-8"},
        {"", "\xc3\xa9\n\xe2\x82", 2, "", "utf-8"}, {"encoding=klingon", "a,b,c", 0, "", "not known"},
        {"encoding=utf-8//IGNORE", "a", 0, "", "?encoding="},
        {"", "PK\x03\x04xl/workbook.xml", 0, "", "workbook cannot be read"});
    check_refusal(BASKETS, &(struct refusal_case){"", NULL, 0, "", "not text"},
                  (struct span){"a,b,c\nd\0", 8});
    check_refusal(BASKETS, &(struct refusal_case){"", NULL, 1, "", "utf-16le"},
                  (struct span){"\xff\xfex\0y", 5});
    check_refusal(BASKETS, &(struct refusal_case){"encoding=ucs-4be", NULL, 1, "", "not valid"},
                  (struct span){"\x7f\0\0\1", 4});
}
END_TEST

START_TEST(gzip_is_read_whole_or_not_at_all)
{
    AUTO(buffer_release) struct buffer file = {0};
    append_gzip(&file, span_of(FILE_TEXT));
    check_reading(BASKETS, "", view(&file), ROWS, "\"gzip\"");
    append_gzip(&file, span_of("c\n"));
    check_reading(BASKETS, "", view(&file), ROWS "c\n", NULL);
    check_refusal(BASKETS, &(struct refusal_case){"", NULL, 0, "", "breaks off"},
                  (struct span){file.bytes, file.length - 1});
    file.bytes[file.length - 6] ^= 1;
    check_refusal(BASKETS, &(struct refusal_case){"", NULL, 0, "", "damaged"}, view(&file));

    struct read_options promised = BASKETS;
    promised.gzip = true;
    CHECK_REFUSALS(promised, {"", "a,b\n", 0, "", "Content-Encoding"});
}
END_TEST

/* How many bytes of `start` and then `piece`, again and again, are taken before a refusal for size. */
static size_t bytes_until_refused(struct read_options options, const char *start, struct span piece)
{
    AUTO(buffer_release) struct buffer rows = {0};
    struct fault fault;
    struct reader *reader = reader_open(&options, transcript_sink(&rows), &fault);
    size_t taken = 0;
    ck_assert(reader_feed(reader, start, strlen(start), &fault));
    while (taken < 64 << 20 && reader_feed(reader, piece.bytes, piece.length, &fault))
        taken += piece.length;
    reader_free(reader);
    ck_assert_uint_lt(taken, 64 << 20);
    ck_assert_msg(fault.code == ERROR_TOO_LARGE, "%s", fault.detail);
    return taken;
}

START_TEST(endless_input_is_refused_at_its_limit)
{
    enum {
        HELD_BACK = 16 << 10, /* by the stages before the one that counts */
        LINE = LIMIT_LINE_BYTES + HELD_BACK
    };
    ck_assert_uint_le(bytes_until_refused(BASKETS, "", span_of("aaaaaaaa")), LINE);
    ck_assert_uint_le(bytes_until_refused(BASKETS, "a,b\n\"", span_of("aaaaaaa\n")), LINE);
    ck_assert_uint_le(bytes_until_refused(BASKETS, "[{\"items\":[", span_of("1,2,3,4,")), LINE);
    ck_assert_uint_le(bytes_until_refused(GROUND_SET, "id\n", span_of("a\n")),
                      2 * (size_t)LIMIT_ITEMS + HELD_BACK);

    struct read_options limited = BASKETS;
    limited.max_bytes = 1000;
    ck_assert_uint_eq(bytes_until_refused(limited, "", span_of("a,b\n")), 1000);

    AUTO_FREE char *blank = memset(NEW_ARRAY(char, 1 << 20), ' ', 1 << 20);
    AUTO(buffer_release) struct buffer bomb = {0};
    append_gzip(&bomb, (struct span){blank, 1 << 20});
    limited.max_bytes = 1 << 19;
    ck_assert_uint_le(bytes_until_refused(limited, "", view(&bomb)), 4096);
    limited.max_bytes = 0;
    json_auto_t *given = limited.given = json_pack("{ss}", "format", "json");
    ck_assert_uint_le(bytes_until_refused(limited, "", view(&bomb)), 16 * bomb.length);
}
END_TEST

/* Under ASan, this shows that each format releases what it holds while it waits. */
START_TEST(an_upload_can_be_broken_off_anywhere)
{
    static const char *const STARTS[][2] = {{"lat,lon\n", "1,2\n"},
                                            {"{\"rows\":[", "{\"lat\":1,\"lon\":2},"},
                                            {"<kml><Placemark>", "<a/>"},
                                            {"PK\3\4", "more"}};
    for (size_t at = 0; at < COUNT_OF(STARTS); at++) {
        AUTO(buffer_release) struct buffer file = {0};
        AUTO(buffer_release) struct buffer rows = {0};
        struct fault fault;
        bool done = buffer_print(&file, "%s", STARTS[at][0]);
        while (done && file.length < (size_t)2 * LIMIT_LINE_BYTES)
            done = buffer_print(&file, "%s", STARTS[at][1]);
        struct reader *reader = reader_open(&DATASET(.kind = KIND_POINTS), transcript_sink(&rows), &fault);
        ck_assert(done && reader && reader_feed(reader, file.bytes, file.length, &fault));
        size_t taken = rows.length;
        reader_free(reader);
        ck_assert_uint_eq(rows.length, taken);
    }
}
END_TEST

static void check_against_strtod(const char *text)
{
    double value = 0;
    double back = 0;
    char written[NUMBER_TEXT_SIZE];
    if (number_parse(span_of(text), MARK_POINT, &value) == NUMBER_OK)
        back = strtod(number_format(value, written).bytes, NULL);
    if (value != strtod(text, NULL) || back != value)
        ck_abort_msg("%s was read as %.17g and written as %.17g", text, value, back);
}

START_TEST(numbers_are_rounded_as_strtod_rounds_them)
{
    static const char *const EDGES[] = {"9007199254740993",
                                        "9007199254740995",
                                        "4503599627370496.5",
                                        "4503599627370497.5",
                                        "900719925474099.3001",
                                        "9999999999999999999",
                                        ".9999999999999999999",
                                        "18446744073709551616",
                                        "1.7976931348623157e308",
                                        "5e-324",
                                        "1e-999",
                                        "0.1",
                                        "1e22",
                                        "1e23"};
    static uint64_t draws[200000];
    for (size_t at = 0; at < COUNT_OF(EDGES); at++)
        check_against_strtod(EDGES[at]);
    randombytes_buf_deterministic(draws, sizeof draws, (const unsigned char[randombytes_SEEDBYTES]){1});
    for (size_t at = 0; at < COUNT_OF(draws); at++) {
        char digits[32];
        char text[40];
        int length = snprintf(digits, sizeof digits, "%llu", (unsigned long long)(draws[at] >> at % 32));
        int point = (int)(at / 32 % (size_t)(length + 1));
        snprintf(text, sizeof text, "%s%.*s.%s", at % 3 ? "" : "-", point, digits, digits + point);
        check_against_strtod(text);
    }
}
END_TEST

START_TEST(a_number_has_one_meaning_or_none)
{
    static const struct {
        const char *text;
        enum decimal_mark mark;
        double value; /* NAN if it must be refused */
    } CASES[] = {{"1,5", MARK_UNKNOWN, 1.5},
                 {"0,125", MARK_UNKNOWN, 0.125},
                 {"1,125", MARK_UNKNOWN, NAN},
                 {"1.125", MARK_UNKNOWN, 1.125},
                 {"1,125", MARK_POINT, 1125},
                 {"1,125", MARK_COMMA, 1.125},
                 {"1.125", MARK_COMMA, 1125},
                 {"+1,125", MARK_EITHER, 1.125},
                 {"1,5", MARK_POINT, NAN},
                 {"1.5", MARK_COMMA, NAN},
                 {"1,234,567.5", MARK_UNKNOWN, 1234567.5},
                 {"1\u202f234,5", MARK_UNKNOWN, 1234.5},
                 {"1'234.5", MARK_UNKNOWN, 1234.5},
                 {"1,23.5", MARK_UNKNOWN, NAN},
                 {"1,5E3", MARK_UNKNOWN, 1500},
                 {"1 2", MARK_UNKNOWN, NAN},
                 {"-", MARK_UNKNOWN, NAN},
                 {".", MARK_UNKNOWN, NAN},
                 {"1e", MARK_UNKNOWN, NAN},
                 {"inf", MARK_UNKNOWN, NAN},
                 {"5-", MARK_UNKNOWN, NAN}};
    for (size_t at = 0; at < COUNT_OF(CASES); at++) {
        double value = 0;
        bool read = number_parse(span_of(CASES[at].text), CASES[at].mark, &value) == NUMBER_OK;
        ck_assert_msg(read ? value == CASES[at].value : isnan(CASES[at].value), "%s gave %g", CASES[at].text,
                      value);
    }
}
END_TEST

TEST_SUITE("text", every_encoding_gives_the_same_rows, what_is_not_text_is_refused,
           gzip_is_read_whole_or_not_at_all, endless_input_is_refused_at_its_limit,
           an_upload_can_be_broken_off_anywhere, numbers_are_rounded_as_strtod_rounds_them,
           a_number_has_one_meaning_or_none)
