#include "data/job_periods.h"

#include "base/memory.h"
#include "base/nearest.h"

static bool refuse_unknown(const struct field *field, const struct stored_dataset *dataset, const char *name,
                           struct fault *fault)
{
    struct nearest nearest = {.typed = span_of(name)};
    for (size_t at = 0; at < dataset->periods.count; at++)
        nearest_offer(&nearest, span_of(dataset->periods.each[at].name));
    if (!nearest.best.bytes)
        return field_fail(field, fault, "%s has no periods yet. An upload with ?period= begins one.",
                          dataset->name);
    return field_fail(field, fault, "%s has no period called %s. The nearest is %s.", dataset->name, name,
                      nearest.best.bytes);
}

static bool choose(const struct field *list, const struct stored_dataset *dataset, bool *chosen,
                   struct fault *fault)
{
    for (size_t at = 0; at < json_array_size(list->value); at++) {
        struct field element = field_element(list, at);
        const char *name = json_string_value(element.value);
        const struct period *period = periods_find(&dataset->periods, name);
        if (!period)
            return refuse_unknown(&element, dataset, name, fault);
        if (chosen[period - dataset->periods.each])
            return field_fail(&element, fault, "`periods` names %s twice. Name each period once.", name);
        chosen[period - dataset->periods.each] = true;
    }
    return true;
}

bool job_periods_read(const struct field *field, const struct stored_dataset *dataset, bool reads_agents,
                      char **list, struct fault *fault)
{
    const struct periods *periods = &dataset->periods;
    *list = NULL;
    if (!field->value)
        return !dataset->per_period || !reads_agents ||
               field_fail(field, fault,
                          "%s has a budget for each period, so say which periods to read, as in "
                          "`\"periods\": [\"%s\"]`. Each of them is charged.",
                          dataset->name, periods->count ? periods->each[periods->count - 1].name : "2026-04");
    if (!dataset->per_period)
        return field_fail(
            field, fault,
            "`periods` is only for a dataset that is declared with `\"budget_per\": \"period\"`, "
            "and %s is not. Leave it out.",
            dataset->name);
    AUTO_FREE bool *chosen = NEW_ARRAY(bool, periods->count);
    if (!chosen)
        return fail_memory(fault);
    if (!choose(field, dataset, chosen, fault))
        return false;
    struct buffer text = {0};
    for (size_t at = 0; at < periods->count; at++) {
        if (chosen[at] && !buffer_print(&text, "%s%s", text.length ? "," : "", periods->each[at].name)) {
            buffer_release(&text);
            return fail_memory(fault);
        }
    }
    *list = text.bytes;
    return true;
}

json_t *job_periods_json(const char *list)
{
    json_auto_t *names = json_array();
    while (list) {
        char name[NAME_SIZE];
        list = period_list_take(list, name);
        if (json_array_append_new(names, json_string(name)) != 0)
            return NULL;
    }
    return json_incref(names);
}
