/* Pabulib: its VOTES as baskets or ratings, or its PROJECTS as a ground set.
 *
 * A ground set is public, so of META it gets only the budgets and the rule. It does not get the order of the
 * projects either, which is often that of their votes.
 */
#include "ingest/format/format.h"
#include "ingest/table/split.h"
#include "items/money.h"
#include "text/id.h"
#include "text/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PROJECT_BYTES = 64 << 20
};

static const char USED_KEYS[] = "num_votes,num_projects,vote_type,max_length,max_points,budget,categories,"
                                "budget_per_category,neighborhoods,budget_per_neighborhood,rule";

enum pabulib_section {
    SECTION_META,
    SECTION_PROJECTS,
    SECTION_VOTES
};

struct pabulib {
    struct reading *reading;
    enum pabulib_section wanted, section;
    json_t *meta;    /* the keys that are used, each with its text */
    size_t projects; /* the lines of PROJECTS, with its header */
    uint64_t votes;
    struct header header;
    struct records *held; /* the header of the section that is read, and then any projects */
};

/* Wherever its sections start: read as a table, its ballots could end up in a public ground set. */
bool starts_as_pabulib(struct span text)
{
    while (text.length) {
        struct span line = span_cut(&text, '\n');
        while (line.length && strchr(";,\t\" ", line.bytes[line.length - 1]))
            line.length--;
        line = span_after(line, span_starts_with(line, "\""));
        struct span next = text_trim(text);
        next = span_cut(&next, '\n');
        next = span_after(next, span_starts_with(next, "\""));
        if (span_is_one_of(line, "META|PROJECTS|VOTES") && next.length > 3 &&
            span_is_one_of((struct span){next.bytes, 3}, "key|pro|vot|des") &&
            memchr(next.bytes, ';', next.length))
            return true;
    }
    return false;
}

/* From 1, or 0 if the header has none of that name. */
static size_t column_called(const struct record *header, const char *name)
{
    for (size_t at = 0; at < header->count; at++)
        if (names_alike(header->cells[at].text, span_of(name)))
            return at + 1;
    return 0;
}

static bool preset_column(struct pabulib *pabulib, const struct record *header, enum column_role role,
                          const char *name, struct fault *fault)
{
    pabulib->header.preset[role] = column_called(header, name);
    return pabulib->header.preset[role] ||
           fail_file(fault, NULL, "This section of the Pabulib file needs a header with the column \"%s\".",
                     name);
}

/* Where ballots state no points, an approval is worth 1, and a ranking starts from its greatest length. */
static bool plan_ballots(struct pabulib *pabulib, const struct record *header, struct fault *fault)
{
    const json_t *meta = pabulib->meta;
    bool is_ranked = span_is_one_of(plan_span(meta, "vote_type"), "ordinal");
    bool has_points =
        span_is_one_of(plan_span(meta, "vote_type"), "cumulative|scoring") || column_called(header, "points");
    double longest = plan_number(meta, "max_length");
    double projects = pabulib->projects ? (double)pabulib->projects - 1 : plan_number(meta, "num_projects");
    double top = has_points                          ? plan_number(meta, "max_points")
                 : !is_ranked                        ? 1
                 : longest > 0 && longest < projects ? longest
                                                     : projects;
    pabulib->header.ballots = true;
    pabulib->header.first_points = top;
    pabulib->header.points_step = is_ranked;
    if (!preset_column(pabulib, header, COLUMN_AGENT, "voter_id", fault) ||
        !preset_column(pabulib, header, COLUMN_ITEM, "vote", fault))
        return false;
    if (holds_baskets(pabulib->reading))
        return (!is_ranked && !has_points) || check_ranks_lost(pabulib->reading, "each project on it", fault);
    if (top > pabulib->reading->options.dataset->max_value)
        return fail_file(
            fault, NULL,
            "A ballot may give a project %.15g points, which is above the dataset's `max_value`. "
            "Declare a dataset with that as its `max_value`.",
            top);
    return !has_points || preset_column(pabulib, header, COLUMN_VALUE, "points", fault);
}

static bool take_row(struct pabulib *pabulib, const struct record *record, struct fault *fault)
{
    struct records *held = pabulib->held;
    bool is_ballot = pabulib->section == SECTION_VOTES;
    pabulib->votes += held->count > 0;
    if (held->count && !check_width(record, pabulib->header.count, held->rows->count, fault))
        return false;
    if (held->count && is_ballot)
        return pass_record(pabulib->reading, record, fault);
    if (held->bytes > MOST_PROJECT_BYTES)
        return fail(fault, ERROR_TOO_LARGE, "The projects take more than %d bytes, the limit.",
                    MOST_PROJECT_BYTES);
    if (!records_add(held, record))
        return fail_memory(fault);
    if (held->count > 1)
        return true;
    pabulib->header = (struct header){held->rows->cells, record_width(record), .line = record->line};
    return (is_ballot ? plan_ballots(pabulib, record, fault)
                      : preset_column(pabulib, record, COLUMN_ID, "project_id", fault)) &&
           pass_header(pabulib->reading, &pabulib->header, fault);
}

static bool take_record(struct pabulib *pabulib, const struct record *record, struct fault *fault)
{
    static const char *const TITLES[] = {"META", "PROJECTS", "VOTES"};
    size_t width = record_width(record);
    struct span first = record->cells[0].text;
    for (enum pabulib_section section = SECTION_META; width == 1 && section <= SECTION_VOTES; section++)
        if (span_is_one_of(first, TITLES[section])) {
            bool forward = section > pabulib->section || pabulib->section == SECTION_META;
            pabulib->section = section;
            return forward ||
                   fail_file(fault, NULL,
                             "%s is out of place. A Pabulib file has META, PROJECTS and VOTES, once each "
                             "and in that order; send one election at a time.",
                             TITLES[section]);
        }
    if (pabulib->section == SECTION_PROJECTS && column_called(record, "voter_id"))
        return fail_file(fault, NULL, "The ballots start here, but the line VOTES is missing above them.");
    if (pabulib->section == SECTION_META && width == 2 && list_has(USED_KEYS, first) &&
        !json_object_getn(pabulib->meta, first.bytes, first.length) &&
        json_object_setn_new(pabulib->meta, first.bytes, first.length,
                             json_stringn(record->cells[1].text.bytes, record->cells[1].text.length)) != 0)
        return fail_memory(fault);
    pabulib->projects += width && pabulib->section == SECTION_PROJECTS;
    return !width || pabulib->section != pabulib->wanted || take_row(pabulib, record, fault);
}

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

static int by_id(const void *one, const void *other, void *header)
{
    const struct record *first = one;
    const struct record *second = other;
    size_t id = ((struct header *)header)->preset[COLUMN_ID] - 1;
    int order = span_compare(first->cells[id].text, second->cells[id].text);
    return order ? order : (first->line > second->line) - (first->line < second->line);
}

static bool pass_projects(struct pabulib *pabulib, struct fault *fault)
{
    struct records *held = pabulib->held;
    struct reading *reading = pabulib->reading;
    const json_t *meta = pabulib->meta;
    snprintf(reading->budgets.rule, sizeof reading->budgets.rule, "%s",
             excerpt(plan_span(meta, "rule")).text);
    if (!keep_budgets(meta, "", "", "budget", reading, fault) ||
        !keep_budgets(meta, "category", "categories", "budget_per_category", reading, fault) ||
        !keep_budgets(meta, "neighborhood", "neighborhoods", "budget_per_neighborhood", reading, fault))
        return false;
    qsort_r(held->rows + 1, held->count - 1, sizeof *held->rows, by_id, &pabulib->header);
    for (const struct record *row = held->rows + 1; row < held->rows + held->count; row++)
        if (!pass_record(reading, row, fault) && !reading_reject(reading, row->line, fault))
            return false;
    return true;
}

bool read_pabulib(struct reading *reading, struct source *text, struct fault *fault)
{
    bool has_ballots = reading->options.dataset;
    json_auto_t *meta = json_object();
    AUTO(records_release) struct records held = {0};
    struct pabulib file = {reading, has_ballots ? SECTION_VOTES : SECTION_PROJECTS, .meta = meta,
                           .held = &held};
    if (!meta)
        return fail_memory(fault);
    settle(reading, "separator", given(reading, "separator") ? NULL : "semicolon");
    settle(reading, "header", "true");
    AUTO(splitter_release)
    struct splitter splitter = {.separator = separator_sign(plan_text(reading->plan, "separator"))};
    for (struct line line; source_line(text, &line, fault);)
        if (file.section <= file.wanted && !is_comment(line.text) &&
            (!splitter_take(&splitter, &line, text, fault) ||
             (!take_record(&file, &splitter.record, fault) && !reading_reject(reading, line.number, fault))))
            return false;
    if (!source_has_ended(text))
        return false;
    if (!held.count)
        return fail(fault, ERROR_BAD_FILE, "The Pabulib file has no %s section. Send the whole file.",
                    has_ballots ? "VOTES" : "PROJECTS");
    return has_ballots ? check_stated_votes(reading, plan_number(meta, "num_votes"), file.votes, fault)
                       : pass_projects(&file, fault);
}
