#include "ingest/options.h"

#include "ingest/number.h"
#include "ingest/text/spans.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

const char *const COLUMN_ROLE_NAMES[COLUMN_ROLE_COUNT] = {"id",    "lat",  "lon", "point", "agent", "item",
                                                          "value", "from", "to",  "count", "weight"};
const char *const FORMAT_NAMES[FORMAT_COUNT] = {"unknown", "csv", "json", "jsonl", "geojson", "pabulib"};
const char *const LAYOUT_NAMES[LAYOUT_COUNT] = {"unknown", "long", "wide", "list"};

/* The files that a parameter is for. */
enum {
    FOR_PLACES = 1 << KIND_POINTS,
    FOR_BASKETS = 1 << KIND_BASKETS,
    FOR_RATINGS = 1 << KIND_RATINGS,
    FOR_EDGES = 1 << KIND_EDGES,
    FOR_VECTORS = 1 << KIND_COUNT,
    FOR_GROUND_SETS = FOR_VECTORS << 1,
    FOR_AGENTS = FOR_GROUND_SETS - 1,
    FOR_ALL = FOR_AGENTS | FOR_GROUND_SETS
};

static const unsigned ROLE_USES[COLUMN_ROLE_COUNT] = {
    [COLUMN_ID] = FOR_GROUND_SETS,
    [COLUMN_LAT] = FOR_PLACES | FOR_GROUND_SETS,
    [COLUMN_LON] = FOR_PLACES | FOR_GROUND_SETS,
    [COLUMN_POINT] = FOR_PLACES | FOR_GROUND_SETS,
    [COLUMN_AGENT] = FOR_AGENTS,
    [COLUMN_ITEM] = FOR_BASKETS | FOR_RATINGS,
    [COLUMN_VALUE] = FOR_RATINGS,
    [COLUMN_FROM] = FOR_EDGES,
    [COLUMN_TO] = FOR_EDGES,
    [COLUMN_COUNT] = FOR_AGENTS,
    [COLUMN_WEIGHT] = FOR_AGENTS,
};

/* The position of the first list of spellings that holds `value`, or -1. */
static int choice(const char *value, const char *const *spellings)
{
    for (int at = 0; spellings[at]; at++)
        if (span_is_one_of(span_of(value), spellings[at]))
            return at;
    return -1;
}

#define CHOICE(value, ...) choice(value, (const char *const[]){__VA_ARGS__, NULL})

static bool set_flag(bool *flag, int chosen)
{
    *flag = chosen == 1;
    return chosen >= 0;
}

static bool set_format(struct read_options *options, const char *value)
{
    int chosen = CHOICE(value, "csv|tsv|txt", "json", "jsonl|ndjson", "geojson", "pabulib|pb");
    options->format = (enum file_format)(chosen + 1);
    if (CHOICE(value, "tsv") == 0 && !options->separator)
        options->separator = '\t';
    return chosen >= 0;
}

static bool set_encoding(struct read_options *options, const char *value)
{
    static const char ALLOWED[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    options->encoding = value;
    return strlen(value) <= 24 && value[strspn(value, ALLOWED)] == '\0';
}

static bool set_separator(struct read_options *options, const char *value)
{
    int chosen = strcmp(value, "|") == 0
                     ? 3
                     : CHOICE(value, "comma|,", "semicolon|;", "tab|\t|\\t", "pipe", "space|spaces| ");
    if (chosen >= 0)
        options->separator = ",;\t| "[chosen];
    return chosen >= 0;
}

static bool set_decimal(struct read_options *options, const char *value)
{
    int chosen = CHOICE(value, "point|.", "comma|,");
    if (chosen >= 0)
        options->decimal = ".,"[chosen];
    return chosen >= 0;
}

static bool set_header(struct read_options *options, const char *value)
{
    options->header = (enum header_choice)(CHOICE(value, "true|1|yes", "false|0|no") + 1);
    return options->header != HEADER_UNKNOWN;
}

static bool set_skip_lines(struct read_options *options, const char *value)
{
    double count = 0;
    if (number_parse(span_of(value), MARK_POINT, &count) != NUMBER_OK || count < 0 || count > 1e6 ||
        count != floor(count))
        return false;
    options->skip_lines = (uint32_t)count;
    return true;
}

static bool set_on_error(struct read_options *options, const char *value)
{
    return set_flag(&options->skip_bad_rows, CHOICE(value, "fail", "skip"));
}

static bool set_unit(struct read_options *options, const char *value)
{
    return set_flag(&options->row_is_agent, CHOICE(value, "agent", "row"));
}

static bool set_unplaced(struct read_options *options, const char *value)
{
    return set_flag(&options->keep_unplaced, CHOICE(value, "refuse", "keep"));
}

static bool set_values(struct read_options *options, const char *value)
{
    return set_flag(&options->distances, CHOICE(value, "rating", "distance"));
}

static bool set_scale(struct read_options *options, const char *value)
{
    return number_parse(span_of(value), MARK_POINT, &options->scale) == NUMBER_OK && options->scale > 0;
}

static bool set_layout(struct read_options *options, const char *value)
{
    options->layout = (enum layout)(CHOICE(value, "long", "wide", "list") + 1);
    return options->layout != LAYOUT_UNKNOWN &&
           (options->layout != LAYOUT_LIST || options->dataset->kind == KIND_BASKETS);
}

static bool set_coordinates(struct read_options *options, const char *value)
{
    options->coordinates = value;
    return true;
}

static const struct parameter {
    const char *name;
    unsigned uses;
    bool (*set)(struct read_options *options, const char *value);
    const char *takes;
} PARAMETERS[] = {
    {"coordinates", FOR_GROUND_SETS, set_coordinates, "column names with commas between them"},
    {"unplaced", FOR_GROUND_SETS, set_unplaced, "refuse or keep"},
    {"layout", FOR_BASKETS | FOR_RATINGS, set_layout, "long, wide or, for baskets, list"},
    {"values", FOR_RATINGS, set_values, "rating or distance"},
    {"scale", FOR_RATINGS, set_scale, "a positive number"},
    {"unit", FOR_AGENTS, set_unit, "row or agent"},
    {"format", FOR_ALL, set_format, "csv, tsv, json, jsonl, geojson or pabulib"},
    {"encoding", FOR_ALL, set_encoding, "the name of an encoding, such as utf-8 or windows-1250"},
    {"separator", FOR_ALL, set_separator, "comma, semicolon, tab, pipe or space"},
    {"decimal", FOR_ALL, set_decimal, "point or comma"},
    {"header", FOR_ALL, set_header, "true or false"},
    {"skip_lines", FOR_ALL, set_skip_lines, "a whole number up to 1000000"},
    {"on_error", FOR_ALL, set_on_error, "fail or skip"},
};

static unsigned use_of(const struct read_options *options)
{
    if (!options->dataset)
        return FOR_GROUND_SETS;
    return options->dataset->coordinate_count ? FOR_VECTORS : 1U << options->dataset->kind;
}

static bool refuse_name(unsigned use, const char *name, struct fault *fault)
{
    char known[256] = "";
    size_t length = 0;
    for (size_t at = 0; at < COLUMN_ROLE_COUNT + COUNT_OF(PARAMETERS); at++) {
        const struct parameter *other = at < COLUMN_ROLE_COUNT ? NULL : &PARAMETERS[at - COLUMN_ROLE_COUNT];
        if ((other ? other->uses : ROLE_USES[at]) & use)
            length += (size_t)snprintf(known + length, sizeof known - length, "%s, ",
                                       other ? other->name : COLUMN_ROLE_NAMES[at]);
    }
    return fail(fault, ERROR_UNKNOWN_FIELD, "This upload has no parameter \"%s\". It takes %s%s.",
                excerpt(span_of(name)).text, known,
                use == FOR_GROUND_SETS ? "and dry_run" : "batch, dry_run and ground_set");
}

bool read_options_set(struct read_options *options, const char *name, const char *value, struct fault *fault)
{
    unsigned use = use_of(options);
    value = value ? value : "";
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++)
        if ((ROLE_USES[role] & use) && strcmp(name, COLUMN_ROLE_NAMES[role]) == 0) {
            options->columns[role] = value;
            return *value ||
                   fail(fault, ERROR_INVALID, "?%s= takes the name or the number of a column.", name);
        }
    for (const struct parameter *known = PARAMETERS; known < PARAMETERS + COUNT_OF(PARAMETERS); known++)
        if ((known->uses & use) && strcmp(name, known->name) == 0)
            return (*value && known->set(options, value)) ||
                   fail(fault, ERROR_INVALID, "?%s= takes %s, not \"%s\".", name, known->takes,
                        excerpt(span_of(value)).text);
    return refuse_name(use, name, fault);
}
