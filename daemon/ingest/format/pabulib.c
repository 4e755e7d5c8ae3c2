/* Pabulib: its VOTES as baskets or ratings, or its PROJECTS as a ground set.
 *
 * A ballot is passed on as the voter's id, the vote and its points, and nothing else about the voter. A
 * ground set is public, so of META it gets only the budgets and the rule. It gets no column that was counted
 * from the ballots, and not the order of the projects either, which is often that of their votes.
 */
#include "base/memory.h"
#include "ingest/format/format.h"
#include "ingest/format/pabulib_meta.h"
#include "ingest/table/split.h"
#include "ingest/typed/columns.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_PROJECT_BYTES = 64 << 20
};

enum pabulib_section {
    SECTION_META,
    SECTION_PROJECTS,
    SECTION_VOTES
};

struct pabulib {
    struct reading *reading;
    struct consumer consumer;
    struct lines lines;
    struct splitter splitter;
    enum pabulib_section section;
    struct records meta;
    size_t projects; /* the lines of PROJECTS, with its header */
    uint64_t votes;
    bool makes_points;    /* ballots are read as ratings, and state none */
    struct buffer points; /* of the ballot in hand, if so */

    /* Of the section that is read: the columns kept, the id first, and then its header and held projects. */
    size_t least_cells, most_cells;
    size_t *kept;
    struct cell *cells;
    struct header header;
    struct records held;
};

/* Wherever its sections start: read as a table, its ballots could end up in a public ground set. */
static bool starts(struct span text)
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

static enum pabulib_section wanted_section(const struct pabulib *pabulib)
{
    return pabulib->reading->options.dataset ? SECTION_VOTES : SECTION_PROJECTS;
}

static size_t column_called(const struct record *header, const char *name)
{
    for (size_t at = 0; name && at < header->count; at++)
        if (names_alike(header->cells[at].text, span_of(name)))
            return at;
    return NO_COLUMN;
}

static bool keep_column(struct pabulib *pabulib, const struct record *header, const char *name,
                        struct fault *fault)
{
    size_t column = column_called(header, name);
    pabulib->kept[pabulib->header.count++] = column;
    return column != NO_COLUMN ||
           fail_file(fault, NULL, "This section of the Pabulib file needs a header with the column \"%s\".",
                     name);
}

static bool has_vote_type(const struct pabulib *pabulib, const char *types)
{
    return span_is_one_of(meta_text(&pabulib->meta, "vote_type"), types);
}

/* What a ballot that states no points gives its first project. A ranking gives each next one a point less. */
static double top_points(const struct pabulib *pabulib)
{
    double longest = meta_number(&pabulib->meta, "max_length");
    double projects =
        pabulib->projects ? (double)pabulib->projects - 1 : meta_number(&pabulib->meta, "num_projects");
    return !has_vote_type(pabulib, "ordinal") ? 1 : longest > 0 && longest < projects ? longest : projects;
}

static bool keep_points(struct pabulib *pabulib, const struct record *header, struct fault *fault)
{
    pabulib->makes_points =
        column_called(header, "points") == NO_COLUMN && !has_vote_type(pabulib, "cumulative|scoring");
    pabulib->header.preset[COLUMN_VALUE] = 3;
    double top = pabulib->makes_points ? top_points(pabulib) : meta_number(&pabulib->meta, "max_points");
    char text[NUMBER_TEXT_SIZE];
    if (top > pabulib->reading->options.dataset->max_value)
        return fail_file(fault, NULL,
                         "A ballot may give a project %s points, which is above the dataset's `max_value`. "
                         "Declare a dataset with that as its `max_value`.",
                         number_format(top, text).bytes);
    return keep_column(pabulib, header, pabulib->makes_points ? "vote" : "points", fault);
}

static bool make_points(struct pabulib *pabulib, struct cell *cell)
{
    double step = has_vote_type(pabulib, "ordinal");
    double points = top_points(pabulib);
    pabulib->points.length = 0;
    for (struct span vote = cell->text; vote.length; span_cut(&vote, ',')) {
        char text[NUMBER_TEXT_SIZE];
        if (!buffer_print(&pabulib->points, "%s,", number_format(fmax(points, 0), text).bytes))
            return false;
        points -= step;
    }
    if (pabulib->points.length)
        cell->text = (struct span){pabulib->points.bytes, pabulib->points.length - 1};
    return true;
}

static bool keep_ballot_columns(struct pabulib *pabulib, const struct record *header, struct fault *fault)
{
    const struct read_options *options = &pabulib->reading->options;
    const char *asked = given(pabulib->reading, "agent");
    const char *declared = options->dataset->columns[COLUMN_AGENT];
    const char *agent = asked ? asked : column_called(header, declared) != NO_COLUMN ? declared : "voter_id";
    pabulib->header.preset[COLUMN_AGENT] = 1;
    pabulib->header.preset[COLUMN_ITEM] = 2;
    pabulib->header.ballots = true;
    if (!keep_column(pabulib, header, agent, fault) || !keep_column(pabulib, header, "vote", fault) ||
        (options->dataset->kind == KIND_RATINGS && !keep_points(pabulib, header, fault)))
        return false;
    for (enum column_role role = COLUMN_COUNT; role <= COLUMN_WEIGHT; role++) {
        const char *name = given(pabulib->reading, COLUMN_ROLE_NAMES[role]);
        name = name ? name : options->dataset->columns[role];
        if (name && !keep_column(pabulib, header, name, fault))
            return false;
    }
    if (options->dataset->kind == KIND_BASKETS && (has_vote_type(pabulib, "cumulative|scoring|ordinal") ||
                                                   column_called(header, "points") != NO_COLUMN))
        reading_warn(
            pabulib->reading,
            "These are %s ballots, and as baskets they lose their points and ranks: each project on a "
            "ballot counts as approved. To keep those, upload the file to a dataset of ratings.",
            has_vote_type(pabulib, "cumulative|scoring|ordinal")
                ? excerpt(meta_text(&pabulib->meta, "vote_type")).text
                : "weighted");
    return true;
}

static bool keep_project_columns(struct pabulib *pabulib, const struct record *header, struct fault *fault)
{
    pabulib->header.preset[COLUMN_ID] = 1;
    if (!keep_column(pabulib, header, "project_id", fault))
        return false;
    for (size_t at = 0; at < pabulib->least_cells; at++)
        if (at != pabulib->kept[0] && !(name_traits(header->cells[at].text) & TRAIT_TALLY) &&
            !name_has_word(header->cells[at].text, "score|scores|points|rank|ranking|won|support|result"))
            pabulib->kept[pabulib->header.count++] = at;
    return true;
}

static struct record kept_cells(struct pabulib *pabulib, const struct record *record)
{
    for (size_t at = 0; at < pabulib->header.count; at++)
        pabulib->cells[at] = record->cells[pabulib->kept[at]];
    return (struct record){pabulib->cells, pabulib->header.count, record->line};
}

static bool take_header(struct pabulib *pabulib, const struct record *header, struct fault *fault)
{
    pabulib->least_cells = record_width(header);
    pabulib->most_cells = header->count;
    pabulib->kept = NEW_ARRAY(size_t, header->count + COLUMN_ROLE_COUNT);
    pabulib->cells = NEW_ARRAY(struct cell, header->count + COLUMN_ROLE_COUNT);
    if (!pabulib->kept || !pabulib->cells)
        return fail_memory(fault);
    if (!(pabulib->section == SECTION_VOTES ? keep_ballot_columns : keep_project_columns)(pabulib, header,
                                                                                          fault))
        return false;
    struct record names = kept_cells(pabulib, header);
    if (!records_add(&pabulib->held, &names))
        return fail_memory(fault);
    pabulib->header.line = header->line;
    pabulib->header.names = pabulib->held.rows[0].cells;
    if (!pabulib->consumer.begin(pabulib->consumer.context, &pabulib->header, fault))
        return false;
    for (size_t at = 0; at < pabulib->least_cells; at++) {
        struct excerpt name = excerpt(header->cells[at].text);
        if (at < LISTED_COLUMNS && !json_object_get(pabulib->reading->account, name.text))
            reading_set(pabulib->reading, pabulib->reading->account, name.text,
                        json_pack("{ss ss}", "name", name.text, "role", "ignored"));
    }
    return true;
}

static bool take_row(struct pabulib *pabulib, const struct record *record, struct fault *fault)
{
    pabulib->votes++;
    if (!check_width(record, pabulib->least_cells, pabulib->most_cells, fault))
        return false;
    struct record row = kept_cells(pabulib, record);
    if (pabulib->makes_points && !make_points(pabulib, &pabulib->cells[2]))
        return fail_memory(fault);
    if (pabulib->section == SECTION_VOTES)
        return pabulib->consumer.take(pabulib->consumer.context, &row, fault);
    if (pabulib->held.bytes > MOST_PROJECT_BYTES)
        return fail(fault, ERROR_TOO_LARGE, "The projects take more than %d bytes, the limit.",
                    MOST_PROJECT_BYTES);
    return records_add(&pabulib->held, &row) || fail_memory(fault);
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
    if (pabulib->section == SECTION_PROJECTS && column_called(record, "voter_id") != NO_COLUMN)
        return fail_file(fault, NULL, "The ballots start here, but the line VOTES is missing above them.");
    if (pabulib->section == SECTION_META && !meta_note(&pabulib->meta, record))
        return fail_memory(fault);
    pabulib->projects += width && pabulib->section == SECTION_PROJECTS;
    if (!width || pabulib->section != wanted_section(pabulib))
        return true;
    return pabulib->kept ? take_row(pabulib, record, fault) : take_header(pabulib, record, fault);
}

static bool take_line(void *context, const struct line *line, struct fault *fault)
{
    struct pabulib *pabulib = context;
    struct splitter *splitter = &pabulib->splitter;
    if (pabulib->section > wanted_section(pabulib) || (!splitter->in_quotes && is_comment(line->text)))
        return true;
    enum split_result result = splitter_take(splitter, line, fault);
    if (result != SPLIT_RECORD)
        return result == SPLIT_MORE;
    return take_record(pabulib, &splitter->record, fault) ||
           reading_reject(pabulib->reading, splitter->record.line, fault);
}

static int by_id(const void *one, const void *other)
{
    const struct record *first = one;
    const struct record *second = other;
    int order = span_compare(first->cells[0].text, second->cells[0].text);
    return order ? order : (first->line > second->line) - (first->line < second->line);
}

static bool pass_projects(struct pabulib *pabulib, struct fault *fault)
{
    struct records *held = &pabulib->held;
    qsort(held->rows + 1, held->count - 1, sizeof *held->rows, by_id);
    for (const struct record *row = held->rows + 1; row < held->rows + held->count; row++)
        if (!pabulib->consumer.take(pabulib->consumer.context, row, fault) &&
            !reading_reject(pabulib->reading, row->line, fault))
            return false;
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct pabulib *pabulib = context;
    struct reading *reading = pabulib->reading;
    bool ballots = wanted_section(pabulib) == SECTION_VOTES;
    if (!splitter_finish(&pabulib->splitter, fault))
        return false;
    if (!pabulib->kept)
        return fail(fault, ERROR_BAD_FILE, "The Pabulib file has no %s section. Send the whole file.",
                    ballots ? "VOTES" : "PROJECTS");
    if (ballots
            ? !check_stated_votes(reading, meta_number(&pabulib->meta, "num_votes"), pabulib->votes, fault)
            : !meta_keep_budgets(&pabulib->meta, reading, fault))
        return false;
    return pass_projects(pabulib, fault) && pabulib->consumer.finish(pabulib->consumer.context, fault);
}

static struct stage open_pabulib(void *state, struct reading *reading, struct consumer consumer)
{
    struct pabulib *pabulib = state;
    pabulib->reading = reading;
    pabulib->consumer = consumer;
    settle(reading, "separator", given(reading, "separator") ? NULL : "semicolon");
    settle(reading, "header", "true");
    pabulib->splitter.separator = separator_sign(plan_text(reading->plan, "separator"));
    pabulib->lines = (struct lines){.take = take_line, .finish = finish, .context = pabulib};
    return lines_stage(&pabulib->lines);
}

static void release(void *state)
{
    struct pabulib *pabulib = state;
    lines_release(&pabulib->lines);
    splitter_release(&pabulib->splitter);
    records_release(&pabulib->held);
    records_release(&pabulib->meta);
    buffer_release(&pabulib->points);
    free(pabulib->kept);
    free(pabulib->cells);
}

const struct format PABULIB_FORMAT = {
    .name = "pabulib",
    .uses = FOR_BASKETS | FOR_RATINGS | FOR_GROUND_SETS,
    .misuse = "A Pabulib file holds ballots. Declare a dataset of the kind \"baskets\" or \"ratings\".",
    .starts = starts,
    .size = sizeof(struct pabulib),
    .open = open_pabulib,
    .release = release,
};
