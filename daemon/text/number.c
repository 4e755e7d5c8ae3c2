#include "text/number.h"

#include "text/spans.h"

#include <endian.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 19, /* as many as always fit in 64 bits */
    LONGEST_NUMBER = NUMBER_PLAIN_SIZE - 1
};

static const double POWERS_OF_TEN[EXACT_DIGITS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                       1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                       1e14, 1e15, 1e16, 1e17, 1e18, 1e19};

/* digits / 10^places, rounded once. */
static inline double scale_down(uint64_t digits, size_t places)
{
    if (digits <= UINT64_C(1) << 53)
        return (double)(int64_t)digits / POWERS_OF_TEN[places];
    /* A quotient of 63 or 64 bits, whose lowest also says whether anything remained, rounds as the exact one.
     */
    uint64_t divisor = (uint64_t)POWERS_OF_TEN[places];
    int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(divisor);
    __uint128_t dividend = (__uint128_t)digits << shift;
    uint64_t quotient = (uint64_t)(dividend / divisor);
    return ldexp((double)(quotient | ((__uint128_t)quotient * divisor != dividend)), -shift);
}

static const char *take_digits(const char *at, const char *end, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; at < end && is_digit(*at); at++)
        sum = sum * 10 + (uint64_t)(*at - '0');
    *digits = sum;
    return at;
}

/* The same for decimal places, of which there are often many: four at a time while they last. */
static inline const char *take_places(const char *at, const char *end, uint64_t *digits)
{
    for (uint32_t four = 0; end - at >= 4; at += 4) {
        memcpy(&four, at, sizeof four);
        four = le32toh(four) ^ 0x30303030;
        if ((four | (four + 0x06060606)) & 0xf0f0f0f0)
            break;
        uint32_t pairs = (four * 10 + (four >> 8)) & 0x00ff00ff;
        *digits = *digits * 10000 + ((pairs & 0xff) * 100 + (pairs >> 16));
    }
    return take_digits(at, end, digits);
}

/* The form that nearly every number has: a sign, digits, and perhaps a mark and more digits. */
static inline bool parse_plain(struct span text, enum decimal_mark mark, double *value)
{
    const char *end = text.bytes + text.length;
    bool negative = *text.bytes == '-';
    const char *first = text.bytes + negative;
    uint64_t digits = 0;
    const char *at = take_digits(first, end, &digits);
    size_t whole = (size_t)(at - first);
    size_t places = 0;
    if (at < end && (*at == '.' ? mark != MARK_COMMA : *at == ',' && mark >= MARK_COMMA)) {
        first = at + 1;
        at = take_places(first, end, &digits);
        places = (size_t)(at - first);
    }
    if (at < end || whole + places == 0 || whole + places > EXACT_DIGITS)
        return false;
    double size = scale_down(digits, places);
    *value = negative ? 0 - size : size;
    return true;
}

/* Copies the text with ASCII in place of typographic signs. False if it holds what no number does. */
static bool copy_as_ascii(struct span text, char ascii[LONGEST_NUMBER + 1])
{
    static const struct {
        const char *sign;
        char plain;
    } SIGNS[] = {{"\u2212", '-'}, {"\u2013", '-'}, {"\u00a0", ' '}, {"\u202f", ' '},
                 {"\u2009", ' '}, {"\u2019", ' '}, {"'", ' '}};
    if (text.length > LONGEST_NUMBER)
        return false;
    for (size_t at = 0; at < text.length; ascii++) {
        *ascii = text.bytes[at];
        size_t length = is_digit(*ascii) || (*ascii && strchr("+-.,eE ", *ascii));
        for (size_t sign = 0; !length && sign < COUNT_OF(SIGNS); sign++)
            if (span_starts_with((struct span){text.bytes + at, text.length - at}, SIGNS[sign].sign)) {
                length = strlen(SIGNS[sign].sign);
                *ascii = SIGNS[sign].plain;
            }
        if (!length)
            return false;
        at += length;
    }
    *ascii = '\0';
    return true;
}

static size_t count_digits(const char *text)
{
    return strspn(text, "0123456789");
}

/* Rewrites the text in place for strtod(), given its decimal mark. False if it is no number with that mark.
 */
static bool standardise(char *text, char decimal)
{
    char *from = text + (*text == '-' || *text == '+');
    size_t digits = count_digits(from);
    bool may_group = digits >= 1 && digits <= 3 && *from != '0';
    from += digits;
    char *into = from;
    char group = *from;
    if (may_group && group != decimal && (group == '.' || group == ',' || group == ' '))
        for (; *from == group && count_digits(from + 1) == 3; from += 4, into += 3)
            memmove(into, from + 1, 3);
    memmove(into, from, strlen(from) + 1);
    if (*into == decimal) {
        *into++ = '.';
        digits += count_digits(into);
        into += count_digits(into);
    }
    if (*into == 'e' || *into == 'E') {
        into += 1 + (into[1] == '-' || into[1] == '+');
        if (!is_digit(*into))
            return false;
        into += count_digits(into);
    }
    return digits > 0 && *into == '\0';
}

static bool parse_with(struct span text, char decimal, double *value)
{
    char ascii[LONGEST_NUMBER + 1];
    if (!copy_as_ascii(text, ascii) || !standardise(ascii, decimal))
        return false;
    *value = strtod(ascii, NULL) + 0.0; /* -0 becomes 0, so that equal rows are equal bytes */
    return isfinite(*value);
}

__attribute__((noinline)) static enum number_status parse_unusual(struct span text, enum decimal_mark mark,
                                                                  double *value)
{
    text = text_trim(text);
    if (text.length == 0)
        return NUMBER_EMPTY;
    if (parse_plain(text, mark, value))
        return NUMBER_OK;
    double by_comma = 0;
    bool has_comma = memchr(text.bytes, ',', text.length) != NULL;
    bool point_fits = mark != MARK_COMMA && parse_with(text, '.', value);
    if (point_fits && !has_comma)
        return NUMBER_OK;
    if (mark == MARK_POINT || !parse_with(text, ',', &by_comma))
        return point_fits ? NUMBER_OK : NUMBER_INVALID;
    *value = by_comma;
    return point_fits && mark == MARK_UNKNOWN ? NUMBER_AMBIGUOUS : NUMBER_OK;
}

enum number_status number_parse(struct span text, enum decimal_mark mark, double *value)
{
    return text.length && parse_plain(text, mark, value) ? NUMBER_OK : parse_unusual(text, mark, value);
}

bool is_number(struct span text)
{
    double value = 0;
    return number_parse(text, MARK_EITHER, &value) == NUMBER_OK;
}

enum decimal_mark number_grouping(struct span text)
{
    double value = 0;
    bool point_fits = number_parse(text, MARK_POINT, &value) == NUMBER_OK;
    bool comma_fits = number_parse(text, MARK_COMMA, &value) == NUMBER_OK;
    return point_fits == comma_fits ? MARK_UNKNOWN : point_fits ? MARK_POINT : MARK_COMMA;
}

enum decimal_mark number_mark(struct span text)
{
    enum decimal_mark mark = number_grouping(text);
    return mark && memchr(text.bytes, mark == MARK_POINT ? '.' : ',', text.length) ? mark : MARK_UNKNOWN;
}

bool number_has_two_meanings(struct span text)
{
    if (text.length < 5 || (text.bytes[text.length - 4] != '.' && text.bytes[text.length - 4] != ','))
        return false;
    uint64_t digits = 0;
    size_t sign =
        span_starts_with(text, "\u2212") ? strlen("\u2212") : *text.bytes == '-' || *text.bytes == '+';
    size_t whole = text.length - 4 - sign;
    return whole <= 3 && text.bytes[sign] != '0' &&
           digits_parse((struct span){text.bytes + sign, whole}, &digits) &&
           digits_parse(span_after(text, text.length - 3), &digits);
}

bool digits_parse(struct span text, uint64_t *value)
{
    *value = 0;
    return text.length && text.length < EXACT_DIGITS &&
           take_digits(text.bytes, text.bytes + text.length, value) == text.bytes + text.length;
}

bool number_plain(struct span text, enum decimal_mark mark, char plain[NUMBER_PLAIN_SIZE])
{
    return (mark != MARK_COMMA && copy_as_ascii(text, plain) && standardise(plain, '.')) ||
           (mark != MARK_POINT && copy_as_ascii(text, plain) && standardise(plain, ','));
}

static struct span format_fixed(bool negative, uint64_t digits, size_t places, char text[NUMBER_TEXT_SIZE])
{
    char *end = text + NUMBER_TEXT_SIZE - 1;
    char *at = end;
    *at = '\0';
    for (size_t written = 0; digits || written <= places; written++, digits /= 10) {
        if (written && written == places)
            *--at = '.';
        *--at = (char)('0' + digits % 10);
    }
    if (negative)
        *--at = '-';
    size_t length = (size_t)(end - at);
    memmove(text, at, length + 1);
    return (struct span){text, length};
}

struct span number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    double size = fabs(value);
    for (size_t places = 0; places <= 15 && size * POWERS_OF_TEN[places] < 1e15; places++) {
        uint64_t digits = (uint64_t)llrint(size * POWERS_OF_TEN[places]);
        if (scale_down(digits, places) == size)
            return format_fixed(value < 0, digits, places, text);
    }
    for (int precision = 15;; precision++) {
        snprintf(text, NUMBER_TEXT_SIZE, "%.*g", precision, value);
        double back = 0;
        if (precision == 17 || (number_parse(span_of(text), MARK_POINT, &back) == NUMBER_OK && back == value))
            return span_of(text);
    }
}
