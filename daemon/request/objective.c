#include "request/objective.h"

#include "solve/solve.h"

bool objective_read(const struct field *field, const struct declaration *declaration,
                    struct objective_spec *objective, struct fault *fault)
{
    const struct dataset_shape *shape = &declaration->shape;
    bool vectors = shape->coordinate_count > 0;
    enum objective_type type = field_choice(field, "type");
    double reach = field_number(field, type == OBJECTIVE_FACILITY ? "scale" : "radius");
    double cap = field_number(field, "cap");
    *objective = (struct objective_spec){
        .type = type,
        .kind = shape->kind,
        .metric = vectors ? METRIC_L2 : METRIC_HAVERSINE,
        .reach = reach > 0 ? reach : 1,
        .dimensions = declaration_dimensions(declaration),
        .cap = cap > 0 && type != OBJECTIVE_TOTAL ? (uint32_t)cap : 1,
        .total_cap = type == OBJECTIVE_TOTAL ? cap : 0,
        .max_value = shape->max_value,
        .monotone = shape->monotone,
    };
    if (field_text(field, "metric"))
        objective->metric = field_choice(field, "metric");
    return solve_check_objective(objective, fault) &&
           (!vectors || objective->metric != METRIC_HAVERSINE ||
            member_fail(field, "metric", fault,
                        "The metric haversine needs latitude and longitude, but this dataset declares other "
                        "coordinates. Use l2, l1 or cosine."));
}
