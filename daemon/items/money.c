#include "items/money.h"

#include "proto/amount.h"
#include "text/number.h"
#include "text/spans.h"

#include <string.h>
#include <utf8proc.h>

/* None of these is divided into thousandths. Other letters may be a multiple, as in 5k or 2 mln. */
static const char CURRENCIES[] =
    "EUR|euro|euros|USD|GBP|CHF|Fr|Fr.|PLN|z\u0142|zl|CZK|K\u010d|HUF|Ft|RON|lei|BGN|SEK|NOK|DKK|ISK|kr|kr.|"
    "UAH|RUB|TRY|TL|ILS|CAD|AUD|NZD|MXN|BRL|ARS|CLP|COP|PEN|JPY|CNY|RMB|HKD|TWD|KRW|SGD|MYR|RM|THB|IDR|Rp|"
    "PHP|VND|INR|Rs|Rs.|PKR|ZAR|NGN|KES|EGP|AED|SAR|US$|R$|C$|CA$|A$|AU$|NZ$|HK$|S$|MX$";

struct written {
    struct span number, currency;
    bool negative;
};

static bool is_currency(struct span text)
{
    utf8proc_int32_t point = 0;
    utf8proc_ssize_t length =
        utf8proc_iterate((const uint8_t *)text.bytes, (utf8proc_ssize_t)text.length, &point);
    return span_is_one_of(text, CURRENCIES) ||
           (length > 0 && (size_t)length == text.length && utf8proc_category(point) == UTF8PROC_CATEGORY_SC);
}

static bool drop_start(struct span *text, const char *start)
{
    bool found = span_starts_with(*text, start);
    if (found)
        *text = text_trim(span_after(*text, strlen(start)));
    return found;
}

/* Parts the number from a sign and a currency around it. What is neither stays in the number. */
static struct written take_apart(struct span text)
{
    struct written written = {.negative = drop_start(&text, "-") || drop_start(&text, "\u2212")};
    size_t first = 0;
    size_t end = text.length;
    while (first < end && !is_digit(text.bytes[first]) && text.bytes[first] != '-')
        first++;
    while (end > first && !is_digit(text.bytes[end - 1]))
        end--;
    struct span before = text_trim((struct span){text.bytes, first});
    struct span after = text_trim(span_after(text, end));
    /* 1.200,- is a whole amount. */
    if (!drop_start(&after, ",-") && !drop_start(&after, ".-") && !drop_start(&after, ",\u2013"))
        drop_start(&after, ".\u2013");
    written.currency = before.length ? before : after;
    written.number = (struct span){text.bytes + first, end - first};
    if ((before.length && after.length) || (written.currency.length && !is_currency(written.currency)))
        return (struct written){text, span_of(""), written.negative};
    return written;
}

/* Prices have at most two decimals, so three digits beside a currency are thousands. Fuel, at $3.499, is the
 * exception. */
static enum decimal_mark mark_by_currency(struct written written)
{
    if (!written.currency.length || !number_has_two_meanings(written.number))
        return MARK_UNKNOWN;
    if (memchr(written.number.bytes, ',', written.number.length))
        return MARK_POINT;
    return span_is_one_of(written.currency, "$|US$|USD|\u00a3|GBP") ? MARK_UNKNOWN : MARK_COMMA;
}

/* What is wrong with the amount, or NULL. */
static const char *read_amount(struct written written, enum decimal_mark mark, enum rounding rounding,
                               int64_t *millionths)
{
    char plain[NUMBER_PLAIN_SIZE];
    if (!number_has_two_meanings(written.number))
        mark = MARK_EITHER;
    if (mark == MARK_UNKNOWN)
        return "which may have thousands or decimals. Write it without a mark for thousands, and with no "
               "more than two decimals";
    if (!number_plain(written.number, mark, plain))
        return "which is not an amount. Write it as a number, such as 1200.50";
    const char *digits = plain + (*plain == '+');
    enum decimal_status status = decimal_parse(digits, strlen(digits), MONEY_ONE, rounding, millionths);
    if (written.negative || status == DECIMAL_NEGATIVE)
        return "which is negative. Amounts start at 0";
    return status == DECIMAL_OK ? NULL : "which is too large. Give every amount in a larger unit";
}

bool money_parse(struct span text, int64_t *millionths)
{
    struct written written = take_apart(text_trim(text));
    return !read_amount(written, mark_by_currency(written), ROUND_DOWN, millionths);
}

/* The mark that the column's amounts prove or, if they prove none, suggest. */
static enum decimal_mark mark_of_column(const struct ground_set *set, uint32_t attribute)
{
    unsigned proved = 0;
    unsigned suggested = 0;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        struct written written = take_apart(ground_set_attribute(set, attribute, item));
        proved |= number_grouping(written.number);
        suggested |= mark_by_currency(written);
    }
    unsigned marks = proved ? proved : suggested;
    return marks == MARK_EITHER ? MARK_UNKNOWN : (enum decimal_mark)marks;
}

bool ground_set_amounts(const struct ground_set *set, uint32_t attribute, const bool *unneeded,
                        int64_t *millionths, struct fault *fault)
{
    struct excerpt name = excerpt(span_of(ground_set_attribute_name(set, attribute)));
    enum decimal_mark mark = mark_of_column(set, attribute);
    struct span currency = {0};
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        millionths[item] = 0;
        if (unneeded && unneeded[item])
            continue;
        struct span text = ground_set_attribute(set, attribute, item);
        if (!text.length)
            return fail(fault, ERROR_INVALID,
                        "The item <<%s>> has no \"%s\". Give it one, or list it in `exclude`.",
                        excerpt(ground_set_id(set, item)).text, name.text);
        struct written written = take_apart(text);
        if (!currency.length)
            currency = written.currency;
        const char *wrong = written.currency.length && !span_equal(written.currency, currency)
                                ? "which names another currency than the items before it. Use one for all"
                                : read_amount(written, mark, ROUND_UP, &millionths[item]);
        if (wrong)
            return fail(fault, ERROR_INVALID, "The item \"%s\" has \"%s\" for \"%s\", %s.",
                        excerpt(ground_set_id(set, item)).text, excerpt(text).text, name.text, wrong);
    }
    return true;
}
