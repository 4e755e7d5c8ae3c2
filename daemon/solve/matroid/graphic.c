#include "base/memory.h"
#include "solve/matroid/oracle.h"

#include <stdlib.h>

struct graphic {
    struct matroid matroid;
    uint32_t *from;
    uint32_t *to;
    uint32_t *leader; /* a union-find forest in which, between calls, every node stands alone */
};

static uint32_t component_of(struct graphic *graphic, uint32_t node)
{
    while (graphic->leader[node] != node) {
        graphic->leader[node] = graphic->leader[graphic->leader[node]];
        node = graphic->leader[node];
    }
    return node;
}

static size_t keep_fitting(struct matroid *self, struct item_list set, uint32_t *candidates, size_t count)
{
    struct graphic *graphic = (struct graphic *)self;
    const uint32_t *from = graphic->from, *to = graphic->to;
    for (size_t at = 0; at < set.count; at++) {
        uint32_t joined = component_of(graphic, to[set.items[at]]);
        graphic->leader[component_of(graphic, from[set.items[at]])] = joined;
    }
    size_t kept = 0;
    for (size_t at = 0; at < count; at++)
        if (component_of(graphic, from[candidates[at]]) != component_of(graphic, to[candidates[at]]))
            candidates[kept++] = candidates[at];
    for (size_t at = 0; at < set.count; at++) {
        graphic->leader[from[set.items[at]]] = from[set.items[at]];
        graphic->leader[to[set.items[at]]] = to[set.items[at]];
    }
    return kept;
}

static void release(struct matroid *self)
{
    struct graphic *graphic = (struct graphic *)self;
    free(graphic->from);
    free(graphic->to);
    free(graphic->leader);
}

struct matroid *matroid_graphic(uint32_t items, const uint32_t *from, const uint32_t *to, uint32_t nodes,
                                struct fault *fault)
{
    struct graphic *graphic = NEW(struct graphic);
    if (graphic)
        *graphic = (struct graphic){{.keep_fitting = keep_fitting, .release = release, .exchanges = true},
                                    array_copy(from, items, sizeof *from),
                                    array_copy(to, items, sizeof *to),
                                    NEW_ARRAY(uint32_t, nodes)};
    if (!graphic || !graphic->from || !graphic->to || !graphic->leader) {
        matroid_free((struct matroid *)graphic);
        fail_memory(fault);
        return NULL;
    }
    for (uint32_t node = 0; node < nodes; node++)
        graphic->leader[node] = node;
    return &graphic->matroid;
}
