#include "client/plans.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_IDS_SHOWN = 3
};

static const struct option_group EXPLORE_OPTIONS = {
    "The answer",
    .options = OPTIONS(
        {"target", "SHARE", OPTION_TEXT,
         .help = "Also find how many items it takes to serve this share of people, such as 80% or 0.8.",
         .excludes = "add close phases"},
        {"format", "NAME", OPTION_TEXT, .help = "Print this in place of the table, with every id.",
         .choices = "csv", .excludes = "json"}),
};

static double target_of(const struct invocation *invocation)
{
    const char *typed = option_text(invocation, "target");
    if (!typed)
        return 0;
    char *rest = NULL;
    double target = strtod(typed, &rest);
    if (same(rest, "%"))
        target /= 100;
    if ((*rest && !same(rest, "%")) || !(target > 0 && target <= 1))
        fail_usage(invocation, "--target needs a share such as 80%% or 0.8, not \"%s\".", typed);
    return target;
}

/* Gives each plan the members that its row shows. Returns the first columns, which end with its options. */
static const char *spread_out(json_t *plans)
{
    const char *columns = "plan", *name;
    json_t *value;
    json_object_foreach (json_object_get(json_array_get(plans, 0), "options"), name, value)
        columns = joined(columns, " ", name);
    EACH (plan, plans) {
        json_object_update(plan, json_object_get(plan, "options"));
        json_object_set_new(plan, "items", exact_count(member_size(plan, "selected")));
        member_set(plan, "cost", member_text(json_array_get(json_object_get(plan, "costs"), 0), "total"));
    }
    return joined(columns, " ", "items ?cost");
}

static const char *describe_worst_part(const json_t *plan)
{
    const char *name, *worst = "";
    const json_t *part;
    double least = INFINITY;
    json_object_foreach (json_object_get(plan, "parts"), name, part) {
        if (member_is_set(part, "mean") && member_number(part, "mean") < least) {
            least = member_number(part, "mean");
            worst = string_of("%.1f%% %s", 100 * least, name);
        }
    }
    return worst;
}

static void print_plans(json_t *plans)
{
    const char *key = plan_mean_key(json_array_get(plans, 0));
    EACH (plan, plans) {
        bool follows = member_is_set(plan, "since");
        if (member_is_set(plan, key))
            member_set(plan, "served", string_of("%.1f%%", 100 * member_number(plan, key)));
        member_set(plan, "worst", describe_worst_part(plan));
        if (follows) {
            member_set(plan, "since", string_of("plan %s", member_text(plan, "since")));
            json_object_set_new(plan, "kept",
                                exact_count(member_size(plan, "selected") - member_size(plan, "added")));
        }
        member_set(plan, "dropped", describe_first(json_object_get(plan, "dropped"), MOST_IDS_SHOWN));
        member_set(plan, "added",
                   describe_first(json_object_get(plan, follows ? "added" : "selected"), MOST_IDS_SHOWN));
    }
    print_table(plans, string_of("%s ?served:served%s ?worst ?since ?kept ?dropped added", spread_out(plans),
                                 same(key, "mean") ? "" : "*"));
    putchar('\n');
}

static void print_targets(const json_t *plans, double target)
{
    EACH (plan, plans) {
        size_t count = member_size(plan, "selected");
        const char *by = member_is_set(plan, "mean") ? "" : ", by that estimate";
        if (member_is_set(plan, "reaches_target"))
            print_line(stdout, "It takes %zu item%s to reach %g%%%s: plan %zu.", count, plural(count),
                       100 * target, by, plan_at + 1);
        else if (json_object_get(plan, "reaches_target"))
            print_line(stdout, "No number of items reaches %g%%%s. Plan %zu is the largest that is allowed.",
                       100 * target, by, plan_at + 1);
    }
}

/* Says what the mean measures. Without --within that is each plan's own objective. */
static void print_legend(struct invocation *invocation, const json_t *first, const char *dataset)
{
    if (!member_is_set(first, plan_mean_key(first))) {
        hint(invocation,
             "To see how well each plan serves people, the owner can run: hushpick dataset set %s --figures",
             dataset);
        return;
    }
    const char *mean = describe_mean(first, member_number(first, plan_mean_key(first)));
    print_line(stdout, "SERVED: in plan 1, %s.", mean);
    if (!member_is_set(first, "mean"))
        print_line(stdout, "* The estimate is " ESTIMATE_CAVEAT);
    if (option_given(invocation, "scale") && !option_given(invocation, "within"))
        hint(invocation, "For the share of people near a site, add --within DISTANCE.");
}

/* Each warning once, since most hold for every plan. */
static void print_plan_warnings(const json_t *plans)
{
    json_auto_t *warned = json_object();
    EACH (plan, plans)
        EACH (warning, json_object_get(plan, "warnings"))
            json_array_append(member_list(warned, describe_first(warning, 0)), json_object_get(plan, "plan"));
    const char *warning;
    const json_t *numbers;
    json_object_foreach (warned, warning, numbers)
        warn("Plan %s: %s", describe_first(numbers, MOST_IDS_SHOWN), warning);
}

static void explore(struct invocation *invocation)
{
    double target = target_of(invocation);
    json_t *plans = plans_make(invocation, target);
    json_auto_t *answer = json_pack("{so}", "plans", plans);
    json_auto_t *last_request = job_request(invocation);
    if (option_given(invocation, "format")) {
        print_csv(plans, joined(spread_out(plans), " ",
                                "?mean ?estimated_mean ?reaches_target ?parts since added dropped selected"));
        if (member_is_set(json_array_get(plans, 0), "estimated_mean"))
            hint(invocation, "estimated_mean is " ESTIMATE_CAVEAT);
    } else if (!printed_as_json(invocation, answer)) {
        print_plans(plans);
        print_legend(invocation, json_array_get(plans, 0), member_text(last_request, "dataset"));
        print_targets(plans, target);
        hint(invocation,
             "This was free, and nothing was stored. To keep a plan, give its options to `hushpick run`.");
    }
    warn_of_request(invocation, last_request);
    print_plan_warnings(plans);
}

const struct command EXPLORE_COMMANDS[] = {
    {
        .name = "explore",
        .summary = "Compare many plans for free, on a sketch or public data",
        .description =
            "Takes the options of `hushpick run`, but --rank, --add, --close, --spacing, --capacity, "
            "--scale, --radius, --cap, --limit, --money and --money-each may list several values, with "
            "commas between them. It makes a plan for every combination, and shows what changes from one to "
            "the next. Nothing is charged or stored. On a sketch, how well a plan serves people is shown "
            "only if the dataset has --figures. That estimate is rough, and tends to be optimistic: "
            "`hushpick figure` measures the plan that you settle on.",
        .examples = "hushpick explore --sketch \"$sketch\" --rank 5,10,20,40 --scale 1000,2000 --within 500\n"
                    "hushpick explore --sketch \"$sketch\" --radius 1000 --target 80%\n"
                    "hushpick explore --dataset last-year --ground-set sites --radius 500 \\\n"
                    "    --money 50000,100000 --include S017 --format csv",
        .groups = GROUPS(&SKETCH_OPTIONS, &INPUT_OPTIONS, &EXPLORE_OPTIONS, &OBJECTIVE_OPTIONS, &WHOM_OPTIONS,
                         &MATROID_OPTIONS, &MONEY_OPTIONS, &FAIRNESS_OPTIONS),
        .run = explore,
        .route = "POST /v1/previews",
    },
    {0},
};
