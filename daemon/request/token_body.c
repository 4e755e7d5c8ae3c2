#include "request/token_body.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The last second of the year 9999, after which RFC 3339 cannot write a time. */
#define LATEST_TIME INT64_C(253402300799)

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
    if (!parse_time(json_string_value(field->value), expires_at))
        return field_refuse(field, field->schema->expected, fault);
    return *expires_at > now || field_refuse(field, "a time in the future", fault);
}

static bool is_granted(const struct token_body *token, const char *dataset)
{
    for (size_t i = 0; i < token->dataset_count; i++)
        if (strcmp(token->datasets[i], dataset) == 0)
            return true;
    return false;
}

static bool check_analyst(const struct field *root, const char *key, const struct token_body *token,
                          struct fault *fault)
{
    return token->role == ROLE_ANALYST ||
           member_fail(root, key, fault,
                       "`%s` is only for an analyst: an owner may use every dataset without limit, and a "
                       "monitor none. Leave it out, or set `\"role\": \"analyst\"`.",
                       key);
}

static bool read_token(int64_t now, struct token_body *token, struct fault *fault)
{
    struct field root = field_root(&token->body);
    struct field expiry = field_member(&root, "expires_at");
    const json_t *datasets = field_member(&root, "datasets").value;
    token->name = field_text(&root, "name");
    token->role = field_choice(&root, "role");
    token->has_share = field_member(&root, "share").value != NULL;
    token->share = field_amount(&root, "share", ROUND_DOWN);
    token->sketches_only = strcmp(field_text(&root, "access"), "sketches") == 0;
    token->quota_bytes = field_count(&root, "quota_bytes");
    token->datasets = NEW_ARRAY(const char *, json_array_size(datasets));
    if (!token->datasets)
        return fail_memory(fault);
    for (size_t i = 0; i < json_array_size(datasets); i++)
        if (!is_granted(token, json_string_value(json_array_get(datasets, i))))
            token->datasets[token->dataset_count++] = json_string_value(json_array_get(datasets, i));
    return (!token->sketches_only || check_analyst(&root, "access", token, fault)) &&
           (!token->quota_bytes || check_analyst(&root, "quota_bytes", token, fault)) &&
           (!token->dataset_count || check_analyst(&root, "datasets", token, fault)) &&
           (!token->has_share || check_analyst(&root, "share", token, fault)) &&
           (!expiry.value || read_expiry(&expiry, now, &token->expires_at, fault));
}

bool token_body_parse(struct span text, int64_t now, struct token_body *token, struct fault *fault)
{
    *token = (struct token_body){0};
    if (body_read(text, &TOKEN_REQUEST_SCHEMA, &token->body, fault) && read_token(now, token, fault))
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
