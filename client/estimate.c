#include "client/estimate.h"

#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/message.h"
#include "client/problem.h"

static void print_estimate(const json_t *request, const json_t *estimate)
{
    AUTO_FREE char *items = describe_count(estimate, "rank", "item");
    bool chooses = member_is_set(request, "matroid");
    print_line(stdout, "The job is valid%s%s. Nothing was run or charged.",
               chooses ? ", and would choose up to " : "", chooses ? items : "");
    struct table table = {.columns = 2};
    table_add_described(
        &table, "  It would cost",
        describe_charge(json_object_get(estimate, "charge"), json_object_get(request, "periods")));
    table_add_described(&table, "  Left now", describe_amount(json_object_get(estimate, "remaining")));
    table_add_described(&table, "  Left after it",
                        describe_amount(json_object_get(estimate, "remaining_after")));
    if (member_is_set(estimate, "hold_seconds"))
        table_add_described(&table, "  Held for",
                            string_of("%g s or more, so that its running time reveals nothing",
                                      member_number(estimate, "hold_seconds")));
    table_print(&table);
}

void show_estimate(struct invocation *invocation, const struct job_request *request)
{
    const struct call call = job_request_call(request, "/v1/estimates");
    json_auto_t *answer = api_json(invocation, &call, NULL);
    if (!printed_as_json(invocation, answer) && member_is_set(answer, "fits"))
        print_estimate(request->body, answer);
    print_warnings(invocation, answer);
    if (!member_is_set(answer, "fits")) {
        advise_on_budget(request->body, json_object_get(answer, "remaining"));
        AUTO_FREE char *detail = problem_text(invocation, answer);
        fail(STATUS_BUDGET_EXHAUSTED, "%s", detail);
    }
}
