#include "ingest/table/table.h"

#include "proto/limits.h"
#include "text/vocabulary.h"

#include <inttypes.h>

/* Names each column "question - option", as a survey tool's export with one header row does. */
static bool join_options(struct row_text *names, const struct record *rows)
{
    size_t count = record_width(rows) > record_width(rows + 1) ? record_width(rows) : record_width(rows + 1);
    struct span question = {"", 0};
    for (size_t at = 0; at < count; at++) {
        struct span option = record_cell(rows + 1, at)->text;
        bool alone = !option.length || span_is_one_of(option, "Response|Open-Ended Response");
        if (record_cell(rows, at)->text.length)
            question = rows->cells[at].text;
        /* A long question is not copied for each of very many options. */
        if (!buffer_append(&names->text, question.bytes,
                           names->text.length < LIMIT_LINE_BYTES ? question.length : 0) ||
            (!alone && !buffer_print(&names->text, " - %.*s", (int)option.length, option.bytes)) ||
            !row_text_end_cell(names, at))
            return false;
    }
    row_text_finish(names);
    return true;
}

static bool set_header(struct table *table, struct rows top)
{
    struct reading *reading = table->reading;
    struct heading heading = table->heading;
    struct rows rows = rows_after(top, heading.first + heading.rows);
    struct record names = top.row[heading.first];
    size_t times = 0;
    settle(reading, "header", heading.rows ? "true" : "false");
    if (heading.rows > 1)
        settle(reading, "header_rows", clause("%zu", heading.rows).text);
    if (heading.first) {
        settle(reading, "skip_lines", clause("%" PRIu64, names.line - 1).text);
        reading_warn(reading, "The text above line %" PRIu64 " was left out as a title.", names.line);
    }
    for (const struct record *row = top.row + heading.first + heading.rows; row < top.row + top.count; row++)
        for (size_t at = 0; at < row->count; at++)
            reading->notation.sampled |= number_mark(row->cells[at].text);
    if (heading.rows)
        table->header_row = (struct record){names.cells, record_width(&names), names.line};
    if (heading.has_options) {
        if (!join_options(&table->joined, &top.row[heading.first]))
            return false;
        names = (struct record){table->joined.cells, table->joined.count, names.line};
    }
    table->header =
        (struct header){.names = heading.rows ? names.cells : NULL,
                        .count = heading.rows ? record_width(&names) : sample_width(rows, false, &times),
                        .line = names.line,
                        .sample = rows};
    /* A column may have values and no name. */
    for (size_t at = 0; heading.rows && at < rows.count; at++)
        if (record_width(&rows.row[at]) > table->header.count && record_width(&rows.row[at]) <= names.count)
            table->header.count = record_width(&rows.row[at]);
    return true;
}

/* A sum of these is the same in any case and order, and so tells nearly every row from the header at once. */
static int initial_of(const struct cell *cell)
{
    return cell->text.length ? *cell->text.bytes | ' ' : 0;
}

/* Whether the row has just the header's names, in any case or order. A header of numbers may equal a row. */
static bool repeats_header(const struct record *names, const struct record *record, bool *is_reordered)
{
    int difference = 0;
    for (size_t at = 0; at < names->count; at++)
        difference += initial_of(&names->cells[at]) - initial_of(record_cell(record, at));
    bool has_word = false;
    for (size_t at = 0, next = 0; !difference && at < names->count; at++, next = 0) {
        struct span name = names->cells[at].text;
        for (size_t tried = at; !span_equal(name, record_cell(record, tried)->text) &&
                                !names_alike(name, record_cell(record, tried)->text);
             tried = next++)
            if (next == names->count || next == TOP_ROWS)
                return false;
        *is_reordered |= next > 0;
        has_word |= !is_number(name);
    }
    return has_word && record_width(record) == names->count;
}

static bool is_total_word(struct span text)
{
    if (text.length < 3 || is_digit(*text.bytes) || is_digit(text.bytes[text.length - 1]))
        return false;
    text.length -= text.bytes[text.length - 1] == ':';
    return span_is_one_of(
        text, "Total|Totals|Grand total|Subtotal|Sum|Summe|Gesamt|Totaal|Totale|Razem|Average|Mean");
}

static bool take_row(struct table *table, const struct record *record, struct fault *fault)
{
    struct reading *reading = table->reading;
    if (!table->header.starts_with_item && is_total_word(record->cells[0].text) &&
        !given_as(reading, "totals", "keep")) {
        if (given(reading, "totals") || given_as(reading, "on_error", "skip"))
            return given(reading, "totals") || fail_row(fault, NULL, "This looks like a row of totals.");
        OFFER(reading, "it is, and may be left out", "totals", "skip");
        OFFER(reading, "it is a row like any other", "totals", "keep");
        return fail_file(fault, NULL, "The row that starts \"%s\" looks like a row of totals.",
                         excerpt(record->cells[0].text).text);
    }
    return (table->header.ragged || check_width(record, table->header.count, table->header.count, fault)) &&
           pass_record(table->reading, record, fault);
}

static bool take_record(struct table *table, const struct record *record, struct fault *fault)
{
    struct row_text *blank = &table->blank;
    if (!record_width(record)) {
        if (!row_text_end_cell(blank, table->header.count))
            return fail_memory(fault);
        row_text_finish(blank);
        return pass_record(table->reading, &(struct record){blank->cells, table->header.count, record->line},
                           fault) ||
               reading_reject(table->reading, record->line, fault);
    }
    /* Files that were joined have it again. */
    bool is_reordered = false;
    if (repeats_header(&table->header_row, record, &is_reordered))
        table->rows_to_pass = table->heading.rows;
    if (table->rows_to_pass && is_reordered)
        return fail_line(fault, ERROR_BAD_FILE, record->line,
                         "The header comes again, in another order. Send each table by itself.");
    if (table->rows_to_pass) {
        table->rows_to_pass--;
        return true;
    }
    return take_row(table, record, fault) || reading_reject(table->reading, record->line, fault);
}

static bool begin(struct table *table, struct fault *fault)
{
    struct record filled[TOP_ROWS];
    struct rows top = {filled, 0};
    for (size_t at = 0; at < table->held.count; at++)
        if (record_width(&table->held.rows[at]))
            filled[top.count++] = table->held.rows[at];
    if (!top.count)
        return fail(fault, ERROR_BAD_FILE,
                    "The file has neither a header nor a row. Check that it was saved.");
    table->begun = table->reading->is_table = true;
    if (!propose_heading(table->reading, top, &table->heading, fault))
        return false;
    if (!set_header(table, top))
        return fail_memory(fault);
    bool begun = pass_header(table->reading, &table->header, fault);
    table->header.sample = (struct rows){0};
    if (!begun) {
        fault->code = fault->code == ERROR_BAD_ROW ? ERROR_BAD_FILE : fault->code;
        return reading_reject(table->reading, table->header.line, fault);
    }
    size_t above = table->heading.first + table->heading.rows;
    uint64_t last_above = !above ? 0 : filled[(above < top.count ? above : top.count) - 1].line;
    for (const struct record *row = table->held.rows; row < table->held.rows + table->held.count; row++)
        if (row->line > last_above && !take_record(table, row, fault))
            return false;
    return true;
}

bool table_take(struct table *table, const struct record *record, struct fault *fault)
{
    bool is_empty = !record_width(record);
    if (is_empty && !table->reading->options.counts_every_row)
        return true;
    if (table->begun)
        return take_record(table, record, fault);
    if ((double)record->line <= plan_number(table->reading->plan, "skip_lines"))
        return true;
    if (!records_add(&table->held, record))
        return fail_memory(fault);
    table->filled += !is_empty;
    return (table->filled < TOP_ROWS && table->held.bytes < TOP_BYTES) || begin(table, fault);
}

bool table_finish(struct table *table, struct fault *fault)
{
    return table->begun || begin(table, fault);
}

void table_release(struct table *table)
{
    records_release(&table->held);
    row_text_release(&table->joined);
    row_text_release(&table->blank);
}
