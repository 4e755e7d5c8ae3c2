#include "client/api.h"
#include "client/describe.h"
#include "client/fail.h"
#include "client/json.h"
#include "client/plans.h"
#include "client/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_IDS_SHOWN = 3
};

static const struct option_group EXPLORE_OPTIONS = {
    "The answer",
    OPTIONS({"target", "SHARE", OPTION_TEXT,
             .help = "Also find how many items it takes to serve this share of people, such as 80% or 0.8."},
            {"format", "NAME", OPTION_TEXT, .help = "Print this in place of the table, with every id.",
             .choices = "csv"}),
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

/* The heading starts with the options that the plans were made with. A table has them in capitals. */
static struct table start_table(const json_t *plan, bool in_capitals)
{
    struct table table = {0};
    table_add(&table, in_capitals ? "PLAN" : "plan");
    const char *name;
    const json_t *unused;
    json_object_foreach (json_object_get(plan, "options"), name, unused) {
        AUTO_TEXT struct text title = {0};
        for (const char *at = name; *at; at++)
            text_add(&title, "%c", in_capitals ? toupper((unsigned char)*at) : *at);
        table_add(&table, title.bytes);
    }
    return table;
}

static size_t size_of(const json_t *plan, const char *key)
{
    return json_array_size(json_object_get(plan, key));
}

static void start_row(struct table *table, const json_t *plan)
{
    table_add(table, member_text(plan, "plan"));
    const char *unused;
    const json_t *value;
    json_object_foreach (json_object_get(plan, "options"), unused, value)
        table_add(table, scalar_text(value));
    table_add(table, string_of("%zu", size_of(plan, "selected")));
    table_add(table, member_text(json_array_get(json_object_get(plan, "costs"), 0), "total"));
}

static void print_csv(const json_t *plans)
{
    struct table table = start_table(json_array_get(plans, 0), false);
    table_add(&table, "items", "?cost", "?mean", "?estimated_mean", "?reaches_target", "since", "added",
              "dropped", "selected");
    table_end_heading(&table);
    size_t i;
    const json_t *plan;
    json_array_foreach (plans, i, plan) {
        start_row(&table, plan);
        static const char *const KEYS[] = {"mean",  "estimated_mean", "reaches_target", "since",
                                           "added", "dropped",        "selected"};
        for (size_t key = 0; key < COUNT_OF(KEYS); key++)
            table_add(&table, describe_values(plan, KEYS[key]));
    }
    table_print_csv(&table);
}

static void print_table(const json_t *plans)
{
    const json_t *first = json_array_get(plans, 0);
    const char *key = plan_mean_key(first);
    struct table table = start_table(first, true);
    table_add(&table, "ITEMS", "?COST", same(key, "mean") ? "?SERVED" : "?SERVED*", "?SINCE", "?KEPT",
              "?DROPPED", "ADDED");
    table_end_heading(&table);
    size_t i;
    const json_t *plan;
    json_array_foreach (plans, i, plan) {
        start_row(&table, plan);
        table_add(&table,
                  member_is_set(plan, key) ? string_of("%.1f%%", 100 * member_number(plan, key)) : NULL);
        bool follows = member_is_set(plan, "since");
        table_add(&table, follows ? string_of("plan %s", member_text(plan, "since")) : NULL);
        table_add(&table,
                  follows ? string_of("%zu", size_of(plan, "selected") - size_of(plan, "added")) : NULL);
        table_add(&table, describe_first(json_object_get(plan, "dropped"), MOST_IDS_SHOWN));
        table_add(&table,
                  describe_first(json_object_get(plan, follows ? "added" : "selected"), MOST_IDS_SHOWN));
    }
    table_print(&table);
}

static void print_targets(const json_t *plans, double target)
{
    size_t i;
    const json_t *plan;
    json_array_foreach (plans, i, plan) {
        size_t count = size_of(plan, "selected");
        const char *by = member_is_set(plan, "mean") ? "" : ", by that estimate";
        if (member_is_set(plan, "reaches_target"))
            print_line(stdout, "It takes %zu item%s to reach %g%%%s: plan %zu.", count, plural(count),
                       100 * target, by, i + 1);
        else if (json_object_get(plan, "reaches_target"))
            print_line(stdout, "No number of items reaches %g%%%s. Plan %zu is the largest that is allowed.",
                       100 * target, by, i + 1);
    }
}

/* Says what the mean measures. Without --within that is each plan's own objective. */
static void print_legend(struct invocation *invocation, const struct plans *plans)
{
    const json_t *first = json_array_get(plans->list, 0);
    if (!member_is_set(first, plan_mean_key(first))) {
        hint(invocation,
             "To see how well each plan serves people, the owner can run: hushpick dataset set %s --figures",
             member_text(plans->request, "dataset"));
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
    json_auto_t *numbers = json_object();
    size_t i, j;
    const json_t *plan;
    json_t *each;
    json_array_foreach (plans, i, plan) {
        json_array_foreach (json_object_get(plan, "warnings"), j, each) {
            if (!json_object_get(numbers, json_string_value(each)))
                json_object_set_new(numbers, json_string_value(each), json_array());
            json_array_append(json_object_get(numbers, json_string_value(each)),
                              json_object_get(plan, "plan"));
        }
    }
    const char *warning;
    json_object_foreach (numbers, warning, each)
        warn("Plan %s: %s", describe_first(each, MOST_IDS_SHOWN), warning);
}

static void explore(struct invocation *invocation)
{
    if (option_given(invocation, "format") && option_given(invocation, "json"))
        fail_usage(invocation, "--json and --format would both write to standard output. Give one of them.");
    double target = target_of(invocation);
    struct plans plans = plans_make(invocation, target);
    json_auto_t *request = plans.request;
    json_auto_t *answer = json_pack("{so}", "plans", plans.list);
    if (option_given(invocation, "format")) {
        print_csv(plans.list);
        if (member_is_set(json_array_get(plans.list, 0), "estimated_mean"))
            hint(invocation, "estimated_mean is " ESTIMATE_CAVEAT);
    } else if (!printed_as_json(invocation, answer)) {
        print_table(plans.list);
        print_line(stdout, "%s", "");
        print_legend(invocation, &plans);
        print_targets(plans.list, target);
        hint(invocation,
             "This was free, and nothing was stored. To keep a plan, give its options to `hushpick run`.");
    }
    print_plan_warnings(plans.list);
}

const struct command EXPLORE = {
    .name = "explore",
    .summary = "Compare many plans for free, on a sketch or public data",
    .description =
        "Takes the options of `hushpick run`, but --rank, --add, --close, --spacing, --capacity, --scale, "
        "--radius, --cap, --limit, --money and "
        "--money-each may list several values, with commas between them. It makes a plan for every "
        "combination, and shows what changes from one to the next. Nothing is charged or stored. On a "
        "sketch, how well a plan serves people is shown only if the dataset has --figures. That "
        "estimate is rough, and tends to be optimistic: `hushpick figure` measures the plan that you settle "
        "on.",
    .examples = "hushpick explore --sketch \"$sketch\" --rank 5,10,20,40 --scale 1000,2000 --within 500\n"
                "hushpick explore --sketch \"$sketch\" --radius 1000 --target 80%\n"
                "hushpick explore --dataset last-year --ground-set sites --radius 500 \\\n"
                "    --money 50000,100000 --include S017 --format csv",
    .groups = GROUPS(&SKETCH_OPTIONS, &INPUT_OPTIONS, &EXPLORE_OPTIONS, &OBJECTIVE_OPTIONS, &MATROID_OPTIONS,
                     &MONEY_OPTIONS),
    .run = explore,
    .route = "POST /v1/previews",
};
