#include "ingest/table/sample.h"

#include "ingest/cell.h"
#include "text/spans.h"

#include <math.h>

const struct cell *record_cell(const struct record *record, size_t column)
{
    static const struct cell EMPTY = {{"", 0}, NULL};
    return column < record->count ? &record->cells[column] : &EMPTY;
}

static struct span text_at(struct rows rows, size_t row, size_t column)
{
    return record_cell(&rows.row[row], column)->text;
}

struct profile sample_profile(struct rows rows, size_t column)
{
    struct profile profile = {0};
    for (size_t at = 0; at < rows.count; at++) {
        const struct cell *cell = record_cell(&rows.row[at], column);
        double value = 0;
        if (cell_is_missing(cell))
            continue;
        bool tick = cell_tick(cell) != TICK_INVALID;
        profile.filled++;
        profile.ticks += tick;
        profile.plain_ticks += tick && !span_is_one_of(cell->text, "y|n|t|f");
        profile.dates += is_date(cell->text);
        if (cell_number(cell, MARK_EITHER, &value) == NUMBER_OK) {
            profile.numbers++;
            profile.least = fmin(profile.least, value);
            profile.largest = fmax(profile.largest, value);
        }
    }
    return profile;
}

size_t sample_repeats(struct rows rows, size_t column)
{
    size_t count = 0;
    for (size_t at = 1; at < rows.count; at++) {
        struct span text = text_at(rows, at, column);
        size_t above = 0;
        while (text.length && above < at && !span_equal(text, text_at(rows, above, column)))
            above++;
        count += text.length && above < at;
    }
    return count;
}

size_t sample_commonest(struct rows rows, size_t (*size_of)(const struct record *), size_t *count)
{
    size_t best = 0;
    *count = 0;
    for (size_t one = 0; one < rows.count; one++) {
        size_t size = size_of(&rows.row[one]);
        size_t same = 0;
        if (one && size == best) {
            ++*count;
            continue;
        }
        for (size_t other = 0; other <= one; other++)
            same += size_of(&rows.row[other]) == size;
        if (same >= *count) {
            best = size;
            *count = same;
        }
    }
    return best;
}

static bool comes_in_runs(struct rows rows, size_t column)
{
    size_t continued = 0;
    for (size_t at = 1; at < rows.count; at++)
        continued += text_at(rows, at, column).length &&
                     span_equal(text_at(rows, at, column), text_at(rows, at - 1, column));
    return continued >= 2 && continued * 3 >= rows.count && continued == sample_repeats(rows, column);
}

size_t sample_distinct_pairs(struct rows rows)
{
    size_t count = 0;
    for (size_t at = 0; at < rows.count; at++) {
        size_t above = 0;
        while (above < at && !(span_equal(text_at(rows, at, 0), text_at(rows, above, 0)) &&
                               span_equal(text_at(rows, at, 1), text_at(rows, above, 1))))
            above++;
        count += above == at;
    }
    return count;
}

bool sample_has_keys(struct rows rows)
{
    return (comes_in_runs(rows, 0) || comes_in_runs(rows, 1)) && sample_distinct_pairs(rows) == rows.count;
}

static size_t width_looked_at(struct rows rows)
{
    enum {
        MOST_COLUMNS = 16
    };
    size_t width = rows.count ? record_width(rows.row) : 0;
    return width < MOST_COLUMNS ? width : MOST_COLUMNS;
}

bool first_row_recurs(struct rows rows)
{
    size_t width = width_looked_at(rows);
    for (size_t column = 0; column < width; column++) {
        struct span name = text_at(rows, 0, column);
        if (is_number(name))
            return true;
        for (size_t cell = width; cell < rows.count * width; cell++)
            if (name.length && span_equal(name, text_at(rows, cell / width, cell % width)))
                return true;
    }
    return false;
}

bool first_row_stands_apart(struct rows rows)
{
    size_t repeats = 0;
    for (size_t column = 0; column < width_looked_at(rows); column++)
        repeats += sample_repeats(rows, column);
    return rows.count > 3 && repeats * 2 + 2 >= rows.count && !first_row_recurs(rows);
}

enum decimal_mark sample_marks(struct rows rows)
{
    enum decimal_mark marks = MARK_UNKNOWN;
    for (size_t row = 0; row < rows.count; row++)
        for (size_t at = 0; at < rows.row[row].count; at++)
            marks |= number_mark(rows.row[row].cells[at].text);
    return marks;
}

bool record_counts_up(const struct record *record, size_t first)
{
    size_t width = record_width(record);
    size_t start = first < width && span_equal(record->cells[first].text, span_of("1"));
    for (size_t at = first; at < width; at++) {
        char text[NUMBER_TEXT_SIZE];
        if (!span_equal(record->cells[at].text, number_format((double)(start + at - first), text)))
            return false;
    }
    return width > first + 1;
}
