#include "base/memory.h"
#include "solve/matroid/constraint.h"
#include "tests/unit/solve/model.h"
#include "tests/unit/unit.h"

#include <string.h>

enum {
    TRIALS = 300
};

static uint32_t fitting_mask(struct matroid *matroid, uint32_t set)
{
    uint32_t members[32], candidates[32], fitting = 0;
    size_t count = list_of_mask(~set % MODEL_SETS, candidates).count;
    for (count = matroid->keep_fitting(matroid, list_of_mask(set, members), candidates, count); count > 0;
         count--)
        fitting |= 1U << candidates[count - 1];
    return fitting;
}

START_TEST(each_oracle_matches_its_definition)
{
    struct random random;
    random_seed(&random, 1, 0);
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(model_release) struct model model;
        model_random(&model, &random, trial % MODEL_KINDS);
        /* In a random order, because an oracle keeps state from one set to the next. */
        for (uint32_t question = 0; question < 4 * MODEL_SETS; question++) {
            uint32_t set = random_below(&random, MODEL_SETS), expected = 0;
            for (uint32_t item = 0; item < MODEL_ITEMS; item++)
                expected |= (uint32_t)model.independent[set | 1U << item] << item;
            REQUIRE(!model.independent[set] || fitting_mask(model.matroid, set) == (expected & ~set),
                    "trial %u, set %x", trial, set);
        }
    }
}
END_TEST

START_TEST(each_matroid_obeys_the_axioms)
{
    struct random random;
    random_seed(&random, 2, 0);
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(model_release) struct model model;
        model_random(&model, &random, trial % MODEL_INTERSECTION);
        bool reached[MODEL_SETS] = {true};
        uint32_t fitting[MODEL_SETS] = {0};
        for (uint32_t set = 0; set < MODEL_SETS; set++) {
            fitting[set] = reached[set] ? fitting_mask(model.matroid, set) : 0;
            for (uint32_t left = fitting[set]; left; left &= left - 1)
                reached[set | (left & -left)] = true;
        }
        for (uint32_t large = 0; large < MODEL_SETS; large++) {
            for (uint32_t small = 0; reached[large] && small < MODEL_SETS; small++) {
                REQUIRE(reached[small & large], "trial %u: a subset is not independent", trial);
                REQUIRE(!reached[small] || __builtin_popcount(small) >= __builtin_popcount(large) ||
                            (fitting[small] & large),
                        "trial %u: %x cannot grow from %x", trial, small, large);
            }
        }
    }
}
END_TEST

START_TEST(the_rank_is_exact_or_for_an_intersection_an_upper_bound)
{
    struct random random;
    random_seed(&random, 3, 0);
    for (uint32_t trial = 0; trial < TRIALS; trial++) {
        AUTO(model_release) struct model model;
        model_random(&model, &random, trial % MODEL_KINDS);
        uint32_t excluded = 1U << random_below(&random, MODEL_ITEMS), room[32], largest = 0;
        for (uint32_t set = 0; set < MODEL_SETS; set++)
            if (model.independent[set] && !(set & excluded) && (uint32_t)__builtin_popcount(set) > largest)
                largest++;
        struct solve_request request = {
            {.items = MODEL_ITEMS}, model.matroid, .exclude = list_of_mask(excluded, room)};
        AUTO(constraint_release) struct constraint constraint;
        ck_assert(constraint_init(&constraint, &request, &(struct fault){0}));
        ck_assert(trial % MODEL_KINDS == MODEL_INTERSECTION ? constraint.rank >= largest
                                                            : constraint.rank == largest);
    }
}
END_TEST

START_TEST(overlapping_groups_are_refused_by_name)
{
    const struct item_group groups[] = {
        {ITEMS(0, 1, 2, 3, 4), 3}, {ITEMS(0, 1, 1, 1, 1, 1, 2), 1}, {ITEMS(2, 3), 1}};
    struct fault fault;
    ck_assert_ptr_null(matroid_laminar(5, groups, 3, NO_LIMIT, &fault));
    ck_assert_int_eq(fault.code, ERROR_NO_GUARANTEE);
    ck_assert_str_eq(fault.pointer, "/groups/2");
    ck_assert(strstr(fault.detail, "Groups 2 and 1") && strstr(fault.detail, "intersection"));
    struct matroid *nested = matroid_laminar(5, groups, 2, NO_LIMIT, &fault);
    ck_assert_ptr_nonnull(nested);
    matroid_free(nested);
}
END_TEST

TEST_SUITE("matroid", each_oracle_matches_its_definition, each_matroid_obeys_the_axioms,
           the_rank_is_exact_or_for_an_intersection_an_upper_bound, overlapping_groups_are_refused_by_name)
