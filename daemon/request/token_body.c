#include "request/token_body.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The last second of the year 9999, after which RFC 3339 cannot write a time. */
#define LATEST_TIME INT64_C(253402300799)

/* A fraction of a second is dropped, so that a token never outlives what was asked. */
static bool parse_time(const char *text, int64_t *seconds)
{
    struct tm written = {0};
    const char *rest = strptime(text, "%Y-%m-%d", &written);
    rest = rest && toupper((unsigned char)*rest) == 'T' ? strptime(rest + 1, "%H:%M:%S", &written) : NULL;
    if (rest && *rest == '.')
        rest += 1 + strspn(rest + 1, "0123456789");
    rest = rest ? strptime(strcmp(rest, "z") == 0 ? "Z" : rest, "%z", &written) : NULL;
    /* timegm() carries an impossible date, such as 30 February, over into the next month. */
    struct tm carried = written;
    *seconds = (int64_t)timegm(&carried) - written.tm_gmtoff;
    return rest && !*rest && carried.tm_mday == written.tm_mday && labs(written.tm_gmtoff) < 24L * 3600 &&
           *seconds <= LATEST_TIME;
}

static bool read_expiry(const struct field *field, int64_t now, int64_t *expires_at, struct fault *fault)
{
    if (!parse_time(json_string_value(field->value), expires_at))
        return field_refuse(field, field->schema->expected, fault);
    *expires_at *= 1000;
    return *expires_at > now || field_refuse(field, "a time in the future", fault);
}

static bool check_analyst(const struct field *root, const char *key, const struct stored_token *token,
                          struct fault *fault)
{
    return token->role == ROLE_ANALYST ||
           member_fail(root, key, fault,
                       "`%s` is only for an analyst: an owner may use every dataset without limit, and a "
                       "monitor none. Leave it out, or set `\"role\": \"analyst\"`.",
                       key);
}

bool token_body_parse(struct span text, int64_t now, struct stored_token *token, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    *token = (struct stored_token){.created_at = now};
    if (!body_read(text, &TOKEN_REQUEST_SCHEMA, &body, fault))
        return false;
    struct field root = field_root(&body);
    struct field expiry = field_member(&root, "expires_at");
    const json_t *datasets = field_member(&root, "datasets").value;
    snprintf(token->name, sizeof token->name, "%s", field_text(&root, "name"));
    token->role = field_choice(&root, "role");
    token->has_share = field_member(&root, "share").value != NULL;
    token->share = field_amount(&root, "share", ROUND_DOWN);
    token->sketches_only = strcmp(field_text(&root, "access"), "sketches") == 0;
    token->quota_bytes = (int64_t)field_count(&root, "quota_bytes");
    for (size_t i = 0; i < json_array_size(datasets); i++)
        if (names_add(&token->datasets, span_of(json_string_value(json_array_get(datasets, i)))) == NO_NAME)
            return fail_memory(fault);
    return (!token->sketches_only || check_analyst(&root, "access", token, fault)) &&
           (!token->quota_bytes || check_analyst(&root, "quota_bytes", token, fault)) &&
           (!token->datasets.count || check_analyst(&root, "datasets", token, fault)) &&
           (!token->has_share || check_analyst(&root, "share", token, fault)) &&
           (!expiry.value || read_expiry(&expiry, now, &token->expires_at, fault));
}
