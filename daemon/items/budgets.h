/* The money that an election's file allows, in all and for groups of projects, and the rule that gives it
 * out. All of it is public. */
#ifndef ITEMS_BUDGETS_H
#define ITEMS_BUDGETS_H

#include "base/buffer.h"

#include <stdint.h>

enum {
    BUDGETS_MOST = 1000
};

struct budget {
    char *per;   /* the attribute that says which group an item is in, such as "category"; "" for the total */
    char *group; /* its value for this budget's items; "" for the total */
    int64_t millionths;
};

/* A zeroed list is empty. */
struct budgets {
    struct budget *list;
    size_t count, capacity;
    char rule[72]; /* as the file names it, such as "greedy"; or "" */
};

/* False when memory runs out. */
MUST_CHECK bool budgets_add(struct budgets *budgets, struct span per, struct span group, int64_t millionths);

/* NULL if there is none. The total is budgets_find(budgets, "", ""). */
const struct budget *budgets_find(const struct budgets *budgets, const char *per, const char *group);

void budgets_release(struct budgets *budgets);

#endif
