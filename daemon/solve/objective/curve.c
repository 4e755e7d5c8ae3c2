#include "solve/objective/curve.h"

#include "base/memory.h"

#include <math.h>

enum {
    AXIS_CELLS = 1 << CURVE_BITS / 2,
    DIGIT_BITS = 10,
    BUCKETS = 1 << DIGIT_BITS,
};

struct axis {
    size_t index;
    double low, width;
};

/* The curve covers the two axes along which the items spread most. */
static void find_widest(const struct objective_spec *spec, struct axis widest[2])
{
    widest[0] = widest[1] = (struct axis){0};
    for (size_t index = 0; index < spec->dimensions; index++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t item = 0; item < spec->items; item++) {
            low = fmin(low, spec->coordinates[item * spec->dimensions + index]);
            high = fmax(high, spec->coordinates[item * spec->dimensions + index]);
        }
        struct axis axis = {index, low, high - low};
        if (axis.width > widest[0].width) {
            widest[1] = widest[0];
            widest[0] = axis;
        } else if (axis.width > widest[1].width) {
            widest[1] = axis;
        }
    }
}

/* The cell's bits with a zero between each two. The items fill the middle half of the cells. */
static uint32_t spread_cell(double offset, double cells_per_length)
{
    double place = offset * cells_per_length + AXIS_CELLS / 4.0;
    uint32_t bits = place >= AXIS_CELLS ? AXIS_CELLS - 1 : place > 0 ? (uint32_t)place : 0;
    bits = (bits | bits << 8) & 0x00FF00FF;
    bits = (bits | bits << 4) & 0x0F0F0F0F;
    bits = (bits | bits << 2) & 0x33333333;
    return (bits | bits << 1) & 0x55555555;
}

bool curve_sort(uint64_t **entries, uint32_t count)
{
    AUTO_FREE uint64_t *into = NEW_ARRAY(uint64_t, count);
    for (unsigned shift = 64 - CURVE_BITS; into && shift < 64; shift += DIGIT_BITS) {
        uint64_t *from = *entries;
        uint32_t starts[BUCKETS + 1] = {0};
        for (uint32_t at = 0; at < count; at++)
            starts[(from[at] >> shift) % BUCKETS + 1]++;
        for (uint32_t bucket = 0; bucket < BUCKETS; bucket++)
            starts[bucket + 1] += starts[bucket];
        for (uint32_t at = 0; at < count; at++)
            into[starts[(from[at] >> shift) % BUCKETS]++] = from[at];
        *entries = into;
        into = from;
    }
    return into != NULL;
}

uint32_t *curve_order(const struct objective_spec *spec, struct cohort rows)
{
    AUTO_FREE uint64_t *entries = NEW_ARRAY(uint64_t, rows.count);
    if (!entries)
        return NULL;
    struct axis axes[2];
    find_widest(spec, axes);
    double cells_per_length = axes[0].width > 0 ? AXIS_CELLS / 2.0 / axes[0].width : 0;
    for (uint32_t at = 0; at < rows.count; at++) {
        const double *point = rows.agents->coordinates + (size_t)cohort_member(rows, at) * spec->dimensions;
        uint64_t key = spread_cell(point[axes[0].index] - axes[0].low, cells_per_length) << 1 |
                       spread_cell(point[axes[1].index] - axes[1].low, cells_per_length);
        entries[at] = key << (64 - CURVE_BITS) | at;
    }
    uint32_t *order = curve_sort(&entries, rows.count) ? NEW_ARRAY(uint32_t, rows.count) : NULL;
    for (uint32_t at = 0; order && at < rows.count; at++)
        order[at] = (uint32_t)entries[at];
    return order;
}
