#include "ingest/typed/columns.h"

#include "base/memory.h"
#include "ingest/cell.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const ROLE_WORDS[COLUMN_ROLE_COUNT] = {
    "the id",    "the latitude",         "the longitude",      "the point", "the agent",  "the item",
    "the value", "the start of an edge", "the end of an edge", "the count", "the weight", "the yes or no"};

const char USE_ITEMS[] = "items";
const char USE_COORDINATE[] = "coordinate";
const char USE_IGNORED[] = "ignored";

enum {
    MOST_OFFERS = 12
};

void columns_release(struct columns *columns)
{
    free(columns->traits);
    free(columns->uses);
}

struct excerpt column_name(const struct columns *columns, size_t column)
{
    const struct header *header = columns->header;
    if (header->names && column < header->count && header->names[column].text.length)
        return excerpt(header->names[column].text);
    /* A JSON pointer counts from 0. */
    struct excerpt number;
    snprintf(number.text, sizeof number.text, "%zu", column + !columns->reading->pointer);
    return number;
}

struct column_list columns_list(const struct columns *columns, unsigned traits)
{
    static const char MORE[] = " and more";
    struct column_list list = {"none"};
    size_t length = 0;
    for (size_t at = 0; at < columns->header->count; at++) {
        if (traits && !(columns->traits[at] & traits))
            continue;
        struct excerpt name = column_name(columns, at);
        if (length + strlen(name.text) + sizeof ", \"\"" + sizeof MORE > sizeof list.text) {
            memcpy(list.text + length, MORE, sizeof MORE);
            break;
        }
        length += (size_t)snprintf(list.text + length, sizeof list.text - length, "%s\"%s\"",
                                   length ? ", " : "", name.text);
    }
    return list;
}

size_t columns_count(const struct columns *columns, unsigned traits)
{
    size_t count = 0;
    for (size_t at = 0; at < columns->header->count; at++)
        count += (columns->traits[at] & traits) != 0;
    return count;
}

size_t columns_first(const struct columns *columns, unsigned traits)
{
    for (size_t at = 0; at < columns->header->count; at++)
        if (columns->traits[at] & traits)
            return at;
    return NO_COLUMN;
}

const struct cell *columns_example(const struct columns *columns, size_t column)
{
    const struct header *header = columns->header;
    return header->sample.count && column < header->sample.row->count ? &header->sample.row->cells[column]
                                                                      : NULL;
}

static size_t count_matches(const struct header *header, struct span name,
                            bool (*match)(struct span, struct span), size_t *column)
{
    size_t count = 0;
    for (size_t at = 0; header->names && at < header->count; at++)
        if (match(header->names[at].text, name) && count++ == 0)
            *column = at;
    return count;
}

bool columns_called(const struct columns *columns, struct span name, size_t *column, struct fault *fault)
{
    *column = NO_COLUMN;
    name = text_trim(name);
    size_t count = count_matches(columns->header, name, span_equal, column);
    if (!count)
        count = count_matches(columns->header, name, names_alike, column);
    return count <= 1 ||
           fail_file(
               fault, excerpt(name).text,
               "%zu columns have this name. Rename all but one, or give the column by its number, from 1.",
               count);
}

static size_t column_numbered(const struct columns *columns, const char *name)
{
    char *end = NULL;
    unsigned long number = strtoul(name, &end, 10);
    return !*end && !columns->header->keyed && number >= 1 && number <= columns->header->count ? number - 1
                                                                                               : NO_COLUMN;
}

struct excerpt column_key(const struct columns *columns, size_t column)
{
    struct excerpt key = column_name(columns, column);
    size_t found = NO_COLUMN;
    if (!columns->header->keyed && count_matches(columns->header, span_of(key.text), span_equal, &found) != 1)
        snprintf(key.text, sizeof key.text, "%zu", column + 1);
    return key;
}

void columns_use(struct columns *columns, size_t column, const char *use)
{
    columns->traits[column] = 0;
    columns->uses[column] = use;
}

/* Takes the columns with this name or number out of the reading, and says whether there were any. */
static bool ignore(struct columns *columns, struct span name)
{
    size_t column = NO_COLUMN;
    if (!count_matches(columns->header, name, span_equal, &column) &&
        !count_matches(columns->header, name, names_alike, &column))
        column = column_numbered(columns, excerpt(name).text);
    if (column != NO_COLUMN)
        columns_use(columns, column, USE_IGNORED);
    return column != NO_COLUMN;
}

static bool ignore_listed(struct columns *columns, struct fault *fault)
{
    const char *listed = columns->reading->options.ignore;
    for (struct span rest = span_of(listed ? listed : ""); rest.length;) {
        struct span name = text_trim(span_cut(&rest, ','));
        if (!ignore(columns, name) && !columns->header->keyed)
            return fail_file(fault, excerpt(name).text,
                             "There is no such column, though ?ignore= lists it. The columns are %s.",
                             columns_list(columns, 0).text);
    }
    return true;
}

bool columns_begin(struct columns *columns, const struct header *header, struct fault *fault)
{
    if (!RESERVE(columns->traits, columns->capacity, header->count + 1) ||
        !RESERVE(columns->uses, columns->use_capacity, header->count + 1))
        return fail_memory(fault);
    columns->header = header;
    for (size_t at = 0; at < header->count; at++) {
        columns->traits[at] = header->names ? name_traits(header->names[at].text) : 0;
        columns->uses[at] = NULL;
    }
    return ignore_listed(columns, fault);
}

void columns_account(const struct columns *columns, const char *otherwise)
{
    struct read_report *report = &columns->reading->report;
    const struct header *header = columns->header;
    for (size_t at = 0; at < header->count && at < REPORT_COLUMN_LIMIT && !columns->reading->pointer; at++)
        report_account(report, column_key(columns, at).text, column_name(columns, at).text,
                       columns->uses[at] ? columns->uses[at] : otherwise);
    if (header->count > REPORT_COLUMN_LIMIT + report->more_columns)
        report->more_columns = header->count - REPORT_COLUMN_LIMIT;
}

void columns_offer(const struct columns *columns, enum column_role role, size_t column, const char *meaning)
{
    OFFER(&columns->reading->report, meaning, COLUMN_ROLE_NAMES[role], column_key(columns, column).text);
}

void columns_offer_to_ignore(const struct columns *columns, size_t column)
{
    struct read_report *report = &columns->reading->report;
    const char *listed = columns->reading->options.ignore;
    struct excerpt key = column_key(columns, column);
    if (strchr(key.text, ','))
        snprintf(key.text, sizeof key.text, "%zu", column + 1);
    AUTO(buffer_release) struct buffer list = {0};
    if (buffer_print(&list, "%s%s%s", listed ? listed : "", listed ? "," : "", key.text))
        OFFER(report, "the column does not matter", "ignore", list.bytes);
    else
        report->incomplete = true;
}

/* Whether the column's first cell is of the sort that the role needs. */
static bool could_serve(const struct columns *columns, enum column_role role, size_t column)
{
    const struct cell *example = columns_example(columns, column);
    bool degrees = role == COLUMN_LAT || role == COLUMN_LON;
    double value = 0;
    if (!example || cell_is_missing(example) ||
        !(degrees || role == COLUMN_VALUE || role == COLUMN_COUNT || role == COLUMN_WEIGHT))
        return true;
    return cell_number(example, MARK_EITHER, &value) == NUMBER_OK &&
           (!degrees || (!(columns->traits[column] & TRAIT_ID) && fabs(value) <= 180));
}

/* Offers the open columns that have one of these traits or, for 0, that could serve. */
static void offer_each(const struct columns *columns, enum column_role role, unsigned traits)
{
    char meaning[64];
    snprintf(meaning, sizeof meaning, "that column is %s", ROLE_WORDS[role]);
    for (size_t at = 0, offered = 0; at < columns->header->count && offered < MOST_OFFERS; at++)
        if (!columns->uses[at] && (traits ? columns->traits[at] & traits : could_serve(columns, role, at))) {
            columns_offer(columns, role, at, meaning);
            offered++;
        }
}

size_t columns_take(struct columns *columns, enum column_role role, size_t column)
{
    if (column != NO_COLUMN) {
        columns_use(columns, column, COLUMN_ROLE_NAMES[role]);
        report_column(&columns->reading->report, COLUMN_ROLE_NAMES[role], column_name(columns, column).text);
    }
    return column;
}

/* A declaration describes the owner's tables. JSON may still use the role's own name, and a format that says
 * where the place is, or two bare numbers, need no names. */
static bool may_do_without(struct columns *columns, enum column_role role, size_t *column,
                           struct fault *fault)
{
    const struct header *header = columns->header;
    if (header->keyed && !columns_called(columns, span_of(COLUMN_ROLE_NAMES[role]), column, fault))
        return false;
    return *column != NO_COLUMN ||
           (role != COLUMN_AGENT && role < COLUMN_COUNT && (!header->names || header->preset[COLUMN_POINT]));
}

bool columns_named(struct columns *columns, enum column_role role, size_t *column, struct fault *fault)
{
    const struct read_options *options = &columns->reading->options;
    const char *asked = options->columns[role];
    const char *name = asked ? asked : options->dataset ? options->dataset->columns[role] : NULL;
    *column = NO_COLUMN;
    if (name && !columns_called(columns, span_of(name), column, fault))
        return false;
    if (name && *column == NO_COLUMN)
        *column = column_numbered(columns, name);
    if (!asked && *column == NO_COLUMN)
        *column = columns->header->preset[role] - 1;
    if (name && *column == NO_COLUMN && (asked || !may_do_without(columns, role, column, fault))) {
        offer_each(columns, role, 0);
        return fail_file(
            fault, excerpt(span_of(name)).text,
            "There is no such column, though %s names it for %s. The columns are %s. Choose one with ?%s=.",
            asked ? "a parameter" : "the dataset's declaration", ROLE_WORDS[role],
            columns_list(columns, 0).text, COLUMN_ROLE_NAMES[role]);
    }
    const char *use = *column == NO_COLUMN ? NULL : columns->uses[*column];
    if (use && use != COLUMN_ROLE_NAMES[role] &&
        (role >= COLUMN_COUNT || use == USE_IGNORED || use == COLUMN_ROLE_NAMES[COLUMN_COUNT]))
        return fail_file(fault, column_name(columns, *column).text,
                         "One column cannot be both \"%s\" and \"%s\".", use, COLUMN_ROLE_NAMES[role]);
    columns_take(columns, role, *column);
    return true;
}

bool columns_find(struct columns *columns, enum column_role role, unsigned traits, size_t *column,
                  struct fault *fault)
{
    if (!columns_named(columns, role, column, fault))
        return false;
    if (*column != NO_COLUMN)
        return true;
    bool several = columns_count(columns, traits) > 1;
    /* The key that the contract gives for JSON is no guess. */
    if (several && columns->header->keyed &&
        !columns_called(columns, span_of(COLUMN_ROLE_NAMES[role]), column, fault))
        return false;
    if (*column == NO_COLUMN && several) {
        offer_each(columns, role, traits);
        return fail_file(fault, column_name(columns, columns_first(columns, traits)).text,
                         "More than one column could be %s: %s. Choose one with ?%s=.", ROLE_WORDS[role],
                         columns_list(columns, traits).text, COLUMN_ROLE_NAMES[role]);
    }
    *column = columns_take(columns, role, *column == NO_COLUMN ? columns_first(columns, traits) : *column);
    return true;
}

bool columns_refuse_missing(const struct columns *columns, enum column_role role, struct fault *fault)
{
    const char *name = COLUMN_ROLE_NAMES[role];
    if (columns->header->keyed && !columns->reading->options.skip_bad_rows)
        OFFER(&columns->reading->report, "such rows may be left out", "on_error", "skip");
    offer_each(columns, role, 0);
    if (columns->header->keyed)
        return fail_file(fault, name,
                         "The row has no \"%s\" for %s. Its keys are %s. Add it, name another key with ?%s=, "
                         "or leave such rows out with ?on_error=skip.",
                         name, ROLE_WORDS[role], columns_list(columns, 0).text, name);
    if (!columns->header->names)
        return fail_file(
            fault, NULL,
            "There is no header to say which of the %zu columns is %s. Add one, or give the column's "
            "number, from 1, with ?%s=. If the first line is a header, pass ?header=true.",
            columns->header->count, ROLE_WORDS[role], name);
    return fail_file(fault, NULL, "No column is named like %s. The columns are %s. Choose one with ?%s=.%s",
                     ROLE_WORDS[role], columns_list(columns, 0).text, name,
                     columns->header->sample.count ? "" : " The file has no other line. " LINE_ENDS_ADVICE);
}
