#include "purpose/division.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "purpose/search.h"
#include "request/attribute.h"
#include "request/groups.h"
#include "solve/objective/metric.h"
#include "solve/objective/objective.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Areas reach beyond the objective by so many times the distance that the items lie apart. */
static const double AREAS_REACH = 4;

static bool keep_names(const struct group *group, const struct field *names, struct division *division,
                       struct fault *fault)
{
    bool is_kept[MOST_COMBINATIONS + 1] = {0};
    for (size_t at = 0; at < json_array_size(names->value) + json_is_string(names->value); at++) {
        struct field one = json_is_string(names->value) ? *names : field_element(names, at);
        const char *name = json_string_value(one.value);
        if (group_find(group, name) == group->count)
            return field_fail(&one, fault, "The group \"%s\" has no name %s. It has %s.", group->name,
                              phrase_quoting(span_of(name)).text,
                              phrase_of_words(group->names, group->count, "and").text);
        is_kept[group_find(group, name)] = true;
    }
    for (uint32_t combination = 0; combination < division->combinations; combination++) {
        if (!is_kept[group_name_in(group, combination)]) {
            division->part_of[combination] = LEFT_OUT;
            division->filters = true;
        }
    }
    return true;
}

/* Only the names that `where` leaves become parts. */
static bool divide_by_group(const struct group *group, struct checked_job *job)
{
    struct division *division = &job->request.division;
    for (uint32_t combination = 0; combination < division->combinations; combination++) {
        if (division->part_of[combination] == LEFT_OUT)
            continue;
        uint32_t part = names_add(&job->part_names, span_of(group->names[group_name_in(group, combination)]));
        if (part == NO_NAME)
            return false;
        division->part_of[combination] = (uint16_t)part;
    }
    return true;
}

static void widen_reach(struct objective_spec *areas)
{
    double first[LIMIT_EMBEDDED], other[LIMIT_EMBEDDED], furthest = 0;
    metric_embed(areas, areas->coordinates, first);
    for (size_t item = 1; item < areas->items; item++) {
        metric_embed(areas, areas->coordinates + item * areas->dimensions, other);
        furthest = fmax(furthest, metric_distance(areas, metric_measure(areas, first, other)));
    }
    areas->reach = fmin(AREAS_REACH * furthest + areas->reach, DBL_MAX);
}

/* Every item that has a place marks its area, also one that the job may not choose. */
static bool divide_by_area(const struct job_facts *facts, const struct field *field, struct checked_job *job,
                           struct fault *fault)
{
    const struct objective_spec *objective = &job->request.objective;
    struct division *division = &job->request.division;
    uint32_t attribute = 0;
    if (objective->kind != KIND_POINTS)
        return field_fail(field, fault,
                          "A person's area is that of the nearest item, so it needs a dataset of points.");
    if (!attribute_find(facts->ground_set, field, json_string_value(field->value), &attribute, fault))
        return false;
    AUTO_FREE uint32_t *placed = NEW_ARRAY(uint32_t, objective->items);
    uint8_t *area_of_item = NEW_ARRAY(uint8_t, objective->items);
    struct objective_spec *areas = &division->areas;
    *areas =
        (struct objective_spec){OBJECTIVE_FACILITY, KIND_POINTS, .metric = objective->metric,
                                .reach = objective_furthest(objective), .dimensions = objective->dimensions};
    division->area_of_item = area_of_item;
    if (!placed || !area_of_item)
        return fail_memory(fault);
    if (!(areas->coordinates = read_placed_items(facts, placed, &areas->items, fault)))
        return false;
    for (uint32_t at = 0; at < areas->items; at++) {
        struct span name = ground_set_attribute(facts->ground_set, attribute, placed[at]);
        uint32_t area = names_add(&job->part_names, name.length ? name : span_of(OTHER_NAME));
        if (area >= UINT8_MAX)
            return area == NO_NAME
                       ? fail_memory(fault)
                       : field_fail(field, fault, "There can be at most %d areas, and the items have more.",
                                    UINT8_MAX);
        area_of_item[at] = (uint8_t)area;
    }
    widen_reach(areas);
    return true;
}

static bool read_parts(const struct job_facts *facts, const struct field *field, struct checked_job *job,
                       struct fault *fault)
{
    struct field area = field_member(field, "area"),
                 name = json_is_string(field->value) ? *field : field_member(field, "group");
    if (job->request.objective.capacities)
        return field_fail(field, fault,
                          "Under capacities people compete for sites, so a group has no mean of its own. "
                          "Leave out `objective.capacity` or `%s`.",
                          field->key);
    if (!area.value == !name.value)
        return field_refuse(field, "either a group or an area", fault);
    if (area.value)
        return divide_by_area(facts, &area, job, fault);
    const struct group *group =
        group_named(&facts->declaration->shape, &name, json_string_value(name.value), fault);
    return group && (divide_by_group(group, job) || fail_memory(fault));
}

bool read_division(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    const struct dataset_shape *shape = &facts->declaration->shape;
    struct division *division = &job->request.division;
    struct field where = field_member(&facts->root, "where"), fair = field_member(&facts->root, "fair"),
                 by = field_member(&facts->root, "by");
    division->combinations = shape->combinations;
    for (void *at = json_object_iter(where.value); at; at = json_object_iter_next(where.value, at)) {
        struct field names = field_member(&where, json_object_iter_key(at));
        const struct group *group = group_named(shape, &names, names.key, fault);
        if (!group || !keep_names(group, &names, division, fault))
            return false;
    }
    if (fair.value && by.value)
        return field_fail(&by, fault,
                          "A fair plan already gives the mean of each of its parts. Leave out `by`.");
    job->request.is_fair = fair.value;
    job->by_item = job->purpose == PURPOSE_FIGURE && json_is_string(by.value) &&
                   strcmp(json_string_value(by.value), "item") == 0;
    if ((fair.value || by.value) && !job->by_item && !read_parts(facts, fair.value ? &fair : &by, job, fault))
        return false;
    division->parts = job->part_names.count;
    division->combinations = division->filters || divides_by_group(division) ? shape->combinations : 0;
    /* The declared guess is of everyone. */
    job->request.expected_agents = division->filters ? 0 : facts->declaration->expected_agents;
    job->terms = json_pack("{so* so* so*}", "where", json_deep_copy(where.value), "fair",
                           json_deep_copy(fair.value), "parts_by", json_deep_copy(by.value));
    size_t sent = (where.value ? 1U : 0U) + (fair.value || by.value);
    return (job->terms && json_object_size(job->terms) == sent) || fail_memory(fault);
}

void divide_by_combination(const struct dataset_shape *shape, struct division *division)
{
    division->combinations = division->parts = shape->kind == KIND_POINTS ? shape->combinations : 0;
    for (uint32_t combination = 0; combination < MOST_COMBINATIONS; combination++)
        division->part_of[combination] = (uint16_t)combination;
}

bool render_part_means(const struct checked_job *job, const struct part_mean *means, json_t *answer)
{
    json_auto_t *parts = json_object();
    for (uint32_t part = 0; part < job->part_names.count; part++) {
        json_t *one = isnan(means[part].mean) ? json_pack("{sI}", "agents", llround(means[part].people))
                                              : json_pack("{sf sI}", "mean", means[part].mean, "agents",
                                                          llround(means[part].people));
        if (json_object_set_new(parts, part_name(job, part), one) != 0)
            return false;
    }
    return json_object_set(answer, "parts", parts) == 0;
}
