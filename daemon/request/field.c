#include "request/field.h"

#include "request/scan.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct schema *variant_for(const struct schema *schema, const json_t *value)
{
    if (!schema || !schema->variants)
        return schema;
    const char *type = json_string_value(json_object_get(value, "type"));
    size_t tagged = schema->members ? schema_choice(schema_member(schema, "type"), type) : 0;
    for (const struct schema *const *each = schema->variants + tagged; *each; each++)
        if ((*each)->types & types_of(value))
            return *each;
    return schema;
}

struct field field_root(const struct body *body)
{
    return (struct field){body->root, body->schema, .body = body};
}

struct field field_member(const struct field *object, const char *key)
{
    json_t *value = json_object_get(object->value, key);
    const struct schema *schema = object->schema;
    schema = schema && !schema->members ? schema->elements : schema_member(schema, key);
    return (struct field){json_is_null(value) ? NULL : value, variant_for(schema, value), object->body,
                          object, .key = key};
}

struct field field_element(const struct field *list, size_t index)
{
    json_t *value = json_array_get(list->value, index);
    return (struct field){value, variant_for(list->schema ? list->schema->elements : NULL, value), list->body,
                          list, .index = index};
}

static const char *default_of(const struct field *field)
{
    return field->schema && !field->value ? field->schema->default_text : NULL;
}

const char *field_text(const struct field *object, const char *key)
{
    struct field field = field_member(object, key);
    return field.value ? json_string_value(field.value) : default_of(&field);
}

double field_number(const struct field *object, const char *key)
{
    struct field field = field_member(object, key);
    return default_of(&field) ? strtod(default_of(&field), NULL) : json_number_value(field.value);
}

uint64_t field_count(const struct field *object, const char *key)
{
    const json_t *value = json_object_get(object->value, key);
    return json_is_integer(value) ? (uint64_t)json_integer_value(value) : (uint64_t)field_number(object, key);
}

bool field_flag(const struct field *object, const char *key)
{
    struct field field = field_member(object, key);
    return default_of(&field) ? strcmp(default_of(&field), "true") == 0 : json_is_true(field.value);
}

unsigned field_choice(const struct field *object, const char *key)
{
    return (unsigned)schema_choice(schema_member(object->schema, key), field_text(object, key));
}

int64_t field_units(struct field field, enum rounding rounding)
{
    struct span text =
        field.value ? field_source(&field) : span_of(default_of(&field) ? default_of(&field) : "0");
    int64_t units = 0;
    if (field.schema)
        (void)decimal_parse(text.bytes, text.length, field.schema->one, rounding, &units);
    return units;
}

struct amount field_amount(const struct field *object, const char *key, enum rounding rounding)
{
    struct field amount = field_member(object, key);
    return (struct amount){field_units(field_member(&amount, "epsilon"), rounding),
                           field_units(field_member(&amount, "delta"), rounding)};
}

/* Jansson keeps members in the order of the text, and no key is repeated, so a position finds a member
 * however its key was escaped. Null members may have left the tree, so they count in neither. */
static size_t position_of(const struct field *field)
{
    if (!field->key)
        return field->index;
    size_t position = 0;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (field->parent->value, key, member) {
        if (member == field->value && strcmp(key, field->key) == 0)
            break;
        position += !json_is_null(member);
    }
    return position;
}

struct span field_source(const struct field *field)
{
    if (field->parent)
        return scan_child(field_source(field->parent).bytes, position_of(field));
    const struct buffer *text = &field->body->text;
    const char *start = scan_past_space(text->bytes);
    return (struct span){start, text->length - (size_t)(start - text->bytes)};
}

/* What does not fit is cut off. */
PRINTF_LIKE(2, 3) static void extend(struct field_path *path, const char *format, ...)
{
    size_t used = strlen(path->text);
    va_list values;
    va_start(values, format);
    vsnprintf(path->text + used, sizeof path->text - used, format, values);
    va_end(values);
}

struct field_path field_pointer(const struct field *field)
{
    if (!field->parent)
        return (struct field_path){0};
    struct field_path path = field_pointer(field->parent);
    if (!field->key) {
        extend(&path, "/%zu", field->index);
        return path;
    }
    extend(&path, "/");
    for (size_t i = 0; i < sizeof path.text && field->key[i] != '\0'; i++)
        extend(&path, field->key[i] == '~' ? "~0" : field->key[i] == '/' ? "~1" : "%c", field->key[i]);
    return path;
}

struct field_path field_label(const struct field *field)
{
    if (!field->parent)
        return (struct field_path){0};
    struct field_path path = field_label(field->parent);
    if (field->key)
        extend(&path, "%s%.*s", field->parent->parent ? "." : "", (int)sizeof path.text, field->key);
    else
        extend(&path, "[%zu]", field->index);
    return path;
}
