#include "request/matroid.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "request/attribute.h"
#include "request/items.h"
#include "solve/spacing.h"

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

static bool mentions(const json_t *matroid, const char *key)
{
    bool found = json_is_number(json_object_get(matroid, key));
    for (size_t at = 0; at < json_array_size(json_object_get(matroid, "of")); at++)
        found |= mentions(json_array_get(json_object_get(matroid, "of"), at), key);
    return found;
}

bool matroid_only_adds(const json_t *matroid)
{
    return mentions(matroid, "add") && !mentions(matroid, "close");
}

/* One limit on the items that exist, and another on the rest. */
static bool read_closing(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    uint64_t closed = field_count(field, "close");
    size_t existing = reading->existing.count;
    if (!json_object_get(field->body->root, "baseline") || closed > existing)
        return member_fail(field, "close", fault,
                           "To close %llu, `baseline` must name at least so many that exist today.",
                           (unsigned long long)closed);
    AUTO_FREE uint32_t *part_of = NEW_ARRAY(uint32_t, reading->items);
    if (!part_of)
        return fail_memory(fault);
    for (size_t at = 0; at < existing; at++)
        part_of[reading->existing.items[at]] = 1;
    uint32_t limits[] = {within_items(field_number(field, "add"), reading), (uint32_t)(existing - closed)};
    return keep(matroid_partition(reading->items, part_of, limits, 2, NO_LIMIT, fault), field, reading,
                fault);
}

static bool read_uniform(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field rank = field_member(field, "rank");
    bool closes = field_member(field, "close").value, changes = closes || field_member(field, "add").value;
    if (!rank.value && !changes)
        return field_refuse(&rank, rank.schema->expected, fault);
    if (rank.value && changes)
        return field_fail(&rank, fault,
                          "`%s` counts all the items, and `matroid.add` and `matroid.close` count the "
                          "changes. Give one or the other.",
                          field_label(&rank).text);
    if (closes)
        return read_closing(field, reading, fault);
    AUTO(items_release) struct item_list excluded = {0};
    if (changes && !items_unite(reading->request->exclude, excluded, &excluded))
        return fail_memory(fault);
    double most = field_number(field, changes ? "add" : "rank");
    for (size_t at = 0; changes && at < reading->existing.count; at++)
        most += !items_hold(excluded, reading->existing.items[at]);
    return keep(matroid_uniform(reading->items, within_items(most, reading), fault), field, reading, fault);
}

/* Where the objective has no distances, they are metres between the items' places. */
static bool read_spacing(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    const struct solve_request *request = reading->request;
    struct objective_spec space = request->objective;
    AUTO_FREE bool *unneeded = NEW_ARRAY(bool, reading->items);
    AUTO_FREE double *places = NULL;
    if (!unneeded)
        return fail_memory(fault);
    if (space.kind != KIND_POINTS) {
        for (size_t at = 0; at < request->exclude.count; at++)
            unneeded[request->exclude.items[at]] = true;
        places = ground_set_coordinates(reading->attributes.set, &(struct dataset_shape){.kind = KIND_POINTS},
                                        unneeded, fault);
        if (!places)
            return keep(NULL, field, reading, fault);
        space = (struct objective_spec){.items = reading->items, METRIC_HAVERSINE, .dimensions = 2, places};
    }
    return keep(matroid_spacing(&space, field_number(field, "distance"), request->include, fault), field,
                reading, fault) &&
           (!(field_member(field, "rank").value || field_member(field, "add").value) ||
            read_uniform(field, reading, fault));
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
    [CONSTRAINT_KNAPSACK] = knapsack_read,       [CONSTRAINT_SPACING] = read_spacing,
};

static bool read_matroid(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    /* A spacing with a rank is two rules. */
    if (reading->count + (field_choice(field, "type") == CONSTRAINT_SPACING) >= MOST_MEMBERS)
        return field_fail(field, fault,
                          "A job can have at most %d rules.[[ Groups that are nested or disjoint fit in one "
                          "laminar matroid.]]",
                          MOST_MEMBERS);
    return READERS[field_choice(field, "type")](field, reading, fault);
}

struct matroid *matroid_read(const struct field *field, const struct ground_set *set,
                             const struct solve_request *request, struct item_list existing,
                             struct cost_notes *notes, struct fault *fault)
{
    struct constraint_reading reading = {request, existing, .attributes.set = set,
                                         .items = ground_set_count(set), .notes = notes};
    bool read = read_matroid(field, &reading, fault);
    attribute_index_release(&reading.attributes);
    if (read)
        return reading.count == 1 ? reading.members[0]
                                  : matroid_intersection(reading.members, reading.count, fault);
    for (size_t i = 0; i < reading.count; i++)
        matroid_free(reading.members[i]);
    return NULL;
}
