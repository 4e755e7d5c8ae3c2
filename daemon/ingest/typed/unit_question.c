/* Asks what one protected person is. It counts what each open column holds, in bounded memory, and offers
 * every one that could be the person's id or a count, with that evidence. Names only order the choices. */
#include "ingest/typed/person.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_ROWS = 100000,
    MOST_VALUES = 400000,
    MOST_VALUE_BYTES = 16 << 20,
    MOST_CHOICES = 59
};

struct candidate {
    struct excerpt key, name;
    unsigned traits;
    struct names values;
    uint64_t filled, wholes, fractions;
    double sum;
};

struct answer {
    const struct candidate *column; /* NULL for each row */
    bool is_count;
    int likelihood;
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
            (struct candidate){key, column_name(columns, at), .traits = columns->traits[at]};
    }
    return true;
}

static bool note_cell(struct unit_question *question, uint32_t number, const struct cell *cell)
{
    struct candidate *candidate = &question->candidates[number];
    uint32_t known = candidate->values.count;
    struct span id;
    if (!cell_id(cell, &question->scratch, &id) ||
        (id.length && names_add(&candidate->values, id) == NO_NAME))
        return false;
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
    return true;
}

bool unit_question_note(struct unit_question *question, const struct columns *columns,
                        const struct record *record, struct fault *fault)
{
    for (size_t at = 0; at < LISTED_COLUMNS && at < columns->header->count; at++)
        if (question->of_column[at] != NO_NAME &&
            !note_cell(question, question->of_column[at], record_cell(record, at)))
            return fail_memory(fault);
    if (++question->rows < MOST_ROWS && question->values < MOST_VALUES &&
        question->value_bytes < MOST_VALUE_BYTES)
        return true;
    unit_question_ask(question, columns->reading, false, fault);
    return fault_at_line(fault, record->line);
}

/* Each row being a person has 5. An id that never repeats protects no more than that, unless files overlap.
 */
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

static int likeliest_first(const void *one, const void *other)
{
    const struct answer *first = one;
    const struct answer *second = other;
    if (first->likelihood != second->likelihood)
        return second->likelihood - first->likelihood;
    return (first->column > second->column) - (first->column < second->column);
}

static void offer_answer(struct reading *reading, struct answer answer, const char *rows)
{
    const struct candidate *column = answer.column;
    if (!column)
        OFFER(reading, "each row is a different person", "unit", "row");
    else if (answer.is_count)
        OFFER(reading,
              clause("a row stands for as many people as \"%s\" says: %s in %s", column->name.text,
                     with_thousands((uint64_t)column->sum, ',').text, rows)
                  .text,
              "count", column->key.text);
    else
        OFFER(reading,
              clause("the rows with the same \"%s\" are one person: %s different value%s in %s",
                     column->name.text, with_thousands(column->values.count, ',').text,
                     column->values.count == 1 ? "" : "s", rows)
                  .text,
              "agent", column->key.text);
}

bool unit_question_ask(struct unit_question *question, struct reading *reading, bool is_whole,
                       struct fault *fault)
{
    struct answer answers[2 * LISTED_COLUMNS + 1] = {{.likelihood = 5}};
    size_t count = question->answers & ANSWER_ROW ? 1 : 0;
    for (uint32_t at = 0; at < question->keys.count; at++) {
        const struct candidate *column = &question->candidates[at];
        if ((question->answers & ANSWER_AGENT) && column->filled)
            answers[count++] = (struct answer){column, false, likelihood_as_id(column)};
        if ((question->answers & ANSWER_COUNT) && is_most(column->wholes, question->rows) &&
            !column->fractions && column->sum > 0 && column->sum <= UINT32_MAX)
            answers[count++] = (struct answer){column, true,
                                               column->traits & TRAIT_COUNT ? 8
                                               : column->traits             ? 0
                                                                            : 3};
    }
    qsort(answers, count, sizeof *answers, likeliest_first);
    struct clause rows = clause("%s%s row%s", is_whole ? "" : "the first ",
                                with_thousands(question->rows, ',').text, question->rows == 1 ? "" : "s");
    json_array_clear(reading->offers);
    for (size_t at = 0; at < count; at++)
        if (at < MOST_CHOICES || !answers[at].column)
            offer_answer(reading, answers[at], rows.text);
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
    buffer_release(&question->scratch);
}
