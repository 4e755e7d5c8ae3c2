#include "base/fault.h"

#include <stdio.h>
#include <string.h>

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
    message_add_list(&fresh.message, format, arguments);
    va_end(arguments);
    fault_point(&fresh, pointer);
    *fault = fresh;
}

void fault_prefix(struct fault *fault, const char *format, ...)
{
    struct message whole = {0};
    va_list arguments;
    va_start(arguments, format);
    message_add_list(&whole, format, arguments);
    va_end(arguments);
    message_join(&whole, &fault->message);
    fault->message = whole;
}

bool fault_point(struct fault *fault, const char *pointer)
{
    copy_text(fault->pointer, sizeof fault->pointer, pointer);
    return false;
}

void fault_locate(struct fault *fault, uint64_t line, const char *column)
{
    fault->line = line;
    copy_text(fault->column, sizeof fault->column, column);
}
