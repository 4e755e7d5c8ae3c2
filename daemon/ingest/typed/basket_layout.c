/* Chooses how a file of baskets is laid out: a list on each line or in one cell, one agent and item a row, or
 * a column for each item. A list on each line would take any file, so a file with a header is never read so
 * for want of anything better, and nor is one that looks like a table. */
#include "ingest/typed/basket_rows.h"
#include "ingest/typed/survey.h"

#include <string.h>

enum {
    MOST_OFFERS = 6,
    FEW_ROWS = 4, /* so few show little about a table's shape */
    CELLS_COMPARED = 400
};

/* What the open columns of a table with a header hold. */
struct contents {
    size_t asides, ticked, others;
    size_t other; /* the first of the others */
};

static bool is_left_aside(const struct agent_reader *reader, size_t column)
{
    struct profile profile = sample_profile(reader->columns.header->sample, column);
    /* Only a name can put a first column of words aside, unless ticks stand beside it. */
    return is_aside(reader, column, profile, column ? profile.ticks : profile.filled);
}

static struct profile tick_profile(const struct agent_reader *reader, size_t column)
{
    const struct header *header = reader->columns.header;
    struct profile profile = sample_profile(header->sample, column);
    profile.ticks = 0;
    for (size_t row = 0; row < header->sample.count; row++) {
        const struct cell *cell = record_cell(&header->sample.row[row], column);
        struct span name = header->names ? header->names[column].text : span_of("");
        profile.ticks +=
            !cell_is_missing(cell) && item_tick(&(struct read_options){0}, cell, name) != TICK_INVALID;
    }
    return profile;
}

static struct contents look_at_columns(const struct agent_reader *reader)
{
    struct contents contents = {.other = NO_COLUMN};
    for (size_t column = 0; column < reader->columns.header->count; column++) {
        if (reader->columns.uses[column])
            continue;
        struct profile profile = tick_profile(reader, column);
        if (is_left_aside(reader, column)) {
            contents.asides++;
        } else if (profile.ticks * 2 >= profile.filled) {
            contents.ticked++;
        } else if (contents.others++ == 0) {
            contents.other = column;
        }
    }
    return contents;
}

static bool bind_wide(struct agent_reader *reader, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    for (size_t column = 0; column < columns->header->count; column++) {
        struct profile profile = tick_profile(reader, column);
        /* Under ?tick= any word may be a no, so a first column of ids shows only by never repeating. */
        if (columns->reading->options.tick && (column || sample_repeats(columns->header->sample, 0)))
            profile.ticks = profile.filled;
        if (!columns->uses[column] && !is_aside(reader, column, profile, profile.ticks))
            columns_use(columns, column, USE_ITEMS);
    }
    columns->reading->report.layout = LAYOUT_WIDE;
    reader->read = read_ticks;
    return entries_read_heads(&reader->entries, columns, 0, fault);
}

static bool bind_lines(struct agent_reader *reader, struct header *header, size_t first, size_t end)
{
    for (size_t column = first; column < end; column++)
        if (!reader->columns.uses[column])
            columns_use(&reader->columns, column, USE_ITEMS);
    reader->columns.reading->report.layout = LAYOUT_LIST;
    reader->read = read_item_cells;
    header->ragged = end == header->count;
    return true;
}

/* A cell of the sample that holds a sign, or nothing. */
static struct span possible_list(struct rows rows, size_t column)
{
    for (size_t row = 0; row < rows.count; row++) {
        struct span text = record_cell(&rows.row[row], column)->text;
        if (has_parting_sign(text) || is_written_list(text))
            return text;
    }
    return span_of("");
}

/* Whether the cells show themselves to be lists: what is only a part of one, and not its start, starts
 * another or fills it. "Paris, France" and "Lyon, France" do not. */
static bool shows_lists(struct rows rows, size_t column)
{
    size_t budget = CELLS_COMPARED;
    for (size_t row = 0; row < rows.count; row++) {
        struct span rest = record_cell(&rows.row[row], column)->text;
        char sign = (char)(span_has(rest, ';') ? ';' : span_has(rest, '|') ? '|' : ',');
        if (is_written_list(rest) || (sign == ';' && rest.bytes[rest.length - 1] == ';'))
            return true;
        span_cut(&rest, sign);
        for (; rest.length && budget; budget--) {
            struct span part = text_trim(span_cut(&rest, sign));
            for (size_t other = 0; other < rows.count && part.length; other++) {
                struct span text = record_cell(&rows.row[other], column)->text;
                if (span_equal(text_trim(span_cut(&text, sign)), part))
                    return true;
            }
        }
    }
    return false;
}

static bool bind_list(struct agent_reader *reader)
{
    reader->columns.reading->report.layout = LAYOUT_LIST;
    reader->read = read_listed_items;
    return true;
}

/* The items are in one column. Is a cell one of them, or a list? */
static bool bind_cell(struct agent_reader *reader, const struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    const struct cell *example = columns_example(columns, reader->item);
    unsigned traits = header->names ? name_traits(header->names[reader->item].text) : 0;
    bool told = options->layout || reader->chosen != NO_COLUMN || header->preset[COLUMN_ITEM] ||
                columns->reading->pointer;
    if (header->ballots || options->layout == LAYOUT_LIST || options->list_separator ||
        (example && json_is_array(example->json)) || (!options->layout && (traits & TRAIT_ITEMS)))
        return bind_list(reader);
    size_t repeats = owner_repeats(reader);
    bool named_singly =
        (traits & (TRAIT_ITEM | TRAIT_LABEL | TRAIT_ID | TRAIT_KEY)) && !(traits & TRAIT_QUESTION);
    struct span doubtful = told ? span_of("") : possible_list(header->sample, reader->item);
    bool shown = doubtful.length && shows_lists(header->sample, reader->item);
    if (shown && !repeats && !named_singly) {
        OFFER(&columns->reading->report, "a cell is always one item", "layout", "long", "item",
              column_key(columns, reader->item).text);
        report_warn(&columns->reading->report, "Cells such as \"%s\" were read as lists of items.",
                    excerpt(doubtful).text);
        return bind_list(reader);
    }
    if (shown || (doubtful.length && !named_singly && repeats < 2))
        return refuse_possible_list(reader, doubtful, fault);
    reader->read = told || repeats > 1 || named_singly ? read_one_item : read_presumed_item;
    note_long_form(reader);
    return true;
}

static bool bind_column(struct agent_reader *reader, const struct header *header, size_t column,
                        struct fault *fault)
{
    reader->item = columns_take(&reader->columns, COLUMN_ITEM, column);
    return bind_cell(reader, header, fault);
}

/* Whether each column has words of its own, as a table's do, and some come again. Items of lists of one
 * length turn up in any place, and a short file of them has few different lines. */
static bool has_own_columns(struct rows rows, size_t width)
{
    size_t cells = rows.count * width < CELLS_COMPARED ? rows.count * width : CELLS_COMPARED;
    for (size_t one = 0; one < cells; one++)
        for (size_t other = 0; other < one; other++)
            if (one % width != other % width && span_equal(rows.row[one / width].cells[one % width].text,
                                                           rows.row[other / width].cells[other % width].text))
                return false;
    size_t first = sample_repeats(rows, 0);
    size_t second = sample_repeats(rows, 1);
    return first + second > 1 && first + 1 < rows.count && second + 1 < rows.count &&
           sample_distinct_pairs(rows) * 2 > rows.count;
}

/* A list has no item twice, but a row of ticks has its words for yes and no again and again. */
static bool has_marks(struct rows rows)
{
    size_t marked = 0;
    for (size_t row = 0; row < rows.count; row++) {
        const struct record *record = &rows.row[row];
        bool twice = false;
        for (size_t at = 1; at < record->count && at < 4; at++)
            for (size_t before = 0; before < at; before++)
                twice |= record->cells[at].text.length &&
                         span_equal(record->cells[at].text, record->cells[before].text);
        marked += twice;
    }
    return marked * 4 >= rows.count;
}

static bool bind_headerless(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    struct rows rows = header->sample;
    size_t even = 0;
    size_t width = sample_commonest(rows, record_width, &even);
    bool in_doubt = !reading->options.layout && reader->agent == NO_COLUMN && reader->count == NO_COLUMN &&
                    width > 1 && even == rows.count;
    bool marked =
        in_doubt && rows.count > 3 && has_marks(rows) &&
        (first_row_stands_apart(rows) || (width > 2 && sample_profile(rows, 1).ticks == rows.count));
    if (marked || (in_doubt && rows.count > FEW_ROWS &&
                   (has_own_columns(rows, width) || (width > 2 && sample_has_keys(rows))))) {
        if (!reading->options.header && !first_row_recurs(rows))
            OFFER(&reading->report, "the first line is a header", "header", "true");
        OFFER(&reading->report, marked ? "each column is an item" : "a line starts with an agent and an item",
              "layout", marked ? "wide" : "long", "header", "false");
        OFFER(&reading->report, "each line is one basket", "layout", "list", "header", "false");
        return fail_file(
            fault, NULL,
            "The lines look like a table's rows rather than lists of items, and no header is known.");
    }
    if (in_doubt && width == 2 && sample_repeats(rows, 0)) {
        OFFER(&reading->report, "the first cell is the agent", "layout", "long");
        report_warn(&reading->report, "Each line was read as a basket of two items.");
    }
    return bind_lines(reader, header, 0, header->count);
}

/* Whether the sample's cells under the question are ticks, or name items under numbered options. */
static bool holds_options(const struct agent_reader *reader, struct question question)
{
    const struct header *header = reader->columns.header;
    size_t fitting = 0;
    for (size_t column = question.first; column < question.end; column++) {
        struct span option = name_option(header->names[column].text, question.stem);
        size_t row = 0;
        while (row < header->sample.count &&
               item_tick(&reader->columns.reading->options, record_cell(&header->sample.row[row], column),
                         option) != TICK_INVALID)
            row++;
        fitting += row == header->sample.count;
    }
    return question.numbered || (fitting > 1 && fitting * 2 > question.end - question.first);
}

static void offer_questions(const struct agent_reader *reader)
{
    const struct columns *columns = &reader->columns;
    struct read_report *report = &columns->reading->report;
    AUTO(buffer_release) struct buffer words = {0};
    for (struct question each = question_next(columns, 0); each.end;
         each = question_next(columns, each.end)) {
        words.length = 0;
        if (!buffer_append(&words, each.words.bytes, each.words.length))
            report->incomplete = true;
        else if (holds_options(reader, each))
            OFFER(report, "its options are the items", "item", words.bytes);
    }
}

/* Offers the words that the last column has, if it and the one before have just the same two. */
static void offer_marks(const struct agent_reader *reader)
{
    const struct header *header = reader->columns.header;
    struct span marks[2] = {{0}};
    for (size_t cell = 0; header->count > 1 && cell < 2 * header->sample.count; cell++) {
        struct span text = record_cell(&header->sample.row[cell / 2], header->count - 1 - cell % 2)->text;
        size_t slot = marks[0].length && !span_equal(marks[0], text);
        if (text.length && cell_tick(&(struct cell){text, NULL}) != TICK_INVALID)
            return;
        if (text.length && marks[slot].length && !span_equal(marks[slot], text))
            return;
        if (text.length)
            marks[slot] = text;
    }
    for (size_t at = 0; at < COUNT_OF(marks) && marks[at].length && has_marks(header->sample); at++)
        OFFER(&reader->columns.reading->report, "each column is an item, and that word means yes", "tick",
              excerpt(marks[at]).text);
}

static void offer_columns(const struct agent_reader *reader)
{
    const struct columns *columns = &reader->columns;
    struct read_report *report = &columns->reading->report;
    struct rows rows = columns->header->sample;
    size_t owner = owner_column(reader);
    if (owner == NO_COLUMN && columns->header->count > 1 && !columns->uses[0])
        owner = 0;
    bool needs_agent = reader->agent == NO_COLUMN && owner != NO_COLUMN && sample_repeats(rows, owner);
    for (size_t column = 0, offered = 0; column < columns->header->count && offered < MOST_OFFERS; column++) {
        if (columns->uses[column] || (needs_agent && column == owner) || is_left_aside(reader, column))
            continue;
        offered++;
        if (needs_agent)
            OFFER(report, "those name the person and the item", "agent", column_key(columns, owner).text,
                  "item", column_key(columns, column).text);
        else
            columns_offer(columns, COLUMN_ITEM, column, "that column holds the items");
    }
}

static bool refuse_layout(const struct agent_reader *reader, struct contents contents, struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct read_report *report = &columns->reading->report;
    if (columns->header->keyed)
        return fail_row(fault, "items",
                        "A basket is like {\"items\": [\"a\", \"b\"]}. This row's keys are %s.",
                        columns_list(columns, 0).text);
    offer_questions(reader);
    offer_marks(reader);
    if (!json_array_size(report->offers)) {
        if (contents.ticked > 1 && contents.others)
            columns_offer_to_ignore(columns, contents.other);
        offer_columns(reader);
    }
    if (!json_array_size(report->offers))
        return columns_refuse_missing(columns, COLUMN_ITEM, fault);
    if (!columns->reading->options.header && !contents.asides && reader->agent == NO_COLUMN)
        OFFER(report, "there is no header, and each line is one basket", "header", "false", "layout", "list");
    return fail_file(fault, NULL, "The header does not show which columns hold the items.");
}

/* Where a run of columns such as "Item 1", "Item 2" ends, or 0 if `first` starts none. */
static size_t end_of_numbered(const struct columns *columns, size_t first)
{
    size_t end = first;
    while (end < columns->header->count && (columns->traits[end] & TRAIT_ITEM) &&
           name_is_numbered(columns->header->names[end].text))
        end++;
    return first != NO_COLUMN && end > first + 1 ? end : 0;
}

/* The question that fills the table but for the columns aside, if there is one. */
static struct question only_question(const struct agent_reader *reader, struct contents contents)
{
    for (struct question each = question_next(&reader->columns, 0); each.end;
         each = question_next(&reader->columns, each.end))
        if (each.end - each.first >= contents.ticked + contents.others &&
            !is_left_aside(reader, each.first) && holds_options(reader, each))
            return each;
    return (struct question){0};
}

/* Under a header of one name, the lists are either the lines or the one cell of each. */
static bool bind_one_column(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    size_t longer = 0;
    for (size_t row = 0; row < header->sample.count; row++)
        longer += record_width(&header->sample.row[row]) > 1;
    struct span doubtful = possible_list(header->sample, 0);
    if (!doubtful.length || longer > 1 || reader->columns.reading->options.separator)
        return bind_lines(reader, header, 0, 1);
    return bind_column(reader, header, 0, fault);
}

/* Numbers above ticks may be items' ids, or a basket above a few that happen to hold only 0 and 1. */
static bool check_numeric_header(const struct agent_reader *reader, const struct header *header,
                                 struct fault *fault)
{
    struct read_report *report = &reader->columns.reading->report;
    struct record names = {header->names, header->count, header->line};
    if (reader->columns.reading->options.header || !is_number(header->names->text) ||
        header->sample.count > FEW_ROWS || record_counts_up(&names, 0))
        return true;
    OFFER(report, "it has the items' ids", "header", "true");
    OFFER(report, "it is a basket", "header", "false", "layout", "list");
    return fail_file(fault, NULL, "This row may be a header.");
}

static bool bind_by_header(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    enum layout layout = columns->reading->options.layout;
    bool is_table = !header->keyed && layout != LAYOUT_LONG;
    struct contents contents = header->keyed ? (struct contents){0} : look_at_columns(reader);
    struct question question = is_table ? only_question(reader, contents) : (struct question){0};
    bool lone_item = columns_count(columns, TRAIT_ITEM | TRAIT_ITEMS) == 1 && header->count <= 3;
    bool is_worded = question.end && (span_has(question.words, '?') ||
                                      header->names[question.first].text.bytes[question.stem - 1] == '[');
    if (is_table && !layout && !lone_item && !is_worded && header->count > 1 && header->sample.count &&
        contents.ticked && (!contents.others || (contents.others == 1 && contents.other == 0)))
        return check_numeric_header(reader, header, fault) && bind_wide(reader, fault);
    size_t first = columns_first(columns, TRAIT_ITEM);
    if (is_table && end_of_numbered(columns, first))
        return bind_lines(reader, header, first, end_of_numbered(columns, first));
    if (is_table && header->count == 1 && !columns->uses[0])
        return bind_one_column(reader, header, fault);
    if (question.end && (is_worded || !lone_item) && columns_count(columns, TRAIT_ITEM | TRAIT_ITEMS) == 0)
        return question_bind(reader, question, fault);
    unsigned traits = columns_count(columns, TRAIT_ITEMS) ? TRAIT_ITEMS : TRAIT_ITEM;
    if (!columns_find(columns, COLUMN_ITEM, traits, &reader->item, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return bind_cell(reader, header, fault);
    size_t owner = owner_column(reader);
    if (header->count == 2 && owner != NO_COLUMN && !columns->uses[1 - owner])
        return bind_column(reader, header, 1 - owner, fault);
    if (contents.others == 1 && !contents.ticked && !columns_count(columns, TRAIT_LAT | TRAIT_LON))
        return bind_column(reader, header, contents.other, fault);
    if (layout == LAYOUT_LIST && !header->keyed)
        return bind_lines(reader, header, 0, header->count);
    return refuse_layout(reader, contents, fault);
}

static bool choose_layout(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    const struct read_options *options = &columns->reading->options;
    const char *name = options->columns[COLUMN_ITEM] ? options->columns[COLUMN_ITEM]
                                                     : options->dataset->columns[COLUMN_ITEM];
    if (name && !columns_called(columns, span_of(name), &reader->item, fault))
        return false;
    if (name && reader->item == NO_COLUMN && !is_number(span_of(name))) {
        struct question question = question_called(columns, span_of(name));
        if (question.end)
            return question_bind(reader, question, fault);
    }
    if (!columns_named(columns, COLUMN_ITEM, &reader->item, fault))
        return false;
    if (reader->item != NO_COLUMN)
        return bind_cell(reader, header, fault);
    if (options->layout == LAYOUT_WIDE || (options->tick && reader->chosen == NO_COLUMN))
        return bind_wide(reader, fault);
    if (header->names)
        return bind_by_header(reader, header, fault);
    if (options->layout != LAYOUT_LONG)
        return bind_headerless(reader, header, fault);
    if (reader->agent == 0 && header->count > 1 && !columns->uses[1])
        return bind_column(reader, header, 1, fault);
    return columns_refuse_missing(columns, COLUMN_ITEM, fault);
}

bool bind_baskets(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    return columns_named(&reader->columns, COLUMN_CHOSEN, &reader->chosen, fault) &&
           choose_layout(reader, header, fault) &&
           (reader->chosen == NO_COLUMN || reader->read == read_one_item ||
            fail_file(fault, NULL, "?chosen= is for rows that hold one item each, and these do not."));
}
