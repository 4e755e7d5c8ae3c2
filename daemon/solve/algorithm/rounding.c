#include "solve/algorithm/rounding.h"

#include "proto/limits.h"

#include <string.h>

static void swap(uint32_t *one, uint32_t *other)
{
    uint32_t item = *one;
    *one = *other;
    *other = item;
}

/* Moves the items that `other` lacks to the front of `basis`, and returns how many there are. */
static uint32_t front_own_items(struct constraint *constraint, uint32_t *basis, uint32_t *other)
{
    uint32_t own[LIMIT_RANK];
    memcpy(own, basis, constraint->rank * sizeof *own);
    size_t count = constraint_keep_outside(constraint, (struct item_set){other, constraint->rank}, own,
                                           constraint->rank);
    for (uint32_t at = 0, moved = 0; moved < count; at++)
        if (basis[at] == own[moved])
            swap(&basis[at], &basis[moved++]);
    return (uint32_t)count;
}

/* The basis without its first item. */
static struct item_set all_but_first(const struct constraint *constraint, uint32_t *basis)
{
    return (struct item_set){basis + 1, constraint->rank - 1};
}

/* Brings to the front of `second` one of its `differing` own items that can trade places with first[0],
 * leaving both sets bases. The symmetric exchange property of matroids says that there is one. */
static void front_partner(struct constraint *constraint, uint32_t *first, uint32_t *second,
                          uint32_t differing)
{
    uint32_t partners[LIMIT_RANK];
    memcpy(partners, second, differing * sizeof *partners);
    size_t count = constraint_keep_fitting(constraint, all_but_first(constraint, first), partners, differing);
    for (size_t at = 0; at < count; at++) {
        uint32_t place = 0, offered = first[0];
        while (second[place] != partners[at])
            place++;
        swap(&second[0], &second[place]);
        if (constraint_keep_fitting(constraint, all_but_first(constraint, second), &offered, 1))
            return;
    }
}

void merge_bases(struct constraint *constraint, struct random *random, uint32_t *first, uint32_t *second,
                 uint32_t weight)
{
    front_own_items(constraint, second, first);
    for (uint32_t differing = front_own_items(constraint, first, second); differing > 0; differing--) {
        front_partner(constraint, first, second, differing);
        if (random_below(random, weight + 1) < weight)
            second[0] = first[0];
        else
            first[0] = second[0];
        swap(&first[0], &first[differing - 1]);
        swap(&second[0], &second[differing - 1]);
    }
}
