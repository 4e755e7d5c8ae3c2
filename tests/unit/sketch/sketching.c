#include "tests/unit/sketch/sketching.h"

#include "tests/unit/unit.h"

struct solve_request request_to_sketch(const struct objective_spec *objective, double epsilon)
{
    return (struct solve_request){
        *objective, .privacy = {(int64_t)(epsilon * EPSILON_ONE), 0}, .seeded = true,
        .geographic = objective->kind == KIND_POINTS && objective->metric == METRIC_HAVERSINE};
}

struct buffer sketch_bytes(const struct solve_request *request, const struct agents *agents)
{
    struct buffer bytes = {0};
    struct fault fault;
    REQUIRE(sketch_build(request, cohort_of(agents), &(struct solve_control){0}, &bytes, &fault), "%s",
            fault.detail);
    return bytes;
}

struct sketch *sketch_of(const struct solve_request *request, const struct agents *agents)
{
    AUTO(buffer_release) struct buffer bytes = sketch_bytes(request, agents);
    struct fault fault;
    struct sketch *sketch = sketch_unpack((struct span){bytes.bytes, bytes.length}, &fault);
    REQUIRE(sketch, "%s", fault.detail);
    return sketch;
}

void sketch_discard(struct sketch **sketch)
{
    sketch_free(*sketch);
}
