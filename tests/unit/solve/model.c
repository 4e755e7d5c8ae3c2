#include "tests/unit/solve/model.h"

#include "tests/unit/unit.h"

enum {
    GROUPS = 4,
    NODES = 5,
};

static void limit_group(struct model *model, uint32_t members, uint32_t limit)
{
    for (uint32_t set = 0; set < MODEL_SETS; set++)
        model->independent[set] &= (uint32_t)__builtin_popcount(set & members) <= limit;
}

static uint32_t limit_rank(struct model *model, struct random *random, bool optional)
{
    uint32_t rank =
        optional && random_below(random, 2) ? NO_LIMIT : 1 + random_below(random, MODEL_ITEMS + 1);
    limit_group(model, MODEL_SETS - 1, rank);
    return rank;
}

static struct matroid *random_partition(struct model *model, struct random *random, struct fault *fault)
{
    uint32_t part_of[MODEL_ITEMS], limits[GROUPS], members[GROUPS] = {0};
    for (uint32_t item = 0; item < MODEL_ITEMS; item++) {
        part_of[item] = random_below(random, GROUPS);
        members[part_of[item]] |= 1U << item;
    }
    for (uint32_t part = 0; part < GROUPS; part++) {
        limits[part] = random_below(random, 8) ? 1 + random_below(random, 2) : 0;
        limit_group(model, members[part], limits[part]);
    }
    return matroid_partition(MODEL_ITEMS, part_of, limits, GROUPS, limit_rank(model, random, true), fault);
}

static struct matroid *random_laminar(struct model *model, struct random *random, struct fault *fault)
{
    uint32_t masks[GROUPS], rooms[GROUPS][32];
    struct item_group groups[GROUPS];
    for (size_t count = 0; count < GROUPS;) {
        uint32_t mask = masks[count] = random_below(random, MODEL_SETS);
        bool nests = true;
        for (size_t other = 0; other < count; other++)
            nests &= !(mask & masks[other]) || !(mask & ~masks[other]) || !(masks[other] & ~mask);
        if (!nests)
            continue;
        groups[count] = (struct item_group){list_of_mask(mask, rooms[count]), 1 + random_below(random, 3)};
        limit_group(model, mask, groups[count++].limit);
    }
    return matroid_laminar(MODEL_ITEMS, groups, GROUPS, limit_rank(model, random, true), fault);
}

/* A forest has, among any nodes, fewer links than there are nodes. */
static struct matroid *random_graphic(struct model *model, struct random *random, struct fault *fault)
{
    uint32_t from[MODEL_ITEMS], to[MODEL_ITEMS];
    for (uint32_t item = 0; item < MODEL_ITEMS; item++) {
        from[item] = random_below(random, NODES);
        to[item] = random_below(random, NODES);
    }
    for (uint32_t nodes = 1; nodes < 1U << NODES; nodes++) {
        uint32_t inside = 0;
        for (uint32_t item = 0; item < MODEL_ITEMS; item++)
            inside |= (nodes >> from[item] & nodes >> to[item] & 1) << item;
        limit_group(model, inside, (uint32_t)__builtin_popcount(nodes) - 1);
    }
    return matroid_graphic(MODEL_ITEMS, from, to, NODES, fault);
}

/* Hall's condition: any items have at least as many slots between them. */
static struct matroid *random_transversal(struct model *model, struct random *random, struct fault *fault)
{
    uint32_t masks[GROUPS], rooms[GROUPS][32];
    struct item_list slots[GROUPS];
    for (size_t slot = 0; slot < GROUPS; slot++) {
        masks[slot] = random_below(random, MODEL_SETS);
        masks[slot] &= random_below(random, MODEL_SETS) | 1U << slot;
        slots[slot] = list_of_mask(masks[slot], rooms[slot]);
    }
    for (uint32_t items = 0; items < MODEL_SETS; items++) {
        uint32_t reached = 0;
        for (size_t slot = 0; slot < GROUPS; slot++)
            reached += (masks[slot] & items) != 0;
        limit_group(model, items, reached);
    }
    return matroid_transversal(MODEL_ITEMS, slots, GROUPS, fault);
}

static struct matroid *add_random(struct model *model, struct random *random, enum model_kind kind)
{
    struct fault fault;
    struct matroid *members[2];
    switch (kind) {
    case MODEL_UNIFORM:
        return matroid_uniform(MODEL_ITEMS, limit_rank(model, random, false), &fault);
    case MODEL_PARTITION:
        return random_partition(model, random, &fault);
    case MODEL_LAMINAR:
        return random_laminar(model, random, &fault);
    case MODEL_GRAPHIC:
        return random_graphic(model, random, &fault);
    case MODEL_TRANSVERSAL:
        return random_transversal(model, random, &fault);
    default:
        members[0] = add_random(model, random, random_below(random, MODEL_KINDS));
        members[1] = add_random(model, random, random_below(random, MODEL_INTERSECTION));
        return matroid_intersection(members, 2, &fault);
    }
}

void model_random(struct model *model, struct random *random, enum model_kind kind)
{
    for (uint32_t set = 0; set < MODEL_SETS; set++)
        model->independent[set] = true;
    model->matroid = add_random(model, random, kind);
    ck_assert_ptr_nonnull(model->matroid);
}

void model_release(struct model *model)
{
    matroid_free(model->matroid);
}

bool model_is_maximal(const struct model *model, uint32_t set, uint32_t among)
{
    for (among &= ~set & (MODEL_SETS - 1); among; among &= among - 1)
        if (model->independent[set | (among & -among)])
            return false;
    return true;
}
