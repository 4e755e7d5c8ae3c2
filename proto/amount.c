#include "proto/amount.h"

#include <inttypes.h>
#include <stdio.h>

/* Past the length of any text, so that a longer exponent could not change a result. */
#define EXPONENT_CEILING (INT64_C(1) << 56)

/* A decimal as it was written: digits, perhaps with a point among them, times 10^exponent. */
struct written {
    bool negative;
    const char *digits;
    const char *digits_end;
    int64_t whole_digits;
    int64_t exponent;
};

static const char *skip_digits(const char *at, const char *end)
{
    while (at < end && *at >= '0' && *at <= '9')
        at++;
    return at;
}

static const char *skip_sign(const char *at, const char *end, bool *negative)
{
    *negative = at < end && *at == '-';
    return at < end && (*at == '-' || *at == '+') ? at + 1 : at;
}

static bool split_exponent(const char *at, const char *end, int64_t *exponent)
{
    bool negative = false;
    at = skip_sign(at, end, &negative);
    if (at == end || skip_digits(at, end) != end)
        return false;
    for (; at < end && *exponent < EXPONENT_CEILING; at++)
        *exponent = *exponent * 10 + (*at - '0');
    if (negative)
        *exponent = -*exponent;
    return true;
}

static bool split(const char *text, const char *end, struct written *number)
{
    number->digits = skip_sign(text, end, &number->negative);
    const char *at = skip_digits(number->digits, end);
    number->whole_digits = at - number->digits;
    bool has_point = at < end && *at == '.';
    if (has_point)
        at = skip_digits(at + 1, end);
    number->digits_end = at;
    if (at - number->digits == (has_point ? 1 : 0))
        return false;
    return at == end || ((*at == 'e' || *at == 'E') && split_exponent(at + 1, end, &number->exponent));
}

static bool push_digit(int64_t *value, int digit)
{
    return !__builtin_mul_overflow(*value, 10, value) && !__builtin_add_overflow(*value, digit, value);
}

static int places_of(int64_t one)
{
    int places = 0;
    for (; one > 1; one /= 10)
        places++;
    return places;
}

enum decimal_status decimal_parse(const char *text, size_t length, int64_t one, enum rounding rounding,
                                  int64_t *units)
{
    struct written number = {0};
    if (!split(text, text + length, &number))
        return DECIMAL_MALFORMED;

    int64_t digits_to_keep = number.whole_digits + number.exponent + places_of(one);
    int64_t value = 0;
    bool fits = true;
    bool inexact = false;
    for (const char *at = number.digits; fits && at < number.digits_end; at++) {
        if (*at == '.')
            continue;
        if (digits_to_keep-- > 0)
            fits = push_digit(&value, *at - '0');
        else if (*at != '0')
            inexact = true;
    }
    for (; fits && value != 0 && digits_to_keep > 0; digits_to_keep--)
        fits = push_digit(&value, 0);

    if (number.negative && (!fits || inexact || value != 0))
        return DECIMAL_NEGATIVE;
    if (!fits || __builtin_add_overflow(value, inexact && rounding == ROUND_UP ? 1 : 0, &value))
        return DECIMAL_TOO_LARGE;
    *units = value;
    return DECIMAL_OK;
}

struct decimal decimal_text(int64_t units, uint64_t one)
{
    struct decimal decimal = {0};
    uint64_t size = units < 0 ? 0 - (uint64_t)units : (uint64_t)units;
    int length = snprintf(decimal.text, sizeof decimal.text, "%s%" PRIu64, units < 0 ? "-" : "", size / one);
    uint64_t fraction = size % one;
    if (fraction != 0)
        decimal.text[length++] = '.';
    for (uint64_t place = one / 10; fraction != 0 && place != 0; place /= 10) {
        decimal.text[length++] = (char)('0' + fraction / place);
        fraction %= place;
    }
    return decimal;
}

struct decimal epsilon_text(int64_t units)
{
    return decimal_text(units, EPSILON_ONE);
}

struct decimal delta_text(int64_t units)
{
    return decimal_text(units, DELTA_ONE);
}

bool amount_add(struct amount one, struct amount other, struct amount *sum)
{
    struct amount result;
    if (__builtin_add_overflow(one.epsilon, other.epsilon, &result.epsilon) ||
        __builtin_add_overflow(one.delta, other.delta, &result.delta))
        return false;
    *sum = result;
    return true;
}

bool amount_fits(struct amount amount, struct amount limit)
{
    return amount.epsilon <= limit.epsilon && amount.delta <= limit.delta;
}

bool amount_equal(struct amount one, struct amount other)
{
    return one.epsilon == other.epsilon && one.delta == other.delta;
}

bool amount_is_zero(struct amount amount)
{
    return amount_equal(amount, (struct amount){0});
}
