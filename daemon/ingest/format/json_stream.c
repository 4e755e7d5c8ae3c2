#include "ingest/format/json_stream.h"

#include "base/json_read.h"
#include "ingest/text/spans.h"
#include "proto/limits.h"

#include <string.h>

enum {
    DEEPEST = 32
};

enum scan_end {
    SCAN_MORE,
    SCAN_COMPLETE,
    SCAN_ARRAY, /* just past a [ that may open a list */
    SCAN_TOO_DEEP
};

static bool is_space(char byte)
{
    return byte == ' ' || byte == '\n' || byte == '\t';
}

static enum scan_end scan_structure(struct json_text *value, char byte, bool may_list)
{
    if (byte == '"') {
        value->in_string = true;
    } else if (byte == '{' || byte == '[') {
        if (++value->depth > DEEPEST)
            return SCAN_TOO_DEEP;
        if (byte == '[' && may_list && value->depth <= 2)
            return SCAN_ARRAY;
    } else if ((byte == '}' || byte == ']') && value->depth && --value->depth == 0) {
        return SCAN_COMPLETE;
    }
    return SCAN_MORE;
}

/* Follows strings and brackets. `length` becomes the bytes of the piece that belong to the value. */
static enum scan_end scan(struct json_stream *stream, struct json_text *value, struct span piece,
                          size_t *length)
{
    bool top = value == &stream->value;
    bool may_list = top && !stream->had_list && !stream->had_row && !stream->line_by_line;
    enum scan_end end = SCAN_MORE;
    size_t at = 0;
    for (; at < piece.length && end == SCAN_MORE; at++) {
        char byte = piece.bytes[at];
        bool bare = !value->depth && !value->in_string;
        if (byte == '\n' ? bare || value->in_string || (top && stream->line_by_line)
                         : bare && !top && (byte == ',' || byte == ']')) {
            end = SCAN_COMPLETE;
            break;
        }
        stream->line += byte == '\n';
        if (value->in_string) {
            value->in_string = value->escaped || byte != '"';
            value->escaped = !value->escaped && byte == '\\';
        } else {
            end = scan_structure(value, byte, may_list);
        }
    }
    *length = at;
    return end;
}

static void start_text(const struct json_stream *stream, struct json_text *value)
{
    *value = (struct json_text){.text = value->text, .line = stream->line};
    value->text.length = 0;
}

/* `is_row` is false for the text around a list. */
static bool parse(struct json_stream *stream, const struct json_text *value, bool is_row, struct fault *fault)
{
    json_error_t error;
    bool out_of_memory = false;
    json_auto_t *parsed =
        json_read((struct span){value->text.bytes, value->text.length}, &error, &out_of_memory);
    if (parsed)
        return !is_row || json_rows_take(&stream->rows, parsed, value->line, fault);
    if (out_of_memory)
        return fail_memory(fault);
    /* After a bracket or a quote has gone astray, nothing says where the next row starts. */
    bool contained = value == &stream->value ? stream->line_by_line || value->line == stream->line
                                             : !value->depth && !value->in_string;
    fault_set(fault, is_row && contained ? ERROR_BAD_ROW : ERROR_BAD_FILE, NULL,
              "This is not valid JSON: %s.",
              json_error_code(&error) == json_error_null_character ? "text may not hold a NUL (\\u0000)"
                                                                   : excerpt(span_of(error.text)).text);
    uint64_t line = is_row && error.line > 0 ? value->line + (uint64_t)error.line - 1 : stream->line;
    return reading_reject(stream->rows.reading, line, fault);
}

static bool complete_value(struct json_stream *stream, struct fault *fault)
{
    struct read_report *report = &stream->rows.reading->report;
    bool is_row = !stream->had_list;
    if (is_row && stream->after_list) {
        fault_set(
            fault, ERROR_BAD_FILE, NULL,
            "More text follows the list of rows. Remove it or, if each line is a row, pass ?format=jsonl.");
        return fault_at_line(fault, stream->value.line);
    }
    if (is_row && report->format == FORMAT_JSON)
        report->format = FORMAT_JSON_LINES;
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
    enum scan_end end = scan(stream, value, *piece, &length);
    if (value->text.length + length > LIMIT_LINE_BYTES) {
        fault_set(
            fault, ERROR_TOO_LARGE, NULL,
            "The JSON value that starts here is longer than the limit for one row, %d bytes. Send the rows "
            "as an array, as JSON Lines or as a FeatureCollection.",
            LIMIT_LINE_BYTES);
        return fault_at_line(fault, value->line);
    }
    if (end == SCAN_TOO_DEEP) {
        fault_set(fault, ERROR_BAD_FILE, NULL, "The JSON is nested more than %d deep.", DEEPEST);
        return fault_at_line(fault, stream->line);
    }
    if (!buffer_append(&value->text, piece->bytes, length))
        return fail_memory(fault);
    *piece = span_after(*piece, length);
    if (end == SCAN_ARRAY)
        stream->state = JSON_AT_ARRAY;
    if (end != SCAN_COMPLETE)
        return true;
    if (value == &stream->value)
        return complete_value(stream, fault);
    stream->state = JSON_AFTER_ELEMENT;
    return parse(stream, value, true, fault);
}

/* The key before the [ that the text ends in, or nothing. */
static struct span key_of_array(struct span text)
{
    const char *at = text.bytes + text.length - 1;
    while (at > text.bytes && (is_space(at[-1]) || at[-1] == ':'))
        at--;
    const char *quote =
        at > text.bytes && at[-1] == '"' ? memrchr(text.bytes, '"', (size_t)(--at - text.bytes)) : NULL;
    return quote ? (struct span){quote + 1, (size_t)(at - quote - 1)} : span_of("");
}

static bool opens_list(const struct json_stream *stream, char first)
{
    bool items = !stream->rows.reading->options.dataset;
    bool nested = first == '{' || first == '[' || first == ']';
    if (stream->value.depth == 1)
        return items || nested;
    struct span key = key_of_array((struct span){stream->value.text.bytes, stream->value.text.length});
    return (items && span_is_one_of(key, "items")) || (nested && span_is_one_of(key, "features|agents")) ||
           (first == '{' && span_is_one_of(key, "elements|rows|data|records"));
}

/* Acts on the first byte after white space. Says in `used` whether it was punctuation of the list. */
static bool take_sign(struct json_stream *stream, char sign, bool *used, struct fault *fault)
{
    if (stream->state == JSON_BETWEEN_VALUES) {
        start_text(stream, &stream->value);
        stream->state = JSON_IN_VALUE;
    } else if (stream->state == JSON_AT_ARRAY) {
        stream->had_list = opens_list(stream, sign);
        stream->state = stream->had_list ? JSON_BEFORE_ELEMENT : JSON_IN_VALUE;
    } else if (sign == ']') {
        stream->state = JSON_IN_VALUE;
    } else if (stream->state == JSON_BEFORE_ELEMENT && sign != ',') {
        start_text(stream, &stream->element);
        stream->state = JSON_IN_ELEMENT;
    } else if (stream->state == JSON_AFTER_ELEMENT && sign == ',') {
        stream->state = JSON_BEFORE_ELEMENT;
        *used = true;
    } else {
        fault_set(fault, ERROR_BAD_FILE, NULL, "This is not valid JSON: rows need one comma between them.");
        return fault_at_line(fault, stream->line);
    }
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
        bool used = is_space(*piece.bytes);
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
    if (stream->state != JSON_BETWEEN_VALUES) {
        fault_set(fault, ERROR_BAD_FILE, NULL,
                  "The JSON breaks off before its closing bracket. Send the whole file.");
        return fault_at_line(fault, stream->line);
    }
    return stream->rows.consumer.finish(stream->rows.consumer.context, fault);
}

struct stage json_stream_stage(struct json_stream *stream)
{
    stream->line = 1;
    stream->line_by_line = stream->rows.reading->options.format == FORMAT_JSON_LINES;
    return (struct stage){feed, finish, stream};
}

void json_stream_release(struct json_stream *stream)
{
    json_rows_release(&stream->rows);
    buffer_release(&stream->value.text);
    buffer_release(&stream->element.text);
}
