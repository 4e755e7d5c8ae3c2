#include "http/resources/common.h"

#include <math.h>

bool estimate_job(struct call *call, struct fault *fault)
{
    struct estimate estimate;
    if (!jobs_estimate(call->service->jobs, &call->caller, call_body(call), &estimate, fault))
        return false;
    json_t *answer = json_object();
    set_member(&answer, "charge", answer_amount(estimate.charge));
    set_member(&answer, "fits", json_boolean(estimate.fits));
    if (!estimate.is_public) {
        set_member(&answer, "remaining", answer_amount(estimate.remaining));
        set_member(&answer, "remaining_after", answer_amount(estimate.remaining_after));
    }
    set_member(&answer, "rank", json_integer(estimate.rank));
    if (estimate.hold_seconds > 0)
        set_member(&answer, "hold_seconds", json_real(ceil(estimate.hold_seconds * 1000) / 1000));
    if (estimate.words)
        set_member(&answer, "words", estimate.words);
    if (estimate.warnings)
        set_member(&answer, "warnings", estimate.warnings);
    if (!estimate.fits) {
        set_member(&answer, "detail", json_string(estimate.refusal.detail));
        set_member(&answer, "template", message_template(&estimate.refusal.message));
    }
    return reply_json(call, 200, answer, fault);
}
