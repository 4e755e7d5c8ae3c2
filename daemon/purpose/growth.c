#include "purpose/growth.h"

#include "base/memory.h"
#include "items/money.h"
#include "proto/limits.h"
#include "request/items.h"
#include "request/matroid.h"

bool read_set(const struct job_facts *facts, const char *key, struct item_list *set, struct fault *fault)
{
    struct field field = field_member(&facts->root, key);
    if (!field.value)
        return true;
    if (!items_read(&field, facts->ground_set, set, fault))
        return false;
    items_make_distinct(set);
    return set->count <= LIMIT_RANK ||
           field_fail(&field, fault, "`%s` has %zu items. A set can have at most %d.", key, set->count,
                      LIMIT_RANK);
}

bool read_existing(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct item_list *include = &job->request.include;
    job->included_by_hand = include->count;
    if (!read_set(facts, "baseline", &job->baseline, fault))
        return false;
    if (!job->baseline.items)
        return include->count == 0 || items_unite(*include, (struct item_list){0}, &job->baseline) ||
               fail_memory(fault);
    if (!matroid_only_adds(field_member(&facts->root, "matroid").value))
        return true;
    AUTO(items_release) struct item_list excluded = {0};
    uint32_t *all = items_unite(job->request.exclude, excluded, &excluded)
                        ? NEW_ARRAY(uint32_t, include->count + job->baseline.count)
                        : NULL;
    if (!all)
        return fail_memory(fault);
    size_t count = 0;
    for (; count < include->count; count++)
        all[count] = include->items[count];
    for (size_t at = 0; at < job->baseline.count; at++)
        if (!items_hold(excluded, job->baseline.items[at]))
            all[count++] = job->baseline.items[at];
    items_release(include);
    *include = (struct item_list){all, count};
    return true;
}

bool read_phases(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct field list = field_member(&facts->root, "phases");
    struct phases *phases = &job->request.phases;
    for (; phases->count < json_array_size(list.value); phases->count++)
        phases->sizes[phases->count] = (uint32_t)json_number_value(json_array_get(list.value, phases->count));
    return !list.value || !field_member(&facts->root, "baseline").value ||
           matroid_only_adds(field_member(&facts->root, "matroid").value) ||
           field_fail(&list, fault,
                      "Phases are for a plan that keeps all of `baseline`. Give `matroid.add`, and no "
                      "`matroid.close`.");
}

bool read_capacities(const struct job_facts *facts, const char *key, const bool *unneeded,
                     struct objective_spec *objective, struct fault *fault)
{
    struct field holder = field_member(&facts->root, key), capacity = field_member(&holder, "capacity");
    struct field by = field_member(&capacity, "by");
    if (!capacity.value)
        return true;
    if (objective->dimensions > MOST_CAPACITY_DIMENSIONS || objective->metric == METRIC_COSINE)
        return field_fail(&capacity, fault,
                          "Capacities are for sites in up to %d dimensions, under any metric but cosine. "
                          "Leave out `objective.capacity`.",
                          MOST_CAPACITY_DIMENSIONS);
    double *capacities = NEW_ARRAY(double, objective->items);
    AUTO_FREE int64_t *amounts = NEW_ARRAY(int64_t, objective->items);
    objective->capacities = capacities;
    if (!capacities || !amounts)
        return fail_memory(fault);
    uint32_t attribute = 0;
    if (by.value &&
        (!attribute_find(facts->ground_set, &by, json_string_value(by.value), &attribute, fault) ||
         !(ground_set_amounts(facts->ground_set, attribute, unneeded, amounts, fault) ||
           fault_point(fault, field_pointer(&by).text))))
        return false;
    for (uint32_t item = 0; item < objective->items; item++)
        capacities[item] = unneeded[item] ? 0
                           : by.value     ? (double)amounts[item] / MONEY_ONE
                                          : json_number_value(capacity.value);
    return true;
}
