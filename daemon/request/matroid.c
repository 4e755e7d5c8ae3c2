#include "request/matroid.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "request/attribute.h"
#include "request/items.h"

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
static bool read_limit(const struct field *field, uint64_t least, const struct constraint_reading *reading,
                       uint32_t *limit, struct fault *fault)
{
    uint64_t count = 0;
    if (!field_count(field, least, UINT64_MAX, &count, fault))
        return false;
    *limit = count < reading->items ? (uint32_t)count : reading->items;
    return true;
}

static bool read_total_rank(const struct field *matroid, const struct constraint_reading *reading,
                            uint32_t *rank, struct fault *fault)
{
    struct field field = field_member(matroid, "rank");
    *rank = NO_LIMIT;
    return !field.value || read_limit(&field, 1, reading, rank, fault);
}

static bool read_uniform(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field rank_field = field_member(field, "rank");
    uint32_t rank = 0;
    return field_object(field, FIELD_NAMES("type", "rank"), fault) &&
           read_limit(&rank_field, 1, reading, &rank, fault) &&
           keep(matroid_uniform(reading->items, rank, fault), field, reading, fault);
}

static bool check_attribute_name(const struct field *field, struct fault *fault)
{
    return json_is_string(field->value) ||
           field_refuse(field, "the name of one of the items' attributes", fault);
}

struct part_limits {
    const struct constraint_reading *reading;
    uint32_t *limits;
};

static bool read_part_limit(const struct field *field, uint32_t part, void *context, struct fault *fault)
{
    const struct part_limits *parts = context;
    return read_limit(field, 0, parts->reading, &parts->limits[part], fault);
}

static bool read_part_limits(const struct field *field, const struct attribute *by,
                             const struct constraint_reading *reading, uint32_t *limits, struct fault *fault)
{
    struct field for_each = field_member(field, "limit");
    struct field by_value = field_member(field, "limits");
    if (!for_each.value &&
        (!by_value.value || (json_is_object(by_value.value) && json_object_size(by_value.value) == 0)))
        return field_fail(
            &for_each, fault,
            "A partition needs `limit`, the most items from each part, or `limits` by value, or both.");
    uint32_t limit = NO_LIMIT;
    if (for_each.value && !read_limit(&for_each, 0, reading, &limit, fault))
        return false;
    for (uint32_t part = 0; part < by->values.count; part++)
        limits[part] = limit;
    return !by_value.value ||
           attribute_read_each(by, &by_value, read_part_limit, &(struct part_limits){reading, limits}, fault);
}

static bool read_partition(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field name = field_member(field, "by");
    uint32_t rank = 0;
    if (!field_object(field, FIELD_NAMES("type", "by", "limit", "limits", "rank"), fault) ||
        !check_attribute_name(&name, fault) || !read_total_rank(field, reading, &rank, fault))
        return false;
    const struct attribute *by =
        attribute_named(&reading->attributes, &name, json_string_value(name.value), fault);
    if (!by)
        return false;
    AUTO_FREE uint32_t *limits = NEW_ARRAY(uint32_t, by->values.count);
    if (!limits)
        return fail_memory(fault);
    return read_part_limits(field, by, reading, limits, fault) &&
           keep(matroid_partition(reading->items, by->value_of, limits, by->values.count, rank, fault), field,
                reading, fault);
}

static bool read_group(const struct field *field, struct constraint_reading *reading,
                       struct item_group *group, struct fault *fault)
{
    struct field items = field_member(field, "items");
    struct field where = field_member(field, "where");
    struct field limit = field_member(field, "limit");
    if (!field_object(field, FIELD_NAMES("items", "where", "limit"), fault))
        return false;
    if (!items.value == !where.value)
        return field_fail(
            field, fault,
            "`%s` needs exactly one of `items`, a list of ids, and `where`, such as {\"borough\": "
            "\"Queens\"}.",
            field_label(field).text);
    return read_limit(&limit, 0, reading, &group->limit, fault) &&
           (items.value ? items_read(&items, reading->attributes.set, &group->members, fault)
                        : attribute_select(&reading->attributes, &where, &group->members, fault));
}

static bool read_laminar(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    struct field list = field_member(field, "groups");
    size_t count = 0;
    uint32_t rank = 0;
    if (!field_object(field, FIELD_NAMES("type", "groups", "rank"), fault) ||
        !field_list(&list, "a list of groups, such as [{\"items\": [\"a\", \"b\"], \"limit\": 1}]", &count,
                    fault) ||
        !read_total_rank(field, reading, &rank, fault))
        return false;
    AUTO_FREE struct item_group *groups = NEW_ARRAY(struct item_group, count);
    if (!groups)
        return fail_memory(fault);
    bool read = true;
    for (size_t i = 0; read && i < count; i++) {
        struct field group = field_element(&list, i);
        read = read_group(&group, reading, &groups[i], fault);
    }
    read = read && keep(matroid_laminar(reading->items, groups, count, rank, fault), field, reading, fault);
    for (size_t i = 0; i < count; i++)
        items_release(&groups[i].members);
    return read;
}

/* Numbers one end of every link. Both ends share `nodes`. */
static bool read_ends(const struct field *field, const struct ground_set *set, struct names *nodes,
                      uint32_t *ends, struct fault *fault)
{
    uint32_t attribute = 0;
    if (!check_attribute_name(field, fault) ||
        !attribute_find(set, field, json_string_value(field->value), &attribute, fault))
        return false;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        struct span node = ground_set_attribute(set, attribute, item);
        if (node.length == 0)
            return field_fail(field, fault, "Item %s has no %s. Give every link both of its ends.",
                              phrase_quoting(ground_set_id(set, item)).text,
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
    if (!field_object(field, FIELD_NAMES("type", "from", "to"), fault) ||
        !read_ends(&from_name, reading->attributes.set, &nodes, from, fault) ||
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
    if (!field_object(field, FIELD_NAMES("type", "slots"), fault))
        return false;
    if (count == 0)
        return field_refuse(&list, "a list of lists of ids, such as [[\"a\", \"b\"], [\"b\", \"c\"]]", fault);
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
    if (!field_object(field, FIELD_NAMES("type", "of"), fault))
        return false;
    if (json_array_size(list.value) == 0)
        return field_refuse(&list, "a list of matroids", fault);
    for (size_t i = 0; i < json_array_size(list.value); i++) {
        struct field member = field_element(&list, i);
        if (!read_matroid(&member, reading, fault))
            return false;
    }
    return true;
}

static const struct {
    const char *name;
    bool (*read)(const struct field *field, struct constraint_reading *reading, struct fault *fault);
} TYPES[] = {
    {"uniform", read_uniform},   {"partition", read_partition},     {"laminar", read_laminar},
    {"graphic", read_graphic},   {"transversal", read_transversal}, {"intersection", read_intersection},
    {"knapsack", knapsack_read},
};

static bool read_matroid(const struct field *field, struct constraint_reading *reading, struct fault *fault)
{
    if (!json_is_object(field->value))
        return field_refuse(field, "an object such as {\"type\": \"uniform\", \"rank\": 20}", fault);
    if (reading->count == MOST_MEMBERS)
        return field_fail(
            field, fault,
            "An intersection can have at most %d matroids. Groups that are nested or disjoint fit in "
            "one laminar matroid.",
            MOST_MEMBERS);
    const char *names[COUNT_OF(TYPES)];
    for (size_t i = 0; i < COUNT_OF(TYPES); i++)
        names[i] = TYPES[i].name;
    struct field type = field_member(field, "type");
    unsigned choice = 0;
    return field_choice(&type, names, COUNT_OF(TYPES), &choice, fault) &&
           TYPES[choice].read(field, reading, fault);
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
