#include "base/fault.h"
#include "base/memory.h"
#include "base/names.h"
#include "tests/unit/unit.h"

#include <stdio.h>
#include <string.h>

START_TEST(names_keep_their_numbers_as_the_table_grows)
{
    AUTO(names_release) struct names names = {0};
    ck_assert_uint_eq(names_find(&names, span_of("")), NO_NAME);
    ck_assert_uint_eq(names_add(&names, span_of("")), 0);
    for (uint32_t turn = 0; turn < 6000; turn++) {
        char text[16];
        snprintf(text, sizeof text, "%u", turn % 3000);
        REQUIRE(names_add(&names, span_of(text)) == 1 + turn % 3000, "%s has another number", text);
    }
    ck_assert_str_eq(names_get(&names, 8).bytes, "7");
    ck_assert_uint_eq(names_find(&names, span_of("007")), NO_NAME);
    ck_assert_uint_eq(names_find(&names, (struct span){"7\0", 2}), NO_NAME);
}
END_TEST

START_TEST(a_size_that_overflows_is_refused_and_changes_nothing)
{
    AUTO_FREE uint64_t *array = NULL;
    size_t capacity = 0;
    ck_assert(RESERVE(array, capacity, 3));
    array[2] = 5;
    ck_assert(!RESERVE(array, capacity, SIZE_MAX / 4));
    ck_assert(capacity == 3 && array[2] == 5);

    AUTO(buffer_release) struct buffer buffer = {0};
    ck_assert(buffer_print(&buffer, "%d", 12) && buffer_append(&buffer, "ab", 2));
    ck_assert(!buffer_append(&buffer, "", SIZE_MAX - 2));
    ck_assert_str_eq(buffer.bytes, "12ab");
}
END_TEST

START_TEST(a_fault_is_valid_utf8_wherever_it_is_cut)
{
    struct fault fault;
    fault_set(&fault, ERROR_INVALID, "/a", "%*sé", (int)sizeof fault.detail - 2, "\xff");
    ck_assert_str_eq(fault.detail + sizeof fault.detail - 3, "??");
    fault_set(&fault, ERROR_INVALID, "/a", "é");
    fault_set(&fault, fault.code, fault.pointer, "in %s", fault.detail);
    ck_assert(strcmp(fault.detail, "in é") == 0 && strcmp(fault.pointer, "/a") == 0);
}
END_TEST

static void check_template(const struct message *message, const char *expected)
{
    json_auto_t *parts = message_template(message);
    AUTO_FREE char *written = json_dumps(parts, JSON_COMPACT);
    for (char *at = written; (at = strchr(at, '"'));)
        *at = '\'';
    ck_assert_str_eq(written, expected);
}

START_TEST(references_are_marked_by_the_format_and_survive_a_prefix)
{
    struct fault fault;
    fault_set(&fault, ERROR_INVALID, NULL, "`%s` or ?%s=%d, <<%s>>.[[ GET]]`\"a\": {\"b\": 1}`", "m.of[0]",
              "lat", 2, "x>>");
    fault_prefix(&fault, "Line %d: ", 7);
    check_template(
        &fault.message,
        "[{'text':'Line 7: '},{'field':'/m/of/0','text':'`m.of[0]`'},{'text':' or '},"
        "{'parameter':'lat','value':'2','text':'?lat=2'},{'text':', '},{'item':'x>>','text':'\\'x>>\\''},"
        "{'text':'.'},{'http':true,'text':' GET'},{'field':'/a/b','value':1,'text':'`\\'a\\': {\\'b\\': "
        "1}`'}]");
}
END_TEST

START_TEST(an_argument_is_never_a_reference)
{
    struct message message = {0};
    message_add(&message, "%s ?id=", "`rank` ?lat=1 <<a>> [[b]]");
    check_template(&message, "[{'text':'`rank` ?lat=1 <<a>> [[b]] '},{'parameter':'id','text':'?id='}]");
    for (int width = MESSAGE_BYTES - 20; width < 2 * MESSAGE_BYTES + 2; width++) {
        message = (struct message){0};
        message_add(&message, "%*s<<é>>`a`", width, "");
        json_auto_t *parts = message_template(&message);
        ck_assert_uint_eq(json_array_size(parts) > 0, 1);
        ck_assert_uint_eq(message.reference_count,
                          (width + 4 < MESSAGE_BYTES ? 1U : 0U) + (width + 7 < MESSAGE_BYTES));
    }
}
END_TEST

TEST_SUITE("base", references_are_marked_by_the_format_and_survive_a_prefix, an_argument_is_never_a_reference,
           names_keep_their_numbers_as_the_table_grows, a_size_that_overflows_is_refused_and_changes_nothing,
           a_fault_is_valid_utf8_wherever_it_is_cut)
