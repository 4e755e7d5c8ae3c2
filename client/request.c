#include "client/request.h"

#include <curl/curl.h>
#include <errno.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

enum {
    /* Past any body that a daemon takes, so that a data file given by mistake is refused early. */
    LONGEST_FILE = 64 << 20
};

/* Where a file's text starts, after any byte order mark. */
static size_t utf8_start(const char *bytes, const char *origin)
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

static void read_small_file(const char *path, struct text *written)
{
    if (!text_read_file(written, path, LONGEST_FILE))
        fail(STATUS_FAILED, "Cannot read %s: %s.", path, strerror(errno));
}

static json_t *read_json_file(const char *path, struct text *written)
{
    read_small_file(path, written);
    return parse_object(written->bytes, written->length, file_title(path));
}

json_t *read_ids(const char *path)
{
    AUTO_TEXT struct text text = {0};
    read_small_file(path, &text);
    json_t *ids = json_array();
    size_t line = 1;
    for (size_t at = utf8_start(text.bytes, file_title(path)); at < text.length; at++) {
        size_t length = strcspn(text.bytes + at, "\r\n");
        bool is_blank = strspn(text.bytes + at, " \t") == length;
        bool has_nul = !text.bytes[at + length] && at + length < text.length;
        if (has_nul || (!is_blank && json_array_append_new(ids, json_stringn(text.bytes + at, length)) != 0))
            fail(STATUS_INVALID, "%s, line %zu: This is not UTF-8 text.", file_title(path), line);
        at += length;
        line += text.bytes[at] == '\n';
    }
    if (json_array_size(ids) == 0)
        fail(STATUS_INVALID, "There is no id in %s. Write one on each line.", file_title(path));
    return ids;
}

json_t *typed_string(const char *typed, const char *what)
{
    json_t *string = json_string(typed);
    if (!string)
        fail(STATUS_USAGE, "%s is not UTF-8 text: \"%s\". Check your terminal's encoding.", what, typed);
    return string;
}

static json_t *value_for(const struct invocation *invocation, const struct option *option, const char *typed)
{
    const char *flag = string_of("--%s", option->name);
    AUTO_TEXT struct text written = {0};
    if (!option->value)
        return option->type == OPTION_CLEAR ? json_null() : json_true();
    if (option->type == OPTION_JSON)
        return typed[0] == '@' ? read_json_file(typed + 1, &written)
                               : parse_object(typed, strlen(typed), flag);
    if (option->type != OPTION_NUMBER && option->type < OPTION_NUMBERS)
        return typed_string(typed, flag);
    if (is_among(typed, option->choices))
        return same(typed, "none") ? json_null() : json_string(typed);
    json_t *number = exact_number(typed);
    if (!number)
        fail_usage(invocation, "%s needs a plain number, such as %s, not \"%s\".", flag,
                   joined("2000 or 0.5", ", or ", option->choices), typed);
    return number;
}

static bool is_by_key(const struct option *option)
{
    return option->type == OPTION_NAMES_BY_KEY || option->type == OPTION_NUMBERS_BY_KEY;
}

/* Adds one use of an option that may be repeated to those before it. */
static void add_values(const struct invocation *invocation, const struct option *option, const char *typed,
                       json_t *values)
{
    if (is_by_key(option)) {
        /* A number holds no equals sign, and nor does a group's name. */
        const char *equals = option->type == OPTION_NUMBERS_BY_KEY ? strrchr(typed, '=') : strchr(typed, '=');
        json_decref(typed_string(typed, option->value));
        if (!equals)
            fail_usage(invocation, "--%s needs %s, not \"%s\".", option->name, option->value, typed);
        const char *key = string_of("%.*s", (int)(equals - typed), typed);
        typed = equals + 1;
        if (option->type == OPTION_NUMBERS_BY_KEY) {
            json_object_set_new(values, key, value_for(invocation, option, typed));
            return;
        }
        values = member_list(values, key);
    }
    bool is_whole = option->type == OPTION_TEXTS;
    for (char *const *piece = split(typed, is_whole ? "" : ","); *piece; piece++)
        json_array_append_new(values,
                              value_for(invocation, option, *piece + (is_whole ? 0 : strspn(*piece, " "))));
}

/* All that was given for one option, as one value. */
static json_t *gather(const struct invocation *invocation, const struct option *option)
{
    if (option->type < OPTION_TEXTS)
        return value_for(invocation, option, option_text(invocation, option->name));
    json_t *values = is_by_key(option) ? json_object() : json_array();
    for (const struct given *given = invocation->given; given->option; given++)
        if (given->option == option)
            add_values(invocation, option, given->value, values);
    return values;
}

json_t *request_body(struct invocation *invocation)
{
    if (option_given(invocation, "file") && !invocation->in_file)
        invocation->in_file = read_json_file(option_text(invocation, "file"), &invocation->written);
    json_t *body = invocation->in_file ? json_deep_copy(invocation->in_file) : json_object();
    if (option_given(invocation, "sketch")) { /* it stands in place of what the file would pay */
        json_object_del(body, "privacy");
        json_object_del(body, "periods");
    }
    /* In the order of the table, so that the same options in another order make the same body. */
    for (const struct option *option = invocation->options; option->name; option++)
        if (starts_with(option->target, "/") && option_given(invocation, option->name))
            pointer_set(body, option->target, gather(invocation, option));
    const char *last = invocation->words[invocation->word_count - 1];
    if (invocation->command->takes)
        pointer_set(body, invocation->command->takes,
                    *last ? typed_string(last, "The last argument") : json_null());
    return body;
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
    for (const struct option *option = invocation->options; option->name; option++) {
        const char *values = NULL;
        for (const struct given *given = invocation->given; given->option; given++)
            if (given->option == option)
                values = joined(values, ",", given->value);
        if (values && starts_with(option->target, "?") &&
            !json_object_get(invocation->answers, option->target + 1))
            path = with_parameter(path, option->target + 1, option->value ? values : "1");
    }
    return path;
}
