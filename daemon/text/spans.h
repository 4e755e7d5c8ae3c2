/* Small questions about a piece of UTF-8 text. */
#ifndef TEXT_SPANS_H
#define TEXT_SPANS_H

#include "base/buffer.h"

#include <stdint.h>

struct span text_trim_fully(struct span text);

/* Without white space or invisible marks at either end. */
static inline struct span text_trim(struct span text)
{
    /* As a signed byte, anything that is not ASCII is below a space too. */
    bool plain =
        !text.length || ((signed char)*text.bytes > ' ' && (signed char)text.bytes[text.length - 1] > ' ');
    return plain ? text : text_trim_fully(text);
}

/* How many bytes at its start are whole, valid characters. */
size_t utf8_length(struct span text);

static inline bool span_is_utf8(struct span text)
{
    return utf8_length(text) == text.length;
}

/* Whether it is UTF-8 with no control character. */
bool span_is_line(struct span text);

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

bool span_starts_with(struct span text, const char *start);

static inline struct span span_after(struct span text, size_t length)
{
    return (struct span){length ? text.bytes + length : text.bytes, text.length - length};
}

/* Up to 8 bytes as one number that holds them all, some perhaps twice. It is much quicker than a loop. */
static inline uint64_t span_word(struct span text)
{
    const unsigned char *bytes = (const unsigned char *)text.bytes;
    uint32_t first = 0;
    uint32_t last = 0;
    if (text.length < sizeof first)
        return text.length ? (uint64_t)(bytes[0] | bytes[text.length / 2] << 8 | bytes[text.length - 1] << 16)
                           : 0;
    __builtin_memcpy(&first, bytes, sizeof first);
    __builtin_memcpy(&last, bytes + text.length - sizeof last, sizeof last);
    return (uint64_t)last << 32 | first;
}

/* It has no key, so it is only for where collisions cost little. */
static inline uint32_t span_quick_hash(struct span text)
{
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = 0;
    for (; text.length > sizeof hash; text = span_after(text, sizeof hash))
        hash = (hash ^ span_word((struct span){text.bytes, sizeof hash})) * odd;
    hash = (hash ^ span_word(text)) * odd;
    return (uint32_t)((hash ^ hash >> 32) * odd >> 32);
}

/* The text up to the first `sign`, or all of it. `rest` moves past that sign. */
struct span span_cut(struct span *rest, char sign);

/* Without the two signs of `pair`, such as "[]", if it stands between them. */
static inline struct span span_inside(struct span text, const char *pair)
{
    bool wrapped = text.length >= 2 && *text.bytes == pair[0] && text.bytes[text.length - 1] == pair[1];
    return wrapped ? (struct span){text.bytes + 1, text.length - 2} : text;
}

static inline bool span_has(struct span text, char sign)
{
    return text.length && __builtin_memchr(text.bytes, sign, text.length);
}

/* Whether the text is one of `words`, which have a | between them. ASCII case is ignored. */
bool span_is_one_of(struct span text, const char *words);

/* Whether a list with commas, which may be NULL, has just this text. */
bool list_has(const char *list, struct span text);

/* Orders by length and then by bytes, which puts whole numbers in their natural order. */
int span_compare(struct span one, struct span other);

/* The start of a user's text, to quote in a message: `excerpt(text).text` lasts until the end of the
 * statement. It is valid UTF-8 and has no control characters. */
struct excerpt {
    char text[72];
};
struct excerpt excerpt(struct span text);

#endif
