#include "client/describe.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* Lists are cut after `most` entries. */
static void add_value(struct text *text, const json_t *value, size_t most)
{
    text_add(text, "%s", scalar_text(value) ? scalar_text(value) : "");
    if (json_object_size(value) == 2 && *member_text(value, "epsilon") && *member_text(value, "delta")) {
        text_add(text, member_number(value, "delta") == 0 ? "epsilon %s" : "epsilon %s, delta %s",
                 member_text(value, "epsilon"), member_text(value, "delta"));
        return;
    }
    for (size_t i = 0; i < json_array_size(value) && i < most; i++) {
        text_add(text, "%s", i > 0 ? ", " : "");
        add_value(text, json_array_get(value, i), most);
    }
    if (json_array_size(value) > most)
        text_add(text, " and %zu more", json_array_size(value) - most);
    const char *key, *before = "";
    json_t *member;
    json_object_foreach ((json_t *)value, key, member) {
        text_add(text, "%s%s: %s", before, key, scalar_text(member) ? "" : "(");
        add_value(text, member, most);
        text_add(text, "%s", scalar_text(member) ? "" : ")");
        before = ", ";
    }
}

const char *describe_first(const json_t *list, size_t most)
{
    struct text text = {0};
    add_value(&text, list, most);
    return keep(text.bytes);
}

const char *describe(const json_t *object, const char *key)
{
    static const char *const UNITS[] = {"bytes", "KiB", "MiB", "GiB", "TiB"};
    if (!same(strstr(key, "bytes"), "bytes") || !member_is_set(object, key))
        return describe_first(json_object_get(object, key), SIZE_MAX);
    double size = member_number(object, key);
    size_t unit = 0;
    for (; size >= 1024 && unit + 1 < COUNT_OF(UNITS); unit++)
        size /= 1024;
    return string_of("%.*f %s", size == floor(size) ? 0 : 1, size, UNITS[unit]);
}

const char *describe_charge(const json_t *charge, const json_t *periods)
{
    if (member_number(charge, "epsilon") <= 0)
        return "nothing";
    return joined(describe_first(charge, 0), json_array_size(periods) > 1 ? " in each of " : " in ",
                  describe_first(periods, SIZE_MAX));
}

const char *describe_number(const json_t *object, const char *key)
{
    const char *digits = member_text(object, key);
    for (int at = (int)strspn(digits, "0123456789") - 3; at > 0; at -= 3)
        digits = string_of("%.*s,%s", at, digits, digits + at);
    return digits;
}

const char *describe_count(const json_t *object, const char *key, const char *noun)
{
    const char *number = describe_number(object, key);
    return string_of("%s %s%s", number, noun, same(number, "1") ? "" : "s");
}

const char *describe_mean(const json_t *answer, double mean)
{
    return string_of("%.1f%% %s", 100 * mean, member_text(json_object_get(answer, "words"), "mean"));
}
