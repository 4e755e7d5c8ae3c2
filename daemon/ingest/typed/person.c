/* Settles what one protected person is, and reads whose each row is. */
#include "ingest/typed/agents.h"

#include <inttypes.h>
#include <string.h>

bool person_find(struct person *person, struct columns *columns, struct fault *fault)
{
    if (!columns_named(columns, COLUMN_AGENT, &person->agent, fault) ||
        (person->agent == NO_COLUMN && !columns_called(columns, span_of("agent"), &person->agent, fault)))
        return false;
    if (person->agent != NO_COLUMN && columns->uses[person->agent] == USE_IGNORED)
        person->agent = NO_COLUMN;
    columns_take(columns, COLUMN_AGENT, person->agent);
    person->prefix = given(columns->reading, "prefix");
    person->skipped_ids = given(columns->reading, "skip_agents");
    return columns_named(columns, COLUMN_COUNT, &person->count, fault) &&
           columns_named(columns, COLUMN_WEIGHT, &person->weight, fault);
}

/* Someone in a file without ids would be counted again in one with them. */
static bool check_against_rows(const struct person *person, const struct columns *columns,
                               struct fault *fault)
{
    const struct reading *reading = columns->reading;
    const struct read_options *options = &reading->options;
    bool has_rows = options->has_named || options->has_unnamed;
    bool is_row = options->dataset->unit_is_row;
    bool new_ids = person->agent != NO_COLUMN && (is_row || (has_rows && !options->has_named));
    if (!new_ids &&
        (person->count == NO_COLUMN || !(is_row || (has_rows && !plan_text(options->earlier, "count")))))
        return true;
    if (new_ids && !given(reading, "agent") && !options->dataset->columns[COLUMN_AGENT] &&
        (!columns->header->preset[COLUMN_AGENT] || columns->header->ballots))
        columns_offer_to_ignore(columns, person->agent);
    return fail_column(fault, columns, new_ids ? person->agent : person->count,
                       "This file has %s, and %s. One dataset cannot protect people in both ways: %s.",
                       new_ids ? "ids of people" : "counts",
                       is_row ? "the dataset is declared with each row as a person"
                              : "the earlier uploads have none",
                       is_row ? "declare another" : "remove or replace those uploads first");
}

/* Where a count or a weight is not used, every row counts alike. */
static bool check_amounts(const struct person *person, const struct columns *columns, struct fault *fault)
{
    struct reading *reading = columns->reading;
    size_t unused = columns_next(columns, TRAIT_COUNT, 0);
    bool could_weigh = person->is_said && unused != NO_COLUMN && person->count == NO_COLUMN &&
                       reading->options.dataset->max_weight > 0;
    if (person->weight == NO_COLUMN && (could_weigh || plan_text(reading->options.earlier, "weight")) &&
        !accepts(reading, "no_weights", "everyone in this file counts in full")) {
        if (unused != NO_COLUMN)
            columns_offer(columns, COLUMN_WEIGHT, unused);
        return fail_file(fault, NULL,
                         "The dataset has weights, and no column of this file is named for them.");
    }
    if (unused != NO_COLUMN && person->count == NO_COLUMN && person->weight == NO_COLUMN &&
        !json_array_size(json_object_get(reading->answer, "warnings")))
        reading_warn(reading,
                     "The column \"%s\" is not used as a count or a weight, so everyone counts alike.",
                     column_name(columns, unused).text);
    return true;
}

bool person_check(struct person *person, struct columns *columns, struct fault *fault)
{
    struct reading *reading = columns->reading;
    const struct read_options *options = &reading->options;
    bool named = person->agent != NO_COLUMN;
    bool counted = person->count != NO_COLUMN;
    bool is_row = given_as(reading, "unit", "row") || options->dataset->unit_is_row ||
                  plan_says(options->earlier, "unit", "row");
    if (reading->rows && named != person->has_ids)
        return fail_row(fault, "agent",
                        "Either every row has a person's id or none has, and the rows before this one %s.",
                        named ? "have none" : "have one");
    person->has_ids = named;
    person->is_said = named || counted || is_row;
    if (!check_against_rows(person, columns, fault) || !check_amounts(person, columns, fault))
        return false;
    json_object_del(reading->plan, "unit");
    settle(reading, "unit", is_row && !named && !counted ? "row" : NULL);
    reading_set(
        reading, reading->answer, "unit",
        counted
            ? json_sprintf(
                  "Each %s stands for as many people as its count says, and each of them is protected alone.",
                  named ? "id, with all its rows," : "row")
        : named
            ? json_sprintf(
                  "All rows with the same value in the column \"%s\", over all uploads, count as one person.",
                  column_name(columns, person->agent).text)
            : json_string("Each row is protected by itself. A person with several rows is protected only one "
                          "row at a time."));
    /* The first releases let a dataset have rows of both sorts, and such a one keeps its way. */
    bool lacks_ids = !named && options->has_named && !(options->has_unnamed && is_row);
    bool lacks_count =
        !counted && (options->has_named || options->has_unnamed) && plan_text(options->earlier, "count");
    person->question.answers = lacks_ids              ? ANSWER_AGENT
                               : lacks_count          ? ANSWER_COUNT
                               : options->has_unnamed ? ANSWER_ROW
                                                      : ANSWER_ROW | ANSWER_AGENT | ANSWER_COUNT;
    person->is_asking |= lacks_ids || lacks_count;
    person->has_open_column = !person->is_said && columns_count(columns, 0);
    return (!person->is_asking && !person->has_open_column) ||
           unit_question_begin(&person->question, columns, fault);
}

/* 1.23457E+11, as a spreadsheet saves a long number, is the id of many. */
static bool has_lost_digits(struct span id)
{
    return id.length > 6 && id.bytes[id.length - 3] == '+' && is_number(id);
}

static bool read_id(struct person *person, const struct columns *columns, const struct cell *cell,
                    struct span *id, struct fault *fault)
{
    struct reading *reading = columns->reading;
    if (!id->length || is_spreadsheet_error(*id))
        return fail_cell(fault, columns, person->agent,
                         "The person's id is %s, so the row cannot be tied to its person.",
                         id->length ? excerpt(*id).text : "missing");
    if ((cell_is_missing(cell) || has_lost_digits(cell->text)) &&
        !accepts(reading, "shared_ids", "it is one person's id"))
        return fail_cell(
            fault, columns, person->agent,
            "\"%s\" looks like an id that was lost, and all who have it would count as one person.",
            excerpt(*id).text);
    if (person->prefix || id->bytes == reading->scratch.bytes) {
        person->id.length = 0;
        if (!buffer_print(&person->id, "%s", person->prefix ? person->prefix : "") ||
            !buffer_append(&person->id, id->bytes, id->length))
            return fail_memory(fault);
        *id = (struct span){person->id.bytes, person->id.length};
    }
    person->hash = spellings_hash(&reading->agent_ids, *id);
    return true;
}

bool person_note(struct person *person, const struct columns *columns, struct span id, struct fault *fault)
{
    struct reading *reading = columns->reading;
    struct span twin = {0};
    if (id.length && !spellings_note(&reading->agent_ids, id, person->hash, 1, &twin))
        return fail_memory(fault);
    return !twin.length || accepts(reading, "spellings", "they are different people") ||
           fail_column(
               fault, columns, person->agent,
               "\"%s\" and \"%s\" would count as two people. If they are one, spell the id in one way.",
               excerpt(twin).text, excerpt(id).text);
}

static bool read_count(const struct columns *columns, size_t column, const struct cell *cell, uint32_t *count,
                       struct fault *fault)
{
    double people = 0;
    if (!columns_amount(columns, column, cell, "a count", &people, fault))
        return false;
    *count = people <= UINT32_MAX ? (uint32_t)people : 0;
    if (*count != people && number_has_two_meanings(cell->text))
        return refuse_number(columns, column, cell, NUMBER_AMBIGUOUS, "a count", fault);
    return *count == people ||
           fail_cell(fault, columns, column, "A count is a whole number of people, up to %" PRIu32 ".",
                     UINT32_MAX);
}

bool person_read(struct person *person, const struct columns *columns, const struct record *record,
                 struct agent_row *row, bool *is_somebody, struct fault *fault)
{
    *is_somebody = false;
    /* A column that is empty throughout says nothing about anybody. */
    for (size_t at = 0;
         person->has_open_column && !person->is_asking && (at = columns_next(columns, 0, at)) != NO_COLUMN;
         at++)
        person->is_asking = !cell_is_empty(record_cell(record, at));
    if (person->is_asking)
        return unit_question_note(&person->question, columns, record, fault);
    if (person->agent != NO_COLUMN) {
        const struct cell *cell = record_cell(record, person->agent);
        if (!cell_id(cell, &columns->reading->scratch, &row->agent))
            return fail_memory(fault);
        if (person->skipped_ids && list_has(person->skipped_ids, row->agent))
            return ++columns->reading->skipped;
        if (!read_id(person, columns, cell, &row->agent, fault))
            return false;
    }
    *is_somebody = true;
    row->has_weight = person->weight != NO_COLUMN;
    return (person->count == NO_COLUMN ||
            read_count(columns, person->count, record_cell(record, person->count), &row->count, fault)) &&
           (!row->has_weight || columns_amount(columns, person->weight, record_cell(record, person->weight),
                                               "a weight", &row->weight, fault));
}

/* Tills and forms write one id for everyone whom they do not know: a word, 0, 99999 or -1. It shows by having
 * far more rows than any other id, or by being a word among ids with digits. */
static uint32_t find_placeholder(const struct spellings *ids)
{
    uint64_t most_of_real = 0;
    uint64_t most_of_odd[2] = {0};
    uint32_t odd = NO_NAME;
    uint32_t with_digits = 0;
    bool is_word = false;
    for (uint32_t at = 0; at < ids->count; at++) {
        struct span id = spellings_id(ids, at);
        uint64_t rows = ids->ids[at].rows;
        size_t digits = 0;
        for (size_t byte = 0; byte < id.length; byte++)
            digits += is_digit(id.bytes[byte]);
        bool is_filler = (digits == id.length || digits > 2) &&
                         (!strpbrk(id.bytes, "123456789") || !strpbrk(id.bytes, "012345678") ||
                          (*id.bytes == '1' && span_is_one_of(id, "1|12345|123456")));
        with_digits += digits > 0;
        if (digits && !is_filler && *id.bytes != '-') {
            most_of_real = rows > most_of_real ? rows : most_of_real;
        } else if (rows > most_of_odd[0]) {
            most_of_odd[1] = most_of_odd[0];
            most_of_odd[0] = rows;
            odd = at;
            is_word = !digits;
        } else if (rows > most_of_odd[1]) {
            most_of_odd[1] = rows;
        }
    }
    bool mostly_digits = is_most(with_digits, ids->count);
    uint64_t next = mostly_digits || most_of_real > most_of_odd[1] ? most_of_real : most_of_odd[1];
    bool stands_out = most_of_odd[0] >= 10 && most_of_odd[0] > 3 * next;
    return stands_out || (is_word && most_of_odd[0] > 2 && most_of_odd[0] > most_of_real / 2 &&
                          with_digits > 2 && mostly_digits)
               ? odd
               : NO_NAME;
}

bool person_finish(struct person *person, const struct columns *columns, struct fault *fault)
{
    struct reading *reading = columns->reading;
    if (person->is_asking && person->question.rows)
        return unit_question_ask(&person->question, reading, true, fault);
    /* A zone's rows are as many as its sites, and a format's own ids are no placeholders. */
    uint32_t placeholder = person->count == NO_COLUMN && !plan_says(reading->plan, "values", "distance")
                               ? find_placeholder(&reading->agent_ids)
                               : NO_NAME;
    if (placeholder == NO_NAME || accepts(reading, "shared_ids", "it is one person's id"))
        return true;
    struct span id = span_after(spellings_id(&reading->agent_ids, placeholder),
                                person->prefix ? strlen(person->prefix) : 0);
    if (!span_has(id, ','))
        offer_longer(reading, "it stands for people with no id, whose rows may be left out", "skip_agents",
                     id.bytes);
    return fail_file(fault, plan_text(reading->roles, "agent"),
                     "The id \"%s\" has %" PRIu64
                     " rows, and looks like a placeholder. All who have it would count as one person.",
                     excerpt(id).text, (uint64_t)reading->agent_ids.ids[placeholder].rows);
}
