/* Holds a request against the contract. Every refusal has the field's JSON pointer, and says what would work.
 */
#include "request/field.h"

#include "base/nearest.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SHOWN_DIGITS = 40,
    MOST_MEMBERS_LISTED = 64
};

/* Up to here a double holds every whole number. */
#define LARGEST_EXACT_REAL 0x1p53

unsigned types_of(const json_t *value)
{
    double number = json_number_value(value);
    if (json_is_integer(value) ||
        (json_is_real(value) && fabs(number) <= LARGEST_EXACT_REAL && number == floor(number)))
        return SCHEMA_INTEGER | SCHEMA_NUMBER;
    return json_is_real(value)      ? SCHEMA_NUMBER
           : json_is_string(value)  ? SCHEMA_STRING
           : json_is_array(value)   ? SCHEMA_ARRAY
           : json_is_object(value)  ? SCHEMA_OBJECT
           : json_is_boolean(value) ? SCHEMA_BOOLEAN
                                    : 0;
}

static size_t length_of(const json_t *value)
{
    return json_string_length(value) + json_array_size(value) + json_object_size(value);
}

static void add_value(struct message *message, const struct field *field)
{
    if (json_is_string(field->value)) {
        message_add(message, "the text %s", phrase_quoting(span_of(json_string_value(field->value))).text);
    } else if (json_is_array(field->value) || json_is_object(field->value)) {
        const char *noun = json_is_array(field->value) ? "list" : "object";
        if (length_of(field->value) == 0)
            message_add(message, "an empty %s", noun);
        else
            message_add(message, "this %s of %zu", noun, length_of(field->value));
    } else {
        struct span source = field_source(field);
        bool cut = source.length > SHOWN_DIGITS;
        message_add(message, "%.*s%s", cut ? SHOWN_DIGITS : (int)source.length, source.bytes,
                    cut ? "..." : "");
    }
}

bool field_refuse(const struct field *field, const char *expected, struct fault *fault)
{
    if (!field->parent)
        return fail(fault, ERROR_INVALID, "The body must be %s.", expected);
    (void)field_fail(field, fault, field->value ? "`%s` must be %s" : "`%s` is missing. It must be %s",
                     field_label(field).text, expected);
    if (field->schema && field->schema->example)
        message_add(&fault->message, "[[, such as %s]]", field->schema->example);
    if (field->value) {
        message_add(&fault->message, ", not ");
        add_value(&fault->message, field);
    }
    message_add(&fault->message, ".");
    return false;
}

/* A name that the object lacks may be one that belongs a level further in. */
static const char *member_with(const struct schema *object, const char *key)
{
    for (const struct member *member = object->members; member->name; member++) {
        bool has = schema_member(member->schema, key);
        for (const struct schema *const *each = member->schema->variants; each && *each; each++)
            has |= schema_member(*each, key) != NULL;
        if (has)
            return member->name;
    }
    return NULL;
}

static bool refuse_unknown(const struct field *object, const char *key, struct fault *fault)
{
    const char *known[MOST_MEMBERS_LISTED];
    size_t count = 0;
    for (; count < MOST_MEMBERS_LISTED && object->schema->members[count].name; count++)
        known[count] = object->schema->members[count].name;
    struct field member = field_member(object, key);
    const char *home = member_with(object->schema, key);
    fault_set(fault, ERROR_UNKNOWN_FIELD, field_pointer(&member).text, "Unknown field %s in ",
              phrase_quoting(span_of(key)).text);
    message_add(&fault->message, object->parent ? "`%s`. " : "the body%s. ", field_label(object).text);
    message_add(&fault->message, home ? "Perhaps it belongs in `%s`." : "Did you mean \"%s\"?",
                home ? home : nearest_word(key, known, count));
    message_add(&fault->message, " It takes %s%s.", count == 1 ? "only " : "",
                phrase_of_words(known, count, "and").text);
    return false;
}

/* What is wrong with a member that is there comes first, since it may be the missing one, misspelt. */
static bool check_object(const struct field *object, struct fault *fault)
{
    const struct schema *schema = object->schema;
    if (schema->variants) { /* none of them has this type */
        struct field type = field_member(object, "type");
        return field_check(&type, fault);
    }
    for (void *at = json_object_iter(object->value); at; at = json_object_iter_next(object->value, at)) {
        struct field member = field_member(object, json_object_iter_key(at));
        if (schema->members && !member.schema)
            return refuse_unknown(object, member.key, fault);
        if ((member.value || !schema->members) && !field_check(&member, fault))
            return false;
    }
    for (const struct member *each = schema->members; each && each->name; each++) {
        struct field member = field_member(object, each->name);
        if (each->required && !member.value &&
            !(each->nullable && json_object_get(object->value, each->name)))
            return field_check(&member, fault);
        if (!member.value && schema != &DATASET_PATCH_SCHEMA) /* where null clears a setting */
            json_object_del(object->value, each->name);
    }
    return true;
}

/* An amount's range applies to the decimal as it was written, so that rounding lets nothing in. */
static bool number_fits(const struct field *field)
{
    const struct schema *schema = field->schema;
    if (!schema->one)
        return json_number_value(field->value) >= schema->minimum &&
               json_number_value(field->value) <= schema->maximum;
    struct span text = field_source(field);
    int64_t below = 0;
    int64_t above = 0;
    return decimal_parse(text.bytes, text.length, schema->one, ROUND_DOWN, &below) == DECIMAL_OK &&
           decimal_parse(text.bytes, text.length, schema->one, ROUND_UP, &above) == DECIMAL_OK &&
           below >= schema->fewest_units && above <= schema->most_units;
}

static bool text_fits(const struct schema *schema, const char *text)
{
    for (const char *at = text; schema->format == FORMAT_LINE && *at; at++)
        if (iscntrl((unsigned char)*at))
            return false;
    return schema->format != FORMAT_NAME || spells_name(text, strlen(text));
}

static bool fits(const struct field *field)
{
    const struct schema *schema = field->schema;
    const json_t *value = field->value;
    if (!(types_of(value) & schema->types))
        return false;
    if (json_is_number(value))
        return number_fits(field);
    return length_of(value) >= schema->shortest && length_of(value) <= schema->longest &&
           (!json_is_string(value) || text_fits(schema, json_string_value(value)));
}

bool field_check(const struct field *field, struct fault *fault)
{
    const struct schema *schema = field->schema;
    if (!schema)
        return true;
    if (!fits(field))
        return field_refuse(field, schema->expected, fault);
    const char *text = json_string_value(field->value);
    if (schema->choices && schema_choice(schema, text) == schema->choice_count)
        return field_fail(field, fault, "`%s` cannot be %s. Did you mean \"%s\"? It must be %s.",
                          field_label(field).text, phrase_quoting(span_of(text)).text,
                          nearest_word(text, schema->choices, schema->choice_count), schema->expected);
    for (size_t i = 0; i < json_array_size(field->value); i++) {
        struct field element = field_element(field, i);
        if (!field_check(&element, fault))
            return false;
    }
    return !json_is_object(field->value) || check_object(field, fault);
}

bool body_read(struct span text, const struct schema *schema, struct body *body, struct fault *fault)
{
    if (!body_parse(text, body, fault))
        return false;
    body->schema = schema;
    struct field root = field_root(body);
    if (field_check(&root, fault))
        return true;
    body_release(body);
    return false;
}

static bool parameter_fits(const struct schema *schema, const char *value)
{
    if (schema->types & SCHEMA_STRING)
        return schema->choices ? schema_choice(schema, value) < schema->choice_count
                               : strlen(value) <= schema->longest && text_fits(schema, value);
    char *end = NULL;
    double number = strtod(value, &end);
    return *value && !*end && number >= schema->minimum && number <= schema->maximum &&
           (schema->types & SCHEMA_NUMBER || number == floor(number));
}

bool parameter_check(const struct schema *query, const char *name, const char *value, struct fault *fault)
{
    const struct schema *schema = schema_member(query, name);
    if (schema)
        return parameter_fits(schema, value) || fail(fault, ERROR_INVALID, "?%s= must be %s, not %s.", name,
                                                     schema->expected, phrase_quoting(span_of(value)).text);
    struct nearest nearest = {.typed = span_of(name)};
    for (const struct member *member = query->members; member->name; member++)
        nearest_offer(&nearest, span_of(member->name));
    fault_set(fault, ERROR_UNKNOWN_FIELD, NULL, "There is no query parameter %s here.",
              phrase_quoting(nearest.typed).text);
    if (nearest.best.bytes)
        message_add(&fault->message, " The nearest is ?%s=.", nearest.best.bytes);
    return false;
}
