/* Makes a ground set from its draft. */
#include "base/memory.h"
#include "ingest/typed/draft.h"
#include "ingest/typed/place.h"
#include "items/ground_set_parts.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct maker {
    struct draft *draft;
    struct columns columns;
    struct cell *names;
    struct cell *cells; /* at first each column's first value, and then the row that is being read */
    struct record example;
    size_t id;
    size_t stop_type; /* of a GTFS feed */
    struct place_columns place;
    uint32_t *item_of_row; /* NO_NAME for a skipped row */
    uint32_t *row_of_item;
    uint32_t unplaced, no_stops;
};

static void maker_release(struct maker *maker)
{
    columns_release(&maker->columns);
    free(maker->names);
    free(maker->cells);
    free(maker->item_of_row);
    free(maker->row_of_item);
}

static bool prepare(struct maker *maker, struct fault *fault)
{
    struct draft *draft = maker->draft;
    const struct sheet *sheet = &draft->sheet;
    uint32_t count = sheet->names.count;
    maker->names = NEW_ARRAY(struct cell, count);
    maker->cells = NEW_ARRAY(struct cell, count);
    maker->item_of_row = NEW_ARRAY(uint32_t, draft->count);
    maker->row_of_item = NEW_ARRAY(uint32_t, draft->count);
    draft->set = NEW(struct ground_set);
    if (!maker->names || !maker->cells || !maker->item_of_row || !maker->row_of_item || !draft->set)
        return fail_memory(fault);
    for (uint32_t at = 0; at < count; at++) {
        const struct sheet_column *column = &sheet->columns[at];
        maker->names[at].text = draft_name(draft, at);
        maker->cells[at].text = column->count ? sheet_text(sheet, column->cells) : span_of("");
    }
    maker->example = (struct record){maker->cells, count, draft->header.line};
    draft->header.names = draft->named ? maker->names : NULL;
    draft->header.count = count;
    draft->header.sample = (struct rows){&maker->example, 1};
    return columns_begin(&maker->columns, &draft->header, fault);
}

static struct cell cell_at(const struct maker *maker, size_t column, size_t row)
{
    return (struct cell){sheet_get(&maker->draft->sheet, (uint32_t)column, (uint32_t)row), NULL};
}

/* Whether every row has a value of its own in the column. */
static bool can_be_id(struct maker *maker, size_t column, bool *can, struct fault *fault)
{
    AUTO(names_release) struct names seen = {0};
    *can = true;
    for (size_t row = 0; row < maker->draft->count && *can; row++) {
        struct span id = cell_at(maker, column, row).text;
        uint32_t number = names_add(&seen, id);
        if (number == NO_NAME)
            return fail_memory(fault);
        *can = number == row && id.length;
    }
    return true;
}

/* Whether it starts with the same word as the latitude or a name does, as stop_id does with stop_name. */
static bool is_of_the_item(const struct maker *maker, size_t column)
{
    for (size_t at = 0; at < maker->columns.header->count; at++)
        if ((at == maker->place.lat || (maker->columns.traits[at] & TRAIT_LABEL)) && at != column &&
            names_start_alike(maker->names[at].text, maker->names[column].text))
            return true;
    return false;
}

/* Of the columns with this trait that can be the id, takes the one that is of the item itself, or the only
 * one. */
static bool find_id_among(struct maker *maker, unsigned trait, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    size_t count = 0;
    for (size_t at = 0; (at = columns_next(columns, trait, at)) != NO_COLUMN; at++) {
        bool can = false;
        if (!can_be_id(maker, at, &can, fault))
            return false;
        if (!can)
            continue;
        maker->id = count++ && !is_of_the_item(maker, at) ? maker->id : at;
        if (is_of_the_item(maker, at)) {
            count = 1;
            break;
        }
        columns_offer(columns, COLUMN_ID, at);
    }
    if (count > 1 && !columns->reading->pointer)
        return fail_file(fault, NULL,
                         "More than one column could be the id by which the people's files name an item.");
    json_array_clear(columns->reading->offers);
    return true;
}

/* Row numbers will do for places, which no agent names, unless they could pass for the file's own ids. */
static bool check_numbering(struct maker *maker, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    struct reading *reading = columns->reading;
    bool is_placed =
        maker->place.lat != NO_COLUMN || maker->place.point != NO_COLUMN || given(reading, "coordinates");
    size_t flawed = columns_next(columns, TRAIT_ID, 0);
    if (maker->draft->count == 1 && columns->header->keyed && !reading->pointer && maker->draft->has_nested &&
        !is_placed)
        return fail_file(fault, NULL,
                         "The file is one object with no id, whose keys are %s. Send the items as a list, or "
                         "say where that is with ?rows=.",
                         columns_list(columns, 0).text);
    for (size_t at = 0;
         (!is_placed || flawed != NO_COLUMN) && (at = columns_next(columns, 0, at)) != NO_COLUMN; at++) {
        const struct cell *example = column_example(columns, at);
        bool can = at == flawed;
        if (!can && !span_has(example->text, '[') &&
            (!is_number(example->text) ||
             (at == 0 && !column_profile(columns, at).fractions && columns->header->names &&
              !(columns->traits[at] & (TRAIT_BARE_AXIS | TRAIT_COST)))) &&
            !can_be_id(maker, at, &can, fault))
            return false;
        if (can)
            columns_offer(columns, COLUMN_ID, at);
    }
    if (!json_array_size(reading->offers) ||
        accepts(reading, "row_numbers", "the items may be numbered by row, from 1")) {
        json_array_clear(reading->offers);
        reading_warn(reading, "No column is the id, so the items are numbered by row, from 1.");
        return true;
    }
    return flawed != NO_COLUMN
               ? fail_file(fault, column_name(columns, flawed).text,
                           "This column has repeats or gaps, so it cannot be the items' id as it is.")
               : fail_file(fault, NULL,
                           "No column is named like the id by which the people's files name an item.");
}

static bool choose_id(struct maker *maker, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    const struct header *header = columns->header;
    bool first_can = false;
    if (!given(columns->reading, "id") && columns->reading->is_table && header->count == 1 &&
        span_has(column_title(columns, 0), ',')) {
        columns_offer(columns, COLUMN_ID, 0);
        return fail_file(fault, NULL,
                         "The header is one quoted cell. Split the lines into columns, and save again.");
    }
    if (!columns_named(columns, COLUMN_ID, &maker->id, fault) ||
        (maker->id == NO_COLUMN && !columns_called(columns, span_of("id"), &maker->id, fault)) ||
        (maker->id == NO_COLUMN && !find_id_among(maker, TRAIT_ID, fault)) ||
        (maker->id == NO_COLUMN && !find_id_among(maker, TRAIT_KEY, fault)))
        return false;
    /* A bare list of ids has nothing else to go by. */
    bool first_is_free = maker->id == NO_COLUMN && columns_next(columns, 0, 0) == 0 && !header->keyed;
    if (first_is_free && !header->names && !column_profile(columns, 0).fractions &&
        !can_be_id(maker, 0, &first_can, fault))
        return false;
    maker->id =
        columns_take(columns, COLUMN_ID, first_can || (first_is_free && header->count == 1) ? 0 : maker->id);
    return maker->id != NO_COLUMN || check_numbering(maker, fault);
}

/* A ground set is public, so it must not hold what was counted from private ballots. */
static bool check_tallies(const struct columns *columns, struct fault *fault)
{
    size_t tally = columns_next(columns, TRAIT_TALLY, 0);
    while (tally != NO_COLUMN && !column_profile(columns, tally).numbers &&
           !column_profile(columns, tally).ticks)
        tally = columns_next(columns, TRAIT_TALLY, tally + 1);
    if (tally == NO_COLUMN || columns->reading->pointer ||
        list_has(given(columns->reading, "accept"), span_of("tallies")))
        return true;
    columns_offer_to_ignore(columns, tally);
    return accepts(columns->reading, "tallies", "everyone may see such columns") ||
           fail_file(fault, column_name(columns, tally).text,
                     "This looks as if it was counted from ballots, and every token can read a ground set.");
}

static bool read_place(struct maker *maker, size_t row, double place[2], struct fault *fault)
{
    const struct place_columns *at = &maker->place;
    struct reading *reading = maker->draft->reading;
    size_t first = at->point == NO_COLUMN ? at->lat : at->point;
    size_t second = at->point == NO_COLUMN ? at->lon : at->point;
    place[0] = place[1] = NAN;
    if (first == NO_COLUMN)
        return true;
    maker->cells[first] = cell_at(maker, first, row);
    maker->cells[second] = cell_at(maker, second, row);
    /* JSON leaves out what an item lacks, and Pabulib has projects that are nowhere. */
    if (!cell_is_missing(&maker->cells[first]) || !cell_is_missing(&maker->cells[second]))
        return place_read(&maker->columns, at, maker->cells, place, fault);
    if (!reading->is_table || given_as(reading, "unplaced", "keep"))
        return true;
    OFFER(reading, "such items are for jobs that need no place", "unplaced", "keep");
    return fail_row(fault, column_name(&maker->columns, first).text,
                    "The item's coordinates are empty or not numbers.");
}

/* A failed formula would pass for a category, and the title of a section for an item. */
static bool check_cells(const struct maker *maker, size_t row, struct fault *fault)
{
    const struct columns *columns = &maker->columns;
    size_t filled = 0;
    for (size_t column = 0; columns->reading->is_table && column < columns->header->count; column++) {
        struct span text = cell_at(maker, column, row).text;
        filled += text.length > 0;
        if (columns->uses[column] == USE_IGNORED || !is_spreadsheet_error(text))
            continue;
        if (!columns->uses[column])
            columns_offer_to_ignore(columns, column);
        return fail_row(fault, column_name(columns, column).text,
                        "The cell holds %s, which a formula leaves when it fails.", excerpt(text).text);
    }
    return filled != 1 || columns->header->count < 3 || !span_has(cell_at(maker, 0, row).text, ' ') ||
           accepts(columns->reading, "bare_rows", "it is an item") ||
           fail_row(fault, NULL, "\"%s\" stands alone, and looks like a title.",
                    excerpt(cell_at(maker, 0, row).text).text);
}

static bool add_item(struct maker *maker, size_t row, struct fault *fault)
{
    struct draft *draft = maker->draft;
    struct ground_set *set = draft->set;
    uint32_t item = set->ids.count;
    char number[NUMBER_TEXT_SIZE];
    double place[2];
    struct span id =
        maker->id == NO_COLUMN ? number_format((double)row + 1, number) : cell_at(maker, maker->id, row).text;
    if (!id.length)
        return fail_row(fault, column_name(&maker->columns, maker->id).text, "The item has no id.");
    if (!check_cells(maker, row, fault) || !read_place(maker, row, place, fault))
        return false;
    uint32_t found = names_add(&set->ids, id);
    if (found == NO_NAME)
        return fail_memory(fault);
    if (found != item) {
        bool in_request = draft->reading->pointer != NULL;
        (void)fail_row(fault, column_name(&maker->columns, maker->id).text,
                       "The id \"%s\" is a duplicate of that %s %" PRIu64 ". Each item needs its own.",
                       excerpt(id).text, in_request ? "at index" : "on line",
                       draft->lines[maker->row_of_item[found]] - in_request);
        if (!in_request)
            message_add(&fault->message, " To take the ids from another column, pass ?id=.");
        return false;
    }
    if (set->places)
        memcpy(set->places + 2 * (size_t)item, place, sizeof place);
    maker->unplaced += isnan(place[0]) != 0;
    maker->item_of_row[row] = item;
    maker->row_of_item[item] = (uint32_t)row;
    return reading_count(draft->reading, fault);
}

static bool add_items(struct maker *maker, struct fault *fault)
{
    struct draft *draft = maker->draft;
    struct ground_set *set = draft->set;
    if (maker->place.lat != NO_COLUMN || maker->place.point != NO_COLUMN) {
        set->places = NEW_ARRAY(double, 2 * draft->count);
        if (!set->places)
            return fail_memory(fault);
    }
    for (size_t row = 0; row < draft->count; row++) {
        maker->item_of_row[row] = NO_NAME;
        /* GTFS lists the doors, stairs and boarding areas of a station among its stops. */
        if (maker->stop_type != NO_COLUMN &&
            span_is_one_of(cell_at(maker, maker->stop_type, row).text, "2|3|4"))
            maker->no_stops++;
        else if (!add_item(maker, row, fault) && !reading_reject(draft->reading, draft->lines[row], fault))
            return false;
    }
    if (set->places && maker->unplaced)
        reading_warn(draft->reading,
                     "Items with no latitude and longitude: %" PRIu32 ". A job on points leaves them out.",
                     maker->unplaced);
    if (maker->unplaced == set->ids.count) {
        free(set->places);
        set->places = NULL;
    }
    if (maker->no_stops)
        reading_warn(draft->reading,
                     "Entrances and other parts of stations, which were left out: %" PRIu32 ".",
                     maker->no_stops);
    return set->ids.count || draft->reading->first_bad.code ||
           fail(fault, ERROR_BAD_FILE, "The feed has no stops.");
}

static bool refuse_nothing(struct reading *reading, struct fault *fault)
{
    fault_set(fault, ERROR_BAD_FILE, NULL, "There are no items, and a ground set needs at least one.");
    return reading_reject(reading, 0, fault);
}

static bool make_items(void *context, struct fault *fault)
{
    struct draft *draft = context;
    struct reading *reading = draft->reading;
    AUTO(maker_release) struct maker maker = {.draft = draft, .columns.reading = reading};
    if (!draft->count)
        return reading_finish(reading, fault) && refuse_nothing(reading, fault);
    if (!prepare(&maker, fault))
        return false;
    bool chosen = place_find(&maker.columns, &maker.place, fault) && choose_id(&maker, fault) &&
                  check_tallies(&maker.columns, fault) &&
                  columns_called(&maker.columns, span_of("location_type"), &maker.stop_type, fault);
    if (!plan_says(reading->roles, "id", "stop_id"))
        maker.stop_type = NO_COLUMN;
    columns_account(&maker.columns, "attribute");
    if (!chosen)
        return reading_reject(reading, reading->pointer ? 0 : draft->header.line, fault) &&
               reading_finish(reading, fault) && refuse_nothing(reading, fault);
    draft->set->budgets = reading->budgets;
    reading->budgets = (struct budgets){0};
    return add_items(&maker, fault) && keep_attributes(draft, &maker.columns, maker.item_of_row, fault) &&
           reading_finish(reading, fault) &&
           (ground_set_count(draft->set) > 0 || refuse_nothing(reading, fault));
}

struct consumer items_consumer(struct draft *draft)
{
    return (struct consumer){draft_begin, draft_take, make_items, draft};
}
