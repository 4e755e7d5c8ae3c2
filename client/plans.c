#include "client/plans.h"

#include "client/api.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/progress.h"
#include "proto/limits.h"

#include <ctype.h>
#include <string.h>

enum {
    MOST_PLANS = 1000
};

/* The options that may list values. The later that one stands here, the faster it varies. */
static const char *const VARIED[] = {"scale",    "radius",  "cap",   "money-each", "money", "limit",
                                     "capacity", "spacing", "close", "add",        "rank"};

struct axis {
    struct given *given; /* its value is replaced for each plan */
    json_t *values;      /* texts; null stands for the rank that the target needs */
};

struct sweep {
    struct invocation *invocation;
    struct job_request request;
    struct axis axes[COUNT_OF(VARIED)];
    size_t axis_count;
    size_t plan_count;
    double target;
};

const char *plan_mean_key(const json_t *plan)
{
    return member_is_set(plan, "mean") ? "mean" : "estimated_mean";
}

static json_t *split_values(const struct invocation *invocation, const struct given *given)
{
    json_t *values = json_array();
    for (const char *at = given->value; at && *at; at += *at == ',') {
        at += strspn(at, " ");
        const char *piece = string_of("%.*s", (int)strcspn(at, ","), at);
        json_auto_t *number = exact_number(piece);
        bool is_thousands = piece[0] == '0' && isdigit((unsigned char)piece[1]);
        if ((!number && !is_among(piece, given->option->choices)) || is_thousands)
            fail_usage(invocation,
                       "--%s needs plain numbers with commas between them, such as 1000,2000, not \"%s\".",
                       given->option->name, given->value);
        json_array_append_new(values, json_string(number ? scalar_text(number) : piece));
        at += strlen(piece);
    }
    return values;
}

static void find_axes(struct sweep *sweep)
{
    struct invocation *invocation = sweep->invocation;
    /* There is room for it, since the command's own name is no option. */
    if (sweep->target > 0 && !option_given(invocation, "rank"))
        invocation->given[invocation->given_count++] =
            (struct given){command_find_option(invocation->command, "--rank"), NULL};
    sweep->plan_count = 1;
    for (size_t i = 0; i < COUNT_OF(VARIED); i++) {
        for (struct given *given = invocation->given; given < invocation->given + invocation->given_count;
             given++) {
            if (!same(given->option->name, VARIED[i]))
                continue;
            json_t *values = split_values(invocation, given);
            if (sweep->target > 0 && same(VARIED[i], "rank"))
                json_array_append_new(values, json_null());
            sweep->axes[sweep->axis_count++] = (struct axis){given, values};
            sweep->plan_count *= json_array_size(values);
            if (sweep->plan_count > MOST_PLANS)
                fail_usage(invocation, "That makes more than %d plans. List fewer values.", MOST_PLANS);
        }
    }
}

/* Sets the options to a plan's values. Returns how many plans back the one lies that differs from it by a
 * single step, or 0 for the first. */
static size_t turn_to(struct sweep *sweep, size_t plan)
{
    size_t back = 0;
    size_t stride = 1;
    for (size_t i = sweep->axis_count; i-- > 0;) {
        const struct axis *axis = &sweep->axes[i];
        size_t step = plan / stride % json_array_size(axis->values);
        const char *value = json_string_value(json_array_get(axis->values, step));
        axis->given->value = value ? string_of("%s", value) : NULL;
        if (back == 0 && step > 0)
            back = stride;
        stride *= json_array_size(axis->values);
    }
    return back;
}

static void build_request(struct sweep *sweep)
{
    if (sweep->request.body)
        job_request_rebuild(sweep->invocation, &sweep->request);
    else
        sweep->request = job_request_of(sweep->invocation);
    json_object_del(sweep->request.body, "privacy"); /* so that a job's file serves */
}

static json_t *preview(struct sweep *sweep)
{
    build_request(sweep);
    struct call call = job_request_call(sweep->invocation, &sweep->request);
    call.slow = true;
    json_t *plan = api_json(sweep->invocation, &call, NULL);
    json_t *options = json_object();
    for (const struct axis *axis = sweep->axes; axis < sweep->axes + sweep->axis_count; axis++) {
        json_t *number = exact_number(axis->given->value);
        json_object_set_new(options, axis->given->option->name,
                            number ? number : json_string(axis->given->value));
    }
    json_object_set_new(plan, "options", options);
    return plan;
}

static json_t *preview_of_rank(struct sweep *sweep, size_t rank)
{
    sweep->axes[sweep->axis_count - 1].given->value = string_of("%zu", rank);
    json_t *plan = preview(sweep);
    if (!member_is_set(plan, plan_mean_key(plan))) {
        advise("Its owner can allow that: hushpick dataset set %s --figures",
               member_text(sweep->request.body, "dataset"));
        fail(STATUS_DENIED,
             "--target needs to know how well a plan serves people, and this dataset gives sets only.");
    }
    json_object_set_new(plan, "reaches_target",
                        json_boolean(member_number(plan, plan_mean_key(plan)) >= sweep->target));
    return plan;
}

static size_t count_included(struct sweep *sweep)
{
    sweep->axes[sweep->axis_count - 1].given->value = "1";
    build_request(sweep);
    return json_array_size(json_object_get(sweep->request.body, "include"));
}

/* Doubles the rank until the target is reached, and then bisects. If no rank reaches it, gives the largest
 * plan. */
static json_t *search_rank(struct sweep *sweep)
{
    size_t included = count_included(sweep);
    size_t enough = included > 0 ? included : 1;
    size_t too_few = enough - 1;
    json_t *best = preview_of_rank(sweep, enough);
    while (!member_is_set(best, "reaches_target")) {
        if (enough >= LIMIT_RANK || member_number(best, "rank") < (double)enough) {
            pointer_set(best, "/options/rank", json_incref(json_object_get(best, "rank")));
            return best;
        }
        too_few = enough;
        enough = 2 * enough < LIMIT_RANK ? 2 * enough : LIMIT_RANK;
        json_decref(best);
        best = preview_of_rank(sweep, enough);
    }
    while (too_few + 1 < enough) {
        size_t middle = (too_few + enough) / 2;
        json_auto_t *plan = preview_of_rank(sweep, middle);
        if (member_is_set(plan, "reaches_target")) {
            enough = middle;
            json_decref(best);
            best = json_incref(plan);
        } else {
            too_few = middle;
        }
    }
    return best;
}

/* The ids that `plan` has and `other` lacks. */
static json_t *only_in(const json_t *plan, const json_t *other)
{
    json_auto_t *known = json_object();
    json_t *ids = json_array();
    size_t i;
    json_t *id;
    json_array_foreach (json_object_get(other, "selected"), i, id)
        json_object_set(known, json_string_value(id), id);
    json_array_foreach (json_object_get(plan, "selected"), i, id)
        if (!json_object_get(known, json_string_value(id)))
            json_array_append(ids, id);
    return ids;
}

static void add_plan(struct sweep *sweep, json_t *list)
{
    size_t number = json_array_size(list);
    progress_show("Exploring", (double)number / (double)sweep->plan_count, "%s", "");
    size_t back = turn_to(sweep, number);
    bool is_sought = sweep->target > 0 && !sweep->axes[sweep->axis_count - 1].given->value;
    json_t *plan = is_sought ? search_rank(sweep) : preview(sweep);
    json_object_set_new(plan, "plan", exact_count(number + 1));
    if (back > 0) {
        const json_t *earlier = json_array_get(list, number - back);
        json_object_set(plan, "since", json_object_get(earlier, "plan"));
        json_object_set_new(plan, "added", only_in(plan, earlier));
        json_object_set_new(plan, "dropped", only_in(earlier, plan));
    }
    json_array_append_new(list, plan);
}

struct plans plans_make(struct invocation *invocation, double target)
{
    struct sweep sweep = {invocation, .target = target};
    find_axes(&sweep);

    struct plans plans = {.list = json_array()};
    while (json_array_size(plans.list) < sweep.plan_count)
        add_plan(&sweep, plans.list);
    progress_clear();
    plans.request = json_incref(sweep.request.body);
    job_request_release(&sweep.request);
    for (size_t i = 0; i < sweep.axis_count; i++)
        json_decref(sweep.axes[i].values);
    return plans;
}
