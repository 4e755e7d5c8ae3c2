#include "base/memory.h"
#include "solve/matroid/oracle.h"

struct uniform {
    struct matroid matroid;
    uint32_t rank;
};

static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    (void)candidates;
    return set.count < ((struct uniform *)self)->rank ? count : 0;
}

struct matroid *matroid_uniform(uint32_t items, uint32_t rank, struct fault *fault)
{
    struct uniform *uniform = NEW(struct uniform);
    if (!uniform) {
        fail_memory(fault);
        return NULL;
    }
    *uniform = (struct uniform){{.keep_fitting = keep_fitting, .exchanges = true, .uniform = true},
                                rank < items ? rank : items};
    return &uniform->matroid;
}
