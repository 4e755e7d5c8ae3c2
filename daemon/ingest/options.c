#include "ingest/options.h"

#include "text/number.h"
#include "text/spans.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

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
    [COLUMN_CHOSEN] = FOR_BASKETS,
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
    options->format = value;
    if (CHOICE(value, "tsv") == 0 && !options->separator)
        options->separator = '\t';
    return true;
}

static bool set_encoding(struct read_options *options, const char *value)
{
    static const char ALLOWED[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    options->encoding = value;
    return strlen(value) <= 24 && value[strspn(value, ALLOWED)] == '\0';
}

static const struct {
    char sign;
    const char *name, *spellings;
} SEPARATORS[] = {{',', "comma", ","}, {';', "semicolon", ";"},    {'\t', "tab", "\t|\\t"},
                  {'|', "pipe", ""},   {' ', "space", "spaces| "}, {SEPARATOR_COLONS, "colons", "::"}};

const char *separator_name(char separator)
{
    for (size_t at = 0; at < COUNT_OF(SEPARATORS); at++)
        if (SEPARATORS[at].sign == separator)
            return SEPARATORS[at].name;
    return "";
}

static char separator_called(const char *value)
{
    for (size_t at = 0; at < COUNT_OF(SEPARATORS); at++)
        if (CHOICE(value, SEPARATORS[at].name, SEPARATORS[at].spellings) >= 0)
            return SEPARATORS[at].sign;
    return strcmp(value, "|") == 0 ? '|' : '\0';
}

static bool set_separator(struct read_options *options, const char *value)
{
    options->separator = separator_called(value);
    return options->separator;
}

static bool set_list_separator(struct read_options *options, const char *value)
{
    options->list_separator = separator_called(value);
    return options->list_separator >= ' ';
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
    options->says_values = true;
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

static bool set_header_rows(struct read_options *options, const char *value)
{
    uint64_t count = 0;
    if (!digits_parse(span_of(value), &count) || count < 1 || count > 10)
        return false;
    options->header_rows = (uint32_t)count;
    options->header = HEADER_PRESENT;
    return true;
}

static bool set_axes(struct read_options *options, const char *value)
{
    options->axes = (enum axes)(CHOICE(value, "latlon|lat,lon", "lonlat|lon,lat") + 1);
    return options->axes != AXES_UNKNOWN;
}

static bool set_totals(struct read_options *options, const char *value)
{
    options->totals = (enum totals_choice)(CHOICE(value, "skip", "keep") + 1);
    return options->totals != TOTALS_UNKNOWN;
}

#define TEXT_SETTER(member)                                                                                  \
    static bool set_##member(struct read_options *options, const char *value)                                \
    {                                                                                                        \
        options->member = value;                                                                             \
        return true;                                                                                         \
    }

TEXT_SETTER(coordinates)
TEXT_SETTER(entry)
TEXT_SETTER(ignore)
TEXT_SETTER(rows)
TEXT_SETTER(sheet)
TEXT_SETTER(tick)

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
    {"axes", FOR_PLACES | FOR_GROUND_SETS, set_axes, "latlon or lonlat"},
    {"list_separator", FOR_BASKETS, set_list_separator, "comma, semicolon, pipe or space"},
    {"tick", FOR_BASKETS, set_tick, "the text that marks a chosen item"},
    {"ignore", FOR_AGENTS, set_ignore, "column names with commas between them"},
    {"unit", FOR_AGENTS, set_unit, "row or agent"},
    {"format", FOR_ALL, set_format, "the name of a format, such as csv"},
    {"sheet", FOR_ALL, set_sheet, "the name or the number of a sheet"},
    {"entry", FOR_ALL, set_entry, "the name of a file in the archive"},
    {"rows", FOR_ALL, set_rows, "keys with points between them, such as data.stations"},
    {"encoding", FOR_ALL, set_encoding, "the name of an encoding, such as utf-8 or windows-1250"},
    {"separator", FOR_ALL, set_separator, "comma, semicolon, tab, pipe, space or colons"},
    {"decimal", FOR_ALL, set_decimal, "point or comma"},
    {"header", FOR_ALL, set_header, "true or false"},
    {"header_rows", FOR_ALL, set_header_rows, "a whole number from 1 to 10"},
    {"totals", FOR_ALL, set_totals, "skip or keep"},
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
    char known[512] = "";
    size_t length = 0;
    for (size_t at = 0; at < COLUMN_ROLE_COUNT + COUNT_OF(PARAMETERS); at++) {
        const struct parameter *other = at < COLUMN_ROLE_COUNT ? NULL : &PARAMETERS[at - COLUMN_ROLE_COUNT];
        if ((other ? other->uses : ROLE_USES[at]) & use)
            length += (size_t)snprintf(known + length, sizeof known - length, "%s, ",
                                       other ? other->name : COLUMN_ROLE_NAMES[at]);
    }
    return fail(fault, ERROR_UNKNOWN_FIELD, "This upload has no parameter \"%s\". It takes %s%s.",
                excerpt(span_of(name)).text, known,
                use == FOR_GROUND_SETS ? "and dry_run"
                                       : "batch, label, period, dry_run, ground_set and unmatched");
}

bool read_options_set(struct read_options *options, const char *name, const char *value, struct fault *fault)
{
    unsigned use = use_of(options);
    value = value ? value : "";
    if (!span_is_utf8(span_of(value)))
        return fail(fault, ERROR_INVALID, "?%s= must be UTF-8.", excerpt(span_of(name)).text);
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
