#include "base/memory.h"
#include "solve/matroid/oracle.h"

#include <stdlib.h>

static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    for (size_t at = 0; at < self->member_count && count > 0; at++)
        count = self->members[at]->keep_fitting(self->members[at], set, candidates, count);
    return count;
}

static void free_each(struct matroid *const *members, size_t count)
{
    for (size_t at = 0; at < count; at++)
        matroid_free(members[at]);
}

static void release(struct matroid *self)
{
    free_each(self->members, self->member_count);
    free(self->members);
}

/* An intersection inside another gives up its members, so that no member is an intersection. */
static void adopt(struct matroid *self, struct matroid *member)
{
    if (member->member_count == 0) {
        self->members[self->member_count++] = member;
        return;
    }
    for (size_t at = 0; at < member->member_count; at++)
        self->members[self->member_count++] = member->members[at];
    member->member_count = 0;
    matroid_free(member);
}

struct matroid *matroid_intersection(struct matroid *const *members, size_t count, struct fault *fault)
{
    if (count == 1)
        return members[0];
    size_t total = 0;
    for (size_t at = 0; at < count; at++)
        total += members[at]->member_count ? members[at]->member_count : 1;
    struct matroid *self = NEW(struct matroid);
    if (self)
        *self = (struct matroid){
            .keep_fitting = keep_fitting, .release = release, .members = NEW_ARRAY(struct matroid *, total)};
    if (!self || !self->members) {
        free(self);
        free_each(members, count);
        fail_memory(fault);
        return NULL;
    }
    for (size_t at = 0; at < count; at++)
        adopt(self, members[at]);
    return self;
}
