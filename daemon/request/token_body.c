#include "request/token_body.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    MOST_GRANTS = 1000
};

#define MOST_QUOTA_BYTES (UINT64_C(1) << 50)

/* The last second of the year 9999, after which RFC 3339 cannot write a time. */
#define LATEST_TIME INT64_C(253402300799)

static const char *const ROLES[] = {"analyst", "monitor", "owner"};

/* In `pattern`, a 0 stands for any digit. Returns what follows the match, or NULL. */
static const char *past_pattern(const char *text, const char *pattern)
{
    for (; *pattern != '\0'; text++, pattern++)
        if (*pattern == '0' ? !isdigit((unsigned char)*text) : toupper((unsigned char)*text) != *pattern)
            return NULL;
    return text;
}

static bool is_pattern(const char *text, const char *pattern)
{
    const char *rest = past_pattern(text, pattern);
    return rest && *rest == '\0';
}

static int number_at(const char *digits)
{
    return (int)strtol(digits, NULL, 10);
}

static bool parse_offset(const char *text, int *seconds)
{
    *seconds = 0;
    if (is_pattern(text, "Z"))
        return true;
    if (!is_pattern(text, "+00:00") && !is_pattern(text, "-00:00"))
        return false;
    int hours = number_at(text + 1);
    int minutes = number_at(text + 4);
    *seconds = (*text == '-' ? -60 : 60) * (60 * hours + minutes);
    return hours < 24 && minutes < 60;
}

/* A fraction of a second is dropped, so that a token never outlives what was asked. */
static bool parse_time(const char *text, int64_t *seconds)
{
    const char *rest = past_pattern(text, "0000-00-00T00:00:00");
    if (!rest)
        return false;
    if (past_pattern(rest, ".0"))
        rest += 1 + strspn(rest + 1, "0123456789");
    int offset = 0;
    if (!parse_offset(rest, &offset))
        return false;
    const struct tm written = {
        .tm_year = number_at(text) - 1900,
        .tm_mon = number_at(text + 5) - 1,
        .tm_mday = number_at(text + 8),
        .tm_hour = number_at(text + 11),
        .tm_min = number_at(text + 14),
        .tm_sec = number_at(text + 17),
    };
    /* timegm() carries an impossible date, such as 30 February, over into the next field. */
    struct tm carried = written;
    *seconds = (int64_t)timegm(&carried) - offset;
    return carried.tm_mon == written.tm_mon && carried.tm_mday == written.tm_mday &&
           carried.tm_hour == written.tm_hour && carried.tm_min == written.tm_min && *seconds <= LATEST_TIME;
}

static bool read_expiry(const struct field *field, int64_t now, int64_t *expires_at, struct fault *fault)
{
    const char *text = json_string_value(field->value);
    if (!text || !parse_time(text, expires_at))
        return field_refuse(field, "a date and time with its zone, such as \"2040-01-31T18:00:00Z\"", fault);
    return *expires_at > now || field_refuse(field, "a time in the future", fault);
}

static bool is_granted(const struct token_body *token, const char *dataset)
{
    for (size_t i = 0; i < token->dataset_count; i++)
        if (strcmp(token->datasets[i], dataset) == 0)
            return true;
    return false;
}

static bool read_grants(const struct field *list, struct token_body *token, struct fault *fault)
{
    size_t count = 0;
    if (!field_list(list, "a list of the names of datasets", &count, fault))
        return false;
    if (count > MOST_GRANTS)
        return field_fail(list, fault, "A token can be granted at most %d datasets. Use several tokens.",
                          MOST_GRANTS);
    if (count == 0)
        return true;
    token->datasets = NEW_ARRAY(const char *, count);
    if (!token->datasets)
        return fail_memory(fault);
    for (size_t i = 0; i < count; i++) {
        struct field element = field_element(list, i);
        const char *name = NULL;
        if (!field_name(&element, &name, fault))
            return false;
        if (!is_granted(token, name))
            token->datasets[token->dataset_count++] = name;
    }
    return true;
}

static bool check_analyst(const struct field *field, const struct token_body *token, struct fault *fault)
{
    return strcmp(token->role, "analyst") == 0 ||
           field_fail(field, fault,
                      "`%s` is only for an analyst: an owner may use every dataset without limit, and a "
                      "monitor none. "
                      "Leave it out, or set `\"role\": \"analyst\"`.",
                      field_label(field).text);
}

static bool read_allowances(const struct field *root, struct token_body *token, struct fault *fault)
{
    static const char *const ACCESSES[] = {"full", "sketches"};
    struct field access = field_member(root, "access");
    struct field quota = field_member(root, "quota_bytes");
    unsigned choice = 0;
    if (access.value && !field_choice(&access, ACCESSES, COUNT_OF(ACCESSES), &choice, fault))
        return false;
    token->sketches_only = choice == 1;
    return (!token->sketches_only || check_analyst(&access, token, fault)) &&
           (!quota.value || (check_analyst(&quota, token, fault) &&
                             field_count(&quota, 1, MOST_QUOTA_BYTES, &token->quota_bytes, fault)));
}

static bool read_token(int64_t now, struct token_body *token, struct fault *fault)
{
    struct field root = field_root(&token->body);
    struct field name = field_member(&root, "name");
    struct field role = field_member(&root, "role");
    struct field datasets = field_member(&root, "datasets");
    struct field share = field_member(&root, "share");
    struct field expiry = field_member(&root, "expires_at");
    unsigned choice = 0;
    if (!field_object(&root,
                      FIELD_NAMES("name", "role", "datasets", "share", "expires_at", "access", "quota_bytes"),
                      fault) ||
        !field_name(&name, &token->name, fault) ||
        (role.value && !field_choice(&role, ROLES, COUNT_OF(ROLES), &choice, fault)))
        return false;
    token->role = ROLES[choice];
    token->has_share = share.value != NULL;
    return read_allowances(&root, token, fault) &&
           (!datasets.value || read_grants(&datasets, token, fault)) &&
           (token->dataset_count == 0 || check_analyst(&datasets, token, fault)) &&
           (!share.value || (check_analyst(&share, token, fault) &&
                             field_amount(&share, AMOUNT_BUDGET, &token->share, fault))) &&
           (!expiry.value || read_expiry(&expiry, now, &token->expires_at, fault));
}

bool token_body_parse(struct span text, int64_t now, struct token_body *token, struct fault *fault)
{
    *token = (struct token_body){0};
    if (body_parse(text, &token->body, fault) && read_token(now, token, fault))
        return true;
    token_body_release(token);
    return false;
}

void token_body_release(struct token_body *token)
{
    free(token->datasets);
    body_release(&token->body);
    *token = (struct token_body){0};
}
