#include "proto/schema.h"

#include "proto/limits.h"

#include <ctype.h>
#include <string.h>

const struct schema *schema_member(const struct schema *object, const char *name)
{
    for (const struct member *member = object ? object->members : NULL; member && member->name; member++)
        if (strcmp(member->name, name) == 0)
            return member->schema;
    return NULL;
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
