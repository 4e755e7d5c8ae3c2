#include "solve/privacy/frame.h"

#include "solve/privacy/random.h"
#include "tests/unit/unit.h"

#include <math.h>

/* The code as its definition has it: halve each axis in turn. */
static uint64_t code_by_halving(uint32_t dimensions, double *position)
{
    uint64_t code = 0;
    for (uint32_t depth = 0; depth < FRAME_DEPTH; depth++) {
        double *share = &position[depth % dimensions];
        code = code << 1 | (*share >= 0.5);
        *share = 2 * *share - (*share >= 0.5);
    }
    return code << (64 - FRAME_DEPTH);
}

START_TEST(a_code_says_which_half_holds_the_point)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t turn = 0; turn < 3000; turn++) {
        struct frame frame = {1 + turn % FRAME_AXES, false, {8, -8, 0}, {0.25, 0.5, 1}};
        double point[FRAME_AXES], position[FRAME_AXES];
        for (uint32_t axis = 0; axis < FRAME_AXES; axis++) {
            position[axis] = ldexp(random_word(&random), -32);
            point[axis] = frame.centre[axis] + (position[axis] - 0.5) / frame.per_unit[axis];
        }
        ck_assert(frame_code(&frame, frame.dimensions, point) == code_by_halving(frame.dimensions, position));
    }
}
END_TEST

START_TEST(only_the_lower_faces_are_inside)
{
    struct frame frame = {2, false, {0, 0}, {1, 1}};
    ck_assert(frame_code(&frame, 2, (double[]){-0.5, -0.5}) == 0);
    const double strays[] = {0.5, -0.500001, -2, -3, 1e300, -1e300, INFINITY, NAN};
    for (size_t at = 0; at < sizeof strays / sizeof *strays; at++) {
        ck_assert(frame_code(&frame, 2, (double[]){strays[at], 0}) == FRAME_OUTSIDE);
        ck_assert(frame_code(&frame, 2, (double[]){0, strays[at]}) == FRAME_OUTSIDE);
    }
}
END_TEST

START_TEST(only_a_longitude_wraps_around)
{
    struct frame frame = {2, true, {0, 179}, {0.125, 0.125}};
    ck_assert(frame_position(&frame, (double[]){0, -179}, 1) == 0.75);
    frame.centre[1] = -179;
    ck_assert(frame_position(&frame, (double[]){0, 179}, 1) == 0.25);
    frame.geographic = false;
    ck_assert(frame_position(&frame, (double[]){0, 179}, 1) == 45.25);
}
END_TEST

TEST_SUITE("frame", a_code_says_which_half_holds_the_point, only_the_lower_faces_are_inside,
           only_a_longitude_wraps_around)
