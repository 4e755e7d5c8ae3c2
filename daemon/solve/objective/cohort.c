#include "solve/objective/cohort.h"

#include "base/memory.h"

uint64_t cohort_people(struct cohort cohort)
{
    if (!cohort_is_counted(cohort))
        return cohort.count;
    uint64_t people = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        people += cohort_people_at(cohort, at);
    return people;
}

double cohort_total_weight(struct cohort cohort)
{
    long double weight = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        weight += cohort_weight(cohort, at) * cohort_people_at(cohort, at);
    return (double)weight;
}

double cohort_mean(struct cohort cohort, double value)
{
    double weight = cohort_total_weight(cohort);
    return weight > 0 ? value / weight : 0;
}

uint64_t cohort_row_count(struct cohort cohort)
{
    uint64_t count = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        count += cohort_rows(cohort, at).count;
    return count;
}

uint32_t *cohort_list_rows(struct cohort cohort, struct cohort *rows, double **masses)
{
    uint64_t count = cohort_row_count(cohort);
    *masses = count < UINT32_MAX ? NEW_ARRAY(double, count) : NULL;
    uint32_t *listed = *masses ? NEW_ARRAY(uint32_t, count) : NULL;
    if (!listed)
        return NULL;
    *rows = (struct cohort){.agents = cohort.agents, .members = listed};
    for (uint32_t at = 0; at < cohort.count; at++) {
        struct row_span span = cohort_rows(cohort, at);
        const double *shares = cohort.agents->shares;
        for (uint32_t row = 0; row < span.count; row++) {
            double mass = cohort_weight(cohort, at) * cohort_people_at(cohort, at);
            (*masses)[rows->count] = shares ? mass * shares[span.first + row] : mass / span.count;
            listed[rows->count++] = span.first + row;
        }
    }
    return listed;
}

bool cohort_order_by_part(struct cohort rows, uint32_t *order)
{
    uint32_t ends[UINT8_MAX + 1] = {0};
    AUTO_FREE uint32_t *before = array_copy(order, rows.count, sizeof *order);
    for (uint32_t at = 0; at < rows.count; at++)
        ends[rows.agents->parts[cohort_member(rows, at)]]++;
    for (size_t part = 1; part < COUNT_OF(ends); part++)
        ends[part] += ends[part - 1];
    for (uint32_t at = rows.count; before && at-- > 0;)
        order[--ends[rows.agents->parts[cohort_member(rows, before[at])]]] = before[at];
    return before != NULL;
}
