#include "solve/survey/guides.h"

#include "base/memory.h"
#include "solve/objective/curve.h"

#include <math.h>

enum {
    MOST_GUIDES = 1 << 14
};

/* As a share of the frame's side; 0 outside it. */
static double length_of(const struct network *streets, const struct frame *frame, struct segment segment)
{
    double squares = 0;
    for (uint32_t axis = 0; axis < 2; axis++) {
        double from = frame_position(frame, node_place(streets, segment.from), axis);
        double to = frame_position(frame, node_place(streets, segment.to), axis);
        if (from < 0 || from >= 1 || to < 0 || to >= 1)
            return 0;
        squares += (to - from) * (to - from);
    }
    return sqrt(squares);
}

bool guides_init(struct guides *guides, const struct network *streets, const struct frame *frame)
{
    *guides = (struct guides){NEW_ARRAY(uint64_t, MOST_GUIDES), 0};
    AUTO_FREE double *lengths = NEW_ARRAY(double, streets->segment_count);
    if (!guides->codes || !lengths)
        return false;
    double total = 0, next = 0;
    for (uint32_t at = 0; at < streets->segment_count; at++)
        total += lengths[at] = length_of(streets, frame, streets->segments[at]);
    for (uint32_t at = 0; at < streets->segment_count; next -= lengths[at++]) {
        const double *from = node_place(streets, streets->segments[at].from),
                     *to = node_place(streets, streets->segments[at].to);
        for (; next < lengths[at] && guides->count < MOST_GUIDES; next += total / MOST_GUIDES) {
            double point[] = {from[0] + (to[0] - from[0]) * next / lengths[at],
                              from[1] + remainder(to[1] - from[1], 360) * next / lengths[at]};
            guides->codes[guides->count++] = frame_code(frame, 2, point);
        }
    }
    return curve_sort(&guides->codes, guides->count);
}

static uint32_t count_below(const struct guides *guides, uint64_t code)
{
    uint32_t low = 0;
    for (uint32_t step = MOST_GUIDES; step > 0; step /= 2)
        low += low + step <= guides->count ? step * (guides->codes[low + step - 1] < code) : 0;
    return low;
}

uint32_t guides_in(const struct guides *guides, uint64_t code, uint32_t depth)
{
    return depth > CURVE_BITS ? 0
                              : count_below(guides, code | UINT64_MAX >> depth) - count_below(guides, code);
}
