/* A public cube in up to three dimensions, and the code that says where in it a point lies.
 *
 * The cube is halved along each axis in turn, again and again. A code's bits, from the highest, say which
 * half holds the point each time, so a cell at depth d is all the codes that share their first d bits.
 */
#ifndef SOLVE_PRIVACY_FRAME_H
#define SOLVE_PRIVACY_FRAME_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
    FRAME_AXES = 3,
    FRAME_DEPTH = 60,  /* the bits of a code that count: a multiple of every number of axes */
    FRAME_OUTSIDE = 1, /* the code of any point outside the cube, and of none inside */
};

struct frame {
    uint32_t dimensions;
    bool geographic; /* the second axis is a longitude, which wraps around */
    double centre[FRAME_AXES];
    double per_unit[FRAME_AXES]; /* the share of the cube's side that one unit of a coordinate is */
};

/* From 0 up to 1 inside the cube. */
static inline double frame_position(const struct frame *frame, const double *point, uint32_t axis)
{
    /* A sum with this has no room for a fraction, so it rounds. Unlike round(), it can be vectorised. */
    const double whole = 0x1.8p52;
    double apart = point[axis] - frame->centre[axis];
    if (axis == 1)
        apart -= 360 * (apart * (frame->geographic ? 1.0 / 360 : 0) + whole - whole);
    return apart * frame->per_unit[axis] + 0.5;
}

/* Puts dimensions - 1 zeros between every two bits. */
static inline uint64_t frame_spread(uint64_t bits, uint32_t dimensions)
{
    if (dimensions == 2) {
        bits = (bits | bits << 16) & 0x0000ffff0000ffff;
        bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
        bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
        bits = (bits | bits << 2) & 0x3333333333333333;
        bits = (bits | bits << 1) & 0x5555555555555555;
    } else if (dimensions == 3) {
        bits = (bits | bits << 32) & 0x001f00000000ffff;
        bits = (bits | bits << 16) & 0x001f0000ff0000ff;
        bits = (bits | bits << 8) & 0x100f00f00f00f00f;
        bits = (bits | bits << 4) & 0x10c30c30c30c30c3;
        bits = (bits | bits << 2) & 0x1249249249249249;
    }
    return bits;
}

/* `dimensions` is the frame's, given apart so that it can be a constant. With no branch, a loop over many
 * points can be vectorised: a double from 1 up to 2 has one exponent, and its other bits are its fraction. */
static inline uint64_t frame_code(const struct frame *frame, uint32_t dimensions, const double *point)
{
    const uint64_t fraction_bits = DBL_MANT_DIG - 1, exponent_of_one = DBL_MAX_EXP - 1;
    uint64_t code = 0, stray = 0;
#pragma GCC unroll 3
    for (uint32_t axis = 0; axis < dimensions; axis++) {
        double shifted = frame_position(frame, point, axis) + 1;
        uint64_t bits = 0;
        memcpy(&bits, &shifted, sizeof bits);
        stray |= bits >> fraction_bits ^ exponent_of_one;
        bits = bits << (64 - fraction_bits) >> (64 - FRAME_DEPTH / dimensions);
        code = code << 1 | frame_spread(bits, dimensions);
    }
    return stray ? FRAME_OUTSIDE : code << (64 - FRAME_DEPTH);
}

#endif
