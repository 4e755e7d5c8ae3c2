#include "ingest/typed/agents.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* "30: tea" and "30 x tea", but not the time 09:30. */
static bool starts_with_count(struct span text)
{
    struct excerpt start = excerpt(text);
    const char *rest = start.text + strspn(start.text, "0123456789");
    char sign[3] = "";
    if (*rest == ':')
        return rest > start.text && rest[1] && strspn(rest + 1, "0123456789") < 2;
    return rest > start.text && sscanf(rest, " %2c", sign) == 1 &&
           span_is_one_of(span_of(sign), "x |* |\u00d7");
}

static bool check_first_cells(const struct columns *columns, struct fault *fault)
{
    struct rows rows = columns->header->sample;
    size_t counted = 0;
    for (size_t row = 0; row < rows.count && !columns->header->keyed && !columns->uses[0]; row++)
        counted += starts_with_count(text_at(rows, row, 0));
    return !(file_use(columns->reading->options.dataset) & (FOR_BASKETS | FOR_RATINGS)) ||
           counted * 2 <= rows.count ||
           accepts(columns->reading, "leading_numbers", "the number is a part of the id") ||
           fail_file(fault, NULL,
                     "Rows start as \"%s\" does, as if a count stood in front of a ballot. Give the count a "
                     "column of its own, and name that with ?count=.",
                     excerpt(column_example(columns, 0)->text).text);
}

/* Long rows with no header have their agent first, whatever the declaration calls it. */
static bool starts_with_agent(const struct reading *reading, const struct header *header)
{
    const struct dataset_shape *shape = reading->options.dataset;
    if (header->names || header->count < 2U + (shape->kind == KIND_RATINGS) ||
        given_as(reading, "unit", "row") || shape->unit_is_row || given(reading, "item"))
        return false;
    return given_as(reading, "layout", "long") ||
           (shape->kind == KIND_RATINGS && shape->columns[COLUMN_AGENT]);
}

static bool begin(void *context, struct header *header, struct fault *fault)
{
    static planner *const PLAN[KIND_COUNT] = {
        [KIND_POINTS] = plan_points, [KIND_BASKETS] = plan_baskets, [KIND_RATINGS] = plan_ratings,
        [KIND_EDGES] = plan_edges,   [KIND_TABLES] = plan_tables,
    };
    struct agent_reader *reader = context;
    struct columns *columns = &reader->columns;
    if (starts_with_agent(columns->reading, header))
        header->preset[COLUMN_AGENT] = 1;
    if (!columns_begin(columns, header, fault) || !entries_begin(columns->reading, fault))
        return false;
    bool planned = person_find(&reader->person, columns, fault) &&
                   groups_find(&reader->groups, columns, fault) &&
                   (!header->count || check_first_cells(columns, fault)) &&
                   PLAN[columns->reading->options.dataset->kind](reader, header, fault) &&
                   person_check(&reader->person, columns, fault);
    columns_account(columns, USE_IGNORED);
    const char *first = header->count ? columns->uses[0] : NULL;
    header->starts_with_item = (first == USE_ITEMS && !plan_says(columns->reading->plan, "layout", "wide")) ||
                               (first && strstr("item from to", first));
    return planned;
}

static bool take(void *context, const struct record *record, struct fault *fault)
{
    struct agent_reader *reader = context;
    struct reading *reading = reader->columns.reading;
    struct agent_row *row = &reader->row;
    bool is_somebody = false;
    *row = (struct agent_row){0};
    if (!person_read(&reader->person, &reader->columns, record, row, &is_somebody, fault))
        return false;
    if (!is_somebody)
        return true;
    reader->entries.count = 0;
    if (reader->entries.copies.count)
        records_release(&reader->entries.copies);
    if (!reader->read(reader, record, fault) || !entries_finish(reader, fault) ||
        (reading->options.dataset->group_count &&
         !groups_read_row(&reader->groups, &reader->columns, record, row, fault)))
        return false;
    /* A count of 0 stands for nobody. A row that the sink refuses clashes with another, so skipping it would
     * not mend the file. */
    if ((reader->person.count == NO_COLUMN || row->count) &&
        !reading->sink.accept(reading->sink.context, row, fault))
        return fault->code == ERROR_BAD_ROW && !reading->pointer && fault_at_line(fault, record->line);
    reader->groups.rows[row->combination]++;
    reader->has_items |=
        row->item_count || row->number_count || !cell_is_empty(record_cell(record, reader->item));
    return person_note(reading, row->agent, fault) && (!row->item_count || entries_note(reader, fault)) &&
           reading_count(reading, fault);
}

static bool finish(struct agent_reader *reader, struct fault *fault)
{
    struct reading *reading = reader->columns.reading;
    if (reader->may_be_table && reading->rows >= 10) {
        OFFER(reading, "each is a person's id and an item", "layout", "long");
        OFFER(reading, "each is one person's items", "layout", "list");
        return fail(fault, ERROR_BAD_FILE, "All the lists have one length, so they may be a table's rows.");
    }
    if (!reading->rows)
        reading_warn(reading, "The file has no rows.");
    if (!json_object_get(reading->answer, "unit"))
        reading_set(reading, reading->answer, "unit",
                    json_string("The file does not show what a person is."));
    groups_account(&reader->groups, reading);
    /* A JSON row such as [] says that it has nothing. */
    bool is_blank = reading->rows && !reader->has_items &&
                    (reading->is_table || plan_says(reading->plan, "layout", "long"));
    return person_finish(&reader->person, &reader->columns, fault) && reading_finish(reading, fault) &&
           (!is_blank || accepts(reading, "no_items", "all of these people chose nothing") ||
            fail(fault, ERROR_BAD_FILE,
                 "No row has an item that counts. Check that the items' cells were exported."));
}

bool read_agents(struct reading *reading, struct source *source, struct fault *fault)
{
    struct agent_reader reader = {.columns.reading = reading};
    bool done = read_records(reading, source, (struct consumer){begin, take, &reader}, fault) &&
                finish(&reader, fault);
    columns_release(&reader.columns);
    unit_question_release(&reader.person.question);
    buffer_release(&reader.person.id);
    for (size_t at = 0; at < MOST_GROUPS; at++)
        spellings_release(&reader.groups.names[at]);
    free(reader.entries.list);
    free(reader.entries.items);
    free(reader.entries.values);
    records_release(&reader.entries.copies);
    names_release(&reader.entries.heads);
    names_release(&reader.pairs);
    return done;
}
