/* A knapsack on the wire: its costs and limits as exact decimals, and what an answer costs under it. */
#ifndef REQUEST_KNAPSACK_H
#define REQUEST_KNAPSACK_H

#include "request/attribute.h"
#include "solve/request.h"

enum {
    MOST_MEMBERS = 16,     /* of an intersection */
    MOST_PARTS_SHOWN = 100 /* beyond that, an answer shows only the parts in which it spends */
};

/* A constraint while it is read: a flat list, because an intersection inside another only adds its members.
 */
struct constraint_reading {
    const struct solve_request *request; /* with its objective, `include` and `exclude` */
    struct item_list existing;           /* ascending */
    struct attribute_index attributes;
    uint32_t items;
    struct matroid *members[MOST_MEMBERS];
    size_t count;
    struct cost_notes *notes;
};

/* What the solver's knapsacks do not keep, by their place among the members. */
struct cost_notes {
    uint32_t by[MOST_MEMBERS]; /* the attribute of the costs */
    bool has_parts[MOST_MEMBERS];
    uint32_t per[MOST_MEMBERS]; /* that of the parts, or NO_NAME */
    char warning[400];          /* or empty */
};

/* Adds one member; or, for the budgets of an election's file, one for the total and one for each grouping. */
MUST_CHECK bool knapsack_read(const struct field *field, struct constraint_reading *reading,
                              struct fault *fault);

/* The list `costs` of an answer, for answer_write(): empty without a knapsack, and NULL when memory runs out.
 */
json_t *knapsack_costs(struct matroid *matroid, const struct cost_notes *notes, const struct ground_set *set,
                       struct item_list chosen);

#endif
