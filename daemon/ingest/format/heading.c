#include "ingest/format/heading.h"

#include "ingest/text/spans.h"
#include "ingest/typed/cell.h"
#include "ingest/vocabulary.h"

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

/* The rows from `row` on. */
struct rows {
    const struct record *row;
    size_t count;
};

/* Whether a column has text in the first row and, in all the rest, only what `fits`. */
static bool stands_out(struct rows rows, size_t column, bool (*fits)(struct span))
{
    if (rows.count < 2 || column >= rows.row->count || fits(rows.row->cells[column].text))
        return false;
    for (const struct record *below = rows.row + 1; below < rows.row + rows.count; below++)
        if (column >= below->count || !fits(below->cells[column].text))
            return false;
    return true;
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

static bool is_tick(struct span text)
{
    return tick_of(text) != TICK_INVALID;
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

/* Short baskets that a spreadsheet has padded are not ticks, and nor are pairs such as 1,2 and 0,1. */
static bool heads_ticks(struct rows rows, struct row_facts facts)
{
    size_t width = record_width(rows.row);
    for (size_t column = 1; column < width; column++)
        if (!stands_out(rows, column, is_tick))
            return false;
    bool any = false;
    for (size_t at = 1; at < rows.count; at++)
        any |= record_width(&rows.row[at]) > 1;
    return any && width > (facts.numbers > 1 ? 2U : 1U);
}

static bool is_numbered_item(const struct record *row, size_t column)
{
    return column < row->count && name_is_numbered(row->cells[column].text) &&
           (name_traits(row->cells[column].text) & TRAIT_ITEM);
}

static bool heads_baskets(const struct read_options *options, struct rows rows, struct row_facts facts)
{
    bool even = is_even(rows);
    if (options->layout == LAYOUT_WIDE || (even && heads_ticks(rows, facts)))
        return true;
    if (facts.numbers || recurs_below(rows, TRAIT_ITEM))
        return false;
    struct span first = rows.row->cells[0].text;
    if (record_width(rows.row) == 1)
        return facts.says_item || span_is_one_of(first, "item(s)|basket");
    if (span_is_one_of(first, "item1|item 1|item_1|item(s)") && is_numbered_item(rows.row, 1))
        return rows.count > 1;
    return even && (facts.says_item || (facts.traits & (TRAIT_PERSON | TRAIT_GROUP)));
}

static bool heads_ratings(const struct read_options *options, struct rows rows, struct row_facts facts)
{
    /* ann,1,2 is more likely a rating than a header. */
    if ((options->distances || options->layout == LAYOUT_WIDE || rows.row->count > 3) &&
        facts.numbers < facts.filled && record_counts_up(rows.row, 1))
        return true;
    if (!rows.row->cells[0].text.length || !facts.numbers || stands_out(rows, 0, is_number))
        return true;
    return (facts.leading & (TRAIT_PERSON | TRAIT_ID | TRAIT_LABEL)) &&
           !recurs_below(rows, TRAIT_PERSON | TRAIT_ID | TRAIT_LABEL);
}

static bool heads_edges(struct rows rows, struct row_facts facts)
{
    if (facts.numbers || rows.row->count < 2)
        return false;
    return (stands_out(rows, 0, is_number) && stands_out(rows, 1, is_number)) ||
           stands_out(rows, 2, is_number) ||
           ((facts.traits & (TRAIT_ID | TRAIT_KEY | TRAIT_PERSON | TRAIT_FROM | TRAIT_TO)) &&
            rows.count > 1 && !(name_traits(rows.row[1].cells[0].text) & facts.leading) && facts.leading &&
            !recurs_below(rows, ~0U));
}

static bool heads_items(struct rows rows, struct row_facts facts, size_t width)
{
    unsigned telling = TRAIT_ID | TRAIT_KEY | TRAIT_LABEL | TRAIT_ITEM | TRAIT_ITEMS | TRAIT_GEOMETRY;
    if (name_is_numbered(rows.row->cells[0].text) && recurs_below(rows, facts.leading & telling))
        return stands_out(rows, width - 1, is_number);
    /* pandas calls the columns of vectors 0, 1, 2. */
    if (width > 1 &&
        (!facts.numbers || !rows.row->cells[0].text.length || (width > 3 && record_counts_up(rows.row, 1))))
        return true;
    return (facts.leading & telling) || stands_out(rows, 0, is_number);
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
        (facts.traits & (TRAIT_ID | TRAIT_LABEL)))
        return false;
    for (size_t at = 0; at < rows.row[1].count; at++) {
        struct span text = rows.row[1].cells[at].text;
        if (is_number(text) || is_wkt_point(text) || (text.length && is_tick(text)))
            return false;
    }
    return true;
}

struct heading find_heading(const struct read_options *options, const struct records *sample, size_t width)
{
    if (options->header == HEADER_ABSENT)
        return (struct heading){GRADE_DATA, 0};
    if (heads_list_of_ids(options, sample->rows))
        return (struct heading){GRADE_SURE, 0};
    size_t end = 0;
    for (size_t cells = 0; end < sample->count && end < LONGEST_PREAMBLE && cells < CELLS_LOOKED_AT;) {
        struct row_facts facts = facts_of(options, &sample->rows[end]);
        /* A title may name the columns too. */
        if (is_sure_at(options, sample, end))
            return (struct heading){GRADE_SURE,
                                    end + (!facts.numbers && is_sure_at(options, sample, end + 1))};
        cells += facts.filled;
        end++;
        if (facts.numbers >= 2 || (facts.numbers && facts.numbers == facts.filled))
            break;
    }
    bool lists = holds_baskets(options) && options->layout != LAYOUT_WIDE;
    size_t row = lists ? 0 : below_title(options, sample, width, end);
    struct rows rows = {sample->rows + row, sample->count - row};
    if (options->header == HEADER_PRESENT || is_likely_header(options, rows, width))
        return (struct heading){is_doubtful(options, rows) ? GRADE_DOUBTFUL : GRADE_LIKELY, row};
    return (struct heading){GRADE_DATA, 0};
}
