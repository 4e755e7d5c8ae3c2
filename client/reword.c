#include "client/reword.h"

#include "client/fail.h"
#include "client/json.h"

#include <string.h>

#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyz_"

/* What no rule covers. Should the daemon's wording change, its own words show, which are still true. */
static const struct phrase {
    const char *said;
    const char *meant;
    bool quotes_json; /* so it is right as it stands for someone who wrote a file */
} PHRASES[] = {
    {"add \"privacy\": {\"epsilon\": 1}", "add --epsilon 1", true},
    {"\"budget\": {\"epsilon\": 5}", "--budget 5", true},
    {"\"role\": \"analyst\"", "--role analyst", true},
    {"\"public\": true", "--public", false},
    {"\"monotone\": true", "--monotone", false},
    {"use PATCH to change its budget, release_seconds, min_epsilon or expected_agents",
     "change its budget or settings with `hushpick dataset set`", false},
    {"Set release_seconds on it to hide that.",
     "To hide that: hushpick dataset set DATASET --release-seconds SECONDS", false},
    {"Send the first body again, byte for byte,", "Repeat the first command", false},
    {"Idempotency-Key", "--idempotency-key", false},
    {"`dry_run=1`", "--dry-run", false},
    {" GET /v1/tokens lists them.", "", false},
};

static bool is_inside(const char *pointer, const char *target)
{
    return starts_with(pointer, target) && (!pointer[strlen(target)] || pointer[strlen(target)] == '/');
}

static bool is_ours(const struct invocation *invocation, const struct option *option)
{
    return option_given(invocation, option->name) || !option_given(invocation, "file");
}

const struct option *option_behind(const struct invocation *invocation, const char *pointer)
{
    const struct option *option;
    const struct option *best = NULL;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++) {
        if (!starts_with(option->target, "/") || !is_inside(pointer, option->target))
            continue;
        if (option_given(invocation, option->name))
            return option;
        if (is_ours(invocation, option) && option->type != OPTION_JSON)
            best = option;
    }
    return best;
}

/* The option for a field that is named in full, as in matroid.rank, or by its last part alone. */
static const struct option *option_for_field(const struct invocation *invocation, const char *name,
                                             size_t length)
{
    AUTO_FREE char *pointer = string_of("/%.*s", (int)length, name);
    for (char *dot = pointer; (dot = strchr(dot, '.'));)
        *dot = '/';
    AUTO_FREE char *amount = string_of("%s/epsilon", pointer);

    const struct option *option;
    const struct option *by_last_part = NULL;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++) {
        if (!starts_with(option->target, "/") || !is_ours(invocation, option) || option->type == OPTION_JSON)
            continue;
        if (same(option->target, pointer) || same(option->target, amount))
            return option;
        if (!by_last_part && same(strrchr(option->target, '/'), pointer))
            by_last_part = option;
    }
    return option_given(invocation, "matroid") && by_last_part &&
                   !option_given(invocation, by_last_part->name)
               ? NULL
               : by_last_part;
}

static const struct option *option_for_parameter(const struct invocation *invocation, const char *name,
                                                 size_t length)
{
    AUTO_FREE char *target = string_of("?%.*s", (int)length, name);
    const struct option *option;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++)
        if (same(option->target, target))
            break;
    return option;
}

/* Each of these returns how much of `at` it has replaced, or 0. */
static size_t reword_parameter(const struct invocation *invocation, const char *at, struct text *out)
{
    size_t length = *at == '?' || *at == '&' ? strspn(at + 1, WORD_LETTERS) : 0;
    const struct option *option =
        length > 0 && at[1 + length] == '=' ? option_for_parameter(invocation, at + 1, length) : NULL;
    if (!option)
        return 0;
    const char *value = at + length + 2;
    text_add(out, "%s--%s", *at == '&' ? " " : "", option->name);
    if (!option->value)
        return length + 2 + strspn(value, WORD_LETTERS "01");
    bool has_value = *value && !strchr(" &,;)`", *value) && !(*value == '.' && value[1] != '.');
    text_add(out, " %s", has_value ? "" : option->value);
    return length + 2;
}

static size_t reword_field(const struct invocation *invocation, const char *at, struct text *out)
{
    size_t length = *at == '`' ? strspn(at + 1, WORD_LETTERS ".") : 0;
    size_t index = length > 0 && at[1 + length] == '[' ? strspn(at + 1 + length, "[]0123456789") : 0;
    if (length == 0 || at[1 + length + index] != '`')
        return 0;
    const struct option *option = option_for_field(invocation, at + 1, length);
    if (!option)
        option = option_for_parameter(invocation, at + 1, length);
    if (!option)
        return 0;
    text_add(out, "--%s", option->name);
    return length + index + 2;
}

static size_t reword_phrase(const struct invocation *invocation, const char *at, struct text *out)
{
    for (const struct phrase *phrase = PHRASES; phrase < PHRASES + COUNT_OF(PHRASES); phrase++) {
        if (starts_with(at, phrase->said) && !(phrase->quotes_json && option_given(invocation, "file"))) {
            text_add(out, "%s", phrase->meant);
            return strlen(phrase->said);
        }
    }
    return 0;
}

char *reword(const struct invocation *invocation, const char *said)
{
    struct text out = {0};
    text_append(&out, "", 0);
    for (const char *at = said; *at;) {
        size_t used = reword_phrase(invocation, at, &out);
        if (used == 0)
            used = reword_parameter(invocation, at, &out);
        if (used == 0)
            used = reword_field(invocation, at, &out);
        if (used == 0)
            text_append(&out, at, used = 1);
        at += used;
    }
    return out.bytes;
}

void print_warnings(const struct invocation *invocation, const json_t *answer)
{
    size_t i;
    const json_t *warning;
    json_array_foreach (json_object_get(answer, "warnings"), i, warning) {
        AUTO_FREE char *text = reword(invocation, json_is_string(warning) ? json_string_value(warning) : "");
        warn("%s", text);
    }
}
