/* A ground set's items, grouped by their values of an attribute. Each attribute is indexed at most once, and
 * the total work is bounded, however many groups a body asks for. */
#ifndef REQUEST_ATTRIBUTE_H
#define REQUEST_ATTRIBUTE_H

#include "items/ground_set.h"
#include "request/field.h"
#include "solve/matroid/matroid.h"

struct attribute {
    const char *name;
    struct names values; /* the distinct texts; an item without a value has the empty one */
    uint32_t *value_of;  /* for each item */

    uint32_t *twin_of; /* for each value, another that id_fold() makes the same; or NO_NAME */

    uint32_t *members; /* the items in order of value: value v has those from first_member[v] */
    uint32_t *first_member;

    struct names meanings;      /* the distinct numbers and booleans that the texts spell */
    uint32_t *value_of_meaning; /* NO_NAME where several texts spell the same one */
};

/* Set `set`, and zero the rest. */
struct attribute_index {
    const struct ground_set *set;
    struct attribute **indexed;
    size_t steps;
};

/* The number of the attribute called `name`; an unknown one is refused at `place`, with the nearest name. */
MUST_CHECK bool attribute_find(const struct ground_set *set, const struct field *place, const char *name,
                               uint32_t *number, struct fault *fault);

/* The same, indexed. It lasts as long as the index. */
MUST_CHECK const struct attribute *attribute_named(struct attribute_index *index, const struct field *place,
                                                   const char *name, struct fault *fault);

/* A new array of the limit on each of the attribute's values, from an object's `limit` and `limits`. It is
 * INFINITY where they give none. */
MUST_CHECK double *attribute_limits(const struct attribute *attribute, const struct field *object,
                                    struct fault *fault);

/* The items, at least one, that have all the values in `where`. The caller releases them, also on failure. */
MUST_CHECK bool attribute_select(struct attribute_index *index, const struct field *where,
                                 struct item_list *items, struct fault *fault);

void attribute_index_release(struct attribute_index *index);

#endif
