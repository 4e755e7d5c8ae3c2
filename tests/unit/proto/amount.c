#include "proto/amount.h"

#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

static enum decimal_status parse(const char *text, int64_t one, enum rounding rounding, int64_t *units)
{
    return decimal_parse(text, strlen(text), one, rounding, units);
}

static void expect_between(const char *text, int64_t one, int64_t below, int64_t above)
{
    int64_t units = -1;
    ck_assert_msg(parse(text, one, ROUND_DOWN, &units) == DECIMAL_OK && units == below, "%.60s down", text);
    ck_assert_msg(parse(text, one, ROUND_UP, &units) == DECIMAL_OK && units == above, "%.60s up", text);
}

static void expect_status(const char *const *texts, size_t count, enum decimal_status status)
{
    for (size_t i = 0; i < count; i++) {
        int64_t units = 7;
        ck_assert_msg(parse(texts[i], EPSILON_ONE, ROUND_UP, &units) == status && units == 7, "%s", texts[i]);
    }
}

START_TEST(every_spelling_of_a_tenth_is_exact)
{
    const char *const texts[] = {"0.1", ".1", "+0.10", "1e-1", "1E-1", "100e-3", "0.001e+2", "00.1", "1.e-1"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        expect_between(texts[i], EPSILON_ONE, EPSILON_ONE / 10, EPSILON_ONE / 10);
}
END_TEST

START_TEST(rounds_in_the_direction_asked)
{
    expect_between("0.10000000000000000001", EPSILON_ONE, 100000000, 100000001);
    expect_between("0.99999999999999999999", EPSILON_ONE, 999999999, EPSILON_ONE);
    expect_between("5e-324", EPSILON_ONE, 0, 1);
    expect_between("1e-99999999999999999999999", DELTA_ONE, 0, 1);
    expect_between("0.123456789012345678", DELTA_ONE, 123456789012345678, 123456789012345678);
    expect_between("0e99999999999999999999999", EPSILON_ONE, 0, 0);
    expect_between("-0.0", EPSILON_ONE, 0, 0);
    expect_between("9223372036.854775807", EPSILON_ONE, INT64_MAX, INT64_MAX);
}
END_TEST

START_TEST(a_long_text_is_read_to_its_end)
{
    const size_t zeros = 1000000;
    const char tail[] = "25e1000001";
    char *text = calloc(2 + zeros + sizeof tail, 1);
    ck_assert_ptr_nonnull(text);
    memset(text, '0', 2 + zeros);
    text[1] = '.';
    memcpy(text + 2 + zeros, tail, sizeof tail);
    expect_between(text, EPSILON_ONE, 2500000000, 2500000000);
    text[2 + zeros + 2] = '\0';
    expect_between(text, EPSILON_ONE, 0, 1);
    free(text);
}
END_TEST

START_TEST(refuses_what_is_no_amount)
{
    const char *const malformed[] = {"",      ".",  "-",  "e5",  "1e",  "1e+",
                                     "1.2.3", " 1", "1 ", "0x1", "nan", "1,5"};
    const char *const negative[] = {"-1", "-1e-400", "-1e400"};
    const char *const large[] = {"1e10", "9223372036.854775808", "9223372036.8547758071",
                                 "1e99999999999999999999"};
    expect_status(malformed, COUNT_OF(malformed), DECIMAL_MALFORMED);
    expect_status(negative, COUNT_OF(negative), DECIMAL_NEGATIVE);
    expect_status(large, COUNT_OF(large), DECIMAL_TOO_LARGE);
}
END_TEST

START_TEST(text_is_plain_and_reads_back)
{
    ck_assert(strcmp(epsilon_text(0).text, "0") == 0);
    ck_assert(strcmp(epsilon_text(100 * EPSILON_ONE).text, "100") == 0);
    ck_assert(strcmp(epsilon_text(-EPSILON_ONE / 10).text, "-0.1") == 0);
    ck_assert(strcmp(delta_text(1).text, "0.000000000000000001") == 0);
    ck_assert(strcmp(delta_text(INT64_MIN).text, "-9.223372036854775808") == 0);
    uint64_t state = 1;
    for (unsigned i = 0; i < 5000; i++) {
        state = state * UINT64_C(6364136223846793005) + 1;
        int64_t units = (int64_t)(state >> (1 + i % 63));
        expect_between(epsilon_text(units).text, EPSILON_ONE, units, units);
        expect_between(delta_text(units).text, DELTA_ONE, units, units);
    }
}
END_TEST

START_TEST(arithmetic_is_checked)
{
    struct amount result = {1, 2};
    ck_assert(!amount_add((struct amount){INT64_MAX, 0}, result, &result));
    ck_assert(!amount_add((struct amount){0, INT64_MAX}, result, &result));
    ck_assert(amount_equal(result, (struct amount){1, 2}));
    ck_assert(amount_add(result, (struct amount){3, 4}, &result) &&
              amount_equal(result, (struct amount){4, 6}));
    ck_assert(amount_fits(result, result));
    ck_assert(!amount_fits(result, (struct amount){3, 9}) && !amount_fits(result, (struct amount){9, 5}));
    ck_assert(amount_is_zero((struct amount){0}));
    ck_assert(!amount_is_zero((struct amount){0, 1}));
}
END_TEST

TEST_SUITE("amount", every_spelling_of_a_tenth_is_exact, rounds_in_the_direction_asked,
           a_long_text_is_read_to_its_end, refuses_what_is_no_amount, text_is_plain_and_reads_back,
           arithmetic_is_checked)
