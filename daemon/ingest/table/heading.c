#include "ingest/table/heading.h"

#include "ingest/cell.h"
#include "ingest/table/sample.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <string.h>

enum {
    LONGEST_PREAMBLE = 30,
    CELLS_LOOKED_AT = 2048
};

struct row_facts {
    unsigned traits;  /* of all its cells */
    unsigned leading; /* of the first */
    size_t filled, numbers;
    size_t named; /* cells that the declaration or the parameters name */
    bool says_item;
};

static bool is_named(const struct read_options *options, struct span text)
{
    const struct dataset_shape *shape = options->dataset;
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++) {
        const char *name = options->columns[role] ? options->columns[role]
                           : shape                ? shape->columns[role]
                                                  : NULL;
        if (!name && shape && role == COLUMN_AGENT)
            name = COLUMN_ROLE_NAMES[role];
        if (name && names_alike(span_of(name), text))
            return true;
    }
    return false;
}

/* A basket may hold a "phone" or a "user7", and neither makes it a header. */
static unsigned traits_in_row(const struct read_options *options, struct span text)
{
    unsigned traits = name_traits(text);
    bool may_be_item = name_is_numbered(text) ||
                       (!(traits & TRAIT_ID) && name_has_word(text, "phone|device|driver|household"));
    return holds_baskets(options) && may_be_item ? traits & ~(unsigned)(TRAIT_PERSON | TRAIT_GROUP) : traits;
}

static struct row_facts facts_of(const struct read_options *options, const struct record *row)
{
    struct row_facts facts = {0};
    for (size_t at = 0; at < row->count && at < CELLS_LOOKED_AT; at++) {
        struct span text = row->cells[at].text;
        if (!text.length)
            continue;
        facts.filled++;
        if (is_number(text)) {
            facts.numbers++;
            continue;
        }
        facts.named += is_named(options, text);
        facts.says_item |= span_is_one_of(text, "item|items|item_id|product|products");
        facts.traits |= traits_in_row(options, text);
        if (at == 0)
            facts.leading = facts.traits;
    }
    return facts;
}

/* Coordinates may be called 0, 1, 2, as pandas calls them. */
static bool names_coordinates(const struct dataset_shape *shape, const struct record *row)
{
    for (size_t axis = 0; axis < shape->coordinate_count; axis++) {
        struct span name = span_of(shape->coordinates[axis]);
        bool numeric = is_number(name);
        size_t at = 0;
        while (at < row->count && !(numeric ? span_equal : names_alike)(name, row->cells[at].text))
            at++;
        if (at == row->count)
            return false;
    }
    return true;
}

static bool has_all(unsigned traits, unsigned wanted)
{
    return (traits & wanted) == wanted;
}

static bool is_sure_header(const struct read_options *options, const struct record *row)
{
    const struct dataset_shape *shape = options->dataset;
    if (shape && shape->coordinate_count)
        return names_coordinates(shape, row);
    struct row_facts facts = facts_of(options, row);
    if (facts.named >= 2)
        return true;
    switch (shape ? shape->kind : KIND_POINTS) {
    case KIND_POINTS:
        return has_all(facts.traits, TRAIT_LAT | TRAIT_LON);
    case KIND_BASKETS:
        return !facts.numbers && (facts.traits & (TRAIT_ITEM | TRAIT_ITEMS)) &&
               (facts.named || (facts.traits & (TRAIT_PERSON | TRAIT_GROUP)));
    case KIND_RATINGS:
        return has_all(facts.traits, TRAIT_ITEM | TRAIT_VALUE);
    case KIND_EDGES:
        return has_all(facts.traits, TRAIT_FROM | TRAIT_TO);
    default:
        return false;
    }
}

/* Whether a column has text in the first row, and numbers in all the rest. */
static bool heads_numbers(struct rows rows, size_t column)
{
    return rows.count > 1 && column < rows.row->count && !is_number(rows.row->cells[column].text) &&
           sample_profile(rows_after(rows, 1), column).numbers == rows.count - 1;
}

/* The traits of the cells that end in a digit, as far as `budget` cells. */
static unsigned numbered_traits(const struct record *row, size_t *budget)
{
    unsigned traits = 0;
    for (size_t at = 0; at < row->count && *budget; at++, --*budget)
        if (name_is_numbered(row->cells[at].text) && !is_number(row->cells[at].text))
            traits |= name_traits(row->cells[at].text);
    return traits;
}

/* Whether a series goes on below the first row, as "item7" does under "item1". Then they are not names. */
static bool recurs_below(struct rows rows, unsigned traits)
{
    size_t budget = CELLS_LOOKED_AT;
    traits &= numbered_traits(rows.row, &budget);
    budget = CELLS_LOOKED_AT;
    for (size_t at = 1; traits && at < rows.count; at++)
        if (numbered_traits(&rows.row[at], &budget) & traits)
            return true;
    return false;
}

/* Whether nearly all rows are as wide as the first. Lists of items are not. */
static bool is_even(struct rows rows)
{
    size_t width = record_width(rows.row);
    size_t odd = 0;
    for (size_t at = 1; at < rows.count; at++)
        odd += rows.row[at].count < width || record_width(&rows.row[at]) > width;
    return odd * 4 < rows.count;
}

/* Whether some column has a word in the first row and, below it, mostly what no item is called: dates,
 * numbers or ticks. One odd row does not change that. */
static bool heads_other_shapes(const struct read_options *options, struct rows rows, struct row_facts facts)
{
    struct rows below = rows_after(rows, 1);
    size_t width = record_width(rows.row);
    bool only_numbers = below.count == 1 && facts_of(options, below.row).numbers == width;
    size_t ticked = 0;
    size_t filled = 0;
    for (size_t column = 0; column < width && column < CELLS_LOOKED_AT; column++) {
        struct profile top = sample_profile((struct rows){rows.row, 1}, column);
        struct profile rest = sample_profile(below, column);
        size_t shaped = rest.numbers > rest.plain_ticks ? rest.numbers : rest.plain_ticks;
        if (rest.dates * 2 > below.count && !top.dates)
            return true;
        if (width > 1 && !facts.numbers && !top.plain_ticks && (shaped > 1 || only_numbers) &&
            is_most(shaped, rest.filled) && rest.filled * 2 > below.count)
            return true;
        ticked +=
            column > 0 && !top.plain_ticks &&
            (facts.numbers ? rest.plain_ticks * 2 >= rest.filled : is_most(rest.plain_ticks, rest.filled));
        filled += column > 0 ? rest.filled : 0;
    }
    /* Short baskets that a spreadsheet has padded are not ticks, and nor are pairs such as 1,2 and 0,1. */
    return filled && (ticked + 1 == width || ticked + 1 == CELLS_LOOKED_AT) &&
           width > (facts.numbers > 1 ? 2U : 1U);
}

static bool is_numbered_item(const struct record *row, size_t column)
{
    return column < row->count && name_is_numbered(row->cells[column].text) &&
           (name_traits(row->cells[column].text) & TRAIT_ITEM);
}

static bool heads_baskets(const struct read_options *options, struct rows rows, struct row_facts facts)
{
    bool even = is_even(rows);
    if (options->layout == LAYOUT_WIDE || (even && heads_other_shapes(options, rows, facts)))
        return true;
    if (facts.numbers || recurs_below(rows, TRAIT_ITEM))
        return false;
    struct span first = rows.row->cells[0].text;
    if (record_width(rows.row) == 1)
        return facts.says_item || span_is_one_of(first, "item(s)|basket") ||
               first.bytes[first.length - 1] == '?';
    if (span_is_one_of(first, "item1|item 1|item_1|item(s)") && is_numbered_item(rows.row, 1))
        return rows.count > 1;
    return even && (facts.says_item || span_is_one_of(first, "id|name|timestamp") ||
                    (facts.traits & (TRAIT_PERSON | TRAIT_GROUP | TRAIT_QUESTION)));
}

static bool heads_ratings(const struct read_options *options, struct rows rows, struct row_facts facts)
{
    /* ann,1,2 is more likely a rating than a header. */
    if ((options->distances || options->layout == LAYOUT_WIDE || rows.row->count > 3) &&
        facts.numbers < facts.filled && record_counts_up(rows.row, 1))
        return true;
    if (!rows.row->cells[0].text.length || !facts.numbers || heads_numbers(rows, 0))
        return true;
    return (facts.leading & (TRAIT_PERSON | TRAIT_ID | TRAIT_LABEL)) &&
           !recurs_below(rows, TRAIT_PERSON | TRAIT_ID | TRAIT_LABEL);
}

static bool heads_edges(struct rows rows, struct row_facts facts)
{
    if (facts.numbers || rows.row->count < 2)
        return false;
    return (heads_numbers(rows, 0) && heads_numbers(rows, 1)) || heads_numbers(rows, 2) ||
           ((facts.traits & (TRAIT_ID | TRAIT_KEY | TRAIT_PERSON | TRAIT_FROM | TRAIT_TO)) &&
            rows.count > 1 && !(name_traits(rows.row[1].cells[0].text) & facts.leading) && facts.leading &&
            !recurs_below(rows, ~0U));
}

static bool heads_items(struct rows rows, struct row_facts facts, size_t width)
{
    unsigned telling = TRAIT_ID | TRAIT_KEY | TRAIT_LABEL | TRAIT_ITEM | TRAIT_ITEMS | TRAIT_GEOMETRY;
    if (name_is_numbered(rows.row->cells[0].text) && recurs_below(rows, facts.leading & telling))
        return heads_numbers(rows, width - 1);
    /* pandas calls the columns of vectors 0, 1, 2. */
    if (width > 1 &&
        (!facts.numbers || !rows.row->cells[0].text.length || (width > 3 && record_counts_up(rows.row, 1))))
        return true;
    return (facts.leading & telling) || heads_numbers(rows, 0);
}

static bool is_likely_header(const struct read_options *options, struct rows rows, size_t width)
{
    struct row_facts facts = facts_of(options, rows.row);
    if (facts.named)
        return true;
    if (!options->dataset)
        return heads_items(rows, facts, width);
    switch (options->dataset->kind) {
    case KIND_BASKETS:
        return heads_baskets(options, rows, facts);
    case KIND_RATINGS:
        return heads_ratings(options, rows, facts);
    case KIND_EDGES:
        return heads_edges(rows, facts);
    default:
        return !facts.numbers && !is_wkt_point(rows.row->cells[0].text);
    }
}

static bool is_title_above(const struct records *sample, size_t row)
{
    for (size_t above = 0; above < row; above++)
        if (record_width(&sample->rows[above]) > 2)
            return false;
    return true;
}

static bool is_sure_at(const struct read_options *options, const struct records *sample, size_t row)
{
    if (row >= sample->count)
        return false;
    struct rows rows = {sample->rows + row, sample->count - row};
    /* A basket may hold a "member" and a "book". */
    if (holds_baskets(options) && !facts_of(options, rows.row).named &&
        (rows.count < 2 + (row > 0) || !is_even(rows) || !is_title_above(sample, row)))
        return false;
    return is_sure_header(options, rows.row) && !recurs_below(rows, ~0U);
}

/* The first row with names in most of the table's columns, if what stands above it is a title: short lines,
 * or lines that an empty one sets apart. */
static size_t below_title(const struct read_options *options, const struct records *sample, size_t width,
                          size_t end)
{
    bool short_above = true;
    size_t found = SIZE_MAX;
    for (size_t row = 0; row < end && row + 1 < sample->count; row++) {
        const struct record *record = &sample->rows[row];
        struct row_facts facts = facts_of(options, record);
        bool set_apart = row && record->line > record[-1].line + 1;
        bool full = record_width(record) >= width && (facts.filled * 2 > width || facts.filled + 1 >= width);
        if (full && (short_above || set_apart) && found == SIZE_MAX)
            found = row;
        /* A title may be as wide as the table, but it is not called "id". */
        if (full && !options->dataset && span_is_one_of(record->cells[0].text, "id"))
            return set_apart && record[1].line == record->line + 1 ? row : found == SIZE_MAX ? 0 : found;
        short_above = short_above && (facts.filled == 1 || facts.filled * 2 <= width);
    }
    return found == SIZE_MAX ? 0 : found;
}

bool heads_list_of_ids(const struct read_options *options, const struct record *first)
{
    return !options->dataset && first->count == 1 && span_is_one_of(first->cells[0].text, "id");
}

/* Where ids are words and the rows hold nothing else, a header looks like any row. */
static bool is_doubtful(const struct read_options *options, struct rows rows)
{
    struct row_facts facts = facts_of(options, rows.row);
    if (options->header == HEADER_PRESENT || rows.count < 2 || facts.named || facts.says_item ||
        (facts.traits & (TRAIT_ID | TRAIT_LABEL | TRAIT_QUESTION)))
        return false;
    for (size_t at = 0; at < rows.row[1].count; at++) {
        struct span text = rows.row[1].cells[at].text;
        if (is_number(text) || is_wkt_point(text) || is_date(text) ||
            (text.length && cell_tick(&rows.row[1].cells[at]) != TICK_INVALID))
            return false;
    }
    return true;
}

/* Qualtrics has a row of questions and then one of {"ImportId": ...} below the names. */
static bool has_import_ids(const struct records *sample, size_t row)
{
    return row < sample->count && span_starts_with(sample->rows[row].cells[0].text, "{") &&
           memmem(sample->rows[row].cells[0].text.bytes, sample->rows[row].cells[0].text.length, "ImportId",
                  8);
}

/* SurveyMonkey names a question once, above the first of its options, which stand in a second row. */
static bool has_row_of_options(const struct records *sample)
{
    const struct record *rows = sample->rows;
    if (sample->count < 3 || !rows[0].cells[0].text.length || rows[1].cells[0].text.length ||
        !rows[2].cells[0].text.length || record_width(rows) < 2)
        return false;
    for (size_t at = 1; at < rows[1].count; at++)
        if (span_is_one_of(rows[1].cells[at].text, "Response|Open-Ended Response") ||
            (rows[1].cells[at].text.length && (at >= rows->count || !rows->cells[at].text.length) &&
             (name_traits(rows->cells[0].text) & (TRAIT_PERSON | TRAIT_ID))))
            return true;
    return false;
}

/* Short baskets look like titles, so there must be an empty line between, or a header that shows by shapes.
 */
static bool is_below_title_of_baskets(const struct read_options *options, const struct records *sample,
                                      size_t row)
{
    struct rows rows = {sample->rows + row, sample->count - row};
    struct row_facts facts = facts_of(options, rows.row);
    return rows.row->line > rows.row[-1].line + 1 ||
           (!facts.numbers && is_even(rows) && heads_other_shapes(options, rows, facts));
}

static struct heading find_heading(const struct read_options *options, const struct records *sample,
                                   size_t width)
{
    if (options->header == HEADER_ABSENT)
        return (struct heading){.grade = GRADE_DATA};
    if (heads_list_of_ids(options, sample->rows))
        return (struct heading){.grade = GRADE_SURE};
    if (has_import_ids(sample, 1) || has_import_ids(sample, 2))
        return (struct heading){.grade = GRADE_SURE, .more_rows = has_import_ids(sample, 1) ? 1 : 2};
    if (has_row_of_options(sample))
        return (struct heading){.grade = GRADE_SURE, .more_rows = 1, .has_options = true};
    size_t end = 0;
    for (size_t cells = 0; end < sample->count && end < LONGEST_PREAMBLE && cells < CELLS_LOOKED_AT;) {
        struct row_facts facts = facts_of(options, &sample->rows[end]);
        /* A title may name the columns too. */
        if (is_sure_at(options, sample, end))
            return (struct heading){.grade = GRADE_SURE,
                                    .row = end + (!facts.numbers && is_sure_at(options, sample, end + 1))};
        cells += facts.filled;
        end++;
        if (facts.numbers >= 2 || (facts.numbers && facts.numbers == facts.filled))
            break;
    }
    size_t row = below_title(options, sample, width, end);
    if (row && holds_baskets(options) && options->layout != LAYOUT_WIDE &&
        !is_below_title_of_baskets(options, sample, row))
        row = 0;
    struct rows rows = {sample->rows + row, sample->count - row};
    if (options->header == HEADER_PRESENT || is_likely_header(options, rows, width))
        return (struct heading){.grade = is_doubtful(options, rows) ? GRADE_DOUBTFUL : GRADE_LIKELY,
                                .row = row};
    return (struct heading){.grade = GRADE_DATA};
}

void top_examine(const struct read_options *options, struct table_top *top)
{
    size_t rows = 0;
    top->width = sample_commonest((struct rows){top->sample.rows, top->sample.count}, record_width, &rows);
    if (top->sample.count)
        top->heading = find_heading(options, &top->sample, top->width);
    if (options->header_rows) {
        top->heading.more_rows = options->header_rows - 1;
        top->heading.has_options &= options->header_rows > 1;
    }
}
