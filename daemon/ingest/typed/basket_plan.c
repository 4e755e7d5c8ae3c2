/* Proposes how a file of baskets is laid out: a list on each line or in one cell, one item a row, or a column
 * for each item. A list on each line would take any file, so it is never chosen for want of anything better.
 */
#include "ingest/typed/baskets.h"

enum {
    COLUMNS_COMPARED = 8,
    CELLS_COMPARED = 400
};

static bool plan_lines(struct agent_reader *reader, struct header *header)
{
    struct reading *reading = reader->columns.reading;
    char sign = separator_sign(plan_text(reading->plan, "separator"));
    for (size_t column = 0; (column = columns_next(&reader->columns, 0, column)) != NO_COLUMN; column++)
        columns_use(&reader->columns, column, USE_ITEMS);
    settle(reading, "layout", "list");
    reader->read = read_item_cells;
    reader->list_sign = (char)(sign ? sign : ',');
    if (plan_says(reading->plan, "format", "csv") && !given(reading, "separator"))
        reader->other_signs = sign || header->names ? "\t;|," : "\t;| ";
    header->ragged = true;
    reader->may_be_table = !reading->is_table && !reading->pointer && !given(reading, "layout") &&
                           !reader->person.is_said && !reading->rows && header->count > 1;
    return true;
}

static char first_list_sign(struct rows rows, size_t column)
{
    char sign = '\0';
    for (size_t row = 0; row < rows.count && !sign; row++)
        sign = list_sign_of(text_at(rows, row, column));
    return sign;
}

/* Whether the cells show themselves to be lists: what is only a part of one, and not its start, starts
 * another or fills it. "Paris, France" and "Lyon, France" do not. */
static bool shows_lists(struct rows rows, size_t column, char sign)
{
    size_t budget = CELLS_COMPARED;
    for (size_t row = 0; row < rows.count; row++) {
        struct span rest = text_at(rows, row, column);
        if (rest.length > 1 && (rest.bytes[rest.length - 1] == ';' ||
                                span_inside(span_inside(rest, "[]"), "{}").length < rest.length))
            return true;
        for (span_cut(&rest, sign); rest.length && budget; budget--) {
            struct span part = text_trim(span_cut(&rest, sign));
            for (size_t other = 0; other < rows.count && part.length; other++) {
                struct span text = text_at(rows, other, column);
                if (span_equal(text_trim(span_cut(&text, sign)), part))
                    return true;
            }
        }
    }
    return false;
}

/* A flag of 0 and 1 may be about anything, so it needs a telling name. Words such as "false" need none. */
static bool watch_open_columns(struct agent_reader *reader, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    for (size_t at = 0; reader->value == NO_COLUMN && (at = columns_next(columns, 0, at)) != NO_COLUMN;
         at++) {
        struct profile profile = column_profile(columns, at);
        if ((columns->traits[at] & (TRAIT_VALUE | TRAIT_APPROVAL)) == TRAIT_VALUE && profile.numbers) {
            columns_offer_to_ignore(columns, at);
            return fail_column(fault, columns, at,
                               "Every row would count as choosing its item, whatever it says here. A dataset "
                               "of ratings would use this column.");
        }
        if (!profile.numbers && profile.filled == columns->header->sample.count &&
            is_most(profile.ticks, profile.filled))
            columns->traits[at] |= TRAIT_APPROVAL;
    }
    return true;
}

/* The items are in one column. Is a cell one of them, or a list? */
static bool plan_cell(struct agent_reader *reader, const struct header *header, size_t column,
                      struct fault *fault)
{
    struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    unsigned traits = name_traits(column_title(columns, column));
    char sign = first_list_sign(header->sample, column);
    reader->item = columns_take(columns, COLUMN_ITEM, column);
    bool shown = sign && shows_lists(header->sample, column, sign);
    bool is_single =
        (traits & (TRAIT_ITEM | TRAIT_LABEL | TRAIT_ID | TRAIT_KEY)) && !(traits & TRAIT_QUESTION);
    bool has_long_rows =
        reader->person.agent != NO_COLUMN && column_profile(columns, reader->person.agent).repeats > 1;
    bool is_told = given(reading, "layout") || reader->value != NO_COLUMN || header->preset[COLUMN_ITEM] ||
                   reading->pointer;
    if (header->ballots || given_as(reading, "layout", "list") || given(reading, "list_separator") ||
        json_is_array(column_example(columns, column)->json) ||
        (!is_told && ((traits & TRAIT_ITEMS) || (shown && !is_single && !has_long_rows)))) {
        const char *named = header->ballots ? "comma" : given(reading, "list_separator");
        reader->read = read_listed_items;
        reader->list_sign = (char)(named ? separator_sign(named) : sign ? sign : ',');
        reader->other_signs = named ? NULL : "\t;|,";
        settle(reading, "layout", "list");
        settle(reading, "list_separator",
               sign && !header->ballots ? separator_name(reader->list_sign) : NULL);
        return true;
    }
    reader->read = read_one_item;
    reader->other_signs = is_told || (!shown && (is_single || has_long_rows)) ? NULL : "\t;|,";
    settle(reading, "layout", "long");
    return watch_open_columns(reader, fault);
}

/* Whether a value of this column also stands in another. */
static bool has_crossing(struct rows rows, size_t column, bool counts_numbers)
{
    for (size_t row = 0; row < rows.count; row++) {
        struct span text = text_at(rows, row, column);
        for (size_t cell = 0;
             text.length && (counts_numbers || !is_number(text)) && cell < rows.count * COLUMNS_COMPARED;
             cell++)
            if (cell % COLUMNS_COMPARED != column &&
                span_equal(text, text_at(rows, cell / COLUMNS_COMPARED, cell % COLUMNS_COMPARED)))
                return true;
    }
    return false;
}

/* The items of lists turn up in any place, and never twice on a line. Each column of a table has values of
 * its own, and its rows are equally wide. Lists may follow an id, which is sorted or is nowhere else. */
static bool looks_like_table(const struct columns *columns)
{
    struct rows rows = columns->header->sample;
    size_t even = 0;
    size_t width = sample_width(rows, true, &even);
    struct profile first = column_profile(columns, 0);
    size_t crossing = 0;
    size_t repeats = 0;
    size_t twice = 0;
    bool varies = false;
    for (size_t row = 1; row < rows.count; row++)
        varies |= !span_equal(text_at(rows, row, 0), text_at(rows, 0, 0)) ||
                  !span_equal(text_at(rows, row, 1), text_at(rows, 0, 1));
    for (size_t cell = 0; cell < rows.count * COLUMNS_COMPARED; cell++)
        for (size_t row = cell / COLUMNS_COMPARED, column = cell % COLUMNS_COMPARED, before = 0;
             before < column; before++)
            twice += text_at(rows, row, column).length &&
                     span_equal(text_at(rows, row, column), text_at(rows, row, before));
    if (width < 2 || even * 10 < rows.count * 9)
        return rows.count >= 10 && column_profile(columns, 1).repeats > 2 &&
               (!has_crossing(rows, 0, true) || (first.numbers >= first.repeats + 10 && !first.falling));
    width = columns->header->count < COLUMNS_COMPARED ? columns->header->count : COLUMNS_COMPARED;
    for (size_t column = 0; column < width; column++) {
        crossing +=
            has_crossing(rows, column, (width > 2 || even > sample_profile(rows, 1).filled) && !twice);
        repeats += column_profile(columns, column).repeats;
    }
    if (twice * 4 >= rows.count && rows.count > 1)
        return true;
    return varies && (repeats || rows.count >= 10) && crossing * 2 <= width &&
           (width > 1 || has_crossing(rows, 0, true));
}

/* Offers the words that the last column has, if it and the one before have just the same two. */
static void offer_ticks(const struct columns *columns)
{
    struct rows rows = columns->header->sample;
    struct span marks[2] = {{0}};
    for (size_t cell = 0; columns->header->count > 1 && cell < 2 * rows.count; cell++) {
        struct span text = text_at(rows, cell / 2, columns->header->count - 1 - cell % 2);
        size_t slot = marks[0].length && !span_equal(marks[0], text);
        if (text.length && marks[slot].length && !span_equal(marks[slot], text))
            return;
        if (text.length)
            marks[slot] = text;
    }
    if (cell_tick(&(struct cell){marks[0], NULL}) != TICK_INVALID &&
        cell_tick(&(struct cell){marks[1], NULL}) != TICK_INVALID) {
        if (marks[0].length)
            OFFER(columns->reading, "each column is an item", "layout", "wide");
        return;
    }
    for (size_t at = 0; at < COUNT_OF(marks) && marks[at].length && rows.count > 2 && columns->header->names;
         at++)
        OFFER(columns->reading,
              clause("each column is an item, and \"%s\" means yes", excerpt(marks[at]).text).text, "tick",
              excerpt(marks[at]).text);
}

static bool refuse_layout(struct agent_reader *reader, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    bool has_header = columns->header->names;
    if (columns->header->keyed)
        return columns_refuse_missing(columns, COLUMN_ITEM, fault) ||
               fail_row(fault, "items",
                        "A basket is like {\"items\": [\"a\", \"b\"]}. This row's other keys are %s.",
                        columns_list(columns, 0).text);
    offer_questions(reader);
    offer_ticks(columns);
    if (!has_header && !given(reading, "header") && reading->is_table &&
        !is_number(text_at(columns->header->sample, 0, 0)))
        OFFER(reading, "the first line is a header", "header", "true");
    columns_refuse_missing(columns, COLUMN_ITEM, fault);
    if (!has_header)
        OFFER(reading, "each line is a person's id and then their items", "layout", "list", "agent", "1");
    if (!has_header || (!given(reading, "header") && columns_count(columns, 0) == columns->header->count))
        OFFER(reading, "there is no header, and each line is one person's items", "layout", "list", "header",
              "false");
    return fail_file(fault, NULL,
                     has_header ? "The header does not show which columns hold the items."
                                : "With no header, the lines may be a table's rows or lists of items.");
}

static bool plan_by_header(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    size_t ticked = 0;
    size_t others = 0;
    size_t other = NO_COLUMN;
    for (size_t at = 0; !header->keyed && (at = columns_next(columns, 0, at)) != NO_COLUMN; at++) {
        struct profile profile = column_profile(columns, at);
        bool about_row = (columns->traits[at] & (TRAIT_PERSON | TRAIT_GROUP | TRAIT_TIME | TRAIT_ID)) ||
                         span_is_one_of(column_title(columns, at), "name") ||
                         !column_title(columns, at).length || is_most(profile.dates, profile.filled);
        if (holds_values(reader, at, column_title(columns, at), &(size_t){0}) &&
            !span_is_one_of(column_title(columns, at), "item")) {
            ticked += profile.filled > 0;
            columns->traits[at] &= ~(unsigned)(TRAIT_ITEM | TRAIT_ITEMS);
        } else if (!about_row) {
            others++;
            other = at;
        }
    }
    struct question question = header->keyed || given_as(reading, "layout", "long")
                                   ? (struct question){0}
                                   : only_question(reader, ticked + others);
    if (question.end)
        return plan_question(reader, question, fault);
    /* Under a header of one name, the lists are either the one cell of each line, or the lines. */
    if (header->count == 1 && others && plan_text(reading->plan, "separator") &&
        !first_list_sign(header->sample, 0))
        return plan_lines(reader, header);
    if (!columns_find(columns, COLUMN_ITEM, columns_count(columns, TRAIT_ITEMS) ? TRAIT_ITEMS : TRAIT_ITEM,
                      &reader->item, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return plan_cell(reader, header, reader->item, fault);
    if (!given(reading, "layout") && ticked > (others ? 1 : 0) && ticked >= others)
        return plan_wide(reader, read_ticks, fault);
    if (others == 1 && !ticked && !columns_count(columns, TRAIT_LAT | TRAIT_LON) &&
        !(columns->traits[other] & (TRAIT_VALUE | TRAIT_COST)) && !column_profile(columns, other).fractions)
        return plan_cell(reader, header, other, fault);
    return refuse_layout(reader, fault);
}

static bool plan_layout(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    struct reading *reading = columns->reading;
    const char *name =
        given(reading, "item") ? given(reading, "item") : reading->options.dataset->columns[COLUMN_ITEM];
    if (name && !columns_called(columns, span_of(name), &reader->item, fault))
        return false;
    struct question question = name && reader->item == NO_COLUMN && !is_number(span_of(name))
                                   ? question_called(columns, span_of(name))
                                   : (struct question){0};
    if (question.end)
        return plan_question(reader, question, fault);
    if (!columns_named(columns, COLUMN_ITEM, &reader->item, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return plan_cell(reader, header, reader->item, fault);
    if (given_as(reading, "layout", "wide") || (reader->tick && reader->value == NO_COLUMN))
        return plan_wide(reader, read_ticks, fault);
    if (header->names)
        return plan_by_header(reader, header, fault);
    if (given_as(reading, "layout", "long"))
        return header->count > 1 && !columns->uses[1] ? plan_cell(reader, header, 1, fault)
                                                      : columns_refuse_missing(columns, COLUMN_ITEM, fault);
    if (header->count == 1 && !columns->uses[0] && reading->is_table && !given(reading, "layout") &&
        !plan_text(reading->plan, "separator") && first_list_sign(header->sample, 0) == ',')
        return plan_cell(reader, header, 0, fault);
    bool is_told = given(reading, "layout") || !reading->is_table ||
                   (columns_count(columns, 0) < header->count && (columns->uses[0] || header->count < 3));
    return is_told || !looks_like_table(columns) ? plan_lines(reader, header) : refuse_layout(reader, fault);
}

bool plan_baskets(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    reader->tick = given(reader->columns.reading, "tick");
    reader->other_signs = NULL;
    reader->list_sign = '\0';
    return columns_named(&reader->columns, COLUMN_CHOSEN, &reader->value, fault) &&
           plan_layout(reader, header, fault) &&
           (reader->value == NO_COLUMN || reader->read == read_one_item ||
            fail_file(fault, NULL, "?chosen= is for rows that hold one item each, and these do not."));
}
