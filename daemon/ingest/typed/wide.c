/* Which columns of a wide table are its items. */
#include "ingest/typed/baskets.h"

enum fit {
    FIT_ITEM,
    FIT_ASIDE,
    FIT_EITHER, /* its cells could be an item's, but it looks like something else */
    FIT_NEITHER
};

static bool is_value(const struct agent_reader *reader, const struct cell *cell, struct span item)
{
    double value = 0;
    if (holds_baskets(reader->columns.reading))
        return item_tick(reader, cell, item) != TICK_INVALID;
    if (cell_number(cell, MARK_EITHER, &value) != NUMBER_OK)
        return reader->scale && cell_is_unreachable(cell);
    return value >= 0 && (reader->scale || value <= reader->columns.reading->options.dataset->max_value);
}

bool holds_values(const struct agent_reader *reader, size_t column, struct span item, size_t *values)
{
    struct rows rows = reader->columns.header->sample;
    size_t filled = *values = 0;
    for (size_t row = 0; row < rows.count; row++) {
        const struct cell *cell = record_cell(&rows.row[row], column);
        filled += !cell_is_missing(cell);
        *values += !cell_is_missing(cell) && is_value(reader, cell, item);
    }
    return !filled || is_most(*values, filled);
}

static enum fit fit_of(const struct agent_reader *reader, size_t column)
{
    const struct columns *columns = &reader->columns;
    const struct header *header = columns->header;
    struct span name = column_title(columns, column);
    struct profile profile = column_profile(columns, column);
    size_t values = 0;
    bool has_values = holds_values(reader, column, name, &values);
    unsigned about_row =
        TRAIT_PERSON | TRAIT_GROUP | TRAIT_ID | TRAIT_TIME | TRAIT_COUNT | TRAIT_LAT | TRAIT_LON;
    bool named_aside = (!name_is_numbered(name) && (columns->traits[column] & about_row)) ||
                       span_is_one_of(name, "name|index|Unnamed: 0");
    bool counts_rows = profile.numbers == header->sample.count && profile.numbers > (column ? 9 : 2) &&
                       !profile.falling && !profile.repeats && !profile.fractions;
    /* Any id or count would pass for a distance, so only a ground set shows that a column is an item. */
    const struct ground_set *set = columns->reading->options.items;
    bool may_say_who = !reader->person.is_said && header->names && !header->keyed && !profile.fractions &&
                       profile.largest > 1 &&
                       (set ? ground_set_find(set, name) == NO_NAME : reader->scale && !column);
    /* Under ?tick= any word may be a no, so a first column of ids shows only by never repeating. */
    bool has_ids = column == 0 && reader->tick && header->sample.count > 2 && !profile.repeats;
    if (has_ids || (header->names && !name.length) || (named_aside && (counts_rows || !profile.filled)))
        return FIT_ASIDE;
    if (named_aside || counts_rows || may_say_who)
        return values == profile.filled ? FIT_EITHER : FIT_ASIDE;
    /* A stray cell is refused with its row. Ratings that are too large are too. */
    if (has_values || (!holds_baskets(columns->reading) && is_most(profile.numbers, profile.filled)))
        return FIT_ITEM;
    bool are_labels = profile.filled * 2 > header->sample.count && (column == 0 || !profile.repeats);
    return (!profile.numbers && are_labels) || is_most(profile.dates, profile.filled) ? FIT_ASIDE
                                                                                      : FIT_NEITHER;
}

static bool refuse_column(const struct agent_reader *reader, size_t column, enum fit fit, const char *all,
                          struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct profile profile = column_profile(columns, column);
    if (reader->person.agent == NO_COLUMN && profile.filled == columns->header->sample.count)
        columns_offer(columns, COLUMN_AGENT, column);
    if (reader->person.count == NO_COLUMN && profile.numbers == columns->header->sample.count &&
        !profile.fractions)
        columns_offer(columns, COLUMN_COUNT, column);
    if (holds_baskets(columns->reading) && !profile.numbers && !given(columns->reading, "layout"))
        columns_offer(columns, COLUMN_ITEM, column);
    offer_longer(columns->reading, clause("these columns do not matter: %s", all).text, "ignore", all);
    return fail_column(fault, columns, column,
                       fit == FIT_EITHER
                           ? "This column may be an item like the others, or be about the person."
                           : "This column does not hold what the items' columns do.");
}

bool plan_wide(struct agent_reader *reader, row_reader *read, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    AUTO(buffer_release) struct buffer doubtful = {0};
    size_t first = NO_COLUMN;
    enum fit first_fit = FIT_ITEM;
    for (size_t column = 0; (column = columns_next(columns, 0, column)) != NO_COLUMN; column++) {
        enum fit fit = fit_of(reader, column);
        if (fit == FIT_ITEM || (fit == FIT_EITHER && !columns->reading->pointer &&
                                is_dismissed(columns->reading, "item_columns")))
            columns_use(columns, column, USE_ITEMS);
        else if (fit != FIT_ASIDE && (first == NO_COLUMN ||
                                      (fit == FIT_NEITHER && first_fit == fit && column < LISTED_COLUMNS))) {
            if (!buffer_print(&doubtful, "%s%s", doubtful.length ? "," : "",
                              column_key(columns, column).text))
                return fail_memory(fault);
            first_fit = fit;
            first = first == NO_COLUMN ? column : first;
        }
    }
    if (first_fit == FIT_EITHER && !columns->reading->pointer)
        (void)!accepts(columns->reading, "item_columns", "it is an item, as are others like it");
    if (first != NO_COLUMN)
        return refuse_column(reader, first, first_fit, doubtful.bytes, fault);
    reader->read = read;
    settle(columns->reading, "layout", "wide");
    return entries_read_heads(reader, 0, fault) &&
           (reader->entries.heads.count || columns->header->keyed ||
            fail_file(fault, NULL, "No column is left for the items."));
}
