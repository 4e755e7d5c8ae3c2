#include "ingest/typed/agents.h"

#include "ingest/typed/cell.h"

#include <inttypes.h>
#include <stdio.h>

static bool find_agent(struct agent_reader *reader, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    if (!columns_named(columns, COLUMN_AGENT, &reader->agent, fault))
        return false;
    if (reader->agent == NO_COLUMN && !columns_called(columns, span_of("agent"), &reader->agent, fault))
        return false;
    columns_take(columns, COLUMN_AGENT, reader->agent);
    return columns_named(columns, COLUMN_COUNT, &reader->count, fault) &&
           columns_named(columns, COLUMN_WEIGHT, &reader->weight, fault);
}

/* Holds this file to what its own first rows, and the earlier uploads, have taken an agent to be. */
static bool check_unit(struct agent_reader *reader, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    bool named = reader->agent != NO_COLUMN;
    if (reading->report.rows && named != reading->report.named_agents)
        return fail_row(fault, "agent",
                        "Either every row has an agent or none has, and the rows before this one %s.",
                        named ? "have none" : "have one");
    if (!named && reading->options.has_named_agents && !reading->options.row_is_agent)
        return fail_file(
            fault, NULL,
            "Earlier uploads to this dataset name their agents and this file does not, so one person "
            "could count as several. Name the column with ?agent= or, if each row is someone who is in "
            "no other row of the dataset, pass ?unit=row.");
    if (named && reading->options.has_unnamed_agents)
        report_warn(&reading->report,
                    "An earlier upload to this dataset had no agent column. Each of its rows "
                    "counts as another person than those in this file.");
    reading->report.named_agents = named;
    if (named)
        snprintf(reading->report.unit, sizeof reading->report.unit,
                 "All rows with the same value in the column \"%s\", over all uploads, count as one agent.",
                 column_name(&reader->columns, reader->agent).text);
    return true;
}

static void choose_watched(struct agent_reader *reader, const struct header *header)
{
    struct columns *columns = &reader->columns;
    size_t person = columns_first(columns, TRAIT_PERSON);
    reader->watched_count = 0;
    if (reader->agent != NO_COLUMN) {
        if (person != NO_COLUMN && (name_traits(header->names[reader->agent].text) & TRAIT_GROUP))
            report_warn(
                &columns->reading->report,
                "The agent is \"%s\", so a person who has several counts as several. To protect people, "
                "make \"%s\" the agent.",
                column_name(columns, reader->agent).text, column_name(columns, person).text);
        return;
    }
    for (size_t at = 0; at < header->count && reader->watched_count < MOST_WATCHED; at++)
        if ((columns->traits[at] & TRAIT_PERSON) ||
            (columns->traits[at] && span_is_one_of(header->names[at].text, "id|name")))
            reader->watched[reader->watched_count++] = at;
}

/* Pairs and triples with no header have their agent first, whatever the declaration calls it. */
static bool starts_with_agent(const struct read_options *options, const struct header *header)
{
    enum dataset_kind kind = options->dataset->kind;
    if (header->names || options->row_is_agent || options->columns[COLUMN_ITEM] || header->count < 2)
        return false;
    return options->layout == LAYOUT_LONG ||
           (kind == KIND_RATINGS && !options->layout && !options->distances);
}

static bool begin(void *context, struct header *header, struct fault *fault)
{
    static bool (*const BIND[KIND_COUNT])(struct agent_reader *, struct header *, struct fault *) = {
        [KIND_POINTS] = bind_points, [KIND_BASKETS] = bind_baskets, [KIND_RATINGS] = bind_ratings,
        [KIND_EDGES] = bind_edges,   [KIND_TABLES] = bind_tables,
    };
    struct agent_reader *reader = context;
    const struct read_options *options = &reader->columns.reading->options;
    enum dataset_kind kind = options->dataset->kind;
    if (starts_with_agent(options, header))
        header->preset[COLUMN_AGENT] = 1;
    if (!columns_begin(&reader->columns, header, fault) || !find_agent(reader, fault) ||
        !BIND[kind](reader, header, fault) || !check_unit(reader, fault))
        return false;
    choose_watched(reader, header);
    return true;
}

static bool watch(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    for (size_t at = 0; at < reader->watched_count; at++) {
        size_t column = reader->watched[at];
        struct span id = {"", 0};
        bool seen = false;
        if (column < record->count && !cell_id(&record->cells[column], &reader->agent_id, &id))
            return fail_memory(fault);
        /* Told apart by name, since in JSON a key may change its position from row to row. */
        struct span pair[] = {reader->columns.header->names[column].text, id};
        if (id.length && !repeats_note(&reader->repeats, pair, COUNT_OF(pair), &seen))
            return fail_memory(fault);
        if (!seen)
            continue;
        report_warn(
            &reader->columns.reading->report,
            "Values in the column \"%s\" repeat, yet each row counts as an agent of its own. If the column "
            "names a person, declare it as columns.agent, or that person is not protected as a whole.",
            column_name(&reader->columns, column).text);
        reader->watched[at--] = reader->watched[--reader->watched_count];
    }
    return true;
}

static bool read_agent(struct agent_reader *reader, const struct record *record, struct span *id,
                       struct fault *fault)
{
    const struct cell *cell = reader->agent < record->count ? &record->cells[reader->agent] : NULL;
    if (cell && !cell_id(cell, &reader->agent_id, id))
        return fail_memory(fault);
    if (id->length && !reader->told_of_placeholder && cell_is_missing(cell)) {
        reader->told_of_placeholder = true;
        report_warn(&reader->columns.reading->report,
                    "The agent on line %" PRIu64
                    " is \"%s\". All such rows count as one agent, apart from the people they belong to.",
                    record->line, excerpt(*id).text);
    }
    return id->length || fail_row(fault, column_name(&reader->columns, reader->agent).text,
                                  "The agent's id is missing, so the row cannot be tied to its person.");
}

static bool read_amount(struct agent_reader *reader, const struct record *record, size_t column,
                        const char *what, double *amount, struct fault *fault)
{
    struct cell cell = column < record->count ? record->cells[column] : (struct cell){{"", 0}, NULL};
    enum number_status status = cell_number(&cell, reader->columns.reading->mark, amount);
    if (status != NUMBER_OK)
        return refuse_number(&cell, status, column_name(&reader->columns, column).text, what, fault);
    return *amount >= 0 || fail_row(fault, column_name(&reader->columns, column).text,
                                    "It is negative, and %s starts at 0.", what);
}

static bool take(void *context, const struct record *record, struct fault *fault)
{
    struct agent_reader *reader = context;
    struct agent_row row = {0};
    if (reader->agent != NO_COLUMN && !read_agent(reader, record, &row.agent, fault))
        return false;
    double count = 1;
    row.has_weight = reader->weight != NO_COLUMN;
    if ((row.has_weight && !read_amount(reader, record, reader->weight, "a weight", &row.weight, fault)) ||
        (reader->count != NO_COLUMN && !read_amount(reader, record, reader->count, "a count", &count, fault)))
        return false;
    if (count > UINT32_MAX || count != (uint32_t)count)
        return fail_row(fault, column_name(&reader->columns, reader->count).text,
                        "A count is a whole number of people, up to %" PRIu32 ".", UINT32_MAX);
    row.count = reader->count != NO_COLUMN ? (uint32_t)count : 0;
    if (!reader->read(reader, record, &row, fault) ||
        (count > 0 && !reader->sink.accept(reader->sink.context, &row, fault)))
        return false;
    reader->columns.reading->report.rows++;
    return !reader->watched_count || watch(reader, record, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct agent_reader *reader = context;
    struct reading *reading = reader->columns.reading;
    if (!reading->report.named_agents)
        snprintf(
            reading->report.unit, sizeof reading->report.unit,
            "Each row counts as one agent. A person with several rows is protected only one row at a time.");
    if (!reading->report.rows)
        report_warn(&reading->report, "The file has no rows.");
    return reading_finish(reading, fault);
}

struct consumer agent_consumer(struct agent_reader *reader)
{
    return (struct consumer){begin, take, finish, reader};
}

void agent_reader_release(struct agent_reader *reader)
{
    columns_release(&reader->columns);
    buffer_release(&reader->agent_id);
    repeats_release(&reader->repeats);
    entries_release(&reader->entries);
}

void note_long_form(struct agent_reader *reader)
{
    struct columns *columns = &reader->columns;
    columns->reading->report.layout = LAYOUT_LONG;
    if (reader->agent != NO_COLUMN || columns->reading->options.row_is_agent)
        return;
    size_t likely = columns_first(columns, TRAIT_PERSON | TRAIT_GROUP);
    if (likely == NO_COLUMN)
        report_warn(&columns->reading->report,
                    "Each row holds one item and names no agent, so no agent has more than one item. Add a "
                    "column \"agent\" to join a person's rows.");
    else
        report_warn(
            &columns->reading->report,
            "Each row holds one item and counts as an agent of its own. To join and protect a person's "
            "rows, name \"%s\" with ?agent= or as columns.agent in the declaration.",
            column_name(columns, likely).text);
}

size_t first_item_column(struct agent_reader *reader, bool (*is_value)(const struct cell *))
{
    struct columns *columns = &reader->columns;
    const struct header *header = columns->header;
    if (!header->count)
        return 0;
    const struct cell *example = columns_example(columns, 0);
    struct span name = header->names ? header->names[0].text : span_of("1");
    bool labels =
        !name.length || span_is_one_of(name, "id|name|index|Unnamed: 0") ||
        (!name_is_numbered(name) && (columns->traits[0] & (TRAIT_PERSON | TRAIT_GROUP | TRAIT_ID))) ||
        (example && !is_value(example));
    labels = labels && reader->agent != 0;
    /* The other columns are items, whatever they are called. */
    for (size_t at = labels; at < header->count; at++)
        columns->traits[at] = 0;
    if (labels && header->names)
        columns->traits[0] |= TRAIT_PERSON;
    return labels;
}
