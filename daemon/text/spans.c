#include "text/spans.h"

#include <string.h>
#include <strings.h>
#include <utf8proc.h>

/* The length of the first character, or of its first byte if it is not UTF-8; `point` is then negative. */
static size_t first_character(struct span text, utf8proc_int32_t *point)
{
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, point);
    return length < 1 ? 1 : (size_t)length;
}

/* The length of the first character if it is blank, or else 0. */
static size_t blank_length(struct span text)
{
    unsigned char byte = (unsigned char)*text.bytes;
    if (byte < 0x80)
        return byte == ' ' || (byte >= '\t' && byte <= '\r');
    utf8proc_int32_t point = 0;
    size_t length = first_character(text, &point);
    utf8proc_category_t category = utf8proc_category(point);
    bool space = category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP;
    bool invisible =
        point == 0x200b || point == 0x200e || point == 0x200f || point == 0x2060 || point == 0xfeff;
    return space || invisible ? length : 0;
}

struct span text_trim_fully(struct span text)
{
    for (size_t blank = 0; text.length && (blank = blank_length(text)) > 0;)
        text = span_after(text, blank);
    while (text.length) {
        size_t last = text.length - 1;
        while (last > 0 && (text.bytes[last] & 0xc0) == 0x80)
            last--;
        if (blank_length(span_after(text, last)) != text.length - last)
            break;
        text.length = last;
    }
    return text;
}

size_t utf8_length(struct span text)
{
    size_t at = 0;
    for (uint64_t word = 0; at < text.length;) {
        utf8proc_int32_t point = 0;
        bool eight = text.length - at >= sizeof word;
        if (eight)
            memcpy(&word, text.bytes + at, sizeof word);
        size_t length = eight && !(word & UINT64_C(0x8080808080808080))
                            ? sizeof word
                            : first_character(span_after(text, at), &point);
        if (point < 0)
            break;
        at += length;
    }
    return at;
}

bool span_is_line(struct span text)
{
    for (utf8proc_int32_t point = 0; text.length;) {
        text = span_after(text, first_character(text, &point));
        if (point < 0 || utf8proc_category(point) == UTF8PROC_CATEGORY_CC)
            return false;
    }
    return true;
}

bool span_starts_with(struct span text, const char *start)
{
    size_t length = strlen(start);
    return text.length >= length && memcmp(text.bytes, start, length) == 0;
}

struct span span_cut(struct span *rest, char sign)
{
    const char *end = rest->length ? memchr(rest->bytes, sign, rest->length) : NULL;
    struct span part = {rest->bytes, end ? (size_t)(end - rest->bytes) : rest->length};
    *rest = span_after(*rest, part.length + (end != NULL));
    return part;
}

bool span_is_one_of(struct span text, const char *words)
{
    for (const char *word = words; text.length;) {
        const char *end = strchrnul(word, '|');
        if ((size_t)(end - word) == text.length && strncasecmp(word, text.bytes, text.length) == 0)
            return true;
        if (!*end)
            break;
        word = end + 1;
    }
    return false;
}

bool list_has(const char *list, struct span text)
{
    for (struct span rest = span_of(list ? list : ""); rest.length;)
        if (span_equal(text_trim(span_cut(&rest, ',')), text))
            return true;
    return false;
}

int span_compare(struct span one, struct span other)
{
    if (one.length != other.length)
        return one.length < other.length ? -1 : 1;
    return one.length ? memcmp(one.bytes, other.bytes, one.length) : 0;
}

struct excerpt excerpt(struct span text)
{
    static const char CUT[] = "...";
    struct excerpt shown = {{0}};
    for (size_t used = 0; text.length;) {
        utf8proc_int32_t point = 0;
        size_t length = first_character(text, &point);
        if (used + length + sizeof CUT > sizeof shown.text) {
            memcpy(shown.text + used, CUT, sizeof CUT);
            break;
        }
        if (point < 0 || utf8proc_category(point) == UTF8PROC_CATEGORY_CC) {
            shown.text[used++] = point == '\t' || point == '\n' ? ' ' : '?';
        } else {
            memcpy(shown.text + used, text.bytes, length);
            used += length;
        }
        text = span_after(text, length);
    }
    return shown;
}
