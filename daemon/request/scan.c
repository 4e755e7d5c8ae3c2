#include "request/scan.h"

#include <string.h>

#define SPACE " \t\r\n"

const char *scan_past_space(const char *text)
{
    return text + strspn(text, SPACE);
}

static const char *past_string(const char *at)
{
    for (at++; *at != '\0' && *at != '"'; at++)
        if (*at == '\\' && at[1] != '\0')
            at++;
    return *at == '"' ? at + 1 : at;
}

static bool opens(char byte)
{
    return byte == '[' || byte == '{';
}

static bool closes(char byte)
{
    return byte == ']' || byte == '}';
}

static const char *next_mark(const char *at)
{
    return *at == '"' ? past_string(at) : at + 1;
}

struct json_extent scan_extent(const char *text)
{
    struct json_extent extent = {.values = 1};
    size_t depth = 0;
    for (const char *at = text; *at != '\0'; at = next_mark(at)) {
        if (opens(*at)) {
            extent.containers++;
            extent.values++;
            if (++depth > extent.depth)
                extent.depth = depth;
        } else if (closes(*at) && depth > 0) {
            depth--;
        } else if (*at == ',') {
            extent.values++;
        }
    }
    return extent;
}

static const char *past_value(const char *at)
{
    if (*at != '"' && !opens(*at))
        return at + strcspn(at, SPACE ",]}");
    size_t depth = 0;
    do {
        if (opens(*at))
            depth++;
        else if (closes(*at))
            depth--;
        at = next_mark(at);
    } while (depth > 0 && *at != '\0');
    return at;
}

/* Steps over an opening bracket, a comma or a colon, and the space around it. */
static const char *past_punctuation(const char *at)
{
    at = scan_past_space(at);
    return *at == '\0' ? at : scan_past_space(at + 1);
}

struct span scan_child(const char *container, size_t position)
{
    bool is_object = *container == '{';
    for (const char *at = past_punctuation(container);; at = past_punctuation(past_value(at))) {
        if (is_object)
            at = past_punctuation(past_value(at));
        if (!(is_object && *at == 'n') && position-- == 0)
            return (struct span){at, (size_t)(past_value(at) - at)};
    }
}
