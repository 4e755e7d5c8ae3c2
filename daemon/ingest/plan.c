#include "ingest/plan.h"

#include "text/number.h"
#include "text/spans.h"

#include <string.h>

static const char *const SEPARATOR_NAMES[] = {"tab", "semicolon", "pipe", "comma", "colons", "space"};

char separator_sign(const char *name)
{
    for (size_t at = 0; name && at < COUNT_OF(SEPARATOR_NAMES); at++)
        if (strcmp(name, SEPARATOR_NAMES[at]) == 0 ||
            (*name == SEPARATOR_SIGNS[at] && !name[1 + (name[1] == ':')]))
            return SEPARATOR_SIGNS[at];
    return '\0';
}

const char *separator_name(char sign)
{
    const char *found = sign ? strchr(SEPARATOR_SIGNS, sign) : NULL;
    return found ? SEPARATOR_NAMES[found - SEPARATOR_SIGNS] : NULL;
}

/* The parameters that only some kinds of agents have. */
static const struct {
    const char *names;
    unsigned uses;
} SPECIAL[] = {
    {"lat,lon,point,places,axes", FOR_PLACES},
    {"item,layout", FOR_BASKETS | FOR_RATINGS},
    {"chosen,tick,list_separator", FOR_BASKETS},
    {"value,values,scale", FOR_RATINGS},
    {"from,to", FOR_EDGES},
};

unsigned file_use(const struct dataset_shape *dataset)
{
    return !dataset ? FOR_GROUND_SETS : dataset->coordinate_count ? FOR_VECTORS : FOR_KIND(dataset->kind);
}

bool plan_take(json_t *plan, const struct dataset_shape *dataset, const char *name, const char *value,
               struct fault *fault)
{
    for (size_t at = 0; dataset && at < COUNT_OF(SPECIAL); at++)
        if (list_has(SPECIAL[at].names, span_of(name)) && !(SPECIAL[at].uses & file_use(dataset)))
            return fail(fault, ERROR_UNKNOWN_FIELD, "?%s= is for another kind of dataset than this one.",
                        name);
    if (file_use(dataset) == FOR_RATINGS && strcmp(name, "layout") == 0 && strcmp(value, "list") == 0)
        return fail(fault, ERROR_INVALID, "?layout= must be long or wide for ratings.");
    if (strstr(name, "separator") && !(value = separator_name(separator_sign(value))))
        return fail(fault, ERROR_INVALID, "?%s= must be comma, semicolon, tab, pipe, space or colons.", name);
    if (strcmp(name, "header") == 0 && span_is_one_of(span_of(value), "0|1"))
        value = *value == '1' ? "true" : "false";
    if (!*value || !span_is_utf8(span_of(value)))
        return fail(fault, ERROR_INVALID, "?%s= is empty, or is not UTF-8. Give it a value, or leave it out.",
                    name);
    return json_object_set_new(plan, name, json_string(value)) == 0 || fail_memory(fault);
}

const char *plan_text(const json_t *plan, const char *name)
{
    return json_string_value(json_object_get(plan, name));
}

struct span plan_span(const json_t *plan, const char *name)
{
    const char *said = plan_text(plan, name);
    return span_of(said ? said : "");
}

bool plan_says(const json_t *plan, const char *name, const char *value)
{
    const char *said = plan_text(plan, name);
    return said && strcmp(said, value) == 0;
}

double plan_number(const json_t *plan, const char *name)
{
    double number = 0;
    return number_parse(plan_span(plan, name), MARK_POINT, &number) == NUMBER_OK ? number : 0;
}
