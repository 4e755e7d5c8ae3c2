#include "ingest/format/pabulib_meta.h"

#include "items/money.h"
#include "proto/limits.h"
#include "text/id.h"
#include "text/spans.h"

#include <stdio.h>
#include <stdlib.h>

static const char USED_KEYS[] = "num_votes|num_projects|vote_type|max_length|max_points|budget|categories|"
                                "budget_per_category|neighborhoods|budget_per_neighborhood|rule";

static const struct record *find(const struct records *meta, struct span key)
{
    for (size_t at = 0; at < meta->count; at++)
        if (span_equal(meta->rows[at].cells[0].text, key))
            return &meta->rows[at];
    return NULL;
}

bool meta_note(struct records *meta, const struct record *line)
{
    struct span key = line->cells[0].text;
    return record_width(line) != 2 || !span_is_one_of(key, USED_KEYS) || meta->bytes > LIMIT_LINE_BYTES ||
           find(meta, key) || records_add(meta, line);
}

struct span meta_text(const struct records *meta, const char *key)
{
    const struct record *line = find(meta, span_of(key));
    return line ? line->cells[1].text : span_of("");
}

double meta_number(const struct records *meta, const char *key)
{
    double number = 0;
    return number_parse(meta_text(meta, key), MARK_POINT, &number) == NUMBER_OK ? number : 0;
}

/* The total is the one group with no name. */
static bool keep_budgets(const struct records *meta, const char *per, const char *groups_key,
                         const char *amounts_key, struct reading *reading, struct fault *fault)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span groups = meta_text(meta, groups_key);
    struct span amounts = meta_text(meta, amounts_key);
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

bool meta_keep_budgets(const struct records *meta, struct reading *reading, struct fault *fault)
{
    snprintf(reading->budgets.rule, sizeof reading->budgets.rule, "%s",
             excerpt(text_trim(meta_text(meta, "rule"))).text);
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
