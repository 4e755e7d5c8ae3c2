#include "request/objective.h"

#include "proto/limits.h"
#include "solve/solve.h"

static const struct {
    const char *const *fields;
    const char *reach; /* the field that holds it, for an objective on points */
    uint32_t default_cap;
} FORMS[OBJECTIVE_COUNT] = {
    [OBJECTIVE_FACILITY] = {FIELD_NAMES("type", "scale", "metric"), "scale", 1},
    [OBJECTIVE_RADIUS] = {FIELD_NAMES("type", "radius", "metric"), "radius", 1},
    [OBJECTIVE_BEST_RATING] = {FIELD_NAMES("type"), NULL, 1},
    [OBJECTIVE_COVERAGE] = {FIELD_NAMES("type", "cap"), NULL, 1},
    [OBJECTIVE_PROPORTIONAL] = {FIELD_NAMES("type", "cap"), NULL, 5},
    [OBJECTIVE_CUT] = {FIELD_NAMES("type"), NULL, 1},
    [OBJECTIVE_TABLE] = {FIELD_NAMES("type"), NULL, 1},
    [OBJECTIVE_TOTAL] = {FIELD_NAMES("type", "cap"), NULL, 1},
};

static bool read_metric(const struct field *field, struct objective_spec *objective, bool vectors,
                        struct fault *fault)
{
    unsigned choice = 0;
    if (!field_choice(field, METRIC_NAMES, METRIC_COUNT, &choice, fault))
        return false;
    objective->metric = (enum metric)choice;
    return !vectors || objective->metric != METRIC_HAVERSINE ||
           field_fail(field, fault,
                      "The metric haversine needs latitude and longitude, but this dataset declares other "
                      "coordinates. Use l2, l1 or cosine.");
}

static bool read_reach(const struct field *field, struct objective_spec *objective, struct fault *fault)
{
    objective->reach = json_number_value(field->value);
    return objective->reach > 0 || field_refuse(field,
                                                objective->metric == METRIC_HAVERSINE
                                                    ? "a distance in metres above 0, such as 2000"
                                                    : "a distance above 0, in the units of the metric",
                                                fault);
}

static bool read_total_cap(const struct field *field, struct objective_spec *objective, struct fault *fault)
{
    objective->total_cap = json_number_value(field->value);
    return objective->total_cap > 0 || field_refuse(field,
                                                    "a number above 0: the sum of ratings at which a person "
                                                    "is fully served, such as the points on one ballot",
                                                    fault);
}

static bool read_parameters(const struct field *field, bool vectors, struct objective_spec *objective,
                            struct fault *fault)
{
    struct field metric = field_member(field, "metric");
    struct field cap = field_member(field, "cap");
    uint64_t count = objective->cap;
    if (!field_object(field, FORMS[objective->type].fields, fault))
        return false;
    if (objective->type == OBJECTIVE_TOTAL)
        return read_total_cap(&cap, objective, fault);
    if ((metric.value && !read_metric(&metric, objective, vectors, fault)) ||
        (cap.value && !field_count(&cap, 1, LIMIT_RANK, &count, fault)))
        return false;
    objective->cap = (uint32_t)count;
    if (!FORMS[objective->type].reach)
        return true;
    struct field reach = field_member(field, FORMS[objective->type].reach);
    return read_reach(&reach, objective, fault);
}

bool objective_read(const struct field *field, const struct declaration *declaration,
                    struct objective_spec *objective, struct fault *fault)
{
    if (!json_is_object(field->value))
        return field_refuse(
            field, "an object such as {\"type\": \"facility\", \"scale\": 2000} or {\"type\": \"coverage\"}",
            fault);
    struct field type = field_member(field, "type");
    unsigned choice = 0;
    if (!field_choice(&type, OBJECTIVE_NAMES, OBJECTIVE_COUNT, &choice, fault))
        return false;
    const struct dataset_shape *shape = &declaration->shape;
    bool vectors = shape->coordinate_count > 0;
    *objective = (struct objective_spec){
        .type = (enum objective_type)choice,
        .kind = shape->kind,
        .metric = vectors ? METRIC_L2 : METRIC_HAVERSINE,
        .reach = 1,
        .dimensions = declaration_dimensions(declaration),
        .cap = FORMS[choice].default_cap,
        .max_value = shape->max_value,
        .monotone = shape->monotone,
    };
    /* The wrong objective for the kind is the more useful complaint, so it comes before its parameters. */
    return solve_check_objective(objective, fault) && read_parameters(field, vectors, objective, fault);
}
