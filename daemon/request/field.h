/* A place in a body that has been held against its schema, and its value.
 *
 * The schema has settled each value's type and range, so reading one cannot fail. What is left for a reader
 * to refuse is what depends on other fields or on stored things. A field refers to its parent, which must
 * outlive it. A member that is null counts as absent.
 */
#ifndef REQUEST_FIELD_H
#define REQUEST_FIELD_H

#include "proto/amount.h"
#include "proto/contract.h"
#include "request/body.h"

#include <stdint.h>

struct field {
    json_t *value;               /* NULL if it is absent */
    const struct schema *schema; /* the variant that suits the value; NULL where the contract has none */
    const struct body *body;
    const struct field *parent; /* NULL for the body itself */
    const char *key;            /* NULL for the element of a list at `index` */
    size_t index;
};

struct field field_root(const struct body *body);
struct field field_member(const struct field *object, const char *key);
struct field field_element(const struct field *list, size_t index);

/* The value of an object's member; if that is absent, the contract's default; and failing that, zero. Text
 * lives as long as the body. */
const char *field_text(const struct field *object, const char *key);
double field_number(const struct field *object, const char *key);
uint64_t field_count(const struct field *object, const char *key);
bool field_flag(const struct field *object, const char *key);
unsigned field_choice(const struct field *object, const char *key); /* its position in the contract's enum */

/* Likewise, from the decimal as it was written. A charge rounds up, and a budget down. */
int64_t field_units(struct field field, enum rounding rounding);
struct amount field_amount(const struct field *object, const char *key, enum rounding rounding);

/* The text of a field that is present, as it was written. Takes time in proportion to the body. */
struct span field_source(const struct field *field);

struct field_path {
    char text[sizeof((struct fault *)0)->pointer];
};

/* "/matroid/of/0" for programs, and "matroid.of[0]" for a `%s` in a message. */
struct field_path field_pointer(const struct field *field);
struct field_path field_label(const struct field *field);

#define field_fail(field, fault, ...) fail_at(fault, ERROR_INVALID, field_pointer(field).text, __VA_ARGS__)
#define member_fail(object, name, fault, ...)                                                                \
    field_fail((&(struct field){.parent = (object), .key = (name)}), fault, __VA_ARGS__)

/* Refuses a field as absent or wrong: "`rank` must be <expected>, not the text "3"." Always returns false. */
bool field_refuse(const struct field *field, const char *expected, struct fault *fault);

/* Parses a body and holds it against a schema. On failure there is nothing to release. */
MUST_CHECK bool body_read(struct span text, const struct schema *schema, struct body *body,
                          struct fault *fault);

/* Holds a field, and all within it, against its schema. It drops the null members that only mean "left out",
 * so that no answer repeats them. */
MUST_CHECK bool field_check(const struct field *field, struct fault *fault);

static inline bool name_is_valid(struct span name)
{
    return spells_name(name.bytes, name.length);
}

#define NAME_RULE "1 to 64 letters, digits, dots, dashes or underscores, starting with a letter or digit"

/* Holds a query's parameter against the schema of the whole query. */
MUST_CHECK bool parameter_check(const struct schema *query, const char *name, const char *value,
                                struct fault *fault);

/* The bit or bits of enum schema_type that a value has. */
unsigned types_of(const json_t *value);

#endif
