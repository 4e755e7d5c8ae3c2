/* Proposes a table's header. A row is passed over as a title only if a header stands below it. */
#include "ingest/table/table.h"

#include "text/vocabulary.h"

enum {
    LONGEST_TITLE = 30,
    CELLS_LOOKED_AT = 2048
};

struct row_facts {
    size_t filled, shaped; /* a number, a date or a point is shaped, and so is no name */
    unsigned traits;
    bool has_name; /* that the request, the declaration or the manual gives to a column */
};

static bool is_name(const struct reading *reading, struct span text, size_t column)
{
    const struct dataset_shape *shape = reading->options.dataset;
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++) {
        const char *name = given(reading, COLUMN_ROLE_NAMES[role]);
        name = name ? name : shape ? shape->columns[role] : NULL;
        if (name && names_alike(span_of(name), text))
            return true;
    }
    /* Further right, ID may be Idaho. */
    return span_is_one_of(text, "agent|item|items|item(s)|item_id|product|products") ||
           (column == 0 && span_is_one_of(text, "id|name|timestamp"));
}

static struct row_facts facts_of(const struct reading *reading, const struct record *row)
{
    struct row_facts facts = {0};
    for (size_t at = 0; at < row->count && at < CELLS_LOOKED_AT; at++) {
        struct span text = row->cells[at].text;
        struct profile cell = sample_profile((struct rows){row, 1}, at);
        bool shaped = cell.numbers || cell.dates || cell.points;
        facts.filled += text.length > 0;
        facts.shaped += shaped;
        facts.has_name |= !shaped && is_name(reading, text, at);
        facts.traits |= shaped || name_is_numbered(text) ? 0 : name_traits(text);
    }
    return facts;
}

bool names_columns(const struct reading *reading, const struct record *row)
{
    const struct dataset_shape *shape = reading->options.dataset;
    /* Coordinates may be called 0, 1, 2, as pandas calls them. */
    for (size_t axis = 0; shape && axis < shape->coordinate_count; axis++) {
        struct span name = span_of(shape->coordinates[axis]);
        size_t at = 0;
        while (at < row->count && !(is_number(name) ? span_equal : names_alike)(name, row->cells[at].text))
            at++;
        if (at == row->count || axis + 1 == shape->coordinate_count)
            return at < row->count;
    }
    struct row_facts facts = facts_of(reading, row);
    unsigned use = file_use(shape);
    unsigned needed = use == FOR_RATINGS ? TRAIT_ITEM | TRAIT_VALUE
                      : use == FOR_EDGES ? TRAIT_FROM | TRAIT_TO
                                         : TRAIT_LAT | TRAIT_LON;
    return facts.has_name || (facts.traits & needed) == needed;
}

/* How many columns have words in the first row, and mostly numbers, dates, points or ticks below it. */
static size_t count_contrasts(struct rows rows)
{
    size_t count = 0;
    for (size_t column = 0; column < rows.row->count && column < CELLS_LOOKED_AT; column++) {
        struct profile top = sample_profile((struct rows){rows.row, 1}, column);
        struct profile rest = sample_profile(rows_after(rows, 1), column);
        /* One x or y may be an id. */
        size_t ticks = rest.repeats || text_at(rows, rows.count - 1, column).length > 1 ? rest.ticks : 0;
        count +=
            top.filled && !top.numbers && !top.dates && !top.points && !(top.ticks && ticks > rest.numbers) &&
            (is_most(rest.numbers + rest.dates + rest.points, rest.filled) || is_most(ticks, rest.filled));
    }
    return count;
}

/* Without the names that it needs, a header shows by differing from the rows below it. */
static bool stands_out(const struct reading *reading, struct rows rows)
{
    struct row_facts facts = facts_of(reading, rows.row);
    if (given_as(reading, "header", "true"))
        return true;
    if (facts.shaped)
        return !rows.row->cells[0].text.length && record_counts_up(rows.row);
    /* Every row of these has a number. */
    if (file_use(reading->options.dataset) & (FOR_PLACES | FOR_VECTORS | FOR_RATINGS))
        return true;
    unsigned telling =
        TRAIT_ID | TRAIT_QUESTION | (reading->options.dataset ? 0 : TRAIT_LABEL | TRAIT_KEY | TRAIT_GEOMETRY);
    return (facts.traits & telling) || count_contrasts(rows);
}

/* A header is as wide as the table. Lists have no width, so above them only one name can stand. */
static bool is_wide_enough(const struct reading *reading, struct rows rows, bool is_first)
{
    size_t times = 0;
    size_t width = sample_width(rows_after(rows, rows.count > 1), false, &times);
    struct row_facts facts = facts_of(reading, rows.row);
    if (holds_baskets(reading) && !given_as(reading, "header", "true")) {
        if (is_first && record_width(rows.row) == 1 && (facts.has_name || (facts.traits & TRAIT_QUESTION)))
            return true;
        if (rows.row->count + 1 < sample_width(rows, true, &times) || times * 3 < rows.count * 2 ||
            (!is_first && rows.count < 2))
            return false;
    }
    return (record_width(rows.row) >= width || (is_first && facts.filled > 1)) &&
           (facts.filled * 2 >= width || facts.filled >= CELLS_LOOKED_AT / 2);
}

/* The first row that could be the header and passes the test, or the count of rows. A title is narrower than
 * what follows it, or an empty line sets it apart. */
static size_t find_header(const struct reading *reading, struct rows top, bool by_names)
{
    size_t widest = 0;
    for (size_t at = 0; at < top.count && at < LONGEST_TITLE; at++) {
        struct rows rows = rows_after(top, at);
        struct row_facts facts = facts_of(reading, rows.row);
        bool below_title =
            !at || widest == 1 || widest * 2 <= facts.filled || rows.row->line > rows.row[-1].line + 1;
        bool is_more = widest < facts.filled || (at && rows.row->line > rows.row[-1].line + 1);
        if (below_title && is_more &&
            (by_names ? names_columns(reading, rows.row) : stands_out(reading, rows)) &&
            is_wide_enough(reading, rows, at == 0))
            return at;
        if (facts.shaped > 1 || facts.shaped == facts.filled)
            break;
        widest = facts.filled > widest ? facts.filled : widest;
    }
    return top.count;
}

/* Qualtrics has a row of questions and then one of {"ImportId": ...} below the names. SurveyMonkey names a
 * question once, above the first of its options, which stand in a second row. */
static struct heading survey_heading(struct rows top)
{
    for (size_t row = 1; row < 3 && row < top.count; row++)
        if (span_starts_with(text_at(top, row, 0), "{\"ImportId") ||
            span_starts_with(text_at(top, row, 0), "{'ImportId"))
            return (struct heading){.rows = row + 1};
    if (top.count < 3 || text_at(top, 1, 0).length || !text_at(top, 2, 0).length ||
        !(name_traits(text_at(top, 0, 0)) & (TRAIT_PERSON | TRAIT_ID)))
        return (struct heading){0};
    for (size_t at = 1; at < top.row[1].count; at++)
        if (span_is_one_of(text_at(top, 1, at), "Response|Open-Ended Response") ||
            (text_at(top, 1, at).length && !text_at(top, 0, at).length))
            return (struct heading){.rows = 2, .has_options = true};
    return (struct heading){0};
}

/* Taken for a row of agents, a header only names items that no ground set has. But it would be an item
 * itself. */
static bool check_first_item(struct reading *reading, struct rows top, struct fault *fault)
{
    if (!top.row || reading->options.dataset || given(reading, "header") ||
        ((facts_of(reading, top.row).shaped || name_is_numbered(text_at(top, 0, 0))) &&
         !record_counts_up(top.row)))
        return true;
    if (top.count > 1)
        OFFER(reading, "it is a header", "header", "true");
    OFFER(reading, "it is an item", "header", "false");
    return fail_line(fault, ERROR_BAD_FILE, top.row->line, "The row that starts \"%s\" may be a header.",
                     excerpt(text_at(top, 0, 0)).text);
}

/* Where rows must have numbers, a row of units or of questions is refused anyway. */
static bool check_second_row(struct reading *reading, struct rows below, struct fault *fault)
{
    if (given(reading, "header_rows") || below.count < 3 ||
        !(file_use(reading->options.dataset) & (FOR_BASKETS | FOR_GROUND_SETS)) ||
        facts_of(reading, below.row).shaped ||
        count_contrasts(below) + (sample_profile(below, 0).dates > 0) < 2)
        return true;
    OFFER(reading, "it belongs to the header", "header_rows", "2");
    OFFER(reading, "it is data", "header_rows", "1");
    return fail_line(fault, ERROR_BAD_FILE, below.row->line,
                     "This row has words where those below it have dates or numbers.");
}

bool propose_heading(struct reading *reading, struct rows top, struct heading *heading, struct fault *fault)
{
    size_t rows = (size_t)plan_number(reading->plan, "header_rows");
    *heading = given_as(reading, "header", "false") ? (struct heading){0} : survey_heading(top);
    if (!heading->rows && !given_as(reading, "header", "false")) {
        size_t first = find_header(reading, top, true);
        first = first < top.count ? first : find_header(reading, top, false);
        if (first < top.count || rows || given(reading, "header"))
            *heading = (struct heading){.first = first % top.count, .rows = 1};
    }
    if (heading->rows && rows)
        *heading = (struct heading){heading->first, rows, heading->has_options && rows > 1};
    if (heading->rows)
        return check_second_row(reading, rows_after(top, heading->first + heading->rows), fault);
    /* "#made by hand" is no row, unless rows start so too. */
    while (!holds_baskets(reading) && span_starts_with(text_at(top, heading->first, 0), "#") &&
           !span_starts_with(text_at(top, top.count - 1, 0), "#"))
        heading->first++;
    return check_first_item(reading, rows_after(top, heading->first), fault);
}
