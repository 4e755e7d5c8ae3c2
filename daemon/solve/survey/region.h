/* The part of space that a ground set marks out, and a frame around it. It is public. */
#ifndef SOLVE_SURVEY_REGION_H
#define SOLVE_SURVEY_REGION_H

#include "solve/privacy/frame.h"

/* The smallest box that holds the items. */
struct region {
    uint32_t dimensions;
    bool geographic;
    double centre[FRAME_AXES];
    double half_width[FRAME_AXES];
};

/* For at most FRAME_AXES dimensions. */
struct region region_of(const double *coordinates, uint32_t items, uint32_t dimensions, bool geographic);

/* A cube around the region and all that is within `reach` of it, in metres if geographic. With a reach of 0,
 * the cube is a few times as wide as the region. False if the items are at one point, or as good as that. */
bool region_frame(const struct region *region, double reach, struct frame *frame);

/* An upper bound on how far a point within `reach` of the region is from it along an axis. */
double region_margin(const struct region *region, double reach, uint32_t axis);

/* Is the point in the region, or close beside it? */
bool region_holds(const struct region *region, const double *point);

#endif
