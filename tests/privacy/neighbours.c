#include "tests/privacy/neighbours.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

#include <math.h>

static void finish(struct pair *pair, struct job job, enum neighbours neighbours, struct matroid *matroid)
{
    pair->request = (struct solve_request){
        pair->instance.spec,
        matroid,
        .algorithm = job.algorithm,
        .calibration = job.calibration,
        .eta = job.eta,
        .samples = job.samples,
        .privacy = {llround(job.epsilon * EPSILON_ONE), llround(job.delta * (double)DELTA_ONE)},
        .neighbours = neighbours,
        .expected_agents = (uint64_t)job.size,
        .seeded = true,
    };
    uint32_t others = pair->instance.agents.count - 2;
    ck_assert(matroid && others < COUNT_OF(pair->members[0]));
    for (uint32_t side = 0; side < 2; side++) {
        for (uint32_t agent = 0; agent < others; agent++)
            pair->members[side][agent] = agent;
        pair->members[side][others] = others + side;
        bool absent = side == 0 && neighbours == NEIGHBOURS_ADD_REMOVE;
        pair->sides[side] = (struct cohort){&pair->instance.agents, pair->members[side], others + !absent};
    }
}

void pair_outlier(struct pair *pair, struct job job, enum neighbours neighbours, uint32_t items,
                  uint32_t rank, uint32_t bystanders)
{
    AUTO_FREE uint32_t *names = NEW_ARRAY(uint32_t, items);
    ck_assert_ptr_nonnull(names);
    for (uint32_t item = 0; item < items; item++)
        names[item] = item;
    instance_init(&pair->instance, (struct objective_spec){job.type, KIND_BASKETS, items, .cap = rank},
                  bystanders + 2);
    /* The name that is no item lets a cut count a single item. */
    for (uint32_t agent = 0; agent < bystanders; agent++)
        instance_add_row(&pair->instance, ITEMS(items - 1, items), NULL);
    instance_add_row(&pair->instance, (struct item_list){names + rank, items - rank}, NULL);
    names[rank] = items;
    instance_add_row(&pair->instance, (struct item_list){names, rank + (rank == 1)}, NULL);
    finish(pair, job, neighbours, matroid_uniform(items, rank, &(struct fault){0}));
}

void pair_random(struct pair *pair, struct job job, enum neighbours neighbours, bool partition,
                 struct random *random)
{
    struct fault fault;
    instance_random(&pair->instance, random, job.type, 3, 3);
    finish(pair, job, neighbours,
           partition ? matroid_partition(3, (uint32_t[]){0, 1, 1}, (uint32_t[]){1, 1}, 2, NO_LIMIT, &fault)
                     : matroid_uniform(3, 2, &fault));
}

void pair_release(struct pair *pair)
{
    matroid_free(pair->request.matroid);
    instance_release(&pair->instance);
}
