#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

static void replace_invalid_utf8(char *text)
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

static void copy_text(char *into, size_t size, const char *text)
{
    size_t length = text ? strnlen(text, size - 1) : 0;
    if (length)
        memmove(into, text, length);
    into[length] = '\0';
    replace_invalid_utf8(into);
}

void fault_set(struct fault *fault, enum error_code code, const char *pointer, const char *format, ...)
{
    struct fault fresh = {.code = code};
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(fresh.detail, sizeof fresh.detail, format, arguments) < 0)
        copy_text(fresh.detail, sizeof fresh.detail, error_kind(code)->title);
    va_end(arguments);
    replace_invalid_utf8(fresh.detail);
    copy_text(fresh.pointer, sizeof fresh.pointer, pointer);
    *fault = fresh;
}

void fault_locate(struct fault *fault, uint64_t line, const char *column)
{
    fault->line = line;
    copy_text(fault->column, sizeof fault->column, column);
}
