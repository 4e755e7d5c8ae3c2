/* Settles what one protected person is, and reads whose each row is. */
#include "ingest/typed/agents.h"

#include <inttypes.h>
#include <string.h>
#include <sys/param.h>

bool person_find(struct person *person, struct columns *columns, struct fault *fault)
{
    const struct reading *reading = columns->reading;
    if (!columns_named(columns, COLUMN_AGENT, &person->agent, fault) ||
        (person->agent == NO_COLUMN && !columns_called(columns, span_of("agent"), &person->agent, fault)))
        return false;
    if (person->agent != NO_COLUMN && columns->uses[person->agent] == USE_IGNORED)
        person->agent = NO_COLUMN;
    columns_take(columns, COLUMN_AGENT, person->agent);
    person->prefix = given(reading, "prefix");
    person->skipped_ids = given(reading, "skip_agents");
    if (!columns_named(columns, COLUMN_COUNT, &person->count, fault))
        return false;
    person->is_said = person->agent != NO_COLUMN || person->count != NO_COLUMN ||
                      given_as(reading, "unit", "row") || reading->options.dataset->unit_is_row ||
                      plan_says(reading->options.earlier, "unit", "row");
    return columns_named(columns, COLUMN_WEIGHT, &person->weight, fault);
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
    bool is_row = person->is_said && !named && !counted;
    if (reading->rows && named != person->has_ids)
        return fail_row(fault, "agent",
                        "Either every row has a person's id or none has, and the rows before this one %s.",
                        named ? "have none" : "have one");
    person->has_ids = named;
    /* The preview adds up the counts of all ids, and all voters are held against other elections. */
    reading->agent_ids.remembers_few = !counted && !columns->header->ballots;
    reading->agent_ids.spools_rest = !is_dismissed(reading, "spellings");
    if (!check_against_rows(person, columns, fault) || !check_amounts(person, columns, fault))
        return false;
    json_object_del(reading->plan, "unit");
    settle(reading, "unit", is_row ? "row" : NULL);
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
    bool lacks_ids = !named && options->has_named && !(options->has_unnamed && person->is_said);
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
    return true;
}

static bool check_twins(struct reading *reading, const char *one, const char *other, struct fault *fault)
{
    return accepts(reading, "spellings", "they are different people") ||
           fail_file(fault, plan_text(reading->roles, "agent"),
                     "\"%s\" and \"%s\" would count as two people. If they are one, spell the id in one way.",
                     one, other);
}

bool person_note(struct reading *reading, struct span id, struct fault *fault)
{
    struct span twin = {0};
    return (!id.length || spellings_note(&reading->agent_ids, id, 1, &twin, fault)) &&
           (!twin.length || check_twins(reading, excerpt(twin).text, excerpt(id).text, fault));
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

/* Negative, with one digit over and over as in 0, 111 or C9999, or like no other of many ids. One that
 * is only a digit shorter starts a numbering. */
static bool is_odd(const struct spellings *ids, struct span id, const char *first_digit)
{
    unsigned shape = id_shape(id);
    char others[] = "0123456789";
    others[*first_digit - '0'] = others[*first_digit == '0'];
    return *id.bytes == '-' || (!strpbrk(first_digit, others) && strspn(first_digit, "0123456789") > 2) ||
           span_is_one_of(id, "0|00|1|9|99|12345|123456") ||
           (ids->ids.count > IDS_OF_A_SHAPE && ids->of_shape[shape] == 1 &&
            !ids->of_shape[(shape + ID_SHAPE_STEP) % ID_SHAPES]);
}

/* Tills and forms write one id for everyone whom they do not know: a word or an odd one. It shows by having
 * far more rows than any other id, or by being a common word, alone in its shape, among ids with digits. */
static uint32_t find_placeholder(const struct spellings *ids, uint64_t all_rows)
{
    uint64_t most_of_real = 0;
    uint64_t most_of_odd[2] = {0};
    uint32_t odd = NO_NAME;
    uint32_t with_digits = 0;
    bool is_lone_word = false;
    for (uint32_t at = 0; at < ids->ids.count; at++) {
        struct span id = names_get(&ids->ids, at);
        uint64_t rows = ids->rows[at];
        const char *digit = strpbrk(id.bytes, "0123456789");
        with_digits += digit != NULL;
        if (digit && !is_odd(ids, id, digit)) {
            most_of_real = MAX(rows, most_of_real);
        } else if (rows > most_of_odd[0]) {
            most_of_odd[1] = most_of_odd[0];
            most_of_odd[0] = rows;
            odd = at;
            is_lone_word = !digit && ids->of_shape[id_shape(id)] == 1;
        } else {
            most_of_odd[1] = MAX(rows, most_of_odd[1]);
        }
    }
    bool mostly_digits = is_most(with_digits, ids->ids.count);
    uint64_t next = mostly_digits ? most_of_real : MAX(most_of_real, most_of_odd[1]);
    bool is_common = most_of_odd[0] > 2 && 2 * most_of_odd[0] * ids->ids.count > all_rows;
    bool stands_out = most_of_odd[0] >= 10 && most_of_odd[0] > 3 * next;
    return stands_out || (is_lone_word && is_common && with_digits > 2 && mostly_digits) ? odd : NO_NAME;
}

bool person_finish(struct person *person, const struct columns *columns, struct fault *fault)
{
    struct reading *reading = columns->reading;
    if (person->is_asking && person->question.rows)
        return unit_question_ask(&person->question, reading, true, fault);
    struct excerpt twins[2] = {0};
    if (!spellings_compare_rest(&reading->agent_ids, twins, fault) ||
        (*twins->text && !check_twins(reading, twins[0].text, twins[1].text, fault)))
        return false;
    /* A zone's rows are as many as its sites. */
    uint32_t placeholder = person->count == NO_COLUMN && !plan_says(reading->plan, "values", "distance")
                               ? find_placeholder(&reading->agent_ids, reading->rows)
                               : NO_NAME;
    if (placeholder == NO_NAME || accepts(reading, "shared_ids", "it is one person's id"))
        return true;
    struct span id = span_after(names_get(&reading->agent_ids.ids, placeholder),
                                person->prefix ? strlen(person->prefix) : 0);
    if (!span_has(id, ','))
        offer_longer(reading, "it stands for people with no id, whose rows may be left out", "skip_agents",
                     id.bytes);
    return fail_file(fault, plan_text(reading->roles, "agent"),
                     "The id \"%s\" has %" PRIu64
                     " rows, and looks like a placeholder. All who have it would count as one person.",
                     excerpt(id).text, (uint64_t)reading->agent_ids.rows[placeholder]);
}
