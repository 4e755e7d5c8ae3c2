/* Where a field is: in the tree, in the text, and in words. */
#include "request/field.h"

#include "request/scan.h"

#include <stdio.h>
#include <string.h>

struct field field_root(const struct body *body)
{
    return (struct field){.value = body->root, .body = body};
}

struct field field_member(const struct field *object, const char *key)
{
    json_t *value = json_object_get(object->value, key);
    return (struct field){
        .value = json_is_null(value) ? NULL : value, .body = object->body, .parent = object, .key = key};
}

struct field field_element(const struct field *list, size_t index)
{
    return (struct field){
        .value = json_array_get(list->value, index), .body = list->body, .parent = list, .index = index};
}

/* Jansson keeps members in the order of the text, and no key is repeated, so a position finds a member
 * however its key was escaped. */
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
        position++;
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

static void extend(struct field_path *path, const char *text, size_t length)
{
    size_t used = strlen(path->text);
    for (size_t i = 0; i < length && text[i] != '\0' && used + 1 < sizeof path->text; i++)
        path->text[used++] = text[i];
    path->text[used] = '\0';
}

static void extend_by_index(struct field_path *path, const char *before, size_t index, const char *after)
{
    char step[32];
    snprintf(step, sizeof step, "%s%zu%s", before, index, after);
    extend(path, step, sizeof step);
}

struct field_path field_pointer(const struct field *field)
{
    if (!field->parent)
        return (struct field_path){0};
    struct field_path path = field_pointer(field->parent);
    if (!field->key) {
        extend_by_index(&path, "/", field->index, "");
        return path;
    }
    extend(&path, "/", 1);
    for (size_t i = 0; i < sizeof path.text && field->key[i] != '\0'; i++) {
        if (field->key[i] == '~' || field->key[i] == '/')
            extend(&path, field->key[i] == '~' ? "~0" : "~1", 2);
        else
            extend(&path, &field->key[i], 1);
    }
    return path;
}

struct field_path field_label(const struct field *field)
{
    if (!field->parent)
        return (struct field_path){0};
    struct field_path path = field_label(field->parent);
    if (!field->key) {
        extend_by_index(&path, "[", field->index, "]");
        return path;
    }
    extend(&path, ".", field->parent->parent ? 1 : 0);
    extend(&path, field->key, sizeof path.text);
    return path;
}
