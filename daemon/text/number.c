#include "text/number.h"

#include "text/spans.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_DIGITS = 18, /* as many as always fit in 63 bits */
    LONGEST_NUMBER = NUMBER_PLAIN_SIZE - 1
};

/* strtod() alone makes an upload of places nearly twice as slow. Up to 15 digits and their power of ten are
 * exact doubles, so one division rounds as it does. */
static inline bool parse_short(struct span text, enum decimal_mark mark, double *value)
{
    static const double POWERS[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    size_t sign = text.length && *text.bytes == '-';
    size_t point = text.length;
    int64_t digits = 0;
    if (text.length == sign || text.length > sign + 15 || !is_digit(text.bytes[sign]))
        return false;
    for (size_t at = sign; at < text.length; at++) {
        char byte = text.bytes[at];
        if (is_digit(byte))
            digits = digits * 10 + (byte - '0');
        else if (point == text.length &&
                 (byte == '.' ? mark != MARK_COMMA : byte == ',' && mark >= MARK_COMMA))
            point = at;
        else
            return false;
    }
    *value = (double)(sign ? -digits : digits) / POWERS[point < text.length ? text.length - point - 1 : 0];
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

enum number_status number_parse(struct span text, enum decimal_mark mark, double *value)
{
    if (parse_short(text, mark, value))
        return NUMBER_OK;
    text = text_trim(text);
    if (text.length == 0)
        return NUMBER_EMPTY;
    double by_comma = 0;
    bool point_fits = mark != MARK_COMMA && parse_with(text, '.', value);
    if (mark == MARK_POINT || (point_fits && !span_has(text, ',')) || !parse_with(text, ',', &by_comma))
        return point_fits ? NUMBER_OK : NUMBER_INVALID;
    *value = by_comma;
    return point_fits && mark == MARK_UNKNOWN ? NUMBER_AMBIGUOUS : NUMBER_OK;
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
    size_t at = 0;
    for (*value = 0; at < text.length && at < MOST_DIGITS && is_digit(text.bytes[at]); at++)
        *value = *value * 10 + (uint64_t)(text.bytes[at] - '0');
    return at && at == text.length;
}

bool number_plain(struct span text, enum decimal_mark mark, char plain[NUMBER_PLAIN_SIZE])
{
    return (mark != MARK_COMMA && copy_as_ascii(text, plain) && standardise(plain, '.')) ||
           (mark != MARK_POINT && copy_as_ascii(text, plain) && standardise(plain, ','));
}

struct span number_format(double value, char text[NUMBER_TEXT_SIZE])
{
    char written[NUMBER_TEXT_SIZE] = "";
    bool is_exact = false;
    /* %g alone would write 0.00005 with an exponent. */
    for (int places = 5; !is_exact && value != 0 && fabs(value) < 1e-4 && places <= 15; places++)
        is_exact =
            snprintf(written, sizeof written, "%.*f", places, value) > 0 && strtod(written, NULL) == value;
    for (int precision = 15; !is_exact && precision <= 17; precision++)
        is_exact = snprintf(written, sizeof written, "%.*g", precision, value + 0.0) > 0 &&
                   strtod(written, NULL) == value;
    memcpy(text, written, sizeof written);
    return span_of(text);
}
