#include "request/funding.h"

#include "base/memory.h"
#include "items/money.h"
#include "solve/matroid/oracle.h"

#include <math.h>

static double *shares_of(const int64_t *costs, uint32_t items, double money, struct fault *fault)
{
    double *shares = NEW_ARRAY(double, items);
    if (!shares)
        (void)fail_memory(fault);
    for (uint32_t item = 0; shares && money > 0 && item < items; item++)
        shares[item] = fmin((double)costs[item] / money, 1);
    return shares;
}

static double most_spent(const struct knapsack *knapsack)
{
    double most = 0;
    for (uint32_t part = 0; part < knapsack->parts; part++)
        most += knapsack->limits[part] == NO_MONEY_LIMIT ? 0 : (double)knapsack->limits[part];
    for (uint32_t item = 0; item < knapsack->items; item++)
        most +=
            knapsack->limits[knapsack->part_of[item]] == NO_MONEY_LIMIT ? (double)knapsack->costs[item] : 0;
    return most;
}

double *funding_under(const struct field *objective, const struct ground_set *set, struct matroid *matroid,
                      const struct cost_notes *notes, struct fault *fault)
{
    struct field by = field_member(objective, "by");
    uint32_t attribute = NO_NAME;
    if (by.value && !attribute_find(set, &by, field_text(objective, "by"), &attribute, fault))
        return NULL;
    const int64_t *costs = NULL;
    double money = INFINITY;
    for (size_t at = 0; at < matroid_member_count(matroid); at++) {
        const struct knapsack *knapsack = matroid_member(matroid, at)->knapsack;
        if (!knapsack || (attribute != NO_NAME && attribute != notes->by[at]))
            continue;
        attribute = notes->by[at];
        costs = knapsack->costs;
        money = fmin(money, most_spent(knapsack));
    }
    if (costs)
        return shares_of(costs, ground_set_count(set),
                         fmax(money, field_number(objective, "limit") * MONEY_ONE), fault);
    (void)fail_at(fault, ERROR_INVALID, "/matroid",
                  "Funding by most votes needs a limit on money%s.[[ Add a knapsack to the matroid.]]",
                  by.value ? ", over the same costs" : "");
    return NULL;
}

double *funding_of(const struct field *objective, const struct ground_set *set, struct item_list given,
                   struct fault *fault)
{
    struct field by = field_member(objective, "by");
    uint32_t items = ground_set_count(set), attribute = 0;
    AUTO_FREE int64_t *costs = NEW_ARRAY(int64_t, items);
    AUTO_FREE bool *unneeded = NEW_ARRAY(bool, items);
    if (!costs || !unneeded) {
        (void)fail_memory(fault);
        return NULL;
    }
    for (uint32_t item = 0; item < items; item++)
        unneeded[item] = true;
    for (size_t at = 0; at < given.count; at++)
        unneeded[given.items[at]] = false;
    if (!attribute_find(set, &by, by.value ? field_text(objective, "by") : "cost", &attribute, fault) ||
        !(ground_set_amounts(set, attribute, unneeded, costs, fault) ||
          fault_point(fault, field_pointer(&by).text)))
        return NULL;
    const struct budget *stated = budgets_find(ground_set_budgets(set), "", "");
    double money = field_number(objective, "limit") * MONEY_ONE, spent = 0;
    for (size_t at = 0; at < given.count; at++)
        spent += (double)costs[given.items[at]];
    return shares_of(costs, items, fmax(spent, money == 0 && stated ? (double)stated->millionths : money),
                     fault);
}
