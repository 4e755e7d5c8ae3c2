/* Typed reading of a body's fields. Every refusal carries the field's JSON pointer and says what would work.
 *
 * A field refers to its parent, which must outlive it. A member that is null counts as absent. The readers
 * refuse an absent field, so an optional one is read as `!field.value || field_...(&field, ...)`.
 */
#ifndef REQUEST_FIELD_H
#define REQUEST_FIELD_H

#include "proto/amount.h"
#include "request/body.h"

#include <stdint.h>

struct field {
    json_t *value; /* NULL if it is absent */
    const struct body *body;
    const struct field *parent; /* NULL for the body itself */
    const char *key;            /* NULL for the element of a list at `index` */
    size_t index;
};

struct field field_root(const struct body *body);
struct field field_member(const struct field *object, const char *key);
struct field field_element(const struct field *list, size_t index);

/* The text of a field that is present, as it was written. Takes time in proportion to the body. */
struct span field_source(const struct field *field);

struct field_path {
    char text[sizeof((struct fault *)0)->pointer];
};

/* "/matroid/of/0" for programs, and "matroid.of[0]" for a `%s` in a message. */
struct field_path field_pointer(const struct field *field);
struct field_path field_label(const struct field *field);

#define field_fail(field, fault, ...) fail_at(fault, ERROR_INVALID, field_pointer(field).text, __VA_ARGS__)

/* Refuses a field as absent or wrong: "`rank` must be <wanted>, not the text "3"." Always returns false. */
bool field_refuse(const struct field *field, const char *wanted, struct fault *fault);

/* An object with no member outside `known`, which ends with NULL. */
MUST_CHECK bool field_object(const struct field *field, const char *const *known, struct fault *fault);
#define FIELD_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* A list, which `wanted` describes: "a list of item ids". */
MUST_CHECK bool field_list(const struct field *field, const char *wanted, size_t *count, struct fault *fault);

MUST_CHECK bool field_flag(const struct field *field, bool *flag, struct fault *fault);
MUST_CHECK bool field_number(const struct field *field, double least, double most, double *number,
                             struct fault *fault);
MUST_CHECK bool field_positive(const struct field *field, double *number, struct fault *fault);

/* A whole number, which may be written 3.0 or 1e6. */
MUST_CHECK bool field_count(const struct field *field, uint64_t least, uint64_t most, uint64_t *count,
                            struct fault *fault);

/* It lives as long as the body. */
MUST_CHECK bool field_name(const struct field *field, const char **name, struct fault *fault);

/* Text of 1 to LIMIT_LABEL_BYTES bytes with no control character. It lives as long as the body. */
MUST_CHECK bool field_caption(const struct field *field, const char **text, struct fault *fault);

/* The position of the field's text among `choices`. */
MUST_CHECK bool field_choice(const struct field *field, const char *const *choices, size_t count,
                             unsigned *choice, struct fault *fault);

/* A charge rounds up, and has an epsilon of at most 100; a budget rounds down, and may reach 1e6. */
enum amount_use {
    AMOUNT_CHARGE,
    AMOUNT_BUDGET
};

MUST_CHECK bool field_epsilon(const struct field *field, enum amount_use use, int64_t *units,
                              struct fault *fault);
MUST_CHECK bool field_delta(const struct field *field, enum amount_use use, int64_t *units,
                            struct fault *fault);

/* {"epsilon": 1, "delta": 1e-6}, in which delta is 0 unless given. */
MUST_CHECK bool field_amount(const struct field *field, enum amount_use use, struct amount *amount,
                             struct fault *fault);

/* The rule for the names of datasets, ground sets and tokens, and its wording for messages. */
bool name_is_valid(struct span name);
#define NAME_RULE "1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit"

#endif
