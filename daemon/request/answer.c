#include "request/answer.h"

#include "items/money.h"

#include <string.h>

/* A string that starts with this byte stands for the JSON text after it. No user's text can, since Jansson
 * admits only UTF-8 everywhere else. */
static const char VERBATIM_MARK = '\xFF';

json_t *answer_verbatim(struct span json)
{
    AUTO(buffer_release) struct buffer marked = {0};
    if (!buffer_append(&marked, &VERBATIM_MARK, 1) || !buffer_append(&marked, json.bytes, json.length))
        return NULL;
    return json_stringn_nocheck(marked.bytes, marked.length);
}

json_t *answer_epsilon(int64_t units)
{
    return answer_verbatim(span_of(epsilon_text(units).text));
}

json_t *answer_delta(int64_t units)
{
    return answer_verbatim(span_of(delta_text(units).text));
}

json_t *answer_money(int64_t millionths)
{
    return answer_verbatim(span_of(decimal_text(millionths, MONEY_ONE).text));
}

json_t *answer_amount(struct amount amount)
{
    return json_pack("{s:o, s:o}", "epsilon", answer_epsilon(amount.epsilon), "delta",
                     answer_delta(amount.delta));
}

void set_member(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

struct number_text number_text(double number)
{
    struct number_text written = {0};
    number_format(number, written.text);
    return written;
}

static bool put(struct buffer *out, const char *text)
{
    return buffer_append(out, text, strlen(text));
}

/* The code point at `at` if it needs an escape, or -1. DEL and the C1 controls get one so that curl cannot
 * pass them to a terminal. */
static int needs_escape(const unsigned char *at, const unsigned char *end)
{
    if (*at < 0x20 || *at == '"' || *at == '\\' || *at == 0x7F)
        return *at;
    return *at == 0xC2 && at + 1 < end && at[1] < 0xA0 ? at[1] : -1;
}

size_t answer_text_bytes(struct span text)
{
    const unsigned char *at = (const unsigned char *)text.bytes, *end = at + text.length;
    size_t bytes = text.length + strlen("\"\"");
    for (; at < end; at++)
        if (needs_escape(at, end) >= 0)
            bytes += *at == '"' || *at == '\\' ? 1 : strlen("u0000");
    return bytes;
}

/* JSON that is already written can lack only the escapes that JSON does not demand. */
static bool write_escaped(struct span text, bool is_json, struct buffer *out)
{
    const unsigned char *plain = (const unsigned char *)text.bytes;
    const unsigned char *end = plain + text.length;
    for (const unsigned char *at = plain; at < end; at++) {
        int point = needs_escape(at, end);
        if (point < (is_json ? 0x7F : 0))
            continue;
        if (!buffer_append(out, plain, (size_t)(at - plain)) ||
            !buffer_print(out, point == '"' || point == '\\' ? "\\%c" : "\\u%04x", point))
            return false;
        if (point >= 0x80)
            at++;
        plain = at + 1;
    }
    return buffer_append(out, plain, (size_t)(end - plain));
}

static bool write_string(struct span text, struct buffer *out)
{
    return put(out, "\"") && write_escaped(text, false, out) && put(out, "\"");
}

static bool write_object(const json_t *value, struct buffer *out)
{
    json_t *object = (json_t *)value; /* Jansson's iterators only read, but are not declared so */
    const char *key = NULL;
    json_t *member = NULL;
    const char *before = "{";
    json_object_foreach (object, key, member) {
        if (!put(out, before) || !write_string(span_of(key), out) || !put(out, ":") ||
            !answer_write(member, out))
            return false;
        before = ",";
    }
    return put(out, json_object_size(value) > 0 ? "}" : "{}");
}

static bool write_list(const json_t *list, struct buffer *out)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!put(out, i == 0 ? "[" : ",") || !answer_write(json_array_get(list, i), out))
            return false;
    return put(out, json_array_size(list) > 0 ? "]" : "[]");
}

static bool write_text(const json_t *value, struct buffer *out)
{
    struct span text = {json_string_value(value), json_string_length(value)};
    if (text.bytes[0] == VERBATIM_MARK)
        return write_escaped((struct span){text.bytes + 1, text.length - 1}, true, out);
    return write_string(text, out);
}

bool answer_write(const json_t *value, struct buffer *out)
{
    if (!value)
        return false;
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        return write_object(value, out);
    case JSON_ARRAY:
        return write_list(value, out);
    case JSON_STRING:
        return write_text(value, out);
    case JSON_INTEGER:
        return buffer_print(out, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    case JSON_REAL:
        return put(out, number_text(json_real_value(value)).text);
    case JSON_TRUE:
        return put(out, "true");
    case JSON_FALSE:
        return put(out, "false");
    case JSON_NULL:
        return put(out, "null");
    }
    return false;
}
