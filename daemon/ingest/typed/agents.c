#include "ingest/typed/agents.h"

#include "ingest/cell.h"

#include <inttypes.h>
#include <stdio.h>

static bool find_agent(struct agent_reader *reader, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    if (!columns_named(columns, COLUMN_AGENT, &reader->agent, fault))
        return false;
    if (reader->agent == NO_COLUMN && !columns_called(columns, span_of("agent"), &reader->agent, fault))
        return false;
    if (reader->agent != NO_COLUMN && columns->uses[reader->agent] == USE_IGNORED)
        reader->agent = NO_COLUMN;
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
    if (!named && reading->options.has_named_agents && !reading->options.row_is_agent) {
        if (owner_column(reader) != NO_COLUMN)
            columns_offer(&reader->columns, COLUMN_AGENT, owner_column(reader),
                          "that column names the person");
        OFFER(&reading->report, "each row is someone new", "unit", "row");
        return fail_file(
            fault, NULL,
            "Earlier uploads to this dataset name their agents and this file does not, so one person "
            "could count as several. Name the column with ?agent= or, if each row is someone who is in "
            "no other row of the dataset, pass ?unit=row.");
    }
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

static void warn_of_group(struct agent_reader *reader, const struct header *header)
{
    struct columns *columns = &reader->columns;
    size_t person = columns_first(columns, TRAIT_PERSON);
    if (reader->agent == NO_COLUMN || person == NO_COLUMN || !header->names ||
        !(name_traits(header->names[reader->agent].text) & TRAIT_GROUP))
        return;
    columns_offer(columns, COLUMN_AGENT, person, "that column names a person");
    report_warn(&columns->reading->report,
                "The agent is \"%s\", so a person who has several counts as several. To protect people, "
                "make \"%s\" the agent.",
                column_name(columns, reader->agent).text, column_name(columns, person).text);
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
    if (!columns_begin(&reader->columns, header, fault))
        return false;
    reader->chosen = NO_COLUMN;
    bool bound = find_agent(reader, fault) && BIND[kind](reader, header, fault) && check_unit(reader, fault);
    columns_account(&reader->columns, NULL);
    if (!bound)
        return false;
    const char *first = header->count ? reader->columns.uses[0] : NULL;
    header->starts_with_item =
        (first == USE_ITEMS && reader->columns.reading->report.layout != LAYOUT_WIDE) ||
        first == COLUMN_ROLE_NAMES[COLUMN_ITEM] || first == COLUMN_ROLE_NAMES[COLUMN_FROM] ||
        first == COLUMN_ROLE_NAMES[COLUMN_TO];
    warn_of_group(reader, header);
    ignored_choose(&reader->ignored, &reader->columns, reader->agent != NO_COLUMN,
                   reader->count != NO_COLUMN || reader->weight != NO_COLUMN);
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
    struct reading *reading = reader->columns.reading;
    const struct cell *cell = record_cell(record, column);
    enum number_status status = cell_quantity(cell, &reading->notation, amount);
    if (status != NUMBER_OK)
        return refuse_number(reading, cell, status, column_name(&reader->columns, column).text, what, fault);
    return *amount >= 0 || fail_row(fault, column_name(&reader->columns, column).text,
                                    "It is negative, and %s starts at 0.", what);
}

static bool read_count(struct agent_reader *reader, const struct record *record, uint32_t *count,
                       struct fault *fault)
{
    double people = 0;
    if (!read_amount(reader, record, reader->count, "a count", &people, fault))
        return false;
    if (people > UINT32_MAX || people != (uint32_t)people)
        return fail_row(fault, column_name(&reader->columns, reader->count).text,
                        "A count is a whole number of people, up to %" PRIu32 ". Round it or, if 1.250 has "
                        "thousands, pass ?decimal=comma.",
                        UINT32_MAX);
    *count = (uint32_t)people;
    return true;
}

/* A row that the sink refuses clashes with another, so skipping it would not mend the file. */
static bool pass_on(struct agent_reader *reader, const struct agent_row *row, uint64_t line,
                    struct fault *fault)
{
    if (reader->sink.accept(reader->sink.context, row, fault))
        return true;
    return fault->code == ERROR_BAD_ROW && !reader->columns.reading->pointer && fault_at_line(fault, line);
}

static bool take(void *context, const struct record *record, struct fault *fault)
{
    struct agent_reader *reader = context;
    struct agent_row row = {.has_weight = reader->weight != NO_COLUMN};
    bool counted = reader->count != NO_COLUMN;
    if ((reader->agent != NO_COLUMN && !read_agent(reader, record, &row.agent, fault)) ||
        (counted && !read_count(reader, record, &row.count, fault)) ||
        (row.has_weight && !read_amount(reader, record, reader->weight, "a weight", &row.weight, fault)) ||
        !reader->read(reader, record, &row, fault))
        return false;
    /* A count of 0 stands for nobody. */
    if ((!counted || row.count) && !pass_on(reader, &row, record->line, fault))
        return false;
    reader->columns.reading->report.rows++;
    return !reader->ignored.count || ignored_watch(&reader->ignored, &reader->columns, record, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct agent_reader *reader = context;
    struct reading *reading = reader->columns.reading;
    if (reader->parting.sign)
        report_detail(&reading->report, "list_separator", (const char[]){reader->parting.sign, '\0'});
    if (json_object_get(reading->report.columns, "count"))
        snprintf(reading->report.unit, sizeof reading->report.unit,
                 "%s for as many people as its count says, and each of them is an agent of its own.",
                 reading->report.named_agents ? "Each id, with all its rows, stands" : "Each row stands");
    else if (!reading->report.named_agents)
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
    ignored_release(&reader->ignored);
    entries_release(&reader->entries);
}
