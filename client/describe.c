#include "client/describe.h"

#include "client/json.h"

#include <stdlib.h>
#include <string.h>

char *describe_amount(const json_t *amount)
{
    if (!json_is_object(amount))
        return string_of("%s", "");
    if (member_number(amount, "delta") == 0)
        return string_of("epsilon %s", member_text(amount, "epsilon"));
    return string_of("epsilon %s, delta %s", member_text(amount, "epsilon"), member_text(amount, "delta"));
}

static void add_values(struct text *text, const json_t *values)
{
    size_t i = 0;
    const char *key;
    json_t *value;
    text_add(text, "%s", scalar_text(values) ? scalar_text(values) : "");
    json_array_foreach (values, i, value) {
        text_add(text, "%s", i > 0 ? ", " : "");
        add_values(text, value);
    }
    json_object_foreach ((json_t *)values, key, value) {
        text_add(text, "%s%s: ", i++ > 0 ? ", " : "", key);
        add_values(text, value);
    }
}

char *describe_values(const json_t *values)
{
    struct text text = {0};
    add_values(&text, values);
    return text.bytes;
}

char *describe_count(const json_t *object, const char *key, const char *noun)
{
    const char *digits = member_text(object, key);
    struct text text = {0};
    for (const char *at = digits; *at; at++)
        text_add(&text, "%s%c", at > digits && strlen(at) % 3 == 0 ? "," : "", *at);
    text_add(&text, " %s%s", noun, same(digits, "1") ? "" : "s");
    return text.bytes;
}

void table_add_described(struct table *table, const char *name, char *described)
{
    table_add_fact(table, name, described);
    free(described);
}

void table_add_members(struct table *table, const json_t *object, ...)
{
    va_list keys;
    va_start(keys, object);
    for (const char *key; (key = va_arg(keys, const char *));) {
        AUTO_FREE char *text = describe_values(json_object_get(object, key));
        table_add(table, text);
    }
    va_end(keys);
}

void table_add_token(struct table *table, const json_t *token)
{
    table_add_fact(table, "Token", member_text(token, "name"));
    table_add_fact(table, "Role", member_text(token, "role"));
    table_add_described(table, "Datasets", describe_values(json_object_get(token, "datasets")));
    table_add_described(table, "Share", describe_amount(json_object_get(token, "share")));
    table_add_fact(table, "Expires", member_text(token, "expires_at"));
}
