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

static const struct parameter {
    const char *name;
    unsigned uses;
    const char *words;    /* that it takes, with a | between them; NULL for any text */
    uint64_t least, most; /* for a whole number */
} PARAMETERS[] = {
    {"id", .uses = FOR_GROUND_SETS},
    {"lat", .uses = FOR_PLACES | FOR_GROUND_SETS},
    {"lon", .uses = FOR_PLACES | FOR_GROUND_SETS},
    {"point", .uses = FOR_PLACES | FOR_GROUND_SETS},
    {"places", .uses = FOR_PLACES},
    {"axes", FOR_PLACES | FOR_GROUND_SETS, .words = "latlon|lonlat"},
    {"coordinates", .uses = FOR_GROUND_SETS},
    {"unplaced", FOR_GROUND_SETS, .words = "refuse|keep"},
    {"agent", .uses = FOR_AGENTS},
    {"count", .uses = FOR_AGENTS},
    {"weight", .uses = FOR_AGENTS},
    {"unit", FOR_AGENTS, .words = "row|agent"},
    {"prefix", .uses = FOR_AGENTS},
    {"skip_agents", .uses = FOR_AGENTS},
    {"date_format", .uses = FOR_AGENTS},
    {"time_format", .uses = FOR_AGENTS},
    {"item", .uses = FOR_BASKETS | FOR_RATINGS},
    {"layout", FOR_BASKETS, .words = "long|wide|list"},
    {"layout", FOR_RATINGS, .words = "long|wide"},
    {"chosen", .uses = FOR_BASKETS},
    {"tick", .uses = FOR_BASKETS},
    {"list_separator", FOR_BASKETS, .words = "comma|semicolon|pipe|space|tab"},
    {"value", .uses = FOR_RATINGS},
    {"values", FOR_RATINGS, .words = "rating|distance"},
    {"scale", .uses = FOR_RATINGS},
    {"from", .uses = FOR_EDGES},
    {"to", .uses = FOR_EDGES},
    {"ignore", .uses = FOR_ALL},
    {"format", FOR_ALL,
     .words = "csv|tsv|json|jsonl|geojson|kml|pabulib|preflib|matrixmarket|xlsx|shapefile|npy"},
    {"encoding", .uses = FOR_ALL},
    {"sheet", .uses = FOR_ALL},
    {"entry", .uses = FOR_ALL},
    {"rows", .uses = FOR_ALL},
    {"separator", FOR_ALL, .words = "comma|semicolon|tab|pipe|space|colons"},
    {"decimal", FOR_ALL, .words = "point|comma"},
    {"header", FOR_ALL, .words = "true|false"},
    {"header_rows", FOR_ALL, .least = 1, .most = 10},
    {"skip_lines", FOR_ALL, .most = 1000000},
    {"totals", FOR_ALL, .words = "skip|keep"},
    {"on_error", FOR_ALL, .words = "fail|skip"},
    {"accept", .uses = FOR_ALL},
};

unsigned file_use(const struct dataset_shape *dataset)
{
    return !dataset ? FOR_GROUND_SETS : dataset->coordinate_count ? FOR_VECTORS : FOR_KIND(dataset->kind);
}

static bool take_value(json_t *plan, const struct parameter *parameter, const char *value,
                       struct fault *fault)
{
    const char *name = parameter->name;
    uint64_t number = 0;
    if (strstr(name, "separator") && separator_sign(value))
        value = separator_name(separator_sign(value));
    if (strcmp(name, "header") == 0 && span_is_one_of(span_of(value), "0|1"))
        value = *value == '1' ? "true" : "false";
    if (!*value || !span_is_utf8(span_of(value)))
        return fail(fault, ERROR_INVALID, "?%s= needs a value, in UTF-8.", name);
    if (parameter->words &&
        !(span_is_one_of(span_of(value), parameter->words) && strstr(parameter->words, value)))
        return fail(fault, ERROR_INVALID, "?%s= takes one of %s, not \"%s\".", name, parameter->words,
                    excerpt(span_of(value)).text);
    if (parameter->most &&
        (!digits_parse(span_of(value), &number) || number < parameter->least || number > parameter->most))
        return fail(fault, ERROR_INVALID, "?%s= takes a whole number from %d to %d.", name,
                    (int)parameter->least, (int)parameter->most);
    return json_object_set_new(plan, name, json_string(value)) == 0 || fail_memory(fault);
}

bool plan_take(json_t *plan, const struct dataset_shape *dataset, const char *name, const char *value,
               struct fault *fault)
{
    struct message known = {0};
    for (const struct parameter *each = PARAMETERS; each < PARAMETERS + COUNT_OF(PARAMETERS); each++) {
        if (!(each->uses & file_use(dataset)))
            continue;
        if (strcmp(name, each->name) == 0)
            return take_value(plan, each, value, fault);
        message_add(&known, "%s, ", each->name);
    }
    return fail(fault, ERROR_UNKNOWN_FIELD, "This upload has no parameter \"%s\". It takes %s%s.",
                excerpt(span_of(name)).text, known.text,
                dataset ? "batch, label, period, replace, dry_run, ground_set and unmatched" : "and dry_run");
}

const char *plan_text(const json_t *plan, const char *name)
{
    return json_string_value(json_object_get(plan, name));
}

bool plan_says(const json_t *plan, const char *name, const char *value)
{
    const char *said = plan_text(plan, name);
    return said && strcmp(said, value) == 0;
}

double plan_number(const json_t *plan, const char *name)
{
    const char *said = plan_text(plan, name);
    double number = 0;
    return said && number_parse(span_of(said), MARK_POINT, &number) == NUMBER_OK ? number : 0;
}
