#include "request/answer.h"
#include "tests/unit/request/helpers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void expect_answer(json_t *value, const char *json)
{
    AUTO(buffer_release) struct buffer out = {0};
    ck_assert(answer_write(value, &out));
    expect_written(&out, json);
    json_decref(value);
}

START_TEST(amounts_are_exact)
{
    expect_answer(answer_amount((struct amount){EPSILON_ONE / 10, DELTA_ONE - 1}),
                  "{'epsilon':0.1,'delta':0.999999999999999999}");
    expect_answer(json_pack("[o, o]", answer_epsilon(-1), answer_verbatim(span_of("[1, 2]"))),
                  "[-0.000000001,[1, 2]]");
}
END_TEST

START_TEST(every_type_is_written_in_order)
{
    expect_answer(json_pack("{s:[], s:{}, s:[n, b, b, I, f, f, s]}", "z", "a", "m", 1, 0,
                            (json_int_t)INT64_MAX, 0.1, 2000.0, ""),
                  "{'z':[],'a':{},'m':[null,true,false,9223372036854775807,0.1,2000,'']}");
    AUTO(buffer_release) struct buffer out = {0};
    ck_assert(!answer_write(NULL, &out));
}
END_TEST

START_TEST(text_stays_text)
{
    expect_answer(json_pack("{s:s}", "\"\n", "\\\x1B[0m\x7F\xC2\x9B\xC2\xA3\xC3\xBF"),
                  "{'\\'\\u000a':'\\\\\\u001b[0m\\u007f\\u009b\xC2\xA3\xC3\xBF'}");
    expect_answer(json_string("\xC3\xBF"
                              "1"),
                  "'\xC3\xBF"
                  "1'");
    expect_answer(answer_verbatim(span_of("[\"\\n\x7F\xC2\x9B\xC2\xA3\"]")), "['\\n\\u007f\\u009b\xC2\xA3']");
}
END_TEST

START_TEST(numbers_are_short_and_read_back)
{
    ck_assert(strcmp(number_text(40.7497).text, "40.7497") == 0);
    ck_assert(strcmp(number_text(0.1 + 0.2).text, "0.30000000000000004") == 0);
    uint64_t bits = 1;
    for (int i = 0; i < 5000; i++) {
        bits = bits * UINT64_C(6364136223846793005) + 1;
        double number = 0;
        memcpy(&number, &bits, sizeof number);
        ck_assert(!isfinite(number) || strtod(number_text(number).text, NULL) == number);
    }
}
END_TEST

TEST_SUITE("answer", amounts_are_exact, every_type_is_written_in_order, text_stays_text,
           numbers_are_short_and_read_back)
