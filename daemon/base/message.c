#include "base/message.h"

#include "base/json_read.h"

#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

void replace_invalid_utf8(char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        utf8proc_int32_t point = 0;
        utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)text, (utf8proc_ssize_t)left, &point);
        if (length < 1) {
            *text = '?';
            length = 1;
        }
        text += length;
        left -= (size_t)length;
    }
}

static void append(struct message *message, const char *text, size_t length)
{
    size_t used = strlen(message->text);
    snprintf(message->text + used, sizeof message->text - used, "%.*s", (int)length, text);
}

/* A reference that was cut off is left as text. */
static void refer(struct message *message, enum reference_type type, size_t start, size_t length)
{
    if (start + length <= strlen(message->text) && message->reference_count < MESSAGE_REFERENCES)
        message->references[message->reference_count++] =
            (struct reference){type, (uint16_t)start, (uint16_t)length};
}

void message_join(struct message *message, const struct message *more)
{
    size_t used = strlen(message->text);
    append(message, more->text, strlen(more->text));
    replace_invalid_utf8(message->text);
    for (const struct reference *each = more->references; each < more->references + more->reference_count;
         each++)
        refer(message, each->type, used + each->start, each->length);
}

/* The length of the mark that starts at `at`, or 0. */
static size_t mark_length(const char *at, enum reference_type *type)
{
    static const char *const SIGNS[][2] = {
        [REFERENCE_FIELD] = {"`", "`"}, [REFERENCE_ITEM] = {"<<", ">>"}, [REFERENCE_HTTP] = {"[[", "]]"}};
    *type = *at == '`'   ? REFERENCE_FIELD
            : *at == '<' ? REFERENCE_ITEM
            : *at == '[' ? REFERENCE_HTTP
                         : REFERENCE_PARAMETER;
    if (*type != REFERENCE_PARAMETER) {
        size_t sign = strlen(SIGNS[*type][0]);
        const char *end = strncmp(at, SIGNS[*type][0], sign) ? NULL : strstr(at + sign, SIGNS[*type][1]);
        return end ? (size_t)(end - at) + sign : 0;
    }
    size_t length = *at == '?' ? strcspn(at, " ") : 0;
    while (length > 0 && strchr(".,;:)", at[length - 1]))
        length--;
    return memchr(at, '=', length) ? length : 0;
}

/* How many bytes the start of a format prints, which is where a mark lands whatever the arguments hold. */
static size_t printed_length(const char *format, size_t length, va_list arguments) PRINTF_LIKE(1, 0);
static size_t printed_length(const char *format, size_t length, va_list arguments)
{
    char start[MESSAGE_BYTES];
    snprintf(start, sizeof start, "%.*s", (int)length, format);
    va_list copy;
    va_copy(copy, arguments);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
    int printed = length < sizeof start ? vsnprintf(NULL, 0, start, copy) : -1;
#pragma GCC diagnostic pop
    va_end(copy);
    return printed < 0 ? SIZE_MAX : (size_t)printed;
}

static void append_marked(struct message *message, enum reference_type type, const char *marked,
                          size_t length)
{
    size_t sign = type == REFERENCE_ITEM || type == REFERENCE_HTTP ? 2 : 0;
    size_t quote = type == REFERENCE_ITEM;
    size_t start = strlen(message->text);
    append(message, "\"", quote);
    append(message, marked + sign, length - 2 * sign);
    append(message, "\"", quote);
    refer(message, type, start, length - 2 * sign + 2 * quote);
}

void message_add_list(struct message *message, const char *format, va_list arguments)
{
    char printed[2 * MESSAGE_BYTES] = "";
    va_list copy;
    va_copy(copy, arguments);
    (void)vsnprintf(printed, sizeof printed, format, copy);
    va_end(copy);

    struct message more = {0};
    size_t done = 0;
    for (size_t at = strcspn(format, "`?<["); format[at]; at += strcspn(format + at, "`?<[")) {
        enum reference_type type;
        size_t length = mark_length(format + at, &type);
        size_t end = length ? printed_length(format, at + length, arguments) : SIZE_MAX;
        if (end <= strlen(printed)) {
            size_t start = printed_length(format, at, arguments);
            append(&more, printed + done, start - done);
            append_marked(&more, type, printed + start, end - start);
            done = end;
        }
        at += length ? length : 1;
    }
    append(&more, printed + done, strlen(printed + done));
    message_join(message, &more);
}

void message_add(struct message *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    message_add_list(message, format, arguments);
    va_end(arguments);
}

/* matroid.of[0].rank is /matroid/of/0/rank. */
static json_t *field_named(struct span name)
{
    char pointer[2 * MESSAGE_BYTES] = "/";
    char *end = pointer + 1;
    for (const char *at = name.bytes; at < name.bytes + name.length; at++)
        if (*at == '~' || *at == '/')
            end = stpcpy(end, *at == '~' ? "~0" : "~1");
        else if (*at != ']')
            *end++ = (char)(*at == '.' || *at == '[' ? '/' : *at);
    return json_pack("{ss%}", "field", pointer, (size_t)(end - pointer));
}

/* "privacy": {"epsilon": 1} is /privacy/epsilon, with the value 1. */
static json_t *field_with_value(struct span member)
{
    char text[MESSAGE_BYTES + 2];
    snprintf(text, sizeof text, "{%.*s}", (int)member.length, member.bytes);
    bool out_of_memory = false;
    json_auto_t *object = json_read(span_of(text), NULL, &out_of_memory);
    if (!object)
        return out_of_memory ? NULL : field_named(member);
    char *end = text;
    json_t *value = object;
    for (; json_object_size(value) == 1; value = json_object_iter_value(json_object_iter(value)))
        end = stpcpy(stpcpy(end, "/"), json_object_iter_key(json_object_iter(value)));
    return json_pack("{ss% sO}", "field", text, (size_t)(end - text), "value", value);
}

static json_t *reference_json(enum reference_type type, struct span text)
{
    struct span inner = {text.bytes + 1, text.length - 2};
    if (type == REFERENCE_HTTP)
        return json_pack("{sb}", "http", true);
    if (type == REFERENCE_ITEM)
        return json_pack("{ss%}", "item", inner.bytes, inner.length);
    if (type == REFERENCE_FIELD)
        return *inner.bytes == '"' ? field_with_value(inner) : field_named(inner);
    size_t name = strcspn(inner.bytes, "=");
    return name == inner.length ? json_pack("{ss%}", "parameter", inner.bytes, name)
                                : json_pack("{ss% ss%}", "parameter", inner.bytes, name, "value",
                                            inner.bytes + name + 1, inner.length - name);
}

static bool add_words(json_t *parts, const char *text, size_t length)
{
    return length == 0 || json_array_append_new(parts, json_pack("{ss%}", "text", text, length)) == 0;
}

json_t *message_template(const struct message *message)
{
    json_auto_t *parts = json_array();
    size_t done = 0;
    for (size_t i = 0; i < message->reference_count; i++) {
        const struct reference *each = &message->references[i];
        struct span text = {message->text + each->start, each->length};
        json_auto_t *part = reference_json(each->type, text);
        if (!add_words(parts, message->text + done, each->start - done) ||
            json_object_set_new(part, "text", json_stringn(text.bytes, text.length)) != 0 ||
            json_array_append(parts, part) != 0)
            return NULL;
        done = (size_t)each->start + each->length;
    }
    return add_words(parts, message->text + done, strlen(message->text + done)) ? json_incref(parts) : NULL;
}

static bool add_to_member(json_t *object, const char *key, json_t *element)
{
    if (!json_object_get(object, key))
        (void)json_object_set_new(object, key, json_array());
    return json_array_append_new(json_object_get(object, key), element) == 0;
}

bool warning_add(json_t *answer, const struct message *message)
{
    return add_to_member(answer, "warnings", json_string(message->text)) &&
           add_to_member(answer, "warning_templates", message_template(message));
}

bool warn_in(json_t *answer, const char *format, ...)
{
    struct message message = {0};
    va_list arguments;
    va_start(arguments, format);
    message_add_list(&message, format, arguments);
    va_end(arguments);
    return warning_add(answer, &message);
}
