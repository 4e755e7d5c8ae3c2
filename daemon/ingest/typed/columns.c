#include "ingest/typed/columns.h"

#include "base/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const ROLE_WORDS[COLUMN_ROLE_COUNT] = {
    "the id",     "the latitude", "the longitude",        "the point",          "the person's id",
    "the item",   "the value",    "the start of an edge", "the end of an edge", "the count",
    "the weight", "the yes or no"};

const char USE_ITEMS[] = "items";
const char USE_COORDINATE[] = "coordinate";
const char USE_IGNORED[] = "ignored";

void columns_release(struct columns *columns)
{
    free(columns->traits);
    free(columns->uses);
}

struct span column_title(const struct columns *columns, size_t column)
{
    const struct header *header = columns->header;
    return header->names && column < header->count ? header->names[column].text : span_of("");
}

struct excerpt column_name(const struct columns *columns, size_t column)
{
    struct excerpt name = excerpt(column_title(columns, column));
    /* A JSON pointer counts from 0. */
    if (!*name.text)
        snprintf(name.text, sizeof name.text, "%zu", column + !columns->reading->pointer);
    return name;
}

const struct cell *column_example(const struct columns *columns, size_t column)
{
    struct rows rows = columns->header->sample;
    while (rows.count && cell_is_empty(record_cell(rows.row, column)))
        rows = rows_after(rows, 1);
    return record_cell(rows.count ? rows.row : &(struct record){0}, column);
}

size_t columns_next(const struct columns *columns, unsigned traits, size_t from)
{
    for (size_t at = from; at < columns->header->count; at++)
        if (traits ? columns->traits[at] & traits : !columns->uses[at])
            return at;
    return NO_COLUMN;
}

size_t columns_count(const struct columns *columns, unsigned traits)
{
    size_t count = 0;
    for (size_t at = 0; (at = columns_next(columns, traits, at)) != NO_COLUMN; at++)
        count++;
    return count;
}

struct clause columns_list(const struct columns *columns, unsigned traits)
{
    struct clause list = {""};
    for (size_t at = 0; (at = columns_next(columns, traits, at)) != NO_COLUMN; at++) {
        if (strlen(list.text) + 2 * sizeof(struct excerpt) > sizeof list.text)
            return clause("%s and more", list.text);
        list = clause("%s%s\"%s\"", list.text, *list.text ? ", " : "", column_name(columns, at).text);
    }
    return *list.text ? list : clause("none");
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

static size_t count_called(const struct header *header, struct span name, size_t *column)
{
    *column = NO_COLUMN;
    size_t count = count_matches(header, text_trim(name), span_equal, column);
    return count ? count : count_matches(header, name, names_alike, column);
}

bool columns_called(const struct columns *columns, struct span name, size_t *column, struct fault *fault)
{
    return count_called(columns->header, name, column) <= 1 ||
           fail_file(fault, excerpt(name).text,
                     "Several columns have this name. Rename all but one, or give the column by its number, "
                     "from 1.");
}

static size_t column_numbered(const struct header *header, struct span name)
{
    uint64_t number = 0;
    return !header->keyed && digits_parse(name, &number) && number <= header->count ? number - 1 : NO_COLUMN;
}

bool columns_keyed(const struct columns *columns, struct span name, size_t *column, struct fault *fault)
{
    if (!columns_called(columns, name, column, fault))
        return false;
    *column = *column == NO_COLUMN ? column_numbered(columns->header, name) : *column;
    return true;
}

struct excerpt column_key(const struct columns *columns, size_t column)
{
    struct excerpt key = column_name(columns, column);
    size_t found = NO_COLUMN;
    if (!columns->header->keyed &&
        (strchr(key.text, ',') || count_matches(columns->header, span_of(key.text), span_equal, &found) != 1))
        snprintf(key.text, sizeof key.text, "%zu", column + 1);
    return key;
}

void columns_use(struct columns *columns, size_t column, const char *use)
{
    columns->traits[column] = 0;
    columns->uses[column] = use;
}

static bool is_of_person(enum column_role role)
{
    return role == COLUMN_AGENT || role == COLUMN_COUNT || role == COLUMN_WEIGHT;
}

/* What the last upload's plan says, unless the request describes the file otherwise. */
static const char *inherited(const struct reading *reading, const char *name, bool of_person)
{
    bool differs = of_person ? given_as(reading, "unit", "row") && strcmp(name, "weight") != 0
                             : given(reading, "layout") &&
                                   !plan_says(reading->options.earlier, "layout", given(reading, "layout"));
    for (enum column_role role = 0; role < COLUMN_ROLE_COUNT && !of_person; role++)
        differs |= !is_of_person(role) && given(reading, COLUMN_ROLE_NAMES[role]);
    return differs ? NULL : plan_text(reading->options.earlier, name);
}

/* A number means the same column only if neither file has a header. */
static size_t inherited_column(const struct columns *columns, struct span name)
{
    size_t column = NO_COLUMN;
    if (plan_says(columns->reading->options.earlier, "header", "false"))
        return columns->header->names ? NO_COLUMN : column_numbered(columns->header, name);
    return count_called(columns->header, name, &column) == 1 ? column : NO_COLUMN;
}

static bool ignore_listed(struct columns *columns, struct fault *fault)
{
    const char *asked = given(columns->reading, "ignore");
    const char *listed = asked ? asked : inherited(columns->reading, "ignore", false);
    for (struct span rest = span_of(listed ? listed : ""); rest.length;) {
        struct span name = text_trim(span_cut(&rest, ','));
        size_t column = inherited_column(columns, name);
        if (asked && !count_called(columns->header, name, &column))
            column = column_numbered(columns->header, name);
        if (column != NO_COLUMN) {
            columns_use(columns, column, USE_IGNORED);
            settle(columns->reading, "ignore", listed);
        } else if (asked && !columns->header->keyed) {
            return fail_file(fault, excerpt(name).text,
                             "There is no such column, though ?ignore= lists it. The columns are %s.",
                             columns_list(columns, 0).text);
        }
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
        columns->traits[at] = name_traits(column_title(columns, at));
        columns->uses[at] = NULL;
    }
    return ignore_listed(columns, fault);
}

void columns_account(const struct columns *columns, const char *otherwise)
{
    struct reading *reading = columns->reading;
    size_t count = columns->header->count;
    for (size_t at = 0; at < count && at < LISTED_COLUMNS && !reading->pointer; at++) {
        struct excerpt key = column_key(columns, at);
        if (json_object_get(reading->account, key.text) ? columns->uses[at] || otherwise != USE_IGNORED
                                                        : json_object_size(reading->account) < LISTED_COLUMNS)
            reading_set(reading, reading->account, key.text,
                        json_pack("{ss ss}", "name", column_name(columns, at).text, "role",
                                  columns->uses[at] ? columns->uses[at] : otherwise));
    }
    json_int_t more = (json_int_t)count - LISTED_COLUMNS;
    if (more > json_integer_value(json_object_get(reading->answer, "more_columns")))
        reading_set(reading, reading->answer, "more_columns", json_integer(more));
}

void columns_offer(const struct columns *columns, enum column_role role, size_t column)
{
    struct span example = column_example(columns, column)->text;
    OFFER(columns->reading,
          clause("the column \"%s\"%s%s%s is %s", column_name(columns, column).text,
                 example.length ? ", with \"" : "", excerpt(example).text, example.length ? "\"," : "",
                 ROLE_WORDS[role])
              .text,
          COLUMN_ROLE_NAMES[role], column_key(columns, column).text);
}

void columns_offer_to_ignore(const struct columns *columns, size_t column)
{
    offer_longer(columns->reading,
                 clause("the column \"%s\" does not matter", column_name(columns, column).text).text,
                 "ignore", column_key(columns, column).text);
}

static bool could_serve(const struct columns *columns, enum column_role role, size_t column)
{
    struct profile profile = column_profile(columns, column);
    /* A choice must leave columns for the roles that are found after it. */
    bool needs_place = file_use(columns->reading->options.dataset) == FOR_PLACES && !columns->header->names;
    if (is_of_person(role) ? (columns->traits[column] & (TRAIT_LAT | TRAIT_LON | TRAIT_ITEM | TRAIT_ITEMS)) ||
                                 (needs_place && columns_count(columns, 0) < 3)
                           : role == COLUMN_LAT && !plan_text(columns->reading->plan, "lon") &&
                                 columns_count(columns, 0) < 2)
        return false;
    if (role == COLUMN_LAT || role == COLUMN_LON)
        return is_most(profile.numbers, profile.filled) && profile.largest <= (role == COLUMN_LAT ? 90 : 180);
    if (role == COLUMN_VALUE || role == COLUMN_COUNT || role == COLUMN_WEIGHT)
        return is_most(profile.numbers, profile.filled) && (role != COLUMN_COUNT || !profile.fractions);
    const json_t *json = column_example(columns, column)->json;
    return role == COLUMN_POINT
               ? profile.points
               : profile.filled && !json_is_object(json) && (role == COLUMN_ITEM || !json_is_array(json));
}

static void offer_each(const struct columns *columns, enum column_role role, unsigned traits)
{
    for (size_t at = 0; (at = columns_next(columns, traits, at)) < LISTED_COLUMNS; at++)
        if (traits || could_serve(columns, role, at))
            columns_offer(columns, role, at);
}

size_t columns_take(struct columns *columns, enum column_role role, size_t column)
{
    struct reading *reading = columns->reading;
    if (column != NO_COLUMN) {
        columns_use(columns, column, COLUMN_ROLE_NAMES[role]);
        settle(reading, COLUMN_ROLE_NAMES[role], column_key(columns, column).text);
        reading_set(reading, reading->roles, COLUMN_ROLE_NAMES[role],
                    json_string(column_name(columns, column).text));
    }
    return column;
}

bool columns_listed(struct columns *columns, struct span name, const char *use, size_t *column,
                    struct fault *fault)
{
    if (!columns_keyed(columns, name, column, fault))
        return false;
    if (*column == NO_COLUMN || columns->uses[*column])
        return fail_file(fault, excerpt(name).text, "There is no such column left. The others are %s.",
                         columns_list(columns, 0).text);
    columns_use(columns, *column, use);
    return true;
}

bool columns_named(struct columns *columns, enum column_role role, size_t *column, struct fault *fault)
{
    const struct reading *reading = columns->reading;
    const struct header *header = columns->header;
    const char *own = COLUMN_ROLE_NAMES[role];
    const char *asked = given(reading, own);
    const struct dataset_shape *shape = reading->options.dataset;
    const char *name = asked || !shape ? asked : shape->columns[role];
    const char *earlier = name ? NULL : inherited(reading, own, is_of_person(role));
    *column = NO_COLUMN;
    if (name && !columns_keyed(columns, span_of(name), column, fault))
        return false;
    if (!asked && *column == NO_COLUMN)
        *column = header->preset[role] - 1;
    /* A declaration describes the owner's tables. JSON may still use the role's own name. */
    if (name && !asked && *column == NO_COLUMN && header->keyed &&
        !columns_called(columns, span_of(own), column, fault))
        return false;
    if (earlier && *column == NO_COLUMN && (is_of_person(role) || !header->preset[COLUMN_POINT]))
        *column = inherited_column(columns, span_of(earlier));
    if (name && *column == NO_COLUMN &&
        (asked || is_of_person(role) || (header->names && !header->preset[COLUMN_POINT]))) {
        if (header->keyed && asked)
            return fail_row(fault, name, "The row has no such key for %s. Its keys are %s.", ROLE_WORDS[role],
                            columns_list(columns, 0).text);
        offer_each(columns, role, 0);
        return fail_file(fault, excerpt(span_of(name)).text,
                         "There is no such column, though %s names it for %s. The other columns are %s.",
                         asked ? "a parameter" : "the dataset's declaration", ROLE_WORDS[role],
                         columns_list(columns, 0).text);
    }
    /* An edge may belong to the person at one of its ends. */
    const char *use = *column == NO_COLUMN ? NULL : columns->uses[*column];
    if (use && use != own &&
        !(use == COLUMN_ROLE_NAMES[COLUMN_AGENT] && (role == COLUMN_FROM || role == COLUMN_TO))) {
        if (name && (use != USE_IGNORED || given(reading, "ignore")))
            return fail_column(fault, columns, *column, "One column cannot be both \"%s\" and \"%s\".", use,
                               own);
        *column = name ? *column : NO_COLUMN;
    }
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
    /* The role's own name is no guess. */
    if (count_matches(columns->header, span_of(COLUMN_ROLE_NAMES[role]), span_equal, column) != 1 ||
        columns->uses[*column]) {
        *column = columns_next(columns, traits, 0);
        if (columns_count(columns, traits) > 1) {
            offer_each(columns, role, traits);
            return fail_column(fault, columns, *column, "More than one column could be %s: %s.",
                               ROLE_WORDS[role], columns_list(columns, traits).text);
        }
    }
    columns_take(columns, role, *column);
    return true;
}

bool columns_refuse_missing(const struct columns *columns, enum column_role role, struct fault *fault)
{
    const char *name = COLUMN_ROLE_NAMES[role];
    offer_each(columns, role, 0);
    if (columns->header->keyed)
        return fail_row(fault, name, "The row has no \"%s\" for %s. Its other keys are %s.", name,
                        ROLE_WORDS[role], columns_list(columns, 0).text);
    if (!columns->header->names)
        return fail_file(
            fault, NULL,
            "There is no header to say which column is %s. Add one, or give the column's number with ?%s=.",
            ROLE_WORDS[role], name);
    return fail_file(fault, NULL,
                     "No column is named like %s. The other columns are %s. Choose one with ?%s=.",
                     ROLE_WORDS[role], columns_list(columns, 0).text, name);
}
