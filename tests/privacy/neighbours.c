#include "tests/privacy/neighbours.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

#include <math.h>

void pair_finish(struct pair *pair, struct job job, enum neighbours neighbours, struct matroid *matroid)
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
        .method = job.may_count ? METHOD_PLANNED : METHOD_PICKS,
        .seeded = true,
    };
    uint32_t agents = pair->instance.agents.count;
    ck_assert(matroid && agents <= MOST_AUDITED);
    for (uint32_t side = 0; side < 2; side++) {
        uint32_t count = 0;
        for (; count < agents - 2; count++)
            pair->members[side][count] = count;
        if (side == 1 || neighbours == NEIGHBOURS_REPLACE)
            pair->members[side][count++] = agents - 2 + side;
        pair->sides[side] = (struct cohort){&pair->instance.agents, pair->members[side], .count = count};
    }
}

void pair_count_people(struct pair *pair, uint32_t twins)
{
    uint32_t target = pair->instance.agents.count - 1;
    for (uint32_t side = 0; side < 2; side++) {
        struct cohort *cohort = &pair->sides[side];
        for (uint32_t at = 0; at < cohort->count; at++)
            pair->counts[side][at] = 1;
        if (side == 0) {
            pair->members[side][cohort->count] = target;
            pair->counts[side][cohort->count++] = 0;
        }
        pair->counts[side][cohort->count - 1] += twins;
        cohort->counts = pair->counts[side];
    }
}

void pair_weigh(struct pair *pair, struct random *random)
{
    static const double WEIGHTS[] = {0, 0.3, 0.9, 1, 7, -1, NAN};
    for (uint32_t agent = 0; agent < MOST_AUDITED; agent++)
        pair->weights[agent] = WEIGHTS[random_below(random, COUNT_OF(WEIGHTS))];
    pair->instance.agents.weights = pair->weights;
}

void pair_outlier(struct pair *pair, struct job job, enum neighbours neighbours, uint32_t items,
                  uint32_t rank, uint32_t bystanders)
{
    AUTO_FREE uint32_t *names = NEW_ARRAY(uint32_t, items);
    ck_assert_ptr_nonnull(names);
    for (uint32_t item = 0; item < items; item++)
        names[item] = item;
    instance_init(&pair->instance, (struct objective_spec){job.type, KIND_BASKETS, items, .cap = rank},
                  bystanders + 2 + job.more_rows);
    /* The name that is no item lets a cut count a single item. */
    for (uint32_t agent = 0; agent < bystanders; agent++)
        instance_add_row(&pair->instance, ITEMS(items - 1, items), NULL);
    instance_add_row(&pair->instance, (struct item_list){names + rank, items - rank}, NULL);
    names[rank] = items;
    instance_add_row(&pair->instance, (struct item_list){names, rank + (rank == 1)}, NULL);
    for (uint32_t row = 0; row < job.more_rows; row++) {
        instance_add_row(&pair->instance, (struct item_list){names, rank + (rank == 1)}, NULL);
        instance_join_last(&pair->instance);
    }
    pair_finish(pair, job, neighbours, matroid_uniform(items, rank, &(struct fault){0}));
}

void pair_random(struct pair *pair, struct job job, enum neighbours neighbours, bool partition,
                 struct random *random)
{
    struct fault fault;
    instance_random(&pair->instance, random, job.type, 3, 3);
    pair_finish(pair, job, neighbours,
                partition
                    ? matroid_partition(3, (uint32_t[]){0, 1, 1}, (uint32_t[]){1, 1}, 2, NO_LIMIT, &fault)
                    : matroid_uniform(3, 2, &fault));
}

void pair_release(struct pair *pair)
{
    matroid_free(pair->request.matroid);
    instance_release(&pair->instance);
}
