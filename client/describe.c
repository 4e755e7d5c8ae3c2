#include "client/describe.h"

#include "client/json.h"

#include <math.h>
#include <string.h>

static const char *amount_text(const json_t *amount)
{
    if (!json_is_object(amount))
        return "";
    if (member_number(amount, "delta") == 0)
        return string_of("epsilon %s", member_text(amount, "epsilon"));
    return string_of("epsilon %s, delta %s", member_text(amount, "epsilon"), member_text(amount, "delta"));
}

const char *describe_amount(const json_t *object, const char *key)
{
    return amount_text(json_object_get(object, key));
}

const char *describe_charge(const json_t *charge, const json_t *periods)
{
    if (member_number(charge, "epsilon") <= 0)
        return "nothing";
    size_t count = json_array_size(periods);
    return string_of("%s%s%s%s", amount_text(charge), count > 0 ? " in " : "", count > 1 ? "each of " : "",
                     describe_first(periods, count));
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

const char *describe_values(const json_t *object, const char *key)
{
    AUTO_TEXT struct text text = {0};
    add_values(&text, json_object_get(object, key));
    return text_keep(&text);
}

const char *describe_number(const json_t *object, const char *key)
{
    const char *digits = member_text(object, key);
    size_t whole = strspn(digits, "0123456789");
    AUTO_TEXT struct text text = {0};
    for (size_t at = 0; at < whole; at++)
        text_add(&text, "%s%c", at > 0 && (whole - at) % 3 == 0 ? "," : "", digits[at]);
    text_add(&text, "%s", digits + whole);
    return text_keep(&text);
}

const char *describe_count(const json_t *object, const char *key, const char *noun)
{
    const char *number = describe_number(object, key);
    return string_of("%s %s%s", number, noun, same(number, "1") ? "" : "s");
}

const char *describe_bytes(const json_t *object, const char *key)
{
    static const char *const UNITS[] = {"KiB", "MiB", "GiB", "TiB"};
    double size = member_number(object, key);
    if (size < 1024)
        return member_is_set(object, key) ? describe_count(object, key, "byte") : "";
    size_t unit = 0;
    for (size /= 1024; size >= 1024 && unit + 1 < COUNT_OF(UNITS); unit++)
        size /= 1024;
    return string_of("%.*f %s", size == floor(size) ? 0 : 1, size, UNITS[unit]);
}

const char *describe_first(const json_t *list, size_t most)
{
    AUTO_TEXT struct text text = {0};
    for (size_t i = 0; i < json_array_size(list) && i < most; i++) {
        text_add(&text, "%s", i > 0 ? ", " : "");
        add_values(&text, json_array_get(list, i));
    }
    if (json_array_size(list) > most)
        text_add(&text, " and %zu more", json_array_size(list) - most);
    return text_keep(&text);
}

const char *describe_mean(const json_t *answer, double mean)
{
    return string_of("%.1f%% %s", 100 * mean, member_text(json_object_get(answer, "words"), "mean"));
}
