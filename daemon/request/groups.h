/* The `groups` of a declaration. They are numbered by their names and hours, and not by the order in which
 * those were written, so that declarations that mean the same give each row the same combination. */
#ifndef REQUEST_GROUPS_H
#define REQUEST_GROUPS_H

#include "request/declaration.h"

#define OTHER_NAME "other"

/* What it has set is released with the declaration, also on failure. */
MUST_CHECK bool groups_read(const struct field *groups, struct declaration *declaration, struct fault *fault);

/* The group of that name. Any other is refused at `place`, with those that there are, and gives NULL. */
const struct group *group_named(const struct dataset_shape *shape, const struct field *place,
                                const char *name, struct fault *fault);

/* The name's number, or the group's count if it has no such name. */
uint32_t group_find(const struct group *group, const char *name);

#endif
