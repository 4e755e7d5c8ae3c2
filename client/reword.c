#include "client/reword.h"

#include "client/choices.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define WORD_LETTERS "abcdefghijklmnopqrstuvwxyz_"

/* What no rule covers. Should the daemon's wording change, its own words show, which are still true. */
static const struct phrase {
    const char *said;
    const char *meant;
    bool quotes_json; /* so it is right as it stands for someone who wrote a file */
} PHRASES[] = {
    {"add \"privacy\": {\"epsilon\": 1}", "add --epsilon 1", true},
    {"such as {\"epsilon\": 0.05}", "such as 0.05", true},
    {"columns.weight and max_weight", "--weight and --max-weight", false},
    {"lists them in columns.coordinates", "lists them in --coordinates", false},
    {"use PATCH", "use `hushpick dataset set`", false},
    {"the dataset's `periods` has", "`hushpick budget` shows", false},
    {"An upload with ?period=", "An upload with --period", false},
    {"GET /v1/sketches", "`hushpick sketch list`", false},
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

/* The pointer as it was before the options' part of the body was moved. */
static char *unmoved(const struct invocation *invocation, const char *pointer)
{
    const char *place;
    const json_t *origin;
    json_object_foreach (invocation->moved, place, origin)
        if (is_inside(pointer, place))
            return string_of("%s%s", json_string_value(origin), pointer + strlen(place));
    return string_of("%s", pointer);
}

const struct option *option_behind(const struct invocation *invocation, const char *sent_pointer)
{
    AUTO_FREE char *pointer = unmoved(invocation, sent_pointer);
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

/* Was an option given that goes into the same object as this one? */
static bool has_given_sibling(const struct invocation *invocation, const struct option *option)
{
    size_t parent = (size_t)(strrchr(option->target, '/') - option->target) + 1;
    for (size_t i = 0; i < invocation->given_count; i++) {
        const char *target = invocation->given[i].option->target;
        if (target && strncmp(target, option->target, parent) == 0)
            return true;
    }
    return false;
}

/* The option for a field that is named in full, as in matroid.of[1].limit, or by its last part alone. */
static const struct option *option_for_field(const struct invocation *invocation, const char *name,
                                             size_t length)
{
    AUTO_TEXT struct text sent = {0};
    text_add(&sent, "/");
    for (const char *at = name; at < name + length; at++)
        text_append(&sent, strchr(".[", *at) ? "/" : at, *at != ']');
    AUTO_FREE char *pointer = unmoved(invocation, sent.bytes);
    if (name[length - 1] == ']') /* an element of a list stands for the list */
        *strrchr(pointer, '/') = '\0';
    AUTO_FREE char *amount = string_of("%s/epsilon", pointer);

    const struct option *option;
    const struct option *by_last_part = NULL;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++) {
        if (!starts_with(option->target, "/") || !is_ours(invocation, option) || option->type == OPTION_JSON)
            continue;
        if (same(option->target, pointer) || same(option->target, amount))
            return option;
        if (same(strrchr(option->target, '/'), pointer) &&
            (!by_last_part ||
             (!has_given_sibling(invocation, by_last_part) && has_given_sibling(invocation, option))))
            by_last_part = option;
    }
    return option_given(invocation, "matroid") && by_last_part &&
                   !option_given(invocation, by_last_part->name)
               ? NULL
               : by_last_part;
}

static char *url_decoded(const char *value, size_t length)
{
    struct text text = {0};
    text_append(&text, "", 0);
    for (const char *at = value; at < value + length; at++) {
        char byte = (char)(*at == '+' ? ' ' : *at);
        if (*at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            byte = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
        text_append(&text, &byte, 1);
    }
    return text.bytes;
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
    size_t size = strcspn(value, " &`");
    bool is_whole = value[size] == '&' || starts_with(value + size, " if ");
    while (!is_whole && size > 0 && strchr(".,;)", value[size - 1]))
        size--; /* the sentence's own punctuation */
    AUTO_FREE char *decoded = url_decoded(value, size);
    text_add(out, "%s", *at == '&' ? " " : "");
    add_option_text(out, option, decoded);
    return length + 2 + size;
}

/* The option for a member of a body, of this command or else of the first that has one. */
static const struct option *option_for_member(const struct invocation *invocation, const char *target)
{
    const struct option *option = command_option_for(invocation->command, target);
    if (option)
        return option_given(invocation, "file") ? NULL : option;
    for (const struct command *const *command = COMMANDS; *command && !option; command++)
        option = command_option_for(*command, target);
    return option;
}

/* Such as "figures": true, "periods": ["2026-04"] or "budget": {"epsilon": 5}. */
static size_t reword_member(const struct invocation *invocation, const char *at, struct text *out)
{
    size_t length = *at == '"' ? strspn(at + 1, WORD_LETTERS) : 0;
    if (length == 0 || !starts_with(at + 1 + length, "\": "))
        return 0;
    json_error_t end;
    json_auto_t *checked = json_loads(at + length + 4, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &end);
    if (!checked || json_is_false(checked) || json_object_size(checked) > 1)
        return 0;
    AUTO_FREE char *member = string_of("[%.*s]", end.position, at + length + 4);
    json_auto_t *list = exact_parse(member, strlen(member), NULL);
    const json_t *epsilon = json_object_get(json_array_get(list, 0), "epsilon");
    AUTO_FREE char *target = string_of("/%.*s%s", (int)length, at + 1, epsilon ? "/epsilon" : "");
    const struct option *option = option_for_member(invocation, target);
    if (!option || (json_is_object(checked) && !epsilon))
        return 0;
    AUTO_FREE char *value = describe_values(epsilon ? epsilon : list);
    add_option_text(out, option, value);
    return length + 4 + (size_t)end.position;
}

/* The sentence that offers the choices, which are printed below it instead. */
static size_t skip_offer(const json_t *answer, const char *at)
{
    size_t length = 0;
    size_t i;
    const json_t *choice;
    json_array_foreach (starts_with(at, " Pass ?") ? json_object_get(answer, "choices") : NULL, i, choice) {
        AUTO_FREE char *ending = string_of(" if %s.", member_text(choice, "meaning"));
        const char *found = strstr(at, ending);
        if (found && length == 0)
            length = (size_t)(found - at) + strlen(ending);
    }
    return length;
}

static size_t reword_field(const struct invocation *invocation, const char *at, struct text *out)
{
    size_t length = *at == '`' ? strspn(at + 1, WORD_LETTERS ".[]0123456789") : 0;
    if (length == 0 || at[1 + length] != '`')
        return 0;
    const struct option *option = option_for_field(invocation, at + 1, length);
    if (!option)
        option = option_for_parameter(invocation, at + 1, length);
    if (!option)
        return 0;
    text_add(out, "--%s", option->name);
    return length + 2;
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

char *reword(const struct invocation *invocation, const char *said, const json_t *answer)
{
    struct text out = {0};
    text_append(&out, "", 0);
    for (const char *at = said; *at;) {
        size_t used = skip_offer(answer, at);
        if (used == 0)
            used = reword_phrase(invocation, at, &out);
        if (used == 0)
            used = reword_member(invocation, at, &out);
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
        AUTO_FREE char *text =
            reword(invocation, json_is_string(warning) ? json_string_value(warning) : "", answer);
        warn("%s", text);
    }
    json_auto_t *lines = choice_lines(invocation, answer);
    const json_t *line;
    json_array_foreach (lines, i, line)
        print_line(stderr, "  %s", json_string_value(line));
}
