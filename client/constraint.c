#include "client/constraint.h"

#include "client/api.h"
#include "client/existing.h"
#include "client/fail.h"
#include "client/json.h"
#include "proto/limits.h"

#include <stdlib.h>
#include <strings.h>

const struct option_group MATROID_OPTIONS = {
    "Which sets may be chosen",
    OPTIONS(
        {"matroid", "JSON", OPTION_JSON, "/matroid",
         .help = "Any constraint in the API's form, or @FILE. Laminar and transversal ones and "
                 "intersections need this."},
        {"rank", "N", OPTION_NUMBER, .target = "/matroid/rank"},
        {"by", "ATTRIBUTE", OPTION_TEXT, .target = "/matroid/by"},
        {"limit", "N", OPTION_NUMBER, "/matroid/limit",
         .help = "With --by: at most this many items from each part. For an amount of money, use --money."},
        {"limits", "PART=N", OPTION_NUMBERS_BY_KEY, "/matroid/limits",
         .help = "With --by: the limit of one part. Repeat it for others."},
        {"from", "ATTRIBUTE", OPTION_TEXT, .target = "/matroid/from"},
        {"to", "ATTRIBUTE", OPTION_TEXT, .target = "/matroid/to"},
        {"existing", "WHICH", OPTION_TEXTS, "/baseline", .help = "What exists today: " EXISTING_FORMS},
        {"add", "N", OPTION_NUMBER, "/growth/add",
         .help = "Keep what exists, and choose this many new items."},
        {"close", "N", OPTION_NUMBER, "/growth/close",
         .help = "Close this many of --existing: those that are missed least. With --add, they move."},
        {"spacing", "DISTANCE", OPTION_NUMBER, "/spacing/distance",
         .help = "Keep the sites at least this far apart, unless both are kept as they are."},
        {"fair", "GROUP", OPTION_TEXT, .target = "/fair/group"},
        {"include", "ID", OPTION_TEXTS, .target = "/include"},
        {"exclude", "ID", OPTION_TEXTS, .target = "/exclude"}),
};

/* These targets are no fields of the API: each of the two becomes a knapsack in `matroid`. */
const struct option_group MONEY_OPTIONS = {
    "Budgets of money, alone or with the above",
    OPTIONS({"money", "AMOUNT", OPTION_NUMBER_OR_WORD, "/money/limit",
             .help =
                 "The most that the chosen items may cost together. A ground set from a Pabulib file states "
                 "budgets of its own, which hold if you give no constraint at all, or ask for them here.",
             .choices = "stated"},
            {"cost", "ATTRIBUTE", OPTION_TEXT, "/money/by",
             .help = "The column of the ground set that holds the costs. The default is cost."},
            {"per", "ATTRIBUTE", OPTION_TEXT, "/money_per/per",
             .help = "Give each value of this column, such as a category, a budget of its own."},
            {"money-for", "PART=AMOUNT", OPTION_NUMBERS_BY_KEY, "/money_per/limits",
             .help = "With --per: the budget of one part. Repeat it for others."},
            {"money-each", "AMOUNT", OPTION_NUMBER, "/money_per/limit",
             .help = "With --per: the budget of each part that --money-for does not name."}),
};

bool has_knapsack(const json_t *matroid)
{
    size_t i;
    const json_t *member;
    json_array_foreach (json_object_get(matroid, "of"), i, member)
        if (has_knapsack(member))
            return true;
    return same(member_text(matroid, "type"), "knapsack");
}

void warn_of_money_as_count(const struct invocation *invocation)
{
    const char *by = option_text(invocation, "by");
    const char *limit = option_text(invocation, "limit");
    if (by && limit && (strtod(limit, NULL) > LIMIT_RANK || strcasecmp(by, "cost") == 0))
        warn("--limit counts items: it allows %s with each value of %s. For a budget of money, use: --money "
             "%s --cost %s",
             limit, by, limit, by);
}

static void imply_matroid_type(const struct invocation *invocation, json_t *body)
{
    const char *type = member_text(json_object_get(body, "matroid"), "type");
    if (*type && !same(type, "uniform"))
        return;
    if (option_given(invocation, "by"))
        type = "partition";
    else if (option_given(invocation, "limit") || option_given(invocation, "limits"))
        fail_usage(invocation,
                   "A limit is for each part, so it needs --by ATTRIBUTE. For a total, use --rank N, "
                   "or --money AMOUNT.");
    else if (option_given(invocation, "from") || option_given(invocation, "to"))
        type = "graphic";
    else if (option_given(invocation, "rank"))
        type = "uniform";
    if (*type)
        pointer_set(body, "/matroid/type", json_string(type));
}

static void imply_knapsacks(const struct invocation *invocation, json_t *body)
{
    bool has_total = option_given(invocation, "money");
    bool has_parts = option_given(invocation, "money-for") || option_given(invocation, "money-each");
    if (has_parts != option_given(invocation, "per"))
        fail_usage(invocation,
                   "A budget for each part needs --per ATTRIBUTE, with --money-for PART=AMOUNT or "
                   "--money-each AMOUNT.");
    if (option_given(invocation, "cost") && !has_total && !has_parts)
        fail_usage(invocation, "--cost names the costs. Say what may be spent, with --money AMOUNT.");
    if ((has_total || has_parts) && has_knapsack(json_object_get(body, "matroid")))
        fail_usage(invocation, "The matroid already has a budget of money. Change it there, or take it out.");

    if (has_parts) {
        pointer_set(body, "/money_per/type", json_string("knapsack"));
        if (option_given(invocation, "cost"))
            pointer_set(body, "/money_per/by", json_incref(pointer_get(body, "/money/by")));
    }
    if (has_total)
        pointer_set(body, "/money/type", json_string("knapsack"));
    else if (has_parts)
        json_object_del(body, "money");
    if (same(option_text(invocation, "money"), "stated"))
        json_object_del(json_object_get(body, "money"), "limit");
}

static void join_members(struct invocation *invocation, json_t *body)
{
    static const char *const PLACES[] = {"/matroid", "/growth", "/spacing", "/money", "/money_per"};
    const char *used[COUNT_OF(PLACES)];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(PLACES); i++)
        if (pointer_get(body, PLACES[i]))
            used[count++] = PLACES[i];

    json_auto_t *members = json_array();
    for (size_t i = 0; i < count; i++) {
        const char *place = count > 1 ? string_of("/matroid/of/%zu", i) : string_of("/matroid");
        json_object_set_new(invocation->moved, place, json_string(used[i]));
        json_array_append(members, pointer_get(body, used[i]));
        json_object_del(body, used[i] + 1);
    }
    json_object_set_new(body, "matroid",
                        count > 1 ? json_pack("{ss sO}", "type", "intersection", "of", members)
                                  : json_incref(json_array_get(members, 0)));
}

/* Phases alone say how many items to add. */
static void imply_growth(const struct invocation *invocation, json_t *body)
{
    size_t i, phased = 0;
    const json_t *size;
    json_array_foreach (json_object_get(body, "phases"), i, size)
        phased += scalar_text(size) ? strtoul(scalar_text(size), NULL, 10) : 0;
    if (phased > 0 && option_given(invocation, "phases") && !option_given(invocation, "rank") &&
        !json_object_get(body, "growth"))
        pointer_set(body, "/growth/add", exact_count(phased));
    if (json_object_get(body, "growth"))
        pointer_set(body, "/growth/type", json_string("uniform"));
    if (json_object_get(body, "spacing"))
        pointer_set(body, "/spacing/type", json_string("spacing"));
}

void imply_constraint(struct invocation *invocation, json_t *body)
{
    imply_matroid_type(invocation, body);
    imply_knapsacks(invocation, body);
    imply_growth(invocation, body);
    if (option_given(invocation, "money") || option_given(invocation, "per") ||
        json_object_get(body, "growth") || json_object_get(body, "spacing"))
        join_members(invocation, body);
    if (json_object_get(body, "matroid") || option_given(invocation, "file"))
        return;
    const json_t *items = api_look_up(invocation, "groundsets", json_object_get(body, "ground_set"));
    if (items && json_array_size(json_object_get(items, "budgets")) == 0)
        fail_usage(
            invocation,
            "Say how many items to choose: --rank N, --add N, --by ATTRIBUTE --limit N, or --money AMOUNT.");
    pointer_set(body, "/matroid/type", json_string("knapsack"));
}
