/* Makes a ground set from its draft. */
#include "base/memory.h"
#include "ingest/typed/draft.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool prepare(struct draft *draft, struct fault *fault)
{
    const struct sheet *sheet = &draft->sheet;
    uint32_t count = sheet->names.count;
    draft->names = NEW_ARRAY(struct cell, count);
    draft->cells = NEW_ARRAY(struct cell, count);
    draft->item_of_row = NEW_ARRAY(uint32_t, draft->count);
    draft->reading->set = NEW(struct ground_set);
    if (!draft->names || !draft->cells || !draft->item_of_row || !draft->reading->set)
        return fail_memory(fault);
    for (uint32_t at = 0; at < count; at++) {
        const struct sheet_column *column = &sheet->columns[at];
        draft->names[at].text = draft_name(draft, at);
        draft->cells[at].text = column->count ? sheet_text(sheet, column->cells) : span_of("");
    }
    draft->example = (struct record){draft->cells, count, draft->header.line};
    draft->header.names = draft->named ? draft->names : NULL;
    draft->header.count = count;
    draft->header.sample = (struct rows){&draft->example, 1};
    return columns_begin(&draft->columns, &draft->header, fault);
}

/* Whether every row has a value of its own in the column. */
static bool can_be_id(const struct draft *draft, size_t column)
{
    AUTO(names_release) struct names seen = {0};
    for (uint32_t row = 0; row < draft->count; row++) {
        struct span id = sheet_get(&draft->sheet, (uint32_t)column, row);
        uint32_t number = names_add(&seen, id);
        draft->reading->incomplete |= number == NO_NAME;
        if (number != row || !id.length)
            return false;
    }
    return true;
}

/* Whether it starts with the same word as the latitude or a name does, as stop_id does with stop_name. */
static bool is_of_the_item(const struct draft *draft, size_t column)
{
    for (size_t at = 0; at < draft->columns.header->count; at++)
        if ((at == draft->place.lat || (draft->columns.traits[at] & TRAIT_LABEL)) && at != column &&
            names_start_alike(draft->names[at].text, draft->names[column].text))
            return true;
    return false;
}

/* Of the columns with this trait that can be the id, takes the one that is of the item itself, or the only
 * one. */
static bool find_id_among(struct draft *draft, unsigned trait, struct fault *fault)
{
    struct columns *columns = &draft->columns;
    size_t count = 0;
    for (size_t at = 0; (at = columns_next(columns, trait, at)) != NO_COLUMN; at++) {
        if (!can_be_id(draft, at))
            continue;
        draft->id = count++ && !is_of_the_item(draft, at) ? draft->id : at;
        if (is_of_the_item(draft, at)) {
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
static bool check_numbering(struct draft *draft, struct fault *fault)
{
    struct columns *columns = &draft->columns;
    struct reading *reading = columns->reading;
    bool is_placed =
        draft->place.lat != NO_COLUMN || draft->place.point != NO_COLUMN || given(reading, "coordinates");
    size_t flawed = columns_next(columns, TRAIT_ID, 0);
    if (draft->count == 1 && columns->header->keyed && !reading->pointer && draft->has_nested && !is_placed)
        return fail_file(fault, NULL,
                         "The file is one object with no id, whose keys are %s. Send the items as a list, or "
                         "say where that is with ?rows=.",
                         columns_list(columns, 0).text);
    for (size_t at = 0; (at = columns_next(columns, 0, at)) != NO_COLUMN; at++) {
        struct span example = column_example(columns, at)->text;
        bool is_needed = !is_placed || flawed != NO_COLUMN;
        bool may_be_id = !is_number(example)
                             ? is_needed && !span_has(example, '[')
                             : (at == 0 || !is_placed) && !column_profile(columns, at).fractions &&
                                   columns->header->names &&
                                   !(columns->traits[at] & (TRAIT_BARE_AXIS | TRAIT_COST));
        if (at == flawed || (may_be_id && can_be_id(draft, at)))
            columns_offer(columns, COLUMN_ID, at);
    }
    if (!json_array_size(reading->offers) ||
        accepts(reading, "row_numbers", "the items may be numbered by row, from 1")) {
        json_array_clear(reading->offers);
        reading_warn(reading, "No column is the id, so the items are numbered by row, from 1.");
        return true;
    }
    return flawed != NO_COLUMN
               ? fail_column(fault, columns, flawed,
                             "This column has repeats or gaps, so it cannot be the items' id as it is.")
               : fail_file(fault, NULL,
                           "No column is named like the id by which the people's files name an item.");
}

static bool choose_id(struct draft *draft, struct fault *fault)
{
    struct columns *columns = &draft->columns;
    const struct header *header = columns->header;
    if (!given(columns->reading, "id") && columns->reading->is_table && header->count == 1 &&
        span_has(column_title(columns, 0), ',')) {
        columns_offer(columns, COLUMN_ID, 0);
        return fail_file(fault, NULL,
                         "The header is one quoted cell. Split the lines into columns, and save again.");
    }
    if (!columns_named(columns, COLUMN_ID, &draft->id, fault) ||
        (draft->id == NO_COLUMN && !columns_called(columns, span_of("id"), &draft->id, fault)) ||
        (draft->id == NO_COLUMN && !find_id_among(draft, TRAIT_ID, fault)) ||
        (draft->id == NO_COLUMN && !find_id_among(draft, TRAIT_KEY, fault)))
        return false;
    /* A bare list of ids has nothing else to go by. */
    bool first_is_free = draft->id == NO_COLUMN && columns_next(columns, 0, 0) == 0 && !header->keyed;
    bool is_list =
        first_is_free && (header->count == 1 ||
                          (!header->names && !column_profile(columns, 0).fractions && can_be_id(draft, 0)));
    draft->id = columns_take(columns, COLUMN_ID, is_list ? 0 : draft->id);
    return draft->id != NO_COLUMN || check_numbering(draft, fault);
}

/* A ground set is public, so it must not hold what was counted from private ballots. An election's own file
 * is known to have such columns, and nothing brings those back. In any other file they are asked about. */
static bool check_tallies(struct columns *columns, struct fault *fault)
{
    static const char WITHHELD[] = "ignored";
    struct reading *reading = columns->reading;
    for (size_t at = 0; (at = columns_next(columns, 0, at)) != NO_COLUMN; at++) {
        bool is_tally = columns->traits[at] & TRAIT_TALLY;
        if (plan_says(reading->plan, "format", "pabulib")) {
            if (is_tally || name_has_word(column_title(columns, at),
                                          "score|scores|points|rank|ranking|won|support|result"))
                columns_use(columns, at, WITHHELD);
        } else if (is_tally && !is_dismissed(reading, "tallies")) {
            columns_offer_to_ignore(columns, at);
            return accepts(reading, "tallies", "everyone may see such columns") ||
                   fail_column(fault, columns, at,
                               "This looks as if it was counted from ballots, and every token can read a "
                               "ground set.");
        }
    }
    return true;
}

static bool take_coordinates(struct columns *columns, struct fault *fault)
{
    for (struct span rest = plan_span(columns->reading->plan, "coordinates"); rest.length;)
        if (!columns_listed(columns, span_cut(&rest, ','), USE_COORDINATE, &(size_t){0}, fault))
            return false;
    return true;
}

static bool read_place(struct draft *draft, double place[2], struct fault *fault)
{
    const struct place_columns *at = &draft->place;
    struct reading *reading = draft->reading;
    size_t first = at->point == NO_COLUMN ? at->lat : at->point;
    size_t second = at->point == NO_COLUMN ? at->lon : at->point;
    if (first != NO_COLUMN &&
        (!cell_is_missing(&draft->cells[first]) || !cell_is_missing(&draft->cells[second])))
        return place_read(&draft->columns, at, draft->cells, place, fault);
    /* JSON leaves out what an item lacks, and Pabulib has projects that are nowhere. */
    if (first == NO_COLUMN || !reading->is_table || given_as(reading, "unplaced", "keep"))
        return true;
    OFFER(reading, "such items are for jobs that need no place", "unplaced", "keep");
    return fail_cell(fault, &draft->columns, first, "The item's coordinates are empty or not numbers.");
}

/* A failed formula would pass for a category, and the title of a section for an item. ?coordinates= promises
 * numbers, and it is better to hear now than from a job that they are not. */
static bool check_cells(const struct draft *draft, struct fault *fault)
{
    const struct columns *columns = &draft->columns;
    bool is_table = columns->reading->is_table;
    for (size_t column = 0; column < columns->header->count; column++) {
        const struct cell *cell = &draft->cells[column];
        if (columns->uses[column] == USE_COORDINATE &&
            !columns_number(columns, column, cell, "a coordinate", &(double){0}, fault))
            return false;
        if (!is_table || columns->uses[column] == USE_IGNORED || !is_spreadsheet_error(cell->text))
            continue;
        if (!columns->uses[column])
            columns_offer_to_ignore(columns, column);
        return fail_cell(fault, columns, column, "The cell holds %s, which a formula leaves when it fails.",
                         excerpt(cell->text).text);
    }
    return !is_table || record_width(&draft->example) != 1 || columns->header->count < 3 ||
           !span_has(draft->cells->text, ' ') || accepts(columns->reading, "bare_rows", "it is an item") ||
           fail_row(fault, NULL, "\"%s\" stands alone, and looks like a title.",
                    excerpt(draft->cells->text).text);
}

static bool add_item(struct draft *draft, size_t row, struct fault *fault)
{
    struct ground_set *set = draft->reading->set;
    uint32_t item = set->ids.count;
    bool in_request = draft->reading->pointer != NULL;
    char number[NUMBER_TEXT_SIZE];
    double place[2] = {NAN, NAN};
    struct span id =
        draft->id == NO_COLUMN ? number_format((double)row + 1, number) : draft->cells[draft->id].text;
    if (!id.length)
        return fail_cell(fault, &draft->columns, draft->id, "The item has no id.");
    if (!check_cells(draft, fault) || !read_place(draft, place, fault))
        return false;
    uint32_t found = names_add(&set->ids, id);
    if (found == NO_NAME)
        return fail_memory(fault);
    if (found != item)
        return fail_cell(fault, &draft->columns, draft->id,
                         "The id \"%s\" is a duplicate of that %s %" PRIu64 ". Each item needs its own.%s",
                         excerpt(id).text, in_request ? "at index" : "on line",
                         draft->lines[found] - in_request,
                         in_request ? "" : " To take the ids from another column, pass ?id=.");
    memcpy(set->places + 2 * (size_t)item, place, sizeof place);
    draft->unplaced += isnan(place[0]) != 0;
    draft->item_of_row[row] = item;
    draft->lines[item] = draft->lines[row];
    return reading_count(draft->reading, fault);
}

static bool add_items(struct draft *draft, struct fault *fault)
{
    struct ground_set *set = draft->reading->set;
    size_t stop_type = NO_COLUMN;
    uint32_t no_stops = 0;
    set->places = NEW_ARRAY(double, 2 * draft->count);
    if (!set->places)
        return fail_memory(fault);
    if (!columns_called(&draft->columns, span_of("stop_id"), &stop_type, fault) ||
        (stop_type != NO_COLUMN &&
         !columns_called(&draft->columns, span_of("location_type"), &stop_type, fault)))
        return false;
    for (uint32_t row = 0; row < draft->count; row++) {
        for (uint32_t column = 0; column < draft->header.count; column++)
            draft->cells[column].text = sheet_get(&draft->sheet, column, row);
        draft->item_of_row[row] = NO_NAME;
        /* GTFS lists the doors, stairs and boarding areas of a station among its stops. */
        if (span_is_one_of(record_cell(&draft->example, stop_type)->text, "2|3|4|2.0|3.0|4.0"))
            no_stops++;
        else if (!add_item(draft, row, fault) && !reading_reject(draft->reading, draft->lines[row], fault))
            return false;
    }
    if (draft->unplaced && (draft->place.lat != NO_COLUMN || draft->place.point != NO_COLUMN))
        reading_warn(draft->reading,
                     "Items with no latitude and longitude: %" PRIu32 ". A job on points leaves them out.",
                     draft->unplaced);
    if (draft->unplaced == set->ids.count) {
        free(set->places);
        set->places = NULL;
    }
    if (no_stops)
        reading_warn(draft->reading,
                     "Entrances and other parts of stations, which were left out: %" PRIu32 ".", no_stops);
    return set->ids.count || draft->reading->first_bad.code ||
           fail(fault, ERROR_BAD_FILE, "The feed has no stops.");
}

bool make_items(struct draft *draft, struct fault *fault)
{
    struct reading *reading = draft->reading;
    if (!prepare(draft, fault))
        return false;
    bool chosen = check_tallies(&draft->columns, fault) && take_coordinates(&draft->columns, fault) &&
                  place_find(&draft->columns, &draft->place, fault) && choose_id(draft, fault);
    columns_account(&draft->columns, "attribute");
    if (!chosen)
        return reading_reject(reading, reading->pointer ? 0 : draft->header.line, fault);
    reading->set->budgets = reading->budgets;
    reading->budgets = (struct budgets){0};
    return add_items(draft, fault) && keep_attributes(draft, fault);
}
