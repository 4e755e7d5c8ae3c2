#include "base/nearest.h"
#include "request/field.h"
#include "tests/unit/request/helpers.h"

#include <string.h>

static struct fault fault;

static bool parses(struct span text)
{
    AUTO(body_release) struct body body = {0};
    return body_parse(text, &body, &fault);
}

START_TEST(malformed_bodies_say_what_to_do)
{
    const struct refusal refusals[] = {
        {"", ERROR_MALFORMED, "", "empty"},
        {" \r\n", ERROR_MALFORMED, "", "empty"},
        {"[1]", ERROR_MALFORMED, "", "JSON object"},
        {"job.json", ERROR_MALFORMED, "", "@FILE"},
        {"{'a': 1, 'a': 2}", ERROR_MALFORMED, "", "once"},
        {"{'a': {'b': 1, '\\u0062': 2}}", ERROR_MALFORMED, "", "once"},
        {"{'a': 1,}", ERROR_MALFORMED, "", "comma"},
        {"{'a': [1", ERROR_MALFORMED, "", "missing bracket"},
        {"{'a': 'b\\", ERROR_MALFORMED, "", "line 1"},
        {"{'a': '\xE9'}", ERROR_MALFORMED, "", "UTF-8"},
        {"{'a': 1e999}", ERROR_MALFORMED, "", "smaller"},
        {"{'a': NaN}", ERROR_MALFORMED, "", "NaN"},
        {"{'a': '\\u0000'}", ERROR_MALFORMED, "", "\\u0000"},
        {"{} {}", ERROR_MALFORMED, "", "end of file"},
        {"\x1F\x8B\x08", ERROR_MALFORMED, "", "compressed"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        expect_refusal(parses(json_text("%s", refusals[i].json)), &fault, &refusals[i]);
    ck_assert(!parses((struct span){"\xFF\xFE{\0}\0", 6}) && strstr(fault.detail, "UTF-16"));
    ck_assert(!parses((struct span){0}));
}
END_TEST

START_TEST(an_error_has_its_line_and_column)
{
    ck_assert(!parses(json_text("\xEF\xBB\xBF{\r\n 'a': 1\r\n 'b': 2}")));
    ck_assert_uint_eq(fault.line, 3);
    ck_assert_ptr_nonnull(strstr(fault.detail, "line 3, column 4"));
}
END_TEST

static bool parses_repeated(const char *before, const char *middle, const char *after, size_t times)
{
    AUTO(buffer_release) struct buffer text = {0};
    repeat(&text, "{\"a\":[", 1);
    repeat(&text, before, times);
    repeat(&text, middle, 1);
    repeat(&text, after, times);
    repeat(&text, "]}", 1);
    return parses((struct span){text.bytes, text.length});
}

START_TEST(size_and_depth_are_bounded)
{
    ck_assert(parses_repeated("[", "0", "]", BODY_MOST_DEPTH - 2));
    ck_assert(!parses_repeated("[", "0", "]", BODY_MOST_DEPTH - 1) && strstr(fault.detail, "nested"));
    ck_assert(!parses_repeated("0,", "0", "", BODY_MOST_VALUES) && fault.code == ERROR_TOO_LARGE);
    ck_assert(!parses_repeated("{},", "0", "", BODY_MOST_CONTAINERS) && fault.code == ERROR_TOO_LARGE);
    ck_assert(!parses_repeated("                ", "0", "", LIMIT_BODY_BYTES / 16) &&
              fault.code == ERROR_TOO_LARGE);
    ck_assert(parses_repeated("\"[\\\"[{\\\\\",", "0", "", 100));
}
END_TEST

START_TEST(a_field_finds_its_own_text)
{
    AUTO(body_release) struct body body = {0};
    ck_assert(
        body_parse(json_text("\xEF\xBB\xBF { 'x\\'' : ['],}', {'e': 9}], 'n': null, 't': true, 'u': true,\n"
                             "'\\u0061/~' :[ {} , 1.50E+0 ,[2]] }"),
                   &body, &fault));
    struct field root = field_root(&body);
    struct field list = field_member(&root, "a/~");
    struct field number = field_element(&list, 1);
    struct field flag = field_member(&root, "u");
    ck_assert(span_equal(field_source(&number), span_of("1.50E+0")));
    ck_assert(span_equal(field_source(&list), span_of("[ {} , 1.50E+0 ,[2]]")));
    ck_assert_ptr_eq(field_source(&flag).bytes, strstr(body.text.bytes, "true,\n"));
    ck_assert(strcmp(field_pointer(&number).text, "/a~1~0/1") == 0);
    ck_assert(strcmp(field_label(&number).text, "a/~[1]") == 0);
    ck_assert_ptr_null(field_member(&root, "n").value);
}
END_TEST

static bool read_amount(const char *json, enum rounding rounding, struct amount *amount)
{
    AUTO(body_release) struct body body = {0};
    const struct schema *like = rounding == ROUND_UP ? schema_member(&JOB_REQUEST_SCHEMA, "privacy")
                                                     : schema_member(&DECLARATION_SCHEMA, "budget");
    const struct schema schema = {SCHEMA_OBJECT, .longest = 1,
                                  .members = (struct member[]){{"p", .schema = like}, {0}}};
    if (!body_read(json_text("{'p': %s}", json), &schema, &body, &fault))
        return false;
    struct field root = field_root(&body);
    *amount = field_amount(&root, "p", rounding);
    return true;
}

START_TEST(charges_round_up_and_budgets_down)
{
    const char *json = "{'delta': 1.0000000000005e-6, 'epsilon': 0.10000000000000000001}";
    struct amount amount = {0};
    ck_assert(read_amount(json, ROUND_UP, &amount));
    ck_assert(amount_equal(amount, (struct amount){100000001, 1000000000001}));
    ck_assert(read_amount(json, ROUND_DOWN, &amount));
    ck_assert(amount_equal(amount, (struct amount){100000000, 1000000000000}));
    ck_assert(read_amount("{'epsilon': 0.99999999999999999999}", ROUND_DOWN, &amount));
    ck_assert(amount_equal(amount, (struct amount){999999999, 0}));
    ck_assert(read_amount("{'epsilon': 1e-6}", ROUND_UP, &amount));
    ck_assert(read_amount("{'epsilon': 100}", ROUND_UP, &amount));
    ck_assert(read_amount("{'epsilon': 1e6}", ROUND_DOWN, &amount));
    ck_assert(!read_amount("{'epsilon': 1000000.1}", ROUND_DOWN, &amount));
}
END_TEST

START_TEST(bad_amounts_are_refused)
{
    const struct refusal refusals[] = {
        {"{'epsilon': 5e-324}", ERROR_INVALID, "/p/epsilon", "from 0.000001 to 100, not 5e-324"},
        {"{'epsilon': 0}", ERROR_INVALID, "/p/epsilon", "not 0."},
        {"{'epsilon': -1}", ERROR_INVALID, "/p/epsilon", "not -1."},
        {"{'epsilon': '1'}", ERROR_INVALID, "/p/epsilon", "not the text \"1\""},
        {"{'epsilon': true}", ERROR_INVALID, "/p/epsilon", "not true"},
        {"{'epsilon': 0.00000099999999999999999999}", ERROR_INVALID, "/p/epsilon", "from"},
        {"{'epsilon': 100.00000000000000000001}", ERROR_INVALID, "/p/epsilon", "to 100"},
        {"{'delta': 0}", ERROR_INVALID, "/p/epsilon", "`p.epsilon` is missing"},
        {"{'epsilon': 1, 'delta': 1}", ERROR_INVALID, "/p/delta", "below 1"},
        {"{'epsilon': 1, 'delta': -1e-400}", ERROR_INVALID, "/p/delta", "at least 0"},
        {"{'eps': 1}", ERROR_UNKNOWN_FIELD, "/p/eps", "Did you mean \"epsilon\"?"},
        {"1", ERROR_INVALID, "/p", "{\"epsilon\": 1}"},
    };
    struct amount amount = {0};
    for (size_t i = 0; i < COUNT_OF(refusals); i++)
        expect_refusal(read_amount(refusals[i].json, ROUND_UP, &amount), &fault, &refusals[i]);
}
END_TEST

START_TEST(names_follow_the_rule)
{
    const char *const bad[] = {"", ".a", "-a", "_a", "a b", "a/b", "a\n", "\xC3\xA9"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!name_is_valid(span_of(bad[i])), "%s", bad[i]);
    ck_assert(name_is_valid(span_of("0aZ._-")));
    ck_assert(name_is_valid(json_text("%064d", 0)) && !name_is_valid(json_text("%065d", 0)));
    ck_assert(!name_is_valid((struct span){"a\0b", 3}));
}
END_TEST

START_TEST(the_nearest_word_is_the_one_that_was_meant)
{
    const char *const words[] = {"eta",
                                 "seed",
                                 "scale",
                                 "epsilon",
                                 "ground_set",
                                 "a-long-beginning-that-both-ids-share-17",
                                 "a-long-beginning-that-both-ids-share-42"};
    const char *const typed[] = {"ETA",
                                 "sead",
                                 "scael",
                                 "eps",
                                 "groundset",
                                 "a-long-beginning-that-both-ids-share-71",
                                 "a-long-beginning-that-both-ids-share-24"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        ck_assert_str_eq(nearest_word(typed[i], words, COUNT_OF(words)), words[i]);
    ck_assert(strcmp(phrase_of_words(words, 3, "or").text, "eta, seed or scale") == 0);
    ck_assert(strstr(phrase_quoting(json_text("%079d\xC3\xA9", 0)).text, "0...\""));
}
END_TEST

TEST_SUITE("body", malformed_bodies_say_what_to_do, an_error_has_its_line_and_column,
           size_and_depth_are_bounded, a_field_finds_its_own_text, charges_round_up_and_budgets_down,
           bad_amounts_are_refused, names_follow_the_rule, the_nearest_word_is_the_one_that_was_meant)
