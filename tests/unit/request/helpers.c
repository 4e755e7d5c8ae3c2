#include "tests/unit/request/helpers.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct span json_text(const char *format, ...)
{
    static char text[4096];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ck_assert(length >= 0 && (size_t)length < sizeof text);
    for (char *quote = text; (quote = strchr(quote, '\'')) != NULL;)
        *quote = '"';
    return span_of(text);
}

void expect_refusal(bool accepted, const struct fault *fault, const struct refusal *refusal)
{
    ck_assert_msg(!accepted, "%s was accepted", refusal->json);
    ck_assert_msg(fault->code == refusal->code && strcmp(fault->pointer, refusal->pointer) == 0 &&
                      strstr(fault->detail, refusal->says),
                  "%s gave %s at '%s': %s", refusal->json, error_kind(fault->code)->name, fault->pointer,
                  fault->detail);
}

void expect_written(const struct buffer *written, const char *json)
{
    const char *expected = json_text("%s", json).bytes;
    ck_assert_str_eq(written->bytes, expected);
}

void repeat(struct buffer *buffer, const char *text, size_t times)
{
    bool appended = true;
    for (size_t i = 0; appended && i < times; i++)
        appended = buffer_append(buffer, text, strlen(text));
    ck_assert(appended);
}
