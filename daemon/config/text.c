#include "config/text.h"

#include <utf8proc.h>

bool whole_number_parse(struct span text, uint64_t most, uint64_t *number)
{
    uint64_t value = 0;
    for (size_t at = 0; at < text.length; at++) {
        char digit = text.bytes[at];
        if (digit < '0' || digit > '9' || __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, (unsigned)(digit - '0'), &value))
            return false;
    }
    *number = value;
    return text.length > 0 && value <= most;
}

bool text_is_utf8(const char *text)
{
    return utf8proc_decompose((const uint8_t *)text, 0, NULL, 0, UTF8PROC_NULLTERM) >= 0;
}
