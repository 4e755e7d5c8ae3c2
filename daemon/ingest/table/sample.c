/* What a table's first rows show about its columns: the evidence from which a plan is proposed. */
#include "ingest/table/table.h"

#include <math.h>

struct profile sample_profile(struct rows rows, size_t column)
{
    struct profile profile = {0};
    double last = -INFINITY;
    for (size_t at = 0; at < rows.count; at++) {
        const struct cell *cell = record_cell(&rows.row[at], column);
        double numbers[2];
        if (cell_is_missing(cell))
            continue;
        size_t above = 0;
        while (above < at && !span_equal(cell->text, text_at(rows, above, column)))
            above++;
        profile.filled++;
        profile.repeats += above < at;
        profile.ticks += cell_tick(cell) != TICK_INVALID;
        profile.dates += is_date(cell->text);
        profile.points += cell_point(cell, numbers) || cell_pair(cell, numbers);
        if (cell_number(cell, MARK_EITHER, numbers) == NUMBER_OK) {
            profile.numbers++;
            profile.fractions += *numbers != floor(*numbers);
            profile.falling += *numbers < last;
            profile.largest = fmax(profile.largest, fabs(*numbers));
            last = *numbers;
        }
    }
    return profile;
}

size_t commonest(const size_t *sizes, size_t count, size_t *times)
{
    size_t best = 0;
    *times = 0;
    for (size_t one = 0; one < count; one++) {
        size_t same = 0;
        for (size_t other = 0; other <= one; other++)
            same += sizes[other] == sizes[one];
        if (same >= *times) {
            best = sizes[one];
            *times = same;
        }
    }
    return best;
}

size_t sample_width(struct rows rows, bool with_empty, size_t *times)
{
    size_t widths[TOP_ROWS];
    size_t count = rows.count < TOP_ROWS ? rows.count : TOP_ROWS;
    for (size_t at = 0; at < count; at++)
        widths[at] = with_empty ? rows.row[at].count : record_width(&rows.row[at]);
    return commonest(widths, count, times);
}

bool record_counts_up(const struct record *record)
{
    size_t width = record_width(record);
    uint64_t start = 0;
    uint64_t number = 0;
    for (size_t at = 1; at < width; at++)
        if (!digits_parse(record->cells[at].text, at == 1 ? &start : &number) ||
            (at > 1 && number != start + at - 1))
            return false;
    return width > 2 && start <= 1;
}
