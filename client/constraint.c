#include "client/constraint.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

const struct option_group MATROID_OPTIONS = {
    "Which sets may be chosen",
    .options = OPTIONS(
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
        {"phases", "SIZES", OPTION_NUMBERS, .target = "/phases"},
        {"spacing", "DISTANCE", OPTION_NUMBER, "/spacing/distance",
         .help = "Keep the sites at least this far apart, unless both are kept as they are."},
        {"include", "ID", OPTION_TEXTS, .target = "/include"},
        {"exclude", "ID", OPTION_TEXTS, .target = "/exclude"}),
};

/* These targets are no fields of the API: each of the two becomes a knapsack in `matroid`. */
const struct option_group MONEY_OPTIONS = {
    "Budgets of money, alone or with the above",
    .options = OPTIONS(
        {"money", "AMOUNT", OPTION_NUMBER, "/money/limit",
         .help = "The most that the chosen items may cost together. A ground set from a Pabulib file states "
                 "budgets of its own, which hold if you give no constraint at all, or ask for them here.",
         .choices = "stated"},
        {"cost", "ATTRIBUTE", OPTION_TEXT, "/money/by",
         .help = "The column of the ground set that holds the costs. The default is cost.",
         .needs = "money per"},
        {"per", "ATTRIBUTE", OPTION_TEXT, "/money_per/per",
         .help = "Give each value of this column, such as a category, a budget of its own.",
         .needs = "money-for money-each"},
        {"money-for", "PART=AMOUNT", OPTION_NUMBERS_BY_KEY, "/money_per/limits",
         .help = "With --per: the budget of one part. Repeat it for others.", .needs = "per"},
        {"money-each", "AMOUNT", OPTION_NUMBER, "/money_per/limit",
         .help = "With --per: the budget of each part that --money-for does not name.", .needs = "per"}),
};

bool has_knapsack(const json_t *matroid)
{
    EACH (member, json_object_get(matroid, "of"))
        if (has_knapsack(member))
            return true;
    return same(member_text(matroid, "type"), "knapsack");
}

/* A spreadsheet may have added a heading, quotes and spaces. */
static void add_ids_of_file(json_t *ids, const char *path)
{
    json_auto_t *lines = read_ids(path);
    EACH (line, lines) {
        const char *id = json_string_value(line) + strspn(json_string_value(line), " \t\"");
        size_t length = strlen(id);
        while (length > 0 && strchr(" \t\"", id[length - 1]))
            length--;
        if (length > 0 && (line_at > 0 || length != 2 || strncasecmp(id, "id", 2) != 0))
            json_array_append_new(ids, json_stringn(id, length));
    }
    if (json_array_size(ids) == 0)
        fail(STATUS_INVALID, "There is no id in %s. Write one on each line.", file_title(path));
}

void imply_baseline(const struct invocation *invocation, json_t *body)
{
    if (!option_given(invocation, "existing"))
        return;
    json_auto_t *ids = json_array(), *where = json_object();
    EACH (typed, json_object_get(body, "baseline")) {
        const char *text = json_string_value(typed), *equals = strchr(text, '=');
        if (text[0] == '@')
            add_ids_of_file(ids, text + 1);
        else if (!equals)
            json_array_append(ids, typed);
        else if (json_object_getn(where, text, (size_t)(equals - text)))
            fail_usage(invocation, "--existing takes one value for each attribute, and \"%s\" is a second.",
                       text);
        else
            json_object_setn_new(where, text, (size_t)(equals - text), json_string(equals + 1));
    }
    if (json_array_size(ids) > 0 && json_object_size(where) > 0)
        fail_usage(invocation, "Give --existing either attributes or ids, not both.");
    json_object_set_new(body, "baseline",
                        json_array_size(ids) ? json_incref(ids) : json_pack("{sO}", "where", where));
}

static void imply_matroid_type(const struct invocation *invocation, json_t *body)
{
    const char *type = member_text(json_object_get(body, "matroid"), "type");
    if (*type && !same(type, "uniform"))
        return;
    if (option_given(invocation, "by"))
        type = "partition";
    else if (option_given(invocation, "limit limits"))
        fail_usage(invocation,
                   "A limit is for each part, so it needs --by ATTRIBUTE. For a total, use --rank N, "
                   "or --money AMOUNT.");
    else if (option_given(invocation, "from to"))
        type = "graphic";
    else if (option_given(invocation, "rank"))
        type = "uniform";
    if (*type)
        pointer_set(body, "/matroid/type", json_string(type));
}

/* Options that are a rule of their own have their targets under its place, from which it joins the matroid.
 */
static const struct {
    const char *place, *type;
} RULES[] = {
    {"/matroid", NULL},     {"/growth", "uniform"},     {"/spacing", "spacing"},
    {"/money", "knapsack"}, {"/money_per", "knapsack"},
};

static void imply_rules(const struct invocation *invocation, json_t *body)
{
    if (option_given(invocation, "money per") && has_knapsack(json_object_get(body, "matroid")))
        fail_usage(invocation, "The matroid already has a budget of money. Change it there, or take it out.");
    if (option_given(invocation, "per") && option_given(invocation, "cost"))
        pointer_set(body, "/money_per/by", json_incref(pointer_get(body, "/money/by")));
    if (option_given(invocation, "cost") && !option_given(invocation, "money"))
        json_object_del(body, "money");
    if (same(option_text(invocation, "money"), "stated"))
        json_object_del(json_object_get(body, "money"), "limit");

    /* Phases alone say how many items to add. */
    size_t phased = 0;
    EACH (size, option_given(invocation, "phases") ? json_object_get(body, "phases") : NULL)
        phased += strtoul(scalar_text(size), NULL, 10);
    if (phased > 0 && !option_given(invocation, "rank add close"))
        pointer_set(body, "/growth/add", exact_count(phased));
}

static void join_rules(struct invocation *invocation, json_t *body)
{
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(RULES); i++)
        count += pointer_get(body, RULES[i].place) != NULL;
    json_auto_t *rules = json_array();
    for (size_t i = 0; i < COUNT_OF(RULES); i++) {
        json_t *rule = pointer_get(body, RULES[i].place);
        if (!rule)
            continue;
        if (RULES[i].type)
            member_set(rule, "type", RULES[i].type);
        member_set(invocation->moved,
                   count > 1 ? string_of("/matroid/of/%zu", json_array_size(rules)) : "/matroid",
                   RULES[i].place);
        json_array_append(rules, rule);
        json_object_del(body, RULES[i].place + 1);
    }
    json_object_set_new(body, "matroid",
                        count > 1 ? json_pack("{ss sO}", "type", "intersection", "of", rules)
                                  : json_incref(json_array_get(rules, 0)));
}

void imply_constraint(struct invocation *invocation, json_t *body)
{
    imply_matroid_type(invocation, body);
    imply_rules(invocation, body);
    if (option_given(invocation, "add close phases spacing money per"))
        join_rules(invocation, body);
    if (json_object_get(body, "matroid") || option_given(invocation, "file"))
        return;
    const json_t *items = api_look_up(invocation, "groundsets", json_object_get(body, "ground_set"));
    if (items && member_size(items, "budgets") == 0)
        fail_usage(
            invocation,
            "Say how many items to choose: --rank N, --add N, --by ATTRIBUTE --limit N, or --money AMOUNT.");
    pointer_set(body, "/matroid/type", json_string("knapsack"));
}
