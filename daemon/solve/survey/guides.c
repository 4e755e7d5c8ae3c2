#include "solve/survey/guides.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_GUIDES = 1 << 14
};

static int ascending(const void *one, const void *other)
{
    uint64_t left = *(const uint64_t *)one, right = *(const uint64_t *)other;
    return (left > right) - (left < right);
}

static const double *node_at(const struct network *streets, size_t node)
{
    return streets->coordinates + 2 * node;
}

/* As a share of the frame's side; 0 outside it. */
static double length_of(const struct network *streets, const struct frame *frame, struct segment segment)
{
    double squares = 0;
    for (uint32_t axis = 0; axis < 2; axis++) {
        double from = frame_position(frame, node_at(streets, segment.from), axis);
        double to = frame_position(frame, node_at(streets, segment.to), axis);
        if (from < 0 || from >= 1 || to < 0 || to >= 1)
            return 0;
        squares += (to - from) * (to - from);
    }
    return sqrt(squares);
}

bool guides_init(struct guides *guides, const struct network *streets, const struct frame *frame)
{
    *guides = (struct guides){NEW_ARRAY(uint64_t, MOST_GUIDES), 0};
    if (!guides->codes)
        return false;
    double total = 0, next = 0;
    for (uint32_t at = 0; at < streets->segment_count; at++)
        total += length_of(streets, frame, streets->segments[at]);
    for (uint32_t at = 0; at < streets->segment_count; at++) {
        struct segment segment = streets->segments[at];
        const double *from = node_at(streets, segment.from), *to = node_at(streets, segment.to);
        double length = length_of(streets, frame, segment);
        for (; next < length && guides->count < MOST_GUIDES; next += total / MOST_GUIDES) {
            double point[] = {from[0] + (to[0] - from[0]) * next / length,
                              from[1] + remainder(to[1] - from[1], 360) * next / length};
            guides->codes[guides->count++] = frame_code(frame, 2, point);
        }
        next -= length;
    }
    qsort(guides->codes, guides->count, sizeof *guides->codes, ascending);
    return true;
}

static uint32_t count_below(const struct guides *guides, uint64_t code)
{
    uint32_t low = 0;
    for (uint32_t high = guides->count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (guides->codes[middle] < code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t guides_in(const struct guides *guides, uint64_t code, uint32_t depth)
{
    return count_below(guides, code | UINT64_MAX >> depth) - count_below(guides, code);
}
