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

double cohort_mean(struct cohort cohort, double value)
{
    long double weight = 0;
    for (uint32_t at = 0; at < cohort.count; at++)
        weight += cohort_weight(cohort, at) * cohort_people_at(cohort, at);
    return weight > 0 ? (double)(value / weight) : 0;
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
        for (uint32_t row = 0; row < span.count; row++) {
            (*masses)[rows->count] = cohort_weight(cohort, at) * cohort_people_at(cohort, at) / span.count;
            listed[rows->count++] = span.first + row;
        }
    }
    return listed;
}
