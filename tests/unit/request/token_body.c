#include "request/token_body.h"
#include "tests/unit/request/helpers.h"

#define NOW 1700000000000           /* 2023-11-14T22:13:20Z */
#define LEAP_DAY_2028 1835395200000 /* 2028-02-29T00:00:00Z */

static struct fault fault;

START_TEST(a_token_is_an_analysts_unless_told_otherwise)
{
    AUTO(stored_token_release) struct stored_token asked = {0};
    ck_assert(token_body_parse(
        json_text("{'name': 't', 'datasets': ['a', 'b', 'a'], 'share': {'epsilon': 0.5000000009}}"), NOW,
        &asked, &fault));
    ck_assert(asked.role == ROLE_ANALYST);
    ck_assert_uint_eq(asked.datasets.count, 2);
    ck_assert_str_eq(names_get(&asked.datasets, 1).bytes, "b");
    ck_assert(asked.has_share && amount_equal(asked.share, (struct amount){EPSILON_ONE / 2, 0}));
    ck_assert_int_eq(asked.expires_at, 0);
}
END_TEST

START_TEST(an_expiry_may_be_in_any_zone)
{
    const char *const times[] = {"2028-02-29T00:00:00Z", "2028-02-29t00:00:00.999z",
                                 "2028-02-29T05:30:00+05:30", "2028-02-28T16:00:00-08:00"};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        AUTO(stored_token_release) struct stored_token asked = {0};
        struct span text =
            json_text("{'name': 't', 'role': 'monitor', 'datasets': [], 'expires_at': '%s'}", times[i]);
        ck_assert(token_body_parse(text, NOW, &asked, &fault));
        ck_assert_int_eq(asked.expires_at, LEAP_DAY_2028);
    }
}
END_TEST

START_TEST(bad_tokens_are_refused)
{
    const struct refusal refusals[] = {
        {"'role': 'admin'", ERROR_INVALID, "/role", "monitor, analyst or owner"},
        {"'dataset': 'a'", ERROR_UNKNOWN_FIELD, "/dataset", "Did you mean \"datasets\"?"},
        {"'datasets': 'a'", ERROR_INVALID, "/datasets", "a list"},
        {"'datasets': ['a', '../b']", ERROR_INVALID, "/datasets/1", "a name"},
        {"'role': 'owner', 'datasets': ['a']", ERROR_INVALID, "/datasets", "only for an analyst"},
        {"'role': 'monitor', 'share': {'epsilon': 1}", ERROR_INVALID, "/share", "only for an analyst"},
        {"'expires_at': '2023-11-14T22:13:20Z'", ERROR_INVALID, "/expires_at", "future"},
        {"'expires_at': '2027-02-29T00:00:00Z'", ERROR_INVALID, "/expires_at", "date and time"},
        {"'expires_at': '2027-01-01T00:00:00'", ERROR_INVALID, "/expires_at", "zone"},
        {"'expires_at': '2027-01-01T00:00:00+24:00'", ERROR_INVALID, "/expires_at", "zone"},
        {"'expires_at': '9999-12-31T23:59:59-01:00'", ERROR_INVALID, "/expires_at", "date and time"},
        {"'expires_at': '2027-01-01'", ERROR_INVALID, "/expires_at", "date and time"},
        {"'expires_at': 1900000000", ERROR_INVALID, "/expires_at", "date and time"},
    };
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        AUTO(stored_token_release) struct stored_token asked = {0};
        bool accepted =
            token_body_parse(json_text("{'name': 't', %s}", refusals[i].json), NOW, &asked, &fault);
        expect_refusal(accepted, &fault, &refusals[i]);
    }
}
END_TEST

TEST_SUITE("token body", a_token_is_an_analysts_unless_told_otherwise, an_expiry_may_be_in_any_zone,
           bad_tokens_are_refused)
