/* The periods of a dataset that has a budget for each.
 *
 * A period exists from the first upload that names it, for good. So which periods there are says nothing
 * about which have rows. A list of periods is their names with commas between. The empty list holds the one
 * period "", which is the whole life of a dataset with a single budget.
 */
#ifndef STORE_PERIODS_H
#define STORE_PERIODS_H

#include "proto/amount.h"
#include "store/store.h"

enum {
    MOST_PERIODS = 4000
};

struct period {
    char name[NAME_SIZE];
    struct amount spent;
    struct amount remaining;
    struct amount available; /* to the caller: `remaining`, or what is left of their share if that is less */
};

/* In the order of strcmp(). */
struct periods {
    struct period *each;
    size_t count;
    size_t capacity;
};

/* NULL if there is no such period. */
const struct period *periods_find(const struct periods *periods, const char *name);

/* Copies the list's first name, and returns the rest of the list, or NULL after the last name. */
const char *period_list_take(const char *list, char name[NAME_SIZE]);

#endif
