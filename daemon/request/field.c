#include "request/field.h"

#include "base/nearest.h"
#include "proto/limits.h"
#include "request/answer.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    SHOWN_DIGITS = 40
};

/* Up to here a double holds every whole number. */
#define LARGEST_EXACT_REAL 0x1p53

static struct phrase describe(const struct field *field)
{
    struct phrase phrase;
    if (json_is_object(field->value) || json_is_array(field->value)) {
        bool empty = json_object_size(field->value) + json_array_size(field->value) == 0;
        const char *list = empty ? "an empty list" : "a list";
        const char *object = empty ? "an empty object" : "an object";
        snprintf(phrase.text, sizeof phrase.text, "%s", json_is_array(field->value) ? list : object);
    } else if (json_is_string(field->value)) {
        snprintf(phrase.text, sizeof phrase.text, "the text %.200s",
                 phrase_quoting(span_of(json_string_value(field->value))).text);
    } else {
        struct span source = field_source(field);
        bool cut = source.length > SHOWN_DIGITS;
        snprintf(phrase.text, sizeof phrase.text, "%.*s%s", cut ? SHOWN_DIGITS : (int)source.length,
                 source.bytes, cut ? "..." : "");
    }
    return phrase;
}

bool field_refuse(const struct field *field, const char *wanted, struct fault *fault)
{
    if (!field->value)
        return field_fail(field, fault, "`%s` is missing. It must be %s.", field_label(field).text, wanted);
    return field_fail(field, fault, "`%s` must be %s, not %s.", field_label(field).text, wanted,
                      describe(field).text);
}

static size_t position_among(const char *word, const char *const *words, size_t count)
{
    size_t position = 0;
    while (position < count && strcmp(words[position], word) != 0)
        position++;
    return position;
}

static bool refuse_unknown(const struct field *object, const char *key, const char *const *known,
                           size_t count, struct fault *fault)
{
    struct field member = field_member(object, key);
    fault_set(fault, ERROR_UNKNOWN_FIELD, field_pointer(&member).text, "Unknown field %s in ",
              phrase_quoting(span_of(key)).text);
    message_add(&fault->message, object->parent ? "`%s`." : "the body%s.", field_label(object).text);
    message_add(&fault->message, " Did you mean \"%s\"? It takes %s%s.", nearest_word(key, known, count),
                count == 1 ? "only " : "", phrase_of_words(known, count, "and").text);
    return false;
}

bool field_object(const struct field *field, const char *const *known, struct fault *fault)
{
    size_t count = 0;
    while (known[count])
        count++;
    if (!json_is_object(field->value)) {
        struct phrase wanted;
        snprintf(wanted.text, sizeof wanted.text, "an object (with %.280s)",
                 phrase_of_words(known, count, "and").text);
        return field_refuse(field, wanted.text, fault);
    }
    for (void *at = json_object_iter(field->value); at; at = json_object_iter_next(field->value, at))
        if (position_among(json_object_iter_key(at), known, count) == count)
            return refuse_unknown(field, json_object_iter_key(at), known, count, fault);
    return true;
}

bool field_list(const struct field *field, const char *wanted, size_t *count, struct fault *fault)
{
    *count = json_array_size(field->value);
    return json_is_array(field->value) || field_refuse(field, wanted, fault);
}

bool field_flag(const struct field *field, bool *flag, struct fault *fault)
{
    *flag = json_is_true(field->value);
    return json_is_boolean(field->value) || field_refuse(field, "true or false", fault);
}

bool field_number(const struct field *field, double least, double most, double *number, struct fault *fault)
{
    *number = json_number_value(field->value);
    if (json_is_number(field->value) && *number >= least && *number <= most)
        return true;
    struct phrase wanted;
    snprintf(wanted.text, sizeof wanted.text, "a number from %s to %s", number_text(least).text,
             number_text(most).text);
    return field_refuse(field, wanted.text, fault);
}

bool field_positive(const struct field *field, double *number, struct fault *fault)
{
    *number = json_number_value(field->value);
    return *number > 0 || field_refuse(field, "a number above 0", fault);
}

static bool as_whole_number(const json_t *value, uint64_t *whole)
{
    double number = json_number_value(value);
    if (!json_is_number(value) || number < 0)
        return false;
    if (json_is_real(value) && (number > LARGEST_EXACT_REAL || number != floor(number)))
        return false;
    *whole = json_is_real(value) ? (uint64_t)number : (uint64_t)json_integer_value(value);
    return true;
}

bool field_count(const struct field *field, uint64_t least, uint64_t most, uint64_t *count,
                 struct fault *fault)
{
    if (as_whole_number(field->value, count) && *count >= least && *count <= most)
        return true;
    struct phrase wanted;
    if (most == UINT64_MAX)
        snprintf(wanted.text, sizeof wanted.text, "a whole number of at least %" PRIu64, least);
    else
        snprintf(wanted.text, sizeof wanted.text, "a whole number from %" PRIu64 " to %" PRIu64, least, most);
    return field_refuse(field, wanted.text, fault);
}

bool name_is_valid(struct span name)
{
    if (name.length == 0 || name.length > LIMIT_NAME_LENGTH)
        return false;
    for (size_t i = 0; i < name.length; i++) {
        char byte = name.bytes[i];
        bool plain =
            (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9');
        if (!plain && (i == 0 || (byte != '.' && byte != '-' && byte != '_')))
            return false;
    }
    return true;
}

bool field_name(const struct field *field, const char **name, struct fault *fault)
{
    *name = json_string_value(field->value);
    return (*name && name_is_valid(span_of(*name))) || field_refuse(field, "a name (" NAME_RULE ")", fault);
}

bool field_caption(const struct field *field, const char **text, struct fault *fault)
{
    size_t length = json_string_length(field->value);
    *text = json_string_value(field->value);
    bool fits = length > 0 && length <= LIMIT_LABEL_BYTES;
    for (size_t at = 0; fits && at < length; at++)
        fits = !iscntrl((unsigned char)(*text)[at]);
    return fits || field_refuse(field, "one line of text, of 1 to 200 bytes", fault);
}

bool field_choice(const struct field *field, const char *const *choices, size_t count, unsigned *choice,
                  struct fault *fault)
{
    const char *text = json_string_value(field->value);
    if (!text)
        return field_refuse(field, phrase_of_words(choices, count, "or").text, fault);
    *choice = (unsigned)position_among(text, choices, count);
    return *choice < count ||
           field_fail(field, fault, "`%s` cannot be %s. Did you mean \"%s\"? It must be %s.",
                      field_label(field).text, phrase_quoting(span_of(text)).text,
                      nearest_word(text, choices, count), phrase_of_words(choices, count, "or").text);
}

/* The range applies to the number as it was written, so that rounding lets nothing in. */
static bool read_units(const struct field *field, int64_t one, int64_t least, int64_t most,
                       enum amount_use use, int64_t *units)
{
    if (!json_is_number(field->value))
        return false;
    struct span text = field_source(field);
    int64_t below = 0;
    int64_t above = 0;
    if (decimal_parse(text.bytes, text.length, one, ROUND_DOWN, &below) != DECIMAL_OK ||
        decimal_parse(text.bytes, text.length, one, ROUND_UP, &above) != DECIMAL_OK || below < least ||
        above > most)
        return false;
    *units = use == AMOUNT_CHARGE ? above : below;
    return true;
}

bool field_epsilon(const struct field *field, enum amount_use use, int64_t *units, struct fault *fault)
{
    int64_t most = use == AMOUNT_CHARGE ? EPSILON_LARGEST_JOB : EPSILON_LARGEST_BUDGET;
    if (read_units(field, EPSILON_ONE, EPSILON_SMALLEST, most, use, units))
        return true;
    struct phrase wanted;
    snprintf(wanted.text, sizeof wanted.text, "a number from %s to %s", epsilon_text(EPSILON_SMALLEST).text,
             epsilon_text(most).text);
    return field_refuse(field, wanted.text, fault);
}

bool field_delta(const struct field *field, enum amount_use use, int64_t *units, struct fault *fault)
{
    return read_units(field, DELTA_ONE, 0, DELTA_ONE - 1, use, units) ||
           field_refuse(field, "a number of at least 0 and below 1, such as 1e-6", fault);
}

bool field_amount(const struct field *field, enum amount_use use, struct amount *amount, struct fault *fault)
{
    if (!json_is_object(field->value))
        return field_refuse(field, "an object such as {\"epsilon\": 1} or {\"epsilon\": 1, \"delta\": 1e-6}",
                            fault);
    struct field epsilon = field_member(field, "epsilon");
    struct field delta = field_member(field, "delta");
    *amount = (struct amount){0};
    return field_object(field, FIELD_NAMES("epsilon", "delta"), fault) &&
           field_epsilon(&epsilon, use, &amount->epsilon, fault) &&
           (!delta.value || field_delta(&delta, use, &amount->delta, fault));
}
