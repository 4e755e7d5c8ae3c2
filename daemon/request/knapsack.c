#include "request/knapsack.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "items/money.h"
#include "request/answer.h"
#include "solve/matroid/oracle.h"
#include "text/vocabulary.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* One knapsack on its way to the solver. */
struct draft {
    const struct field *field;
    struct constraint_reading *reading;
    uint32_t by;
    int64_t *costs;
};

/* A number's shortest form is the decimal that was written, for up to 15 digits. */
static int64_t money_of(double amount)
{
    int64_t millionths = NO_MONEY_LIMIT;
    struct number_text text = isinf(amount) ? (struct number_text){""} : number_text(amount);
    (void)decimal_parse(text.text, strlen(text.text), MONEY_ONE, ROUND_DOWN, &millionths);
    return millionths;
}

static bool read_costs(struct draft *draft, struct fault *fault)
{
    const struct constraint_reading *reading = draft->reading;
    struct field by = field_member(draft->field, "by");
    AUTO_FREE bool *excluded = NEW_ARRAY(bool, reading->items);
    if (!excluded)
        return fail_memory(fault);
    for (size_t at = 0; at < reading->request->exclude.count; at++)
        excluded[reading->request->exclude.items[at]] = true;
    return attribute_find(reading->attributes.set, &by, field_text(draft->field, "by"), &draft->by, fault) &&
           (ground_set_amounts(reading->attributes.set, draft->by, excluded, draft->costs, fault) ||
            fault_point(fault, field_pointer(&by).text));
}

/* `per` is NULL for one limit on everything. */
static bool add_member(const struct draft *draft, const struct attribute *per, const int64_t *limits,
                       struct fault *fault)
{
    struct constraint_reading *reading = draft->reading;
    if (reading->count == MOST_MEMBERS)
        return field_fail(draft->field, fault, "A job can have at most %d rules.", MOST_MEMBERS);
    struct knapsack knapsack = {reading->items, draft->costs, per ? per->value_of : NULL, limits,
                                per ? per->values.count : 1};
    reading->notes->by[reading->count] = draft->by;
    reading->notes->has_parts[reading->count] = per != NULL;
    reading->notes->per[reading->count] =
        per ? ground_set_find_attribute(reading->attributes.set, per->name) : NO_NAME;
    reading->members[reading->count] = matroid_knapsack(&knapsack, fault);
    if (!reading->members[reading->count])
        return false;
    reading->count++;
    for (uint32_t part = 0; per && part < knapsack.parts && !reading->notes->warning[0]; part++)
        if (limits[part] == NO_MONEY_LIMIT)
            snprintf(
                reading->notes->warning, sizeof reading->notes->warning,
                "The items whose %.100s is %.100s have no limit of their own. If they should, give them one.",
                phrase_quoting(span_of(per->name)).text, phrase_quoting(names_get(&per->values, part)).text);
    return true;
}

static bool read_parts(const struct draft *draft, struct fault *fault)
{
    struct field name = field_member(draft->field, "per");
    if (!name.value)
        return field_refuse(&name, "the name of the attribute whose values have the limits", fault);
    const struct attribute *per =
        attribute_named(&draft->reading->attributes, &name, json_string_value(name.value), fault);
    AUTO_FREE double *asked = per ? attribute_limits(per, draft->field, fault) : NULL;
    if (!asked)
        return false;
    AUTO_FREE int64_t *limits = NEW_ARRAY(int64_t, per->values.count);
    if (!limits)
        return fail_memory(fault);
    for (uint32_t part = 0; part < per->values.count; part++)
        limits[part] = money_of(asked[part]);
    return add_member(draft, per, limits, fault);
}

/* An item whose group is spelt otherwise than in the election's budgets would escape them. */
static bool check_unbudgeted(const struct draft *draft, const struct budgets *budgets, const char *name,
                             struct span value, struct fault *fault)
{
    for (const struct budget *budget = budgets->list; budget < budgets->list + budgets->count; budget++)
        if (strcmp(budget->per, name) == 0 && names_alike(span_of(budget->group), value))
            return field_fail(draft->field, fault,
                              "The election has a budget for %s, which some items spell %s. Spell it in one "
                              "way in the file.",
                              phrase_quoting(span_of(budget->group)).text, phrase_quoting(value).text);
    return true;
}

static bool add_stated_groups(const struct draft *draft, const struct budgets *budgets, const char *name,
                              struct fault *fault)
{
    const struct attribute *per = attribute_named(&draft->reading->attributes, draft->field, name, fault);
    if (!per)
        return false;
    AUTO_FREE int64_t *limits = NEW_ARRAY(int64_t, per->values.count);
    if (!limits)
        return fail_memory(fault);
    for (uint32_t part = 0; part < per->values.count; part++) {
        const struct budget *budget = budgets_find(budgets, name, names_get(&per->values, part).bytes);
        if (!budget && !check_unbudgeted(draft, budgets, name, names_get(&per->values, part), fault))
            return false;
        limits[part] = budget ? budget->millionths : NO_MONEY_LIMIT;
    }
    return add_member(draft, per, limits, fault);
}

static bool starts_a_grouping(const struct budgets *budgets, size_t at)
{
    for (size_t before = 0; before < at; before++)
        if (strcmp(budgets->list[before].per, budgets->list[at].per) == 0)
            return false;
    return true;
}

static bool add_stated_budgets(const struct draft *draft, struct fault *fault)
{
    const struct budgets *budgets = ground_set_budgets(draft->reading->attributes.set);
    struct field limit = field_member(draft->field, "limit");
    if (budgets->count == 0)
        return field_fail(&limit, fault,
                          "A limit on money needs `limit`, the most that the answer may cost, or `per` with "
                          "`limits`. Only a "
                          "ground set from a Pabulib file brings budgets of its own.");
    for (size_t at = 0; at < budgets->count; at++) {
        const struct budget *budget = &budgets->list[at];
        if (starts_a_grouping(budgets, at) &&
            !(budget->per[0] ? add_stated_groups(draft, budgets, budget->per, fault)
                             : add_member(draft, NULL, &budget->millionths, fault)))
            return false;
    }
    return true;
}

bool knapsack_read(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    AUTO_FREE int64_t *costs = NEW_ARRAY(int64_t, reading->items);
    struct draft draft = {field, reading, .costs = costs};
    if (!costs)
        return fail_memory(fault);
    if (!read_costs(&draft, fault))
        return false;
    if (field_member(field, "per").value || field_member(field, "limits").value)
        return read_parts(&draft, fault);
    int64_t limit = money_of(field_number(field, "limit"));
    return field_member(field, "limit").value ? add_member(&draft, NULL, &limit, fault)
                                              : add_stated_budgets(&draft, fault);
}

/* Only a part without a limit could pass the largest amount. */
static void add_money(int64_t *sum, int64_t amount)
{
    if (__builtin_add_overflow(*sum, amount, sum))
        *sum = INT64_MAX;
}

static json_t *spending_json(int64_t total, int64_t limit)
{
    if (limit == NO_MONEY_LIMIT)
        return json_pack("{so}", "total", answer_money(total));
    return json_pack("{so so}", "total", answer_money(total), "limit", answer_money(limit));
}

static json_t *parts_json(const struct knapsack *knapsack, const int64_t *totals,
                          const struct ground_set *set, uint32_t per)
{
    json_auto_t *parts = json_object();
    for (uint32_t item = 0; item < knapsack->items; item++) {
        uint32_t part = knapsack->part_of[item];
        const char *name = ground_set_attribute(set, per, item).bytes;
        if ((totals[part] > 0 || knapsack->parts <= MOST_PARTS_SHOWN) && !json_object_get(parts, name) &&
            json_object_set_new(parts, name, spending_json(totals[part], knapsack->limits[part])) != 0)
            return NULL;
    }
    return json_incref(parts);
}

static json_t *cost_json(const struct knapsack *knapsack, const struct ground_set *set, uint32_t by,
                         uint32_t per, struct item_list chosen)
{
    AUTO_FREE int64_t *totals = NEW_ARRAY(int64_t, knapsack->parts);
    if (!totals)
        return NULL;
    int64_t total = 0;
    for (size_t at = 0; at < chosen.count; at++) {
        add_money(&total, knapsack->costs[chosen.items[at]]);
        add_money(&totals[knapsack->part_of[chosen.items[at]]], knapsack->costs[chosen.items[at]]);
    }
    json_auto_t *cost = spending_json(total, per == NO_NAME ? knapsack->limits[0] : NO_MONEY_LIMIT);
    bool whole = json_object_set_new(cost, "by", json_string(ground_set_attribute_name(set, by))) == 0 &&
                 (per == NO_NAME ||
                  (json_object_set_new(cost, "per", json_string(ground_set_attribute_name(set, per))) == 0 &&
                   json_object_set_new(cost, "parts", parts_json(knapsack, totals, set, per)) == 0));
    return whole ? json_incref(cost) : NULL;
}

json_t *knapsack_costs(struct matroid *matroid, const struct cost_notes *notes, const struct ground_set *set,
                       struct item_list chosen)
{
    json_auto_t *costs = json_array();
    for (size_t at = 0; at < matroid_member_count(matroid); at++) {
        const struct knapsack *knapsack = matroid_member(matroid, at)->knapsack;
        if (knapsack && json_array_append_new(
                            costs, cost_json(knapsack, set, notes->by[at], notes->per[at], chosen)) != 0)
            return NULL;
    }
    return json_incref(costs);
}
