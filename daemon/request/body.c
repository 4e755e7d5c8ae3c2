#include "request/body.h"

#include "base/json_read.h"
#include "request/scan.h"
#include "text/spans.h"

#include <malloc.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum {
    LARGE_BODY_BYTES = 1 << 20
};

static bool check_encoding(struct span text, struct fault *fault)
{
    if (span_starts_with(text, "\x1F\x8B"))
        return fail(fault, ERROR_MALFORMED,
                    "The body is compressed, which only a file may be. Send plain JSON.");
    if (span_has(text, '\0'))
        return fail(fault, ERROR_MALFORMED, "The body holds a NUL byte, as UTF-16 does. Send JSON in UTF-8.");
    return true;
}

static bool check_extent(const char *text, struct fault *fault)
{
    if (*scan_past_space(text) == '\0')
        return fail(fault, ERROR_MALFORMED, "The body is empty. Send a JSON object.");
    struct json_extent extent = scan_extent(text);
    if (extent.depth > BODY_MOST_DEPTH)
        return fail(fault, ERROR_MALFORMED, "The body is nested %zu levels deep. Use at most %d.",
                    extent.depth, BODY_MOST_DEPTH);
    if (extent.values > BODY_MOST_VALUES || extent.containers > BODY_MOST_CONTAINERS)
        return fail(
            fault, ERROR_TOO_LARGE,
            "The body has more than %d values, or more than %d lists and objects. Upload many agents or "
            "items as a file, and give its name here.",
            BODY_MOST_VALUES, BODY_MOST_CONTAINERS);
    return true;
}

static const char *advice_for(const json_error_t *error, const char *text)
{
    switch (json_error_code(error)) {
    case json_error_duplicate_key:
        return "Give each field once.";
    case json_error_invalid_utf8:
        return "Save the body as UTF-8.";
    case json_error_numeric_overflow:
        return "Use a smaller number or, for an id, put it in quotes.";
    case json_error_premature_end_of_input:
        return "Look for a missing bracket or quote.";
    default:
        return *scan_past_space(text) == '{'
                   ? "Names and text need double quotes, and a comma stands only between two values."
                   : "Send a JSON object; with curl, a file is sent as --data-binary @FILE.";
    }
}

static json_t *parse_object(const struct buffer *text, struct fault *fault)
{
    json_error_t error;
    bool out_of_memory = false;
    json_t *root = json_read((struct span){text->bytes, text->length}, &error, &out_of_memory);
    if (json_is_object(root))
        return root;

    if (root) {
        json_decref(root);
        fault_set(fault, ERROR_MALFORMED, NULL, "The body must be a JSON object, in braces.");
    } else if (out_of_memory) {
        (void)fail_memory(fault);
    } else {
        fault_set(fault, ERROR_MALFORMED, NULL, "The body is not valid JSON at line %d, column %d: %s. %s",
                  error.line, error.column, error.text, advice_for(&error, text->bytes));
        fault_locate(fault, error.line > 0 ? (uint64_t)error.line : 0, NULL);
    }
    return NULL;
}

bool body_parse(struct span text, struct body *body, struct fault *fault)
{
    *body = (struct body){0};
    if (text.length > LIMIT_BODY_BYTES)
        return fail(
            fault, ERROR_TOO_LARGE,
            "The body is larger than %d MiB. Upload many agents or items as a file, and give its name here.",
            LIMIT_BODY_BYTES >> 20);
    if (span_starts_with(text, BYTE_ORDER_MARK))
        text = span_after(text, strlen(BYTE_ORDER_MARK));
    if (!check_encoding(text, fault))
        return false;
    if (!buffer_append(&body->text, text.bytes, text.length))
        return fail_memory(fault);
    if (check_extent(body->text.bytes, fault))
        body->root = parse_object(&body->text, fault);
    if (!body->root)
        body_release(body);
    return body->root != NULL;
}

void body_release(struct body *body)
{
    bool was_large = body->text.length > LARGE_BODY_BYTES;
    buffer_release(&body->text);
    json_decref(body->root);
    body->root = NULL;
    /* Otherwise each thread that has parsed a large body would keep that tree's memory for good. */
    if (was_large)
        malloc_trim(0);
}
