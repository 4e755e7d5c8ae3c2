/* Chooses how a file of ratings is laid out: one agent, item and value a row, or a column for each item. */
#include "ingest/typed/rating_rows.h"

#include <stdio.h>

enum {
    FEW_ITEMS = 3 /* a long table with unusual names passes for a wide one of so many */
};

#define EARLIEST_TIMESTAMP 1e8

/* Its `numbers` count words for an infinite distance too. */
static struct profile value_profile(const struct header *header, size_t column)
{
    struct profile profile = sample_profile(header->sample, column);
    for (size_t row = 0; row < header->sample.count; row++) {
        const struct cell *cell = record_cell(&header->sample.row[row], column);
        profile.numbers += is_unreachable(cell) && !cell_is_missing(cell);
    }
    return profile;
}

static bool is_left_aside(const struct agent_reader *reader, size_t column, struct profile profile)
{
    const struct columns *columns = &reader->columns;
    bool counts = columns->reading->options.distances && (columns->traits[column] & TRAIT_COUNT);
    return counts || is_aside(reader, column, profile, profile.numbers);
}

/* All the rows of an agent have one count, so a column whose rows do not is no agent. */
static bool agrees_with_counts(const struct agent_reader *reader, size_t agent)
{
    struct rows rows = reader->columns.header->sample;
    for (size_t at = 1; reader->count != NO_COLUMN && at < rows.count; at++)
        if (span_equal(record_cell(&rows.row[at], agent)->text,
                       record_cell(&rows.row[at - 1], agent)->text) &&
            !span_equal(record_cell(&rows.row[at], reader->count)->text,
                        record_cell(&rows.row[at - 1], reader->count)->text))
            return false;
    return true;
}

static void offer_triple(const struct agent_reader *reader, size_t agent, size_t item, size_t value)
{
    const struct columns *columns = &reader->columns;
    char meaning[2 * sizeof(struct excerpt) + 64];
    snprintf(meaning, sizeof meaning, "\"%s\" says who, and \"%s\" which item",
             column_name(columns, agent).text, column_name(columns, item).text);
    if (agrees_with_counts(reader, agent))
        OFFER(&columns->reading->report, meaning, "agent", column_key(columns, agent).text, "item",
              column_key(columns, item).text, "value", column_key(columns, value).text);
}

/* Offers the first open columns as the agent, the item and the value, as far as those are not known. */
static void offer_long_form(const struct agent_reader *reader)
{
    const struct columns *columns = &reader->columns;
    size_t found[] = {reader->agent, reader->item, reader->value};
    size_t next = 0;
    for (size_t role = 0; role < COUNT_OF(found); role++) {
        while (next < columns->header->count && (columns->uses[next] && columns->uses[next] != USE_ITEMS))
            next++;
        if (found[role] == NO_COLUMN && next == columns->header->count)
            return;
        if (found[role] == NO_COLUMN)
            found[role] = next++;
    }
    offer_triple(reader, found[0], found[1], found[2]);
    if (reader->agent == NO_COLUMN && reader->item == NO_COLUMN)
        offer_triple(reader, found[1], found[0], found[2]);
}

static bool refuse_both_layouts(const struct agent_reader *reader, struct fault *fault)
{
    struct read_report *report = &reader->columns.reading->report;
    offer_long_form(reader);
    OFFER(report, "each column is an item", "layout", "wide");
    return fail_file(fault, NULL, "The file does not show whether a row is one rating or all of a person's.");
}

/* Names or remarks may stand beside several items. Beside one column of numbers they are more likely the
 * items of a long table, and so they stay, to be refused. */
static void choose_item_columns(struct agent_reader *reader, const struct header *header)
{
    struct columns *columns = &reader->columns;
    size_t numeric = 0;
    for (size_t at = 0; at < header->count; at++) {
        struct profile profile = value_profile(header, at);
        if (!columns->uses[at] && !is_left_aside(reader, at, profile)) {
            columns_use(columns, at, USE_ITEMS);
            numeric += profile.numbers || !profile.filled;
        }
    }
    for (size_t at = 0; numeric > 1 && header->sample.count > 1 && header->names && at < header->count;
         at++) {
        struct profile profile = value_profile(header, at);
        if (columns->uses[at] == USE_ITEMS && profile.filled && !profile.numbers) {
            columns->uses[at] = NULL;
            report_warn(&columns->reading->report,
                        "The column \"%s\" holds text, so it was not read as an item.",
                        column_name(columns, at).text);
        }
    }
}

/* In a wide table a person has one row. `rows` repeat by their first column or by their agent. */
static bool check_one_row_each(const struct agent_reader *reader, const struct header *header,
                               struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    size_t items = reader->entries.heads.count;
    size_t label = reader->agent != NO_COLUMN ? reader->agent : columns->uses[0] ? NO_COLUMN : 0;
    bool repeats = label != NO_COLUMN && sample_repeats(header->sample, label) &&
                   !(columns->traits[label] & (TRAIT_COUNT | TRAIT_TIME | TRAIT_LAT | TRAIT_LON));
    if (columns->reading->options.layout || items < 2 || !(repeats || sample_has_keys(header->sample)))
        return true;
    if (items <= (size_t)FEW_ITEMS + !repeats && !name_is_numbered(names_get(&reader->entries.heads, 0)))
        return refuse_both_layouts(reader, fault);
    if (repeats)
        report_warn(
            &columns->reading->report,
            "Each column was read as an item, though agents have several rows. If a row is one rating, "
            "name its columns with ?item= and ?value=.");
    return true;
}

static bool bind_wide(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    if (!header->names && reading->options.header == HEADER_UNKNOWN &&
        record_counts_up(header->sample.row, 0)) {
        OFFER(&reading->report, "it has the items' ids", "header", "true");
        OFFER(&reading->report, "it has the first agent's values", "header", "false");
        return fail_file(fault, NULL, "This row may be a header.");
    }
    if (!header->names)
        report_warn(&reading->report,
                    "There is no header, so the columns were read as the items 1, 2, 3 and so on.");
    reading->report.layout = LAYOUT_WIDE;
    reader->read = read_rating_columns;
    choose_item_columns(reader, header);
    return entries_read_heads(&reader->entries, &reader->columns, 0, fault) &&
           (reader->entries.heads.count || header->keyed ||
            fail_file(fault, NULL,
                      "Ratings need the columns agent, item and value, or a column for each item.")) &&
           (header->keyed || check_one_row_each(reader, header, fault));
}

/* The only open column that is not named like a person, or NO_COLUMN. */
static size_t remaining_column(const struct columns *columns)
{
    size_t found = NO_COLUMN;
    for (size_t at = 0; at < columns->header->count && !columns->header->keyed; at++) {
        if (columns->uses[at] || (columns->traits[at] & TRAIT_PERSON))
            continue;
        if (found != NO_COLUMN)
            return NO_COLUMN;
        found = at;
    }
    return found;
}

/* Read as a rating, a distance would make the farthest item the best. And distances mean nothing without
 * whose they are. */
static bool check_direction(const struct agent_reader *reader, const struct header *header,
                            struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    struct read_report *report = &columns->reading->report;
    if (!options->says_values && header->names &&
        (name_traits(header->names[reader->value].text) & TRAIT_COST)) {
        OFFER(report, "less is better, with the number at which an item is worth nothing as the scale",
              "values", "distance", "scale", "");
        OFFER(report, "more is better", "values", "rating");
        return fail_file(fault, column_name(columns, reader->value).text,
                         "By its name this is a distance or a rank, and not a rating.");
    }
    if (!options->distances || reader->agent != NO_COLUMN || options->row_is_agent)
        return true;
    for (size_t at = 0; at < header->count && at < REPORT_CHOICE_LIMIT / 2; at++)
        if (!columns->uses[at] && !(columns->traits[at] & TRAIT_COUNT))
            columns_offer(columns, COLUMN_AGENT, at, "that column says who or where");
    OFFER(report, "each row is someone else", "unit", "row");
    return fail_file(fault, NULL, "No column says whose distances these are.");
}

static bool bind_long(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    unsigned value = columns_count(columns, TRAIT_VALUE) || !columns->reading->options.distances ? TRAIT_VALUE
                                                                                                 : TRAIT_COST;
    if (!columns_named(columns, COLUMN_ITEM, &reader->item, fault) ||
        !columns_find(columns, COLUMN_VALUE, value, &reader->value, fault) ||
        !columns_find(columns, COLUMN_ITEM, TRAIT_ITEM, &reader->item, fault))
        return false;
    if (!header->names && reader->agent == 0 && header->count >= 3 && reader->item == NO_COLUMN) {
        reader->item = columns_take(columns, COLUMN_ITEM, 1);
        if (reader->value == NO_COLUMN)
            reader->value = columns_take(columns, COLUMN_VALUE, 2);
    }
    if (reader->item == NO_COLUMN)
        reader->item = columns_take(columns, COLUMN_ITEM, remaining_column(columns));
    if (reader->value == NO_COLUMN)
        reader->value = columns_take(columns, COLUMN_VALUE, remaining_column(columns));
    if (reader->item == NO_COLUMN && reader->agent == NO_COLUMN && !header->keyed)
        offer_long_form(reader);
    if (json_array_size(columns->reading->report.offers))
        return fail_file(fault, NULL, "The header does not show which columns are the agent and the item.");
    if (reader->item == NO_COLUMN && header->names && !header->keyed && !columns->reading->options.layout)
        OFFER(&columns->reading->report, "each column is an item", "layout", "wide");
    if (reader->item == NO_COLUMN || reader->value == NO_COLUMN)
        return columns_refuse_missing(columns, reader->item == NO_COLUMN ? COLUMN_ITEM : COLUMN_VALUE, fault);
    if (!check_direction(reader, header, fault))
        return false;
    reader->read = header->ballots ? read_ballot : read_one_rating;
    if (header->ballots)
        columns->reading->report.layout = LAYOUT_LIST;
    else
        note_long_form(reader);
    return true;
}

/* How many open columns could be items of a wide table, or 0 if any holds what is no rating. */
static size_t count_wide_items(const struct agent_reader *reader, const struct header *header)
{
    const struct read_options *options = &reader->columns.reading->options;
    size_t count = 0;
    for (size_t at = 0; at < header->count; at++) {
        struct profile profile = value_profile(header, at);
        if (reader->columns.uses[at] || is_left_aside(reader, at, profile))
            continue;
        if (profile.numbers < profile.filled ||
            (!options->distances && profile.largest > options->dataset->max_value))
            return 0;
        count++;
    }
    return count;
}

static bool bind_headerless(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    struct profile last = sample_profile(header->sample, header->count - 1);
    bool timed = header->count == 4 && (last.dates || last.largest > EARLIEST_TIMESTAMP);
    bool triples = header->count == 3 || timed;
    if (reading->options.distances && !triples)
        return bind_wide(reader, header, fault);
    if (count_wide_items(reader, header))
        OFFER(&reading->report, "each column is an item", "layout", "wide");
    if (!reading->options.distances && triples) {
        report_warn(&reading->report,
                    "There is no header, so the columns were read as agent, item and value.");
        return bind_long(reader, header, fault);
    }
    OFFER(&reading->report, "a row starts with agent, item and value", "layout", "long");
    OFFER(&reading->report, "this row is a header", "header", "true");
    return fail_file(fault, NULL, "There is no header.");
}

/* The first column with this trait, unless it is one of a numbered series, which are themselves items. */
static size_t lone_column(const struct columns *columns, unsigned trait)
{
    size_t column = columns_first(columns, trait);
    return column != NO_COLUMN && !name_is_numbered(columns->header->names[column].text) ? column : NO_COLUMN;
}

/* A column named like a value shows a long table, unless it may be an item that is called Score. */
static bool bind_by_header(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    size_t item = lone_column(columns, TRAIT_ITEM);
    size_t value =
        lone_column(columns, TRAIT_VALUE | (columns->reading->options.distances ? TRAIT_COST : 0U));
    if (item != NO_COLUMN &&
        (span_is_one_of(header->names[item].text, "item") || (columns->traits[item] & TRAIT_ID)))
        return bind_long(reader, header, fault);
    if (value == NO_COLUMN)
        return bind_wide(reader, header, fault);
    size_t items = header->keyed ? 0 : count_wide_items(reader, header);
    size_t repeats = owner_repeats(reader) +
                     (owner_column(reader) == NO_COLUMN && sample_has_keys(header->sample) ? 2U : 0U);
    if (items < 2 || repeats > 1 || !header->sample.count || (item != NO_COLUMN && items <= FEW_ITEMS))
        return bind_long(reader, header, fault);
    if (items > 2 && !repeats && item == NO_COLUMN &&
        (owner_column(reader) != NO_COLUMN || items > FEW_ITEMS || value + 1 < header->count))
        return bind_wide(reader, header, fault);
    reader->value = value;
    columns_use(&reader->columns, value, COLUMN_ROLE_NAMES[COLUMN_VALUE]);
    return refuse_both_layouts(reader, fault);
}

bool bind_ratings(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    size_t object = NO_COLUMN;
    reader->item = reader->value = NO_COLUMN;
    if (!columns_called(columns, span_of("ratings"), &object, fault))
        return false;
    if (header->keyed && object != NO_COLUMN && json_is_object(columns_example(columns, object)->json)) {
        columns->reading->report.layout = LAYOUT_WIDE;
        columns_use(columns, object, USE_ITEMS);
        reader->item = reader->value = object;
        reader->read = read_rating_object;
        return true;
    }
    bool named = options->columns[COLUMN_ITEM] || options->columns[COLUMN_VALUE] ||
                 (header->names &&
                  (options->dataset->columns[COLUMN_ITEM] || options->dataset->columns[COLUMN_VALUE]));
    if (header->preset[COLUMN_VALUE] || options->layout == LAYOUT_LONG || (!options->layout && named))
        return bind_long(reader, header, fault);
    if (options->layout)
        return bind_wide(reader, header, fault);
    return header->names ? bind_by_header(reader, header, fault) : bind_headerless(reader, header, fault);
}
