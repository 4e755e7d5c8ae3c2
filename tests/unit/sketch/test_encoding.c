/* The stored form of a sketch: it never changes, and no damage gets past sketch_unpack(). */
#include "base/memory.h"
#include "solve/sketch/encoding.h"
#include "tests/unit/sketch/sketching.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <sodium.h>
#include <string.h>

enum {
    DIGEST = 16,
    VERSION_AT = 4,
};

/* Written from encoding.h: three quarters of the people at 0.5, and a quarter at 2, on a line. */
static const char POINTS[] = "HPSK\1\0\0\0\0\0\0\0\2\0\0\0\2\0\0\0"
                             "\1\0\0\0\0\0\0\0"
                             "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\xf0\x3f"
                             "\0\0\0\0\0\0\xe0\x3f\0\0\0\0\0\0\0\x40"
                             "\0\0\0\x30\0\0\0\x10";

/* Half of the people rate item 0 with 1 and item 1 with 2, and a quarter rate item 1 with 0.5. */
static const char RATINGS[] = "HPSK\1\0\0\0\2\0\0\0\2\0\0\0\2\0\0\0"
                              "\3\0\0\0\2\0\0\0\3\0\0\0"
                              "\0\0\0\0\1\0\0\0\1\0\0\0"
                              "\0\0\0\0\0\0\xf0\x3f\0\0\0\0\0\0\0\x40\0\0\0\0\0\0\xe0\x3f"
                              "\0\0\0\x20\0\0\0\x10";

static const struct span BODIES[] = {{POINTS, sizeof POINTS - 1}, {RATINGS, sizeof RATINGS - 1}};

static const struct objective_spec OBJECTIVES[] = {
    {OBJECTIVE_FACILITY, KIND_POINTS, 2, METRIC_L2, .reach = 4, .dimensions = 1,
     .coordinates = (const double[]){0, 2}},
    {OBJECTIVE_BEST_RATING, KIND_RATINGS, 2, .max_value = 2},
};

/* In memory of the exact size, so that a sanitizer sees any read past the end. */
static struct sketch *unpack_sealed(struct span body, struct fault *fault)
{
    AUTO_FREE unsigned char *bytes = NEW_ARRAY(unsigned char, body.length + DIGEST);
    REQUIRE(bytes, "no memory");
    memcpy(bytes, body.bytes, body.length);
    crypto_generichash(bytes + body.length, DIGEST, bytes, body.length, NULL, 0);
    return sketch_unpack((struct span){(const char *)bytes, body.length + DIGEST}, fault);
}

static bool estimate_second_item(const struct sketch *sketch, size_t which, double *mean)
{
    struct agents agents = synthetic_agents(&sketch->people);
    bool ok = sketch_estimate(sketch, &OBJECTIVES[which], ITEMS(1), &(struct solve_control){0}, mean,
                              &(struct fault){0}) &&
              solve_evaluate(&OBJECTIVES[which], cohort_of(&agents), ITEMS(1), &(struct solve_control){0},
                             mean, &(struct fault){0});
    *mean = fmin(*mean / SYNTHETIC_PEOPLE, 1);
    return ok;
}

START_TEST(the_first_version_reads_as_it_was_written)
{
    static const double MEANS[] = {0.75 * (1 - 1.5 / 4) + 0.25, 0.5 + 0.25 * 0.25};
    for (size_t which = 0; which < COUNT_OF(BODIES); which++) {
        AUTO(sketch_discard) struct sketch *sketch = unpack_sealed(BODIES[which], &(struct fault){0});
        double mean = 0;
        ck_assert(sketch && estimate_second_item(sketch, which, &mean));
        ck_assert_double_eq_tol(mean, MEANS[which], 1e-9);
    }
}
END_TEST

START_TEST(damage_is_refused)
{
    struct solve_request request = request_to_sketch(&OBJECTIVES[0], 1);
    AUTO(buffer_release) struct buffer bytes = sketch_bytes(&request, NULL);
    struct fault fault = {0};
    for (size_t at = 0; at < bytes.length; at += 1 + at / 4) {
        bytes.bytes[at] ^= 1;
        REQUIRE(!sketch_unpack((struct span){bytes.bytes, bytes.length}, &fault), "a flip at %zu passed", at);
        bytes.bytes[at] ^= 1;
        REQUIRE(!sketch_unpack((struct span){bytes.bytes, at}, &fault), "a cut at %zu passed", at);
    }
    ck_assert(fault.code == ERROR_STORAGE && strstr(fault.detail, "damaged"));
}
END_TEST

START_TEST(whatever_passes_with_a_good_digest_can_be_used)
{
    uint32_t refused = 0;
    for (size_t which = 0; which < COUNT_OF(BODIES); which++) {
        char body[sizeof POINTS + sizeof RATINGS];
        size_t length = BODIES[which].length;
        for (size_t trial = 0; trial < 5 * length; trial++) {
            memcpy(body, BODIES[which].bytes, length);
            REQUIRE(!unpack_sealed((struct span){body, trial / 5}, &(struct fault){0}), "a cut passed");
            body[trial / 5] = "\0\1\3\x7f\xff"[trial % 5];
            AUTO(sketch_discard)
            struct sketch *sketch = unpack_sealed((struct span){body, length}, &(struct fault){0});
            double mean = 0;
            refused += !sketch;
            if (sketch && estimate_second_item(sketch, which, &mean))
                REQUIRE(mean >= 0 && mean <= 1, "trial %zu: a mean of %g", trial, mean);
        }
    }
    ck_assert_uint_gt(refused, 200);
}
END_TEST

/* The points again, for 1,000 people in cells 1 wide. In version 3 the noise is 2, and there are two groups:
 * 100 people who lie as everyone does, and 50 at the second point with 50 more beyond every site. */
static const char ACCURACY[] = "\0\0\0\0\0\x40\x8f\x40\0\x80\0\x80";
static const char GROUPS[] = "\0\0\0\0\0\0\0\x40\5\0\0\0"
                             "\2\0\0\0\3\0\0\0\4\0\0\0\5\0\0\0\6\0\0\0"
                             "\0\0\0\0\0\0\x59\x40\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                             "\0\0\0\0\0\0\x49\x40\0\0\0\0\0\0\x49\x40";

static double mean_of_group(struct span body, uint16_t left_out)
{
    struct division division = {2, .filters = true};
    division.part_of[left_out] = LEFT_OUT;
    AUTO(sketch_discard) struct sketch *sketch = unpack_sealed(body, &(struct fault){0});
    double mean = NAN;
    return sketch && sketch_divide(sketch, &division, &(struct fault){0}) &&
                   estimate_second_item(sketch, 0, &mean)
               ? mean
               : NAN;
}

START_TEST(the_later_versions_read_as_they_were_written)
{
    AUTO(buffer_release) struct buffer body = {0};
    ck_assert(buffer_append(&body, POINTS, sizeof POINTS - 1) &&
              buffer_append(&body, ACCURACY, sizeof ACCURACY - 1));
    body.bytes[VERSION_AT] = 2;
    AUTO(sketch_discard)
    struct sketch *second = unpack_sealed((struct span){body.bytes, body.length}, &(struct fault){0});
    ck_assert(second && second->people.people == 1000 && second->people.widths[1] == 1);

    ck_assert(buffer_append(&body, GROUPS, sizeof GROUPS - 1));
    body.bytes[VERSION_AT] = 3;
    struct span third = {body.bytes, body.length};
    ck_assert_double_eq_tol(mean_of_group(third, 1), 0.75 * (1 - 1.5 / 4) + 0.25, 1e-6);
    ck_assert_double_eq_tol(mean_of_group(third, 0), 0.5, 1e-6);
    for (size_t at = body.length - (sizeof GROUPS - 1); at < body.length; at++) {
        for (const char *byte = "\1\3\x7f\xff"; *byte; byte++) {
            char before = body.bytes[at];
            body.bytes[at] = *byte;
            REQUIRE(!(mean_of_group(third, 0) < 0), "a damaged byte at %zu gave a mean below 0", at);
            body.bytes[at] = before;
        }
    }
}
END_TEST

START_TEST(a_later_version_is_named_as_such)
{
    char body[sizeof POINTS];
    memcpy(body, POINTS, sizeof body);
    body[VERSION_AT] = 4;
    struct fault fault;
    ck_assert(!unpack_sealed((struct span){body, sizeof body - 1}, &fault) &&
              strstr(fault.detail, "later version"));
}
END_TEST

TEST_SUITE("sketch encoding", the_first_version_reads_as_it_was_written,
           the_later_versions_read_as_they_were_written, damage_is_refused,
           whatever_passes_with_a_good_digest_can_be_used, a_later_version_is_named_as_such)
