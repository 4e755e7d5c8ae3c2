/* Makes a ground set from its draft. */
#include "base/memory.h"
#include "ingest/typed/draft.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct maker {
    struct draft *draft;
    struct ground_set *set;
    struct columns columns;
    struct cell *names;
    struct cell *cells; /* at first each column's first value, and then the row that is being read */
    struct record example;
    size_t id;
    struct place_columns place;
    uint32_t *item_of_row; /* NO_NAME for a skipped row */
    uint32_t unplaced;
};

static void maker_release(struct maker *maker)
{
    columns_release(&maker->columns);
    free(maker->names);
    free(maker->cells);
    free(maker->item_of_row);
}

static bool prepare(struct maker *maker, struct fault *fault)
{
    struct draft *draft = maker->draft;
    const struct sheet *sheet = &draft->sheet;
    uint32_t count = sheet->names.count;
    maker->names = NEW_ARRAY(struct cell, count);
    maker->cells = NEW_ARRAY(struct cell, count);
    maker->item_of_row = NEW_ARRAY(uint32_t, draft->count);
    maker->set = draft->reading->set = NEW(struct ground_set);
    if (!maker->names || !maker->cells || !maker->item_of_row || !maker->set)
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

/* Whether every row has a value of its own in the column. */
static bool can_be_id(const struct maker *maker, size_t column)
{
    AUTO(names_release) struct names seen = {0};
    for (uint32_t row = 0; row < maker->draft->count; row++) {
        struct span id = sheet_get(&maker->draft->sheet, (uint32_t)column, row);
        uint32_t number = names_add(&seen, id);
        maker->draft->reading->incomplete |= number == NO_NAME;
        if (number != row || !id.length)
            return false;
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
        if (!can_be_id(maker, at))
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
        struct span example = column_example(columns, at)->text;
        bool may_be_id = !is_number(example)
                             ? !span_has(example, '[')
                             : at == 0 && !column_profile(columns, at).fractions && columns->header->names &&
                                   !(columns->traits[at] & (TRAIT_BARE_AXIS | TRAIT_COST));
        if (at == flawed || (may_be_id && can_be_id(maker, at)))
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

static bool choose_id(struct maker *maker, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    const struct header *header = columns->header;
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
    bool is_list =
        first_is_free && (header->count == 1 ||
                          (!header->names && !column_profile(columns, 0).fractions && can_be_id(maker, 0)));
    maker->id = columns_take(columns, COLUMN_ID, is_list ? 0 : maker->id);
    return maker->id != NO_COLUMN || check_numbering(maker, fault);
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
        } else if (is_tally && (column_profile(columns, at).numbers || column_profile(columns, at).ticks) &&
                   !is_dismissed(reading, "tallies")) {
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

static bool read_place(struct maker *maker, double place[2], struct fault *fault)
{
    const struct place_columns *at = &maker->place;
    struct reading *reading = maker->draft->reading;
    size_t first = at->point == NO_COLUMN ? at->lat : at->point;
    size_t second = at->point == NO_COLUMN ? at->lon : at->point;
    if (first != NO_COLUMN &&
        (!cell_is_missing(&maker->cells[first]) || !cell_is_missing(&maker->cells[second])))
        return place_read(&maker->columns, at, maker->cells, place, fault);
    /* JSON leaves out what an item lacks, and Pabulib has projects that are nowhere. */
    if (first == NO_COLUMN || !reading->is_table || given_as(reading, "unplaced", "keep"))
        return true;
    OFFER(reading, "such items are for jobs that need no place", "unplaced", "keep");
    return fail_cell(fault, &maker->columns, first, "The item's coordinates are empty or not numbers.");
}

/* A failed formula would pass for a category, and the title of a section for an item. ?coordinates= promises
 * numbers, and it is better to hear now than from a job that they are not. */
static bool check_cells(const struct maker *maker, struct fault *fault)
{
    const struct columns *columns = &maker->columns;
    bool is_table = columns->reading->is_table;
    for (size_t column = 0; column < columns->header->count; column++) {
        const struct cell *cell = &maker->cells[column];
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
    return !is_table || record_width(&maker->example) != 1 || columns->header->count < 3 ||
           !span_has(maker->cells->text, ' ') || accepts(columns->reading, "bare_rows", "it is an item") ||
           fail_row(fault, NULL, "\"%s\" stands alone, and looks like a title.",
                    excerpt(maker->cells->text).text);
}

static bool add_item(struct maker *maker, size_t row, struct fault *fault)
{
    struct draft *draft = maker->draft;
    struct ground_set *set = maker->set;
    uint32_t item = set->ids.count;
    bool in_request = draft->reading->pointer != NULL;
    char number[NUMBER_TEXT_SIZE];
    double place[2] = {NAN, NAN};
    struct span id =
        maker->id == NO_COLUMN ? number_format((double)row + 1, number) : maker->cells[maker->id].text;
    if (!id.length)
        return fail_cell(fault, &maker->columns, maker->id, "The item has no id.");
    if (!check_cells(maker, fault) || !read_place(maker, place, fault))
        return false;
    uint32_t found = names_add(&set->ids, id);
    if (found == NO_NAME)
        return fail_memory(fault);
    if (found != item)
        return fail_cell(fault, &maker->columns, maker->id,
                         "The id \"%s\" is a duplicate of that %s %" PRIu64 ". Each item needs its own.%s",
                         excerpt(id).text, in_request ? "at index" : "on line",
                         draft->lines[found] - in_request,
                         in_request ? "" : " To take the ids from another column, pass ?id=.");
    memcpy(set->places + 2 * (size_t)item, place, sizeof place);
    maker->unplaced += isnan(place[0]) != 0;
    maker->item_of_row[row] = item;
    draft->lines[item] = draft->lines[row];
    return reading_count(draft->reading, fault);
}

static bool add_items(struct maker *maker, struct fault *fault)
{
    struct draft *draft = maker->draft;
    struct ground_set *set = maker->set;
    size_t stop_type = NO_COLUMN;
    uint32_t no_stops = 0;
    set->places = NEW_ARRAY(double, 2 * draft->count);
    if (!set->places)
        return fail_memory(fault);
    if (plan_says(draft->reading->plan, "id", "stop_id") &&
        !columns_called(&maker->columns, span_of("location_type"), &stop_type, fault))
        return false;
    for (uint32_t row = 0; row < draft->count; row++) {
        for (uint32_t column = 0; column < draft->header.count; column++)
            maker->cells[column].text = sheet_get(&draft->sheet, column, row);
        maker->item_of_row[row] = NO_NAME;
        /* GTFS lists the doors, stairs and boarding areas of a station among its stops. */
        if (span_is_one_of(record_cell(&maker->example, stop_type)->text, "2|3|4"))
            no_stops++;
        else if (!add_item(maker, row, fault) && !reading_reject(draft->reading, draft->lines[row], fault))
            return false;
    }
    if (maker->unplaced && (maker->place.lat != NO_COLUMN || maker->place.point != NO_COLUMN))
        reading_warn(draft->reading,
                     "Items with no latitude and longitude: %" PRIu32 ". A job on points leaves them out.",
                     maker->unplaced);
    if (maker->unplaced == set->ids.count) {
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
    AUTO(maker_release) struct maker maker = {.draft = draft, .columns.reading = reading};
    if (!prepare(&maker, fault))
        return false;
    bool chosen = check_tallies(&maker.columns, fault) && take_coordinates(&maker.columns, fault) &&
                  place_find(&maker.columns, &maker.place, fault) && choose_id(&maker, fault);
    columns_account(&maker.columns, "attribute");
    if (!chosen)
        return reading_reject(reading, reading->pointer ? 0 : draft->header.line, fault);
    maker.set->budgets = reading->budgets;
    reading->budgets = (struct budgets){0};
    return add_items(&maker, fault) && keep_attributes(draft, &maker.columns, maker.item_of_row, fault);
}
