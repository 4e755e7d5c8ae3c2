#include "client/plans.h"

#include "client/progress.h"
#include "proto/limits.h"

#include <ctype.h>
#include <string.h>
#include <sys/param.h>

enum {
    MOST_PLANS = 1000
};

/* The options that may list values. The later that one stands here, the faster it varies. */
static const char *const VARIED[] = {"scale",    "radius",  "cap",   "money-each", "money", "limit",
                                     "capacity", "spacing", "close", "add",        "rank"};

struct axis {
    struct given *given; /* its value is replaced for each plan */
    char *const *values;
    size_t count; /* with the NULL after them, where that stands for the rank that the target needs */
};

struct sweep {
    struct invocation *invocation;
    struct axis axes[COUNT_OF(VARIED)];
    size_t axis_count;
    size_t plan_count;
    double target;
};

const char *plan_mean_key(const json_t *plan)
{
    return member_is_set(plan, "mean") ? "mean" : "estimated_mean";
}

static void add_axis(struct sweep *sweep, struct given *given)
{
    struct axis axis = {given, split(given->value, ","), 0};
    for (char **value = (char **)axis.values; *value; value++, axis.count++) {
        *value += strspn(*value, " ");
        json_auto_t *number = exact_number(*value);
        bool is_thousands = **value == '0' && isdigit((unsigned char)(*value)[1]);
        if ((!number && !is_among(*value, given->option->choices)) || is_thousands)
            fail_usage(sweep->invocation,
                       "--%s needs plain numbers with commas between them, such as 1000,2000, not \"%s\".",
                       given->option->name, given->value);
    }
    axis.count += sweep->target > 0 && same(given->option->name, "rank");
    sweep->axes[sweep->axis_count++] = axis;
    sweep->plan_count *= axis.count;
    if (sweep->plan_count > MOST_PLANS)
        fail_usage(sweep->invocation, "That makes more than %d plans. List fewer values.", MOST_PLANS);
}

static void find_axes(struct sweep *sweep)
{
    for (size_t i = 0; i < COUNT_OF(VARIED); i++) {
        struct given *given = sweep->invocation->given;
        while (given->option && !same(given->option->name, VARIED[i]))
            given++;
        /* There is room for one more, since the command's own name is no option. */
        if (sweep->target > 0 && same(VARIED[i], "rank"))
            given->option = option_named(sweep->invocation->options, "--rank");
        if (given->option)
            add_axis(sweep, given);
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
        size_t step = plan / stride % axis->count;
        axis->given->value = axis->values[step];
        if (back == 0 && step > 0)
            back = stride;
        stride *= axis->count;
    }
    return back;
}

static json_t *preview(struct sweep *sweep)
{
    json_auto_t *body = job_request(sweep->invocation);
    json_object_del(body, "privacy"); /* so that a job's file serves */
    json_t *plan = ask_for_free(sweep->invocation, body, NULL);
    json_t *options = json_object();
    for (const struct axis *axis = sweep->axes; axis < sweep->axes + sweep->axis_count; axis++) {
        json_t *number = exact_number(axis->given->value);
        json_object_set_new(options, axis->given->option->name,
                            number ? number : json_string(axis->given->value));
    }
    json_object_set_new(plan, "options", options);
    return plan;
}

/* Doubles the rank until the target is reached, and then bisects. If no rank reaches it, gives the largest
 * plan. */
static json_t *search_rank(struct sweep *sweep, struct given *rank_given)
{
    rank_given->value = "1";
    json_auto_t *body = job_request(sweep->invocation);
    json_t *best = NULL;
    size_t rank = MAX(member_size(body, "include"), 1), too_few = rank - 1, enough = 0;
    for (; enough != too_few + 1; rank = enough ? (too_few + enough) / 2 : MIN(2 * rank, LIMIT_RANK)) {
        rank_given->value = string_of("%zu", rank);
        json_auto_t *plan = preview(sweep);
        if (!member_is_set(plan, plan_mean_key(plan))) {
            advise("The owner allows it with: hushpick dataset set %s --figures",
                   member_text(body, "dataset"));
            fail(STATUS_DENIED,
                 "--target needs to know how well a plan serves people. This dataset gives sets "
                 "only, or its sketch cannot tell.");
        }
        bool reaches = member_number(plan, plan_mean_key(plan)) >= sweep->target;
        json_object_set_new(plan, "reaches_target", json_boolean(reaches));
        if (reaches) {
            json_decref(best);
            best = json_incref(plan);
        } else if (!enough && (rank >= LIMIT_RANK || member_number(plan, "rank") < (double)rank)) {
            pointer_set(plan, "/options/rank", json_incref(json_object_get(plan, "rank")));
            return json_incref(plan);
        }
        *(reaches ? &enough : &too_few) = rank;
    }
    return best;
}

/* The ids that `plan` has and `other` lacks. */
static json_t *only_in(const json_t *plan, const json_t *other)
{
    json_auto_t *known = json_object();
    json_t *ids = json_array();
    EACH (id, json_object_get(other, "selected"))
        json_object_set(known, json_string_value(id), id);
    EACH (id, json_object_get(plan, "selected"))
        if (!json_object_get(known, json_string_value(id)))
            json_array_append(ids, id);
    return ids;
}

json_t *plans_make(struct invocation *invocation, double target)
{
    struct sweep sweep = {invocation, .plan_count = 1, .target = target};
    find_axes(&sweep);
    struct given *sought = target > 0 ? sweep.axes[sweep.axis_count - 1].given : NULL;
    json_t *plans = json_array();
    for (size_t number = 0; number < sweep.plan_count; number++) {
        progress_show("Exploring", (double)number / (double)sweep.plan_count, "%s", "");
        size_t back = turn_to(&sweep, number);
        json_t *plan = sought && !sought->value ? search_rank(&sweep, sought) : preview(&sweep);
        json_object_set_new(plan, "plan", exact_count(number + 1));
        if (back > 0) {
            const json_t *earlier = json_array_get(plans, number - back);
            json_object_set(plan, "since", json_object_get(earlier, "plan"));
            json_object_set_new(plan, "added", only_in(plan, earlier));
            json_object_set_new(plan, "dropped", only_in(earlier, plan));
        }
        json_array_append_new(plans, plan);
    }
    progress_clear();
    return plans;
}
