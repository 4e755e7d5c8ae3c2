#include "ingest/format/json_stream.h"

#include "base/json_read.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <string.h>

/* Follows strings and brackets to the end of the value, or to just past a [ that may open a list. `length`
 * becomes the bytes of the piece that belong to the value. */
static enum json_step scan(struct json_stream *stream, struct json_text *value, struct span piece,
                           size_t *length)
{
    struct json_cursor *cursor = &value->cursor;
    bool top = value == &stream->value;
    bool may_list = top && (stream->path || (!stream->had_row && !stream->line_by_line));
    for (size_t at = 0; at < piece.length; at++) {
        char byte = piece.bytes[at];
        bool bare = !cursor->depth && !cursor->in_string;
        *length = at;
        if (byte == '\n' ? bare || cursor->in_string || (top && stream->line_by_line)
                         : bare && !top && (byte == ',' || byte == ']'))
            return STEP_END;
        stream->line += byte == '\n';
        enum json_step step = json_cursor_step(cursor, byte);
        *length = at + 1;
        if (step >= STEP_END || (step == STEP_ARRAY && may_list))
            return step;
    }
    return STEP_PLAIN;
}

static void start_text(const struct json_stream *stream, struct json_text *value)
{
    value->text.length = 0;
    value->line = stream->line;
    value->cursor = (struct json_cursor){0};
}

/* Puts quotes around each integer that is too long for Jansson, such as a hashed id, so that every digit
 * stays. */
static bool quote_long_integers(struct span text, struct buffer *into)
{
    enum {
        SAFE_DIGITS = 18
    };
    struct json_cursor cursor = {0};
    while (text.length) {
        size_t length = 0;
        size_t digits = 0;
        for (; !cursor.in_string && length < text.length && strchr("0123456789+-.eE", text.bytes[length]);
             length++)
            digits += is_digit(text.bytes[length]);
        bool quoted = digits > SAFE_DIGITS && digits + (*text.bytes == '-') == length;
        if (!length)
            json_cursor_step(&cursor, text.bytes[length++]);
        if (!buffer_append(into, "\"", quoted) || !buffer_append(into, text.bytes, length) ||
            !buffer_append(into, "\"", quoted))
            return false;
        text = span_after(text, length);
    }
    return true;
}

static json_t *read_text(struct span text, json_error_t *error, bool *out_of_memory)
{
    json_t *parsed = json_read(text, error, out_of_memory);
    if (parsed || *out_of_memory || json_error_code(error) != json_error_numeric_overflow)
        return parsed;
    AUTO(buffer_release) struct buffer quoted = {0};
    *out_of_memory = !quote_long_integers(text, &quoted);
    return *out_of_memory ? NULL
                          : json_read((struct span){quoted.bytes, quoted.length}, error, out_of_memory);
}

/* `is_row` is false for the text around a list. */
static bool parse(struct json_stream *stream, const struct json_text *value, bool is_row, struct fault *fault)
{
    json_error_t error;
    bool out_of_memory = false;
    json_auto_t *parsed =
        read_text((struct span){value->text.bytes, value->text.length}, &error, &out_of_memory);
    if (parsed)
        return !is_row || json_rows_take(&stream->rows, parsed, value->line, fault);
    if (out_of_memory)
        return fail_memory(fault);
    /* After a bracket or a quote has gone astray, nothing says where the next row starts. */
    bool contained = value == &stream->value ? stream->line_by_line || value->line == stream->line
                                             : !value->cursor.depth && !value->cursor.in_string;
    fault_set(fault, is_row && contained ? ERROR_BAD_ROW : ERROR_BAD_FILE, NULL,
              "This is not valid JSON: %s.",
              json_error_code(&error) == json_error_null_character ? "text may not hold a NUL (\\u0000)"
                                                                   : excerpt(span_of(error.text)).text);
    uint64_t line = is_row && error.line > 0 ? value->line + (uint64_t)error.line - 1 : stream->line;
    return reading_reject(stream->rows.reading, line, fault);
}

static bool complete_value(struct json_stream *stream, struct fault *fault)
{
    struct reading *reading = stream->rows.reading;
    bool is_row = !stream->had_list;
    if (is_row && stream->after_list)
        return fail_line(
            fault, ERROR_BAD_FILE, stream->value.line,
            "More text follows the list of rows. Remove it or, if each line is a row, pass ?format=jsonl.");
    if (is_row && stream->path)
        return parse(stream, &stream->value, false, fault) &&
               fail(fault, ERROR_BAD_FILE, "The JSON has no list at \"%s\". Check ?rows=.",
                    excerpt(span_of(stream->path)).text);
    if (is_row && !stream->had_row && plan_says(reading->plan, "format", "json"))
        settle(reading, "format", "jsonl");
    if (is_row && !stream->had_row && stream->value.line == stream->line)
        stream->line_by_line = true;
    stream->had_row |= is_row;
    stream->after_list = !is_row;
    stream->had_list = false;
    stream->state = JSON_BETWEEN_VALUES;
    return parse(stream, &stream->value, is_row, fault);
}

static bool take_text(struct json_stream *stream, struct span *piece, struct fault *fault)
{
    struct json_text *value = stream->state == JSON_IN_VALUE ? &stream->value : &stream->element;
    size_t length = 0;
    enum json_step end = scan(stream, value, *piece, &length);
    if (value->text.length + length > LIMIT_LINE_BYTES)
        return fail_line(
            fault, ERROR_TOO_LARGE, value->line,
            "The JSON value that starts here is longer than the limit for one row, %d bytes. Send the rows "
            "as an array, as JSON Lines or as a FeatureCollection.",
            LIMIT_LINE_BYTES);
    if (end == STEP_BROKEN)
        return fail_line(fault, ERROR_BAD_FILE, stream->line, "The JSON is nested more than %d deep.",
                         JSON_DEEPEST);
    if (!buffer_append(&value->text, piece->bytes, length))
        return fail_memory(fault);
    *piece = span_after(*piece, length);
    if (end == STEP_ARRAY)
        stream->state = JSON_AT_ARRAY;
    if (end != STEP_END)
        return true;
    if (value == &stream->value)
        return complete_value(stream, fault);
    stream->state = JSON_AFTER_ELEMENT;
    return stream->passing_over || parse(stream, value, true, fault);
}

/* `first` starts the array's first element. */
static void open_array(struct json_stream *stream, char first)
{
    const struct json_cursor *cursor = &stream->value.cursor;
    bool nested = first == '{' || first == '[';
    bool has_rows = stream->path ? span_equal(json_cursor_path(cursor), span_of(stream->path))
                                 : cursor->depth == 1 &&
                                       (nested || first == ']' || !stream->rows.reading->options.dataset);
    stream->passing_over = !has_rows && stream->path && nested;
    stream->had_list |= has_rows;
    stream->state = has_rows || stream->passing_over ? JSON_BEFORE_ELEMENT : JSON_IN_VALUE;
}

/* Acts on the first byte after white space. Says in `used` whether it was punctuation of the list. */
static bool take_sign(struct json_stream *stream, char sign, bool *used, struct fault *fault)
{
    if (stream->state == JSON_BETWEEN_VALUES) {
        start_text(stream, &stream->value);
        stream->state = JSON_IN_VALUE;
    } else if (stream->state == JSON_AT_ARRAY) {
        open_array(stream, sign);
    } else if (sign == ']') {
        stream->state = JSON_IN_VALUE;
    } else if (stream->state == JSON_BEFORE_ELEMENT && sign != ',') {
        start_text(stream, &stream->element);
        stream->state = JSON_IN_ELEMENT;
    } else if (stream->state == JSON_AFTER_ELEMENT && sign == ',') {
        stream->state = JSON_BEFORE_ELEMENT;
        *used = true;
    } else
        return fail_line(fault, ERROR_BAD_FILE, stream->line,
                         "This is not valid JSON: rows need one comma between them.");
    return true;
}

static bool feed(void *context, struct span piece, struct fault *fault)
{
    struct json_stream *stream = context;
    while (piece.length) {
        if (stream->state == JSON_IN_VALUE || stream->state == JSON_IN_ELEMENT) {
            if (!take_text(stream, &piece, fault))
                return false;
            continue;
        }
        bool used = is_json_space(*piece.bytes);
        stream->line += *piece.bytes == '\n';
        if (!used && !take_sign(stream, *piece.bytes, &used, fault))
            return false;
        piece = span_after(piece, used);
    }
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct json_stream *stream = context;
    if (stream->state == JSON_IN_VALUE && !stream->had_list && !complete_value(stream, fault))
        return false;
    if (stream->state != JSON_BETWEEN_VALUES)
        return fail_line(fault, ERROR_BAD_FILE, stream->line,
                         "The JSON breaks off before its closing bracket. Send the whole file.");
    return stream->rows.consumer.finish(stream->rows.consumer.context, fault);
}

struct stage json_stream_stage(struct json_stream *stream)
{
    return (struct stage){feed, finish, stream};
}

void json_stream_release(struct json_stream *stream)
{
    json_rows_release(&stream->rows);
    buffer_release(&stream->value.text);
    buffer_release(&stream->element.text);
}
