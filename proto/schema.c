#include "proto/schema.h"

#include "proto/limits.h"

#include <ctype.h>
#include <string.h>

const struct operation *operation_of(const char *route)
{
    const struct operation *operation = OPERATIONS;
    while (operation->route && strcmp(operation->route, route) != 0)
        operation++;
    return operation->route ? operation : NULL;
}

static const struct schema *member_named(const struct schema *object, const char *name, size_t length)
{
    for (const struct member *member = object ? object->members : NULL; member && member->name; member++)
        if (strncmp(member->name, name, length) == 0 && !member->name[length])
            return member->schema;
    return NULL;
}

const struct schema *schema_member(const struct schema *object, const char *name)
{
    return member_named(object, name, strlen(name));
}

const struct schema *schema_at(const struct schema *schema, const char *pointer)
{
    if (!schema || !*pointer)
        return schema;
    size_t length = strcspn(++pointer, "/");
    const struct schema *member = member_named(schema, pointer, length);
    for (const struct schema *const *each = schema->variants; !member && each && *each; each++)
        member = member_named(*each, pointer, length);
    return schema_at(member, pointer + length);
}

size_t schema_choice(const struct schema *schema, const char *text)
{
    size_t position = 0;
    while (position < schema->choice_count && (!text || strcmp(schema->choices[position], text) != 0))
        position++;
    return position;
}

bool spells_name(const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (!(isascii(byte) && isalnum(byte)) && (i == 0 || (byte != '.' && byte != '-' && byte != '_')))
            return false;
    }
    return length > 0 && length <= LIMIT_NAME_LENGTH;
}
