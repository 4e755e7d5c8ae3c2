#include "request/groups.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "text/spans.h"

#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_NAME = 64,
    DAYS = 7,
};

uint32_t group_find(const struct group *group, const char *name)
{
    uint32_t at = 0;
    while (at < group->count && strcmp(group->names[at], name) != 0)
        at++;
    return at;
}

static bool check_name(const struct field *place, const char *name, struct fault *fault)
{
    struct span text = span_of(name);
    return (text.length > 0 && text.length <= LONGEST_NAME && span_is_line(text) &&
            text_trim(text).length == text.length) ||
           field_fail(place, fault,
                      "A name in `groups` is one line of 1 to %d bytes, with no space at either end.",
                      LONGEST_NAME);
}

/* "other" is added last, so listing it does no harm. */
static void add_name(struct group *group, const char *name)
{
    if (group_find(group, name) == group->count && strcmp(name, OTHER_NAME) != 0)
        group->names[group->count++] = name;
}

static bool read_values(const struct field *values, struct group *group, struct fault *fault)
{
    for (size_t at = 0; at < json_array_size(values->value); at++) {
        struct field value = field_element(values, at);
        if (!check_name(&value, json_string_value(value.value), fault))
            return false;
        add_name(group, json_string_value(value.value));
    }
    return true;
}

/* A bit for each hour or weekday. Hours may run past midnight, and from an hour to itself is none. */
static uint32_t times_of(const struct field *list, enum group_rule rule)
{
    uint32_t times = 0;
    for (size_t at = 0; rule == GROUP_BY_WEEKDAY && at < json_array_size(list->value); at++) {
        struct field day = field_element(list, at);
        times |= 1U << schema_choice(day.schema, json_string_value(day.value));
    }
    uint32_t from = (uint32_t)json_number_value(json_array_get(list->value, 0)),
             to = (uint32_t)json_number_value(json_array_get(list->value, 1));
    for (uint32_t hour = from; hour < (to < from ? to + HOURS : to); hour++)
        times |= 1U << hour % HOURS;
    return times;
}

static bool read_times(const struct field *named, struct group *group, struct fault *fault)
{
    const char *names[HOURS] = {0};
    uint32_t count = group->rule == GROUP_BY_HOUR ? HOURS : DAYS;
    for (void *at = json_object_iter(named->value); at; at = json_object_iter_next(named->value, at)) {
        struct field list = field_member(named, json_object_iter_key(at));
        uint32_t times = times_of(&list, group->rule);
        if (!check_name(&list, list.key, fault))
            return false;
        if (!times)
            return field_refuse(&list, "two different hours", fault);
        for (uint32_t time = 0; time < count; time++) {
            if (times >> time & 1 && names[time])
                return field_fail(&list, fault,
                                  "\"%s\" and \"%s\" overlap. A row can have only one name in a group.",
                                  names[time], list.key);
            names[time] = times >> time & 1 ? list.key : names[time];
        }
    }
    for (uint32_t time = 0; time < count; time++)
        add_name(group, names[time] ? names[time] : OTHER_NAME);
    for (uint32_t time = 0; time < count; time++)
        group->name_of[time] = (uint8_t)group_find(group, names[time] ? names[time] : OTHER_NAME);
    return true;
}

static bool read_group(const struct field *object, struct group *group, struct fault *fault)
{
    struct field rules[] = {[GROUP_BY_VALUE] = field_member(object, "values"),
                            [GROUP_BY_HOUR] = field_member(object, "hours"),
                            [GROUP_BY_WEEKDAY] = field_member(object, "weekdays")};
    group->rule = rules[GROUP_BY_HOUR].value      ? GROUP_BY_HOUR
                  : rules[GROUP_BY_WEEKDAY].value ? GROUP_BY_WEEKDAY
                                                  : GROUP_BY_VALUE;
    group->column = field_text(object, "column");
    group->format = field_text(object, "format");
    if (!check_name(object, group->name, fault))
        return false;
    if (strcmp(group->name, "item") == 0)
        return field_fail(object, fault,
                          "A figure by \"item\" gives each site's load, so a group needs another name.");
    if (!!rules[0].value + !!rules[1].value + !!rules[2].value != 1 ||
        (group->format && group->rule == GROUP_BY_VALUE))
        return field_fail(object, fault,
                          "The group \"%s\" needs one of `values`, `hours` and `weekdays`. Only the last two "
                          "take a `format`.",
                          group->name);
    group->names = NEW_ARRAY(const char *, MOST_COMBINATIONS + 1);
    if (!group->names)
        return fail_memory(fault);
    if (!(group->rule == GROUP_BY_VALUE ? read_values : read_times)(&rules[group->rule], group, fault))
        return false;
    group->names[group->count++] = OTHER_NAME;
    return true;
}

static int by_name(const void *one, const void *other)
{
    return strcmp(((const struct group *)one)->name, ((const struct group *)other)->name);
}

bool groups_read(const struct field *groups, struct declaration *declaration, struct fault *fault)
{
    struct dataset_shape *shape = &declaration->shape;
    if (json_object_size(groups->value) == 0)
        return true;
    declaration->groups = json_incref(groups->value);
    for (void *at = json_object_iter(groups->value); at; at = json_object_iter_next(groups->value, at))
        shape->groups[shape->group_count++].name = json_object_iter_key(at);
    qsort(shape->groups, shape->group_count, sizeof *shape->groups, by_name);
    shape->combinations = 1;
    for (struct group *group = shape->groups; group < shape->groups + shape->group_count; group++) {
        struct field object = field_member(groups, group->name);
        if (!read_group(&object, group, fault))
            return false;
        group->stride = shape->combinations;
        shape->combinations *= group->count;
        if (shape->combinations > MOST_COMBINATIONS)
            return field_fail(
                groups, fault,
                "`groups` has more than %d combinations of names, with \"other\" in each group. "
                "Use fewer groups, or fewer names.",
                MOST_COMBINATIONS);
    }
    return true;
}

const struct group *group_named(const struct dataset_shape *shape, const struct field *place,
                                const char *name, struct fault *fault)
{
    const char *names[MOST_GROUPS];
    for (uint32_t at = 0; at < shape->group_count; at++)
        if (strcmp(names[at] = shape->groups[at].name, name) == 0)
            return &shape->groups[at];
    (void)field_fail(place, fault, "The dataset has no group %s. It was declared with %s.",
                     phrase_quoting(span_of(name)).text,
                     shape->group_count ? phrase_of_words(names, shape->group_count, "and").text
                                        : "no groups");
    return NULL;
}
