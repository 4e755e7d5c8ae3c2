/* Points at equal steps along a network's streets, near which people are expected before any are counted. */
#ifndef SOLVE_SURVEY_GUIDES_H
#define SOLVE_SURVEY_GUIDES_H

#include "base/attributes.h"
#include "solve/network/network.h"
#include "solve/privacy/frame.h"

struct guides {
    uint64_t *codes; /* in a frame, as curve_sort() orders them. The caller frees them */
    uint32_t count;
};

MUST_CHECK bool guides_init(struct guides *guides, const struct network *streets, const struct frame *frame);

/* How many lie in the cell of that code and depth, which is at least 1. The smallest cells have none. */
uint32_t guides_in(const struct guides *guides, uint64_t code, uint32_t depth);

#endif
