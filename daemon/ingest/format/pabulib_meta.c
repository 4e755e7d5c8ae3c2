#include "ingest/format/pabulib_meta.h"

#include "items/money.h"
#include "proto/limits.h"
#include "text/id.h"
#include "text/spans.h"

#include <stdio.h>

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

static bool lists_agree(struct span groups, struct span amounts)
{
    for (size_t count = 0; groups.length && amounts.length && count < BUDGETS_MOST / 3; count++) {
        int64_t millionths = 0;
        if (!text_trim(span_cut(&groups, ',')).length || !money_parse(span_cut(&amounts, ','), &millionths))
            return false;
    }
    return !groups.length && !amounts.length;
}

static bool keep_groups(const struct records *meta, const char *per, const char *groups_key,
                        const char *amounts_key, struct reading *reading)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span groups = meta_text(meta, groups_key);
    struct span amounts = meta_text(meta, amounts_key);
    if (amounts.length && !lists_agree(groups, amounts)) {
        report_warn(&reading->report, "META's %s is not one amount for each of its %s, so it was left out.",
                    amounts_key, groups_key);
        return true;
    }
    int64_t millionths = 0;
    while (amounts.length && money_parse(span_cut(&amounts, ','), &millionths)) {
        struct span group;
        if (!id_normalise(span_cut(&groups, ','), &scratch, &group) ||
            !budgets_add(&reading->budgets, span_of(per), group, millionths))
            return false;
    }
    return true;
}

bool meta_keep_budgets(const struct records *meta, struct reading *reading)
{
    snprintf(reading->budgets.rule, sizeof reading->budgets.rule, "%s",
             excerpt(text_trim(meta_text(meta, "rule"))).text);
    struct span total = meta_text(meta, "budget");
    int64_t millionths = 0;
    if (money_parse(total, &millionths)) {
        if (!budgets_add(&reading->budgets, span_of(""), span_of(""), millionths))
            return false;
    } else if (total.length) {
        report_warn(&reading->report, "META's budget, \"%s\", is not a plain amount, so it was left out.",
                    excerpt(total).text);
    }
    return keep_groups(meta, "category", "categories", "budget_per_category", reading) &&
           keep_groups(meta, "neighborhood", "neighborhoods", "budget_per_neighborhood", reading);
}
