#include "http/resources/common.h"

#include "data/intake.h"

typedef struct intake *intake_opener(struct catalogue *catalogue, const struct intake_request *request,
                                     struct fault *fault);

static bool open_upload(struct call *call, intake_opener *open, struct fault *fault)
{
    const struct target *target = &call->target;
    struct intake_parameter parameters[TARGET_MOST_PARAMETERS];
    for (size_t at = 0; at < target->parameter_count; at++)
        parameters[at] = (struct intake_parameter){target->parameters[at].name, target->parameters[at].value};
    struct intake_request request = {
        .caller = &call->caller,
        .name = call->name,
        .gzip = call->gzip,
        .parameters = parameters,
        .parameter_count = target->parameter_count,
    };
    call->intake = open(call->service->catalogue, &request, fault);
    return call->intake != NULL;
}

bool open_agents(struct call *call, struct fault *fault)
{
    return open_upload(call, intake_open_agents, fault);
}

bool open_ground_set(struct call *call, struct fault *fault)
{
    return open_upload(call, intake_open_ground_set, fault);
}

bool finish_upload(struct call *call, struct fault *fault)
{
    bool created = false;
    json_t *answer = intake_finish(call->intake, &created, fault);
    return answer && reply_json(call, created ? 201 : 200, answer, fault);
}
