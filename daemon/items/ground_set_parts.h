/* The inside of a ground set, for the code that builds and writes one. */
#ifndef ITEMS_GROUND_SET_PARTS_H
#define ITEMS_GROUND_SET_PARTS_H

#include "items/ground_set.h"
#include "items/sheet.h"

struct ground_set {
    struct names ids;
    double *places; /* two for each item, NaN for one that has none; NULL if none has */
    struct sheet attributes;
    struct budgets budgets;
};

/* The attribute that holds each item's own vector, written as [1,2.5,3]. */
#define VECTOR_ATTRIBUTE "coordinates"

/* Reads such a vector, of at most `room` numbers, and returns their count; 0 if it is not one. */
size_t vector_parse(struct span text, double *numbers, size_t room);

#endif
