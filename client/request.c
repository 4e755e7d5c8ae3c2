#include "client/request.h"

#include "client/fail.h"
#include "client/json.h"

#include <curl/curl.h>
#include <errno.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
    /* Past any body that a daemon takes, so that a data file given by mistake is refused early. */
    LONGEST_FILE = 64 << 20
};

size_t utf8_start(const char *bytes, const char *origin)
{
    if (starts_with(bytes, "\xff\xfe") || starts_with(bytes, "\xfe\xff"))
        fail(STATUS_INVALID, "%s is saved as UTF-16. Save it as UTF-8.", origin);
    return starts_with(bytes, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
}

static json_t *parse_object(const char *bytes, size_t length, const char *origin)
{
    size_t skipped = utf8_start(bytes, origin);
    json_error_t error;
    json_t *object = exact_parse(bytes + skipped, length - skipped, &error);
    if (!object)
        fail(STATUS_INVALID, "%s, line %d: This is not valid JSON: %s.", origin, error.line, error.text);
    if (!json_is_object(object))
        fail(STATUS_INVALID, "%s must hold a JSON object, in braces.", origin);
    return object;
}

void read_small_file(const char *path, struct text *written)
{
    if (!text_read_file(written, path, LONGEST_FILE))
        fail(STATUS_FAILED, "Cannot read %s: %s.", path, strerror(errno));
}

json_t *read_json_file(const char *path, struct text *written)
{
    read_small_file(path, written);
    return parse_object(written->bytes, written->length, file_title(path));
}

json_t *typed_string(const char *typed, const char *what)
{
    json_t *string = json_string(typed);
    if (!string)
        fail(STATUS_USAGE, "%s is not UTF-8 text: \"%s\". Check your terminal's encoding.", what, typed);
    return string;
}

static json_t *number_for(const struct invocation *invocation, const struct option *option, const char *typed)
{
    json_t *number = exact_number(typed);
    if (!number)
        fail_usage(invocation, "--%s needs a plain number, such as 2000 or 0.5%s%s, not \"%s\".",
                   option->name, option->choices ? ", or " : "", option->choices ? option->choices : "",
                   typed);
    return number;
}

static json_t *value_for(const struct invocation *invocation, const struct option *option, const char *typed)
{
    const char *flag = string_of("--%s", option->name);
    AUTO_TEXT struct text written = {0};
    switch (option->type) {
    case OPTION_SWITCH:
        return json_true();
    case OPTION_CLEAR:
        return json_null();
    case OPTION_NUMBER_OR_WORD:
        if (is_among(typed, option->choices))
            return same(typed, "none") ? json_null() : json_string(typed);
        return number_for(invocation, option, typed);
    case OPTION_NUMBER:
    case OPTION_NUMBERS:
    case OPTION_NUMBERS_BY_KEY:
        return number_for(invocation, option, typed);
    case OPTION_JSON:
        return typed[0] == '@' ? read_json_file(typed + 1, &written)
                               : parse_object(typed, strlen(typed), flag);
    default:
        return typed_string(typed, flag);
    }
}

static void add_to_list(const struct invocation *invocation, const struct given *given, json_t *list)
{
    const char *separators = given->option->type == OPTION_TEXTS ? "" : ",";
    for (const char *at = given->value;; at++) {
        size_t length = strcspn(at, separators);
        size_t blank = *separators ? strspn(at, " ") : 0;
        const char *piece = string_of("%.*s", (int)(length - blank), at + blank);
        json_array_append_new(list, value_for(invocation, given->option, piece));
        at += length;
        if (!*at)
            return;
    }
}

static void add_by_key(const struct invocation *invocation, const struct given *given, json_t *object)
{
    const struct option *option = given->option;
    const char *equals = strrchr(given->value, '=');
    if (!equals)
        fail_usage(invocation, "--%s needs %s, not \"%s\".", option->name, option->value, given->value);
    json_auto_t *checked = typed_string(given->value, option->value);
    json_object_setn_new(object, given->value, (size_t)(equals - given->value),
                         value_for(invocation, option, equals + 1));
}

/* All that was given for one option, as one value. */
static json_t *gather(const struct invocation *invocation, const struct option *option)
{
    bool is_list =
        option->type == OPTION_TEXTS || option->type == OPTION_NAMES || option->type == OPTION_NUMBERS;
    if (!is_list && option->type != OPTION_NUMBERS_BY_KEY)
        return value_for(invocation, option, option_text(invocation, option->name));

    json_t *values = is_list ? json_array() : json_object();
    for (size_t i = 0; i < invocation->given_count; i++)
        if (invocation->given[i].option == option)
            (is_list ? add_to_list : add_by_key)(invocation, &invocation->given[i], values);
    return values;
}

void body_add_options(const struct invocation *invocation, json_t *body)
{
    /* In the order of the table, so that the same options in another order make the same body. */
    const struct option *option;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++)
        if (starts_with(option->target, "/") && option_given(invocation, option->name))
            pointer_set(body, option->target, gather(invocation, option));
}

const char *with_parameter(const char *path, const char *name, const char *value)
{
    char *escaped = curl_easy_escape(NULL, value, 0);
    if (!escaped)
        fail_without_memory();
    path = string_of("%s%c%s=%s", path, strchr(path, '?') ? '&' : '?', name, escaped);
    curl_free(escaped);
    return path;
}

const char *with_query_options(const struct invocation *invocation, const char *path)
{
    const char *name;
    const json_t *answer;
    json_object_foreach (invocation->answers, name, answer)
        path = with_parameter(path, name, json_string_value(answer));
    const struct option *option;
    for (size_t i = 0; (option = command_option(invocation->command, i)); i++) {
        if (!starts_with(option->target, "?") || !option_given(invocation, option->name) ||
            json_object_get(invocation->answers, option->target + 1))
            continue;
        AUTO_TEXT struct text values = {0};
        for (const struct given *given = invocation->given;
             given < invocation->given + invocation->given_count; given++)
            if (given->option == option)
                text_add(&values, "%s%s", values.length ? "," : "", given->value);
        path = with_parameter(path, option->target + 1, values.length > 0 ? values.bytes : "1");
    }
    return path;
}
