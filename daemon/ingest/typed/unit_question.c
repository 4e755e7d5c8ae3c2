/* Asks what one protected person is. It counts what each open column holds, in bounded memory, and offers
 * every one that could be the person's id or a count, with that evidence. Names only order the choices. */
#include "ingest/typed/agents.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_ROWS = 100000,
    MOST_VALUES = 400000,
    MOST_VALUE_BYTES = 16 << 20,
    MOST_CHOICES = 59,
    LIKELIEST = 10,
    LIKELIHOOD_OF_ROW = 5
};

struct candidate {
    struct excerpt name;
    unsigned traits;
    struct names values;
    uint64_t filled, wholes, fractions;
    double sum;
};

bool unit_question_begin(struct unit_question *question, const struct columns *columns, struct fault *fault)
{
    if (!question->candidates && !(question->candidates = NEW_ARRAY(struct candidate, LISTED_COLUMNS)))
        return fail_memory(fault);
    for (size_t at = 0; at < LISTED_COLUMNS && at < columns->header->count; at++) {
        uint32_t *number = &question->of_column[at];
        struct excerpt key = column_key(columns, at);
        *number = columns->uses[at] ? NO_NAME : names_find(&question->keys, span_of(key.text));
        if (columns->uses[at] || *number != NO_NAME || question->keys.count == LISTED_COLUMNS)
            continue;
        *number = names_add(&question->keys, span_of(key.text));
        if (*number == NO_NAME)
            return fail_memory(fault);
        question->candidates[*number] =
            (struct candidate){column_name(columns, at), .traits = columns->traits[at]};
    }
    return true;
}

bool unit_question_note(struct unit_question *question, const struct columns *columns,
                        const struct record *record, struct fault *fault)
{
    for (size_t at = 0; at < LISTED_COLUMNS && at < columns->header->count; at++) {
        if (question->of_column[at] == NO_NAME)
            continue;
        const struct cell *cell = record_cell(record, at);
        struct candidate *candidate = &question->candidates[question->of_column[at]];
        uint32_t known = candidate->values.count;
        struct span id;
        if (!cell_id(cell, &columns->reading->scratch, &id) ||
            (id.length && names_add(&candidate->values, id) == NO_NAME))
            return fail_memory(fault);
        candidate->filled += id.length > 0;
        question->values += candidate->values.count - known;
        question->value_bytes += candidate->values.count > known ? id.length : 0;
        double amount = 0;
        if (cell_number(cell, MARK_EITHER, &amount) == NUMBER_OK) {
            amount = number_has_two_meanings(cell->text) ? round(amount * 1000) : amount;
            candidate->fractions += amount != floor(amount);
            candidate->wholes += amount == floor(amount) && amount >= 0 && amount <= UINT32_MAX;
            candidate->sum += amount;
        }
    }
    if (++question->rows < MOST_ROWS && question->values < MOST_VALUES &&
        question->value_bytes < MOST_VALUE_BYTES)
        return true;
    unit_question_ask(question, columns->reading, false, fault);
    return fault_at_line(fault, record->line);
}

/* An id that never repeats protects no more than each row being a person does, unless files overlap. */
static int likelihood_as_id(const struct candidate *column)
{
    bool repeats = column->values.count < column->filled;
    if (column->traits & TRAIT_PERSON)
        return !repeats ? 6 : column->traits & TRAIT_ID ? 10 : 9;
    if (column->fractions || (column->traits & (TRAIT_TIME | TRAIT_COUNT)))
        return 0;
    if (!repeats)
        return 4;
    return column->traits & (TRAIT_GROUP | TRAIT_ID)                                     ? 7
           : (uint64_t)column->values.count * column->values.count * 4 >= column->filled ? 6
                                                                                         : 2;
}

static void offer_column(const struct unit_question *question, struct reading *reading, uint32_t number,
                         int likelihood, const char *rows)
{
    const struct candidate *column = &question->candidates[number];
    const char *key = names_get(&question->keys, number).bytes;
    int as_count = column->traits & TRAIT_COUNT ? 8 : column->traits ? 0 : 3;
    if ((question->answers & ANSWER_AGENT) && column->filled && likelihood_as_id(column) == likelihood)
        OFFER(reading,
              clause("the rows with the same \"%s\" are one person: %s different value%s in %s",
                     column->name.text, with_thousands(column->values.count).text,
                     column->values.count == 1 ? "" : "s", rows)
                  .text,
              "agent", key);
    if ((question->answers & ANSWER_COUNT) && is_most(column->wholes, question->rows) && !column->fractions &&
        column->sum > 0 && column->sum <= UINT32_MAX && as_count == likelihood &&
        json_array_size(reading->offers) < MOST_CHOICES)
        OFFER(reading,
              clause("a row stands for as many people as \"%s\" says: %s in %s", column->name.text,
                     with_thousands((uint64_t)column->sum).text, rows)
                  .text,
              "count", key);
}

bool unit_question_ask(struct unit_question *question, struct reading *reading, bool is_whole,
                       struct fault *fault)
{
    struct clause rows = clause("%s%s row%s", is_whole ? "" : "the first ",
                                with_thousands(question->rows).text, question->rows == 1 ? "" : "s");
    json_array_clear(reading->offers);
    for (int likelihood = LIKELIEST; likelihood >= 0; likelihood--) {
        if (likelihood == LIKELIHOOD_OF_ROW && (question->answers & ANSWER_ROW))
            OFFER(reading, "each row is a different person", "unit", "row");
        for (uint32_t at = 0; at < question->keys.count && json_array_size(reading->offers) < MOST_CHOICES;
             at++)
            offer_column(question, reading, at, likelihood, rows.text);
    }
    if (reading->pointer)
        return fail_at(fault, ERROR_INVALID, reading->pointer,
                       "These agents have a key with no role, so the dataset must say what a person is: "
                       "`\"unit\": \"row\"`, `columns.agent` or `columns.count`.");
    if (question->answers == ANSWER_ROW)
        return fail(
            fault, ERROR_BAD_FILE,
            "This file has a column with no role, and each row of the earlier uploads is a person. If the "
            "column says who someone is, remove or replace those uploads first.");
    if (!(question->answers & ANSWER_ROW))
        return fail(fault, ERROR_BAD_FILE,
                    "The earlier uploads have a column for %s, so this file needs one too.",
                    question->answers == ANSWER_AGENT ? "the person's id" : "the count");
    return fail(fault, ERROR_BAD_FILE,
                "What is one person in this file? It has a column with no role, and the answer decides who "
                "is protected.");
}

void unit_question_release(struct unit_question *question)
{
    for (uint32_t at = 0; at < question->keys.count; at++)
        names_release(&question->candidates[at].values);
    names_release(&question->keys);
    free(question->candidates);
}
