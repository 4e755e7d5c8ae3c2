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

TEST_SUITE("base", names_keep_their_numbers_as_the_table_grows,
           a_size_that_overflows_is_refused_and_changes_nothing, a_fault_is_valid_utf8_wherever_it_is_cut)
