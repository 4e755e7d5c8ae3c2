#include "client/json.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NUMBER_MARK "\"\\u0000"

/* The length of the JSON number that starts the NUL-terminated text, or 0. */
static size_t number_length(const char *text)
{
    const char *at = text + (*text == '-');
    size_t digits = strspn(at, DIGITS);
    if (digits == 0)
        return 0;
    at += *at == '0' ? 1 : digits;
    if (*at == '.' && (digits = strspn(at + 1, DIGITS)) > 0)
        at += 1 + digits;
    if (*at == 'e' || *at == 'E') {
        const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
        if ((digits = strspn(exponent, DIGITS)) > 0)
            at = exponent + digits;
    }
    return (size_t)(at - text);
}

/* The length of the quoted string that starts the text, or of all that there is of it. */
static size_t string_length(const char *text)
{
    size_t at = 1;
    while (text[at] && text[at] != '"')
        at += text[at] == '\\' && text[at + 1] ? 2 : 1;
    return at + (text[at] == '"');
}

json_t *exact_parse(const char *bytes, size_t length, json_error_t *error)
{
    /* Jansson judges the text as it was written, so that its complaints quote that. */
    const size_t flags = JSON_REJECT_DUPLICATES;
    json_t *checked = json_loadb(bytes ? bytes : "", length, flags | JSON_DECODE_INT_AS_REAL, error);
    if (!checked)
        return NULL;
    json_decref(checked);

    AUTO_TEXT struct text source = {0};
    AUTO_TEXT struct text marked = {0};
    text_append(&source, bytes, length);
    for (const char *at = source.bytes; *at;) {
        size_t size = number_length(at);
        if (size > 0) {
            text_add(&marked, NUMBER_MARK "%.*s\"", (int)size, at);
        } else {
            size = *at == '"' ? string_length(at) : 1;
            text_append(&marked, at, size);
        }
        at += size;
    }
    return json_loadb(marked.bytes, marked.length, flags | JSON_ALLOW_NUL, error);
}

static int collect(const char *bytes, size_t length, void *text)
{
    text_append(text, bytes, length);
    return 0;
}

void exact_write(const json_t *value, size_t flags, struct text *out)
{
    AUTO_TEXT struct text marked = {0};
    if (json_dump_callback(value, collect, &marked, flags) != 0)
        return;
    const size_t mark = strlen(NUMBER_MARK);
    for (const char *at = marked.bytes; *at;) {
        size_t size = *at == '"' ? string_length(at) : 1;
        if (starts_with(at, NUMBER_MARK))
            text_append(out, at + mark, size - mark - 1);
        else
            text_append(out, at, size);
        at += size;
    }
}

json_t *exact_number(const char *typed)
{
    /* JSON has no plus sign, no leading zeros and no bare decimal point. */
    const char *whole = typed + (*typed == '+' || *typed == '-');
    while (whole[0] == '0' && strspn(whole + 1, DIGITS) > 0)
        whole++;
    size_t digits = strspn(whole, DIGITS);
    const char *rest = whole + digits;
    bool has_fraction = *rest == '.' && strspn(rest + 1, DIGITS) > 0;
    if (digits == 0 && !has_fraction)
        return NULL;

    AUTO_TEXT struct text number = {0};
    text_append(&number, "", 1);
    text_add(&number, "%s%s%.*s%s", *typed == '-' ? "-" : "", digits == 0 ? "0" : "", (int)digits, whole,
             rest + (*rest == '.' && !has_fraction));
    if (number_length(number.bytes + 1) != number.length - 1)
        return NULL;
    return json_stringn(number.bytes, number.length);
}

json_t *exact_count(size_t count)
{
    return exact_number(string_of("%zu", count));
}

const char *scalar_text(const json_t *value)
{
    if (json_is_boolean(value))
        return json_is_true(value) ? "yes" : "no";
    const char *text = json_string_value(value);
    return text && text[0] == '\0' && json_string_length(value) > 0 ? text + 1 : text;
}

const char *member_text(const json_t *object, const char *key)
{
    const char *text = scalar_text(json_object_get(object, key));
    return text ? text : "";
}

double member_number(const json_t *object, const char *key)
{
    return strtod(member_text(object, key), NULL);
}

bool member_is_set(const json_t *object, const char *key)
{
    const json_t *value = json_object_get(object, key);
    return value && !json_is_null(value) && !json_is_false(value);
}

size_t member_size(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

void member_set(json_t *object, const char *key, const char *text)
{
    json_object_set_new_nocheck(object, key, json_string_nocheck(text));
}

json_t *member_list(json_t *object, const char *key)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    return json_object_get(object, key);
}

json_t *pointer_get(const json_t *root, const char *pointer)
{
    size_t length = strcspn(++pointer, "/");
    json_t *value = json_object_getn(root, pointer, length);
    return value && pointer[length] ? pointer_get(value, pointer + length) : value;
}

void pointer_set(json_t *root, const char *pointer, json_t *value)
{
    size_t length = strcspn(++pointer, "/");
    if (!pointer[length]) {
        json_object_setn_new(root, pointer, length, value);
        return;
    }
    if (!json_is_object(json_object_getn(root, pointer, length)))
        json_object_setn_new(root, pointer, length, json_object());
    pointer_set(json_object_getn(root, pointer, length), pointer + length, value);
}

void print_json(const json_t *value)
{
    AUTO_TEXT struct text document = {0};
    AUTO_TEXT struct text escaped = {0};
    exact_write(value, JSON_INDENT(2), &document);
    text_append_visible(&escaped, document.bytes, document.length, ESCAPE_IN_JSON);
    puts(escaped.bytes);
}
