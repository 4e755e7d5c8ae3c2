/* What an election's file states about itself, held against its ballots and kept with its projects. */
#include "ingest/format/format.h"
#include "items/money.h"
#include "text/id.h"

#include <stdio.h>
#include <stdlib.h>

/* The total is the one group with no name. */
static bool keep_budgets(const json_t *meta, const char *per, const char *groups_key, const char *amounts_key,
                         struct reading *reading, struct fault *fault)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span groups = plan_span(meta, groups_key);
    struct span amounts = plan_span(meta, amounts_key);
    size_t before = reading->budgets.count;
    bool agree = true;
    while (agree && amounts.length) {
        struct span group;
        int64_t millionths = 0;
        if (!id_normalise(span_cut(&groups, ','), &scratch, &group))
            return fail_memory(fault);
        agree = money_parse(span_cut(&amounts, *per ? ',' : '\0'), &millionths) && (group.length || !*per) &&
                (amounts.length || !groups.length) && reading->budgets.count < BUDGETS_MOST;
        if (agree && !budgets_add(&reading->budgets, span_of(per), group, millionths))
            return fail_memory(fault);
    }
    while (!agree && reading->budgets.count > before)
        free(reading->budgets.list[--reading->budgets.count].per);
    return agree || accepts(reading, "partial", "the projects may do without it") ||
           fail(fault, ERROR_BAD_FILE, "META's %s is not one plain amount%s%s.", amounts_key,
                *per ? " for each of its " : "", groups_key);
}

bool keep_election_budgets(struct reading *reading, const json_t *meta, struct fault *fault)
{
    snprintf(reading->budgets.rule, sizeof reading->budgets.rule, "%s",
             excerpt(plan_span(meta, "rule")).text);
    return keep_budgets(meta, "", "", "budget", reading, fault) &&
           keep_budgets(meta, "category", "categories", "budget_per_category", reading, fault) &&
           keep_budgets(meta, "neighborhood", "neighborhoods", "budget_per_neighborhood", reading, fault);
}

bool check_stated_votes(struct reading *reading, double stated, uint64_t votes, struct fault *fault)
{
    return stated <= (double)votes || accepts(reading, "partial", "those are all that there are") ||
           fail(fault, ERROR_BAD_FILE,
                "The file states %.0f votes, but has only %.0f. It may have been cut off.", stated,
                (double)votes);
}

bool check_ranks_lost(struct reading *reading, const char *approved, struct fault *fault)
{
    return !holds_baskets(reading) ||
           accepts(reading, "ranks", clause("a ballot approves %s", approved).text) ||
           fail_file(
               fault, NULL,
               "These ballots have points or ranks, and as baskets they would lose them, which may change "
               "who wins. To keep them, upload the file to a dataset of ratings.");
}
