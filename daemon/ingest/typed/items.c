#include "ingest/typed/items.h"

#include "base/memory.h"
#include "ingest/cell.h"
#include "ingest/typed/attributes.h"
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
    struct place_columns place;
    uint32_t *item_of_row; /* NO_NAME for a skipped row */
    uint32_t *row_of_item;
    uint32_t unplaced;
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
        maker->cells[at] = draft_cell(draft, column->count ? sheet_text(sheet, column->cells) : span_of(""));
    }
    maker->example = (struct record){maker->cells, count, draft->header.line};
    draft->header.names = draft->named ? maker->names : NULL;
    draft->header.count = count;
    draft->header.sample = (struct rows){&maker->example, 1};
    return columns_begin(&maker->columns, &draft->header, fault);
}

static struct cell cell_at(const struct maker *maker, size_t column, size_t row)
{
    return draft_cell(maker->draft, sheet_get(&maker->draft->sheet, (uint32_t)column, (uint32_t)row));
}

static bool has_fraction(const struct cell *cell)
{
    double value = 0;
    return cell_number(cell, MARK_EITHER, &value) == NUMBER_OK && fabs(value) <= 180 && value != floor(value);
}

static bool choose_place(struct maker *maker, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    size_t count = columns->header->count;
    if (!place_find(columns, false, &maker->place, fault))
        return false;
    if (maker->place.lat != NO_COLUMN || maker->place.point != NO_COLUMN ||
        columns->reading->options.coordinates)
        return true;
    if (!columns->header->names && count >= 2 && count <= 4 && has_fraction(&maker->cells[count - 2]) &&
        has_fraction(&maker->cells[count - 1]) && (count == 2 || !has_fraction(&maker->cells[count - 3])))
        maker->place = place_assume(columns, count - 2);
    if (columns_count(columns, TRAIT_BARE_AXIS) == 2)
        report_warn(&columns->reading->report,
                    "The columns %s were kept as plain coordinates. If they are a latitude and a longitude, "
                    "say which "
                    "is which with ?lat= and ?lon=.",
                    columns_list(columns, TRAIT_BARE_AXIS).text);
    return true;
}

/* Whether every row has a value of its own in the column. */
static bool can_be_id(struct maker *maker, size_t column, bool *can, struct fault *fault)
{
    AUTO(names_release) struct names seen = {0};
    *can = true;
    for (size_t row = 0; row < maker->draft->count && *can; row++) {
        struct cell cell = cell_at(maker, column, row);
        struct span id;
        uint32_t number = cell_id(&cell, &maker->draft->scratch, &id) ? names_add(&seen, id) : NO_NAME;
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

/* Of the columns with this trait that can be the id, takes the first that is of the item itself, or else the
 * first of all, with a warning if another could have been meant. */
static bool find_id_among(struct maker *maker, unsigned trait, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    size_t first = NO_COLUMN;
    size_t rival = NO_COLUMN;
    for (size_t at = 0; at < columns->header->count && maker->id == NO_COLUMN; at++) {
        bool can = false;
        if ((columns->traits[at] & trait) && !can_be_id(maker, at, &can, fault))
            return false;
        if (can && is_of_the_item(maker, at))
            maker->id = at;
        else if (can && rival == NO_COLUMN)
            *(first == NO_COLUMN ? &first : &rival) = at;
    }
    if (maker->id == NO_COLUMN && rival != NO_COLUMN) {
        columns_offer(columns, COLUMN_ID, rival, "the agents' files use that one");
        report_warn(&columns->reading->report, "The ids were taken from \"%s\".",
                    column_name(columns, first).text);
    }
    if (maker->id == NO_COLUMN)
        maker->id = first;
    return true;
}

static bool warn_of_numbering(struct maker *maker, struct fault *fault)
{
    struct columns *columns = &maker->columns;
    if (maker->draft->count == 1 && columns->header->keyed && !columns->reading->pointer &&
        maker->draft->has_nested && maker->place.lat == NO_COLUMN && maker->place.point == NO_COLUMN)
        return fail_file(fault, NULL,
                         "The file is one object with no id, whose keys are %s. Send the items as a list, or "
                         "say where that is with ?rows=.",
                         columns_list(columns, 0).text);
    for (size_t at = 0; at < columns->header->count; at++) {
        bool can = false;
        if ((columns->traits[at] & TRAIT_LABEL) && !can_be_id(maker, at, &can, fault))
            return false;
        if (can)
            columns_offer(columns, COLUMN_ID, at, "the agents' files name the items so");
    }
    if (columns_count(columns, TRAIT_ID))
        report_warn(&columns->reading->report,
                    "The items are numbered by row, from 1, because there are repeats or gaps in %s.",
                    columns_list(columns, TRAIT_ID).text);
    else
        report_warn(
            &columns->reading->report,
            "No column is named like an id, so the items are numbered by row, from 1. Choose one with ?id=.");
    return true;
}

static bool choose_id(struct maker *maker, struct fault *fault)
{
    static const unsigned BEST_FIRST[] = {TRAIT_ID, TRAIT_KEY};
    struct columns *columns = &maker->columns;
    const struct header *header = columns->header;
    if (!columns_named(columns, COLUMN_ID, &maker->id, fault) ||
        (maker->id == NO_COLUMN && !columns_called(columns, span_of("id"), &maker->id, fault)))
        return false;
    bool first_is_free =
        header->count && maker->place.lat != 0 && maker->place.lon != 0 && maker->place.point != 0;
    /* A bare list of ids has nothing else to go by. */
    if (maker->id == NO_COLUMN && first_is_free && header->count == 1 && !header->keyed)
        maker->id = 0;
    for (size_t rank = 0; rank < COUNT_OF(BEST_FIRST) && maker->id == NO_COLUMN; rank++)
        if (!find_id_among(maker, BEST_FIRST[rank], fault))
            return false;
    bool first_can = false;
    if (maker->id == NO_COLUMN && first_is_free && !header->names && !has_fraction(maker->cells) &&
        !can_be_id(maker, 0, &first_can, fault))
        return false;
    maker->id = columns_take(columns, COLUMN_ID, first_can ? 0 : maker->id);
    return maker->id != NO_COLUMN || warn_of_numbering(maker, fault);
}

static bool read_place(struct maker *maker, size_t row, double place[2], struct fault *fault)
{
    const struct place_columns *at = &maker->place;
    const struct reading *reading = maker->draft->reading;
    size_t first = at->point == NO_COLUMN ? at->lat : at->point;
    size_t second = at->point == NO_COLUMN ? at->lon : at->point;
    place[0] = place[1] = NAN;
    if (first == NO_COLUMN)
        return true;
    maker->cells[first] = cell_at(maker, first, row);
    maker->cells[second] = cell_at(maker, second, row);
    /* JSON leaves out what an item lacks, and Pabulib has projects that are nowhere. */
    bool may_lack = reading->options.keep_unplaced || !reading->is_table;
    if (!cell_is_missing(&maker->cells[first]) || !cell_is_missing(&maker->cells[second]))
        return place_read(&maker->columns, at, maker->cells, place, fault);
    if (!may_lack)
        OFFER(&maker->draft->reading->report, "such items are for jobs that need no place", "unplaced",
              "keep");
    return may_lack ||
           fail_row(fault, column_name(&maker->columns, first).text,
                    "The item's coordinates are empty or not numbers; ?unplaced=keep would keep it for "
                    "jobs that need none.");
}

static bool add_item(struct maker *maker, size_t row, struct fault *fault)
{
    struct draft *draft = maker->draft;
    struct ground_set *set = draft->set;
    uint32_t item = set->ids.count;
    char number[NUMBER_TEXT_SIZE];
    struct span id = {"", 0};
    double place[2];
    struct cell cell = maker->id == NO_COLUMN ? (struct cell){number_format((double)row + 1, number), NULL}
                                              : cell_at(maker, maker->id, row);
    if (!cell_id(&cell, &draft->scratch, &id))
        return fail_memory(fault);
    if (!id.length)
        return fail_row(fault, column_name(&maker->columns, maker->id).text, "The item has no id.");
    if (!read_place(maker, row, place, fault))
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
    return true;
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
        if (!add_item(maker, row, fault) && !reading_reject(draft->reading, draft->lines[row], fault))
            return false;
    }
    if (set->places && maker->unplaced)
        report_warn(&draft->reading->report,
                    "Items with no latitude and longitude: %" PRIu32 ". A job on points leaves them out.",
                    maker->unplaced);
    if (maker->unplaced == set->ids.count) {
        free(set->places);
        set->places = NULL;
    }
    draft->reading->report.rows = set->ids.count;
    return true;
}

static bool make_items(void *context, struct fault *fault)
{
    struct draft *draft = context;
    struct reading *reading = draft->reading;
    AUTO(maker_release) struct maker maker = {.draft = draft, .columns.reading = reading};
    if (!draft->count) {
        if (!reading_finish(reading, fault))
            return false;
        fault_set(fault, ERROR_BAD_FILE, NULL, "There are no items, and a ground set needs at least one.%s",
                  draft->column_count > 1 ? " " LINE_ENDS_ADVICE : "");
        return reading_reject(reading, 0, fault);
    }
    if (!prepare(&maker, fault))
        return false;
    bool chosen = choose_place(&maker, fault) && choose_id(&maker, fault);
    columns_account(&maker.columns, "attribute");
    if (!chosen)
        return reading_reject(reading, reading->pointer ? 0 : draft->header.line, fault);
    draft->set->budgets = reading->budgets;
    reading->budgets = (struct budgets){0};
    return add_items(&maker, fault) && keep_attributes(draft, &maker.columns, maker.item_of_row, fault) &&
           reading_finish(reading, fault);
}

struct consumer items_consumer(struct draft *draft)
{
    return (struct consumer){draft_begin, draft_take, make_items, draft};
}
