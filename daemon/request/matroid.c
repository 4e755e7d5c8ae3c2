#include "request/matroid.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "request/attribute.h"
#include "request/items.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool read_matroid(const struct field *field, struct constraint_reading *reading, struct fault *fault);

/* Takes what a constructor returned for `field`, whose fault points from that field on. */
static bool keep(struct matroid *matroid, const struct field *field, struct constraint_reading *reading,
                 struct fault *fault)
{
    if (matroid) {
        reading->members[reading->count++] = matroid;
        return true;
    }
    if (fault->code == ERROR_OUT_OF_MEMORY)
        return false;
    char pointer[2 * sizeof fault->pointer];
    snprintf(pointer, sizeof pointer, "%s%s", field_pointer(field).text, fault->pointer);
    return fault_point(fault, pointer);
}

/* A limit above the number of items allows no more than that number does. */
static uint32_t within_items(double limit, const struct constraint_reading *reading)
{
    return isinf(limit) ? NO_LIMIT : (uint32_t)fmin(limit, reading->items);
}

static uint32_t rank_of(const struct field *matroid, const struct constraint_reading *reading)
{
    double rank = field_number(matroid, "rank");
    return within_items(rank > 0 ? rank : INFINITY, reading);
}

static bool read_uniform(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    return keep(matroid_uniform(reading->items, rank_of(field, reading), fault), field, reading, fault);
}

static bool read_partition(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field name = field_member(field, "by");
    const struct attribute *by = attribute_named(&reading->attributes, &name, field_text(field, "by"), fault);
    AUTO_FREE double *asked = by ? attribute_limits(by, field, fault) : NULL;
    if (!asked)
        return false;
    AUTO_FREE uint32_t *limits = NEW_ARRAY(uint32_t, by->values.count);
    if (!limits)
        return fail_memory(fault);
    for (uint32_t part = 0; part < by->values.count; part++)
        limits[part] = within_items(asked[part], reading);
    return keep(matroid_partition(reading->items, by->value_of, limits, by->values.count,
                                  rank_of(field, reading), fault),
                field, reading, fault);
}

static bool read_group(const struct field *field, struct constraint_reading *reading,
                       struct item_group *group, struct fault *fault)
{
    struct field items = field_member(field, "items");
    struct field where = field_member(field, "where");
    if (!items.value == !where.value)
        return field_fail(field, fault, "A group needs exactly one of `items`, a list of ids, and `where`.");
    group->limit = within_items(field_number(field, "limit"), reading);
    return items.value ? items_read(&items, reading->attributes.set, &group->members, fault)
                       : attribute_select(&reading->attributes, &where, &group->members, fault);
}

static bool read_laminar(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field list = field_member(field, "groups");
    size_t count = json_array_size(list.value);
    AUTO_FREE struct item_group *groups = NEW_ARRAY(struct item_group, count);
    if (!groups)
        return fail_memory(fault);
    bool read = true;
    for (size_t i = 0; read && i < count; i++) {
        struct field group = field_element(&list, i);
        read = read_group(&group, reading, &groups[i], fault);
    }
    read = read && keep(matroid_laminar(reading->items, groups, count, rank_of(field, reading), fault), field,
                        reading, fault);
    for (size_t i = 0; i < count; i++)
        items_release(&groups[i].members);
    return read;
}

/* Numbers one end of every link. Both ends share `nodes`. */
static bool read_ends(const struct field *field, const struct ground_set *set, struct names *nodes,
                      uint32_t *ends, struct fault *fault)
{
    uint32_t attribute = 0;
    if (!attribute_find(set, field, json_string_value(field->value), &attribute, fault))
        return false;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        struct span node = ground_set_attribute(set, attribute, item);
        if (node.length == 0)
            return field_fail(field, fault, "Item <<%s>> has no %s. Give every link both of its ends.",
                              ground_set_id(set, item).bytes,
                              phrase_quoting(span_of(ground_set_attribute_name(set, attribute))).text);
        ends[item] = names_add(nodes, node);
        if (ends[item] == NO_NAME)
            return fail_memory(fault);
    }
    return true;
}

static bool read_graphic(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field from_name = field_member(field, "from");
    struct field to_name = field_member(field, "to");
    AUTO(names_release) struct names nodes = {0};
    AUTO_FREE uint32_t *from = NEW_ARRAY(uint32_t, reading->items);
    AUTO_FREE uint32_t *to = NEW_ARRAY(uint32_t, reading->items);
    if (!from || !to)
        return fail_memory(fault);
    if (!read_ends(&from_name, reading->attributes.set, &nodes, from, fault) ||
        !read_ends(&to_name, reading->attributes.set, &nodes, to, fault))
        return false;
    if (memcmp(from, to, reading->items * sizeof *from) == 0)
        return field_fail(
            &to_name, fault,
            "Every link joins a node to itself, so none can be chosen. Name two different attributes "
            "in `from` and `to`.");
    return keep(matroid_graphic(reading->items, from, to, nodes.count, fault), field, reading, fault);
}

static bool read_transversal(const struct field *field, struct constraint_reading *reading,
                             struct fault *fault)
{
    struct field list = field_member(field, "slots");
    size_t count = json_array_size(list.value);
    AUTO_FREE struct item_list *slots = NEW_ARRAY(struct item_list, count);
    if (!slots)
        return fail_memory(fault);
    bool read = true;
    for (size_t i = 0; read && i < count; i++) {
        struct field slot = field_element(&list, i);
        read = items_read(&slot, reading->attributes.set, &slots[i], fault);
    }
    read = read && keep(matroid_transversal(reading->items, slots, count, fault), field, reading, fault);
    for (size_t i = 0; i < count; i++)
        items_release(&slots[i]);
    return read;
}

static bool read_intersection(const struct field *field, struct constraint_reading *reading,
                              struct fault *fault)
{
    struct field list = field_member(field, "of");
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        struct field member = field_element(&list, i);
        if (!read_matroid(&member, reading, fault))
            return false;
    }
    return true;
}

static bool (*const READERS[CONSTRAINT_COUNT])(const struct field *, struct constraint_reading *,
                                               struct fault *) = {
    [CONSTRAINT_UNIFORM] = read_uniform,         [CONSTRAINT_PARTITION] = read_partition,
    [CONSTRAINT_LAMINAR] = read_laminar,         [CONSTRAINT_GRAPHIC] = read_graphic,
    [CONSTRAINT_TRANSVERSAL] = read_transversal, [CONSTRAINT_INTERSECTION] = read_intersection,
    [CONSTRAINT_KNAPSACK] = knapsack_read,
};

static bool read_matroid(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    if (reading->count == MOST_MEMBERS)
        return field_fail(field, fault,
                          "A job can have at most %d rules.[[ Groups that are nested or disjoint fit in one "
                          "laminar matroid.]]",
                          MOST_MEMBERS);
    return READERS[field_choice(field, "type")](field, reading, fault);
}

struct matroid *matroid_read(const struct field *field, const struct ground_set *set,
                             struct item_list excluded, struct cost_notes *notes, struct fault *fault)
{
    struct constraint_reading reading = {
        .attributes.set = set, .items = ground_set_count(set), .excluded = excluded, .notes = notes};
    bool read = read_matroid(field, &reading, fault);
    attribute_index_release(&reading.attributes);
    if (read)
        return reading.count == 1 ? reading.members[0]
                                  : matroid_intersection(reading.members, reading.count, fault);
    for (size_t i = 0; i < reading.count; i++)
        matroid_free(reading.members[i]);
    return NULL;
}
