#include "ingest/table/table.h"

#include "base/memory.h"
#include "ingest/cell.h"
#include "ingest/table/sample.h"
#include "ingest/table/split.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum {
    LONGEST_TITLE = 8 /* rows */
};

/* "#made by hand" above a table with no header. A first row of hashtags is as wide as the rest. */
static size_t count_bare_comments(const struct table *table)
{
    const struct records *sample = &table->top.sample;
    size_t count = 0;
    while (!holds_baskets(&table->reading->options) && count + 1 < sample->count &&
           span_starts_with(sample->rows[count].cells[0].text, "#") &&
           !span_starts_with(sample->rows[sample->count - 1].cells[0].text, "#"))
        count++;
    return count;
}

/* Where rows are text, a title or a header with unusual names passes for one of them. */
static void warn_of_first_row(struct table *table, struct rows rows)
{
    struct reading *reading = table->reading;
    const struct record *row = rows.row;
    char line[NUMBER_TEXT_SIZE];
    bool set_apart = rows.count > 2 && row[1].line > row[0].line + 1 && row[2].line == row[1].line + 1;
    bool stands_out = rows.count > 2 && sample_profile(rows_after(rows, 1), 0).numbers == rows.count - 1;
    if (reading->options.header != HEADER_UNKNOWN || is_number(row->cells[0].text) ||
        (reading->options.dataset && !set_apart && !stands_out))
        return;
    OFFER(&reading->report, "it is a header", "header", "true");
    OFFER(&reading->report, "it is a title", "skip_lines", number_format((double)row->line, line).bytes);
    report_warn(&reading->report, "Line %" PRIu64 " was read as data.", row->line);
}

static void warn_of_header(struct table *table, uint64_t line)
{
    struct read_report *report = &table->reading->report;
    if (table->top.heading.grade == GRADE_DOUBTFUL) {
        OFFER(report, "it is data", "header", "false");
        report_warn(report, "Line %" PRIu64 " was read as a header.", line);
    }
    if (table->top.heading.row && !span_starts_with(table->top.sample.rows[0].cells[0].text, "#"))
        report_warn(report, "The header is on line %" PRIu64 ". The text above it was left out.", line);
}

/* Names each column "question - option", as a survey tool's export with one header row does. */
static bool join_options(struct table *table, const struct record *rows)
{
    size_t count = record_width(rows) > record_width(rows + 1) ? record_width(rows) : record_width(rows + 1);
    AUTO(buffer_release) struct buffer text = {0};
    AUTO_FREE struct cell *names = NEW_ARRAY(struct cell, count);
    struct span question = {"", 0};
    for (size_t at = 0; names && at < count; at++) {
        struct span option = record_cell(rows + 1, at)->text;
        bool alone = !option.length || span_is_one_of(option, "Response|Open-Ended Response");
        size_t start = text.length;
        if (record_cell(rows, at)->text.length)
            question = rows->cells[at].text;
        /* The cut keeps a long question from being copied for each of very many options. */
        struct excerpt cut = excerpt(question);
        struct span first = text.length + question.length < LIMIT_LINE_BYTES ? question : span_of(cut.text);
        if (!buffer_append(&text, first.bytes, first.length) ||
            (!alone && !buffer_print(&text, " - %.*s", (int)option.length, option.bytes)))
            return false;
        names[at].text.length = text.length - start;
    }
    for (size_t at = 0, start = 0; names && at < count; start += names[at++].text.length)
        names[at].text.bytes = text.bytes + start;
    return names && records_add(&table->joined, &(struct record){names, count, rows->line});
}

/* A row of units or of questions has words where the rows below it have dates or numbers. Where rows must
 * have numbers it is refused anyway, and elsewhere it would pass for an agent or an item. */
static bool check_second_row(struct table *table, struct rows rows, struct fault *fault)
{
    const struct read_options *options = &table->reading->options;
    size_t evidence = 0;
    if (options->header_rows || rows.count < 3 || (options->dataset && !holds_baskets(options)))
        return true;
    for (size_t column = 0; column < table->header.count; column++) {
        struct profile second = sample_profile((struct rows){rows.row, 1}, column);
        struct profile rest = sample_profile(rows_after(rows, 1), column);
        if (second.numbers || second.dates || second.ticks)
            return true;
        evidence += !second.filled ? 0 : rest.dates == rows.count - 1 ? 2 : rest.numbers == rows.count - 1;
    }
    if (evidence < 2)
        return true;
    OFFER(&table->reading->report, "it belongs to the header", "header_rows", "2");
    OFFER(&table->reading->report, "it is data", "header_rows", "1");
    fault_set(fault, ERROR_BAD_FILE, NULL, "This row has words where those below it have dates or numbers.");
    return fault_at_line(fault, rows.row->line);
}

static bool set_header(struct table *table, const struct record *outside, struct fault *fault)
{
    struct heading heading = table->top.heading;
    struct rows all = {table->top.sample.rows, table->top.sample.count};
    bool inside = heading.grade != GRADE_DATA;
    size_t first = inside ? heading.row + 1 + heading.more_rows : count_bare_comments(table);
    struct rows rows = rows_after(all, first);
    assert(all.row && (inside || rows.row)); /* only a header can be a table's one row */
    table->header_row = inside ? &all.row[heading.row] : outside;
    table->first_row_line =
        inside ? all.row[first < all.count ? first - 1 : all.count - 1].line + 1 : rows.row->line;
    if (heading.has_options && !join_options(table, &all.row[heading.row]))
        return fail_memory(fault);
    const struct record *names = heading.has_options ? table->joined.rows : table->header_row;
    const struct record *top = names ? names : rows.row;
    assert(top);
    table->header = (struct header){.names = names ? names->cells : NULL,
                                    .count = names ? record_width(names) : table->top.width,
                                    .line = top->line,
                                    .sample = rows};
    table->most_cells = top->count > table->header.count && (names || record_width(top) <= table->top.width)
                            ? top->count
                            : table->header.count;
    if (inside)
        warn_of_header(table, all.row[heading.row].line);
    else if (!outside)
        warn_of_first_row(table, rows);
    return !names || check_second_row(table, rows, fault);
}

/* Notes what the first cells of full rows look like, so that a title among them stands out. */
static void profile_first_column(struct table *table)
{
    size_t full = 0;
    table->first_are_numbers = table->first_are_words = true;
    for (size_t at = 0; at < table->header.sample.count; at++) {
        const struct record *row = &table->header.sample.row[at];
        if (record_width(row) < 2 || span_equal(row->cells[0].text, table->header_row->cells[0].text))
            continue;
        full++;
        table->first_are_numbers &= is_number(row->cells[0].text);
        table->first_are_words &= !span_has(row->cells[0].text, ' ');
    }
    table->first_are_numbers &= full > 1;
    table->first_are_words &= full > 1 && table->header.count > 2;
}

bool table_begin(struct table *table, const struct record *header, struct fault *fault)
{
    struct reading *reading = table->reading;
    table->begun = reading->is_table = true;
    if (!set_header(table, header, fault))
        return false;
    reading->report.header = table->header_row ? HEADER_PRESENT : HEADER_ABSENT;
    reading->notation.sampled = sample_marks(table->header.sample);
    if (table->header_row)
        profile_first_column(table);
    if (table->consumer.begin(table->consumer.context, &table->header, fault))
        return true;
    if (fault->code == ERROR_BAD_ROW)
        fault->code = ERROR_BAD_FILE;
    return reading_reject(reading, table->header.line, fault);
}

static bool repeats_header(const struct table *table, const struct record *record)
{
    /* A header of numbers may well equal a row. */
    size_t count = record_width(table->header_row);
    for (size_t at = 0; at < count; at++) {
        struct span name = table->header_row->cells[at].text;
        if (at == record->count || name.length != record->cells[at].text.length ||
            !span_equal(name, record->cells[at].text) || is_number(name))
            return false;
    }
    return count > 1 || record_width(record) == 1;
}

static bool may_be_total_word(struct span text)
{
    return text.length >= 3 && !is_digit(*text.bytes) && !is_digit(text.bytes[text.length - 1]);
}

static bool is_total_word(struct span text)
{
    if (!may_be_total_word(text) || !strchr("tgsram", *text.bytes | ' '))
        return false;
    text.length -= text.bytes[text.length - 1] == ':';
    return span_is_one_of(
        text, "Total|Totals|Grand total|Subtotal|Sum|Summe|Gesamt|Totaal|Totale|Razem|Average|Mean");
}

/* An item may be called Total, so its row must also hold a sum, or lack what all the others have. */
static bool sums_up(struct table *table, const struct record *record, bool candidate)
{
    bool evidence = false;
    for (size_t at = 1; at < table->header.count && at < TABLE_SUMMED_COLUMNS; at++) {
        const struct cell *cell = record_cell(record, at);
        double value = 0;
        bool number = cell_number(cell, MARK_EITHER, &value) == NUMBER_OK;
        evidence |=
            number ? table->summed > 1 && value != 0 && fabs(value - table->sums[at]) <= 1e-6 * fabs(value)
                   : table->summed > 0 && !cell->text.length && !(table->gaps >> at & 1);
        table->sums[at] += number && !candidate ? value : 0;
        table->gaps |= (uint32_t)(!cell->text.length && !candidate) << at;
    }
    table->summed += !candidate;
    return evidence;
}

static bool is_totals_row(struct table *table, const struct record *record)
{
    const struct read_options *options = &table->reading->options;
    struct read_report *report = &table->reading->report;
    bool candidate = options->totals != TOTALS_KEEP && !table->header.starts_with_item &&
                     is_total_word(record->cells[0].text);
    bool sure = options->dataset || sums_up(table, record, candidate);
    if (!candidate || options->totals == TOTALS_SKIP)
        return candidate;
    OFFER(report, sure ? "it is a row like any other" : "it is one", "totals", sure ? "keep" : "skip");
    report_warn(report, "Line %" PRIu64 " looks like a row of totals, and was %s.", record->line,
                sure ? "left out" : "read as any other");
    return sure;
}

static bool take_row(struct table *table, const struct record *record, struct fault *fault)
{
    if (!is_totals_row(table, record) &&
        !((record->count == table->header.count || table->header.ragged ||
           check_width(record, table->header.count, table->most_cells, fault)) &&
          table->consumer.take(table->consumer.context, record, fault)))
        return reading_reject(table->reading, record->line, fault);
    return true;
}

/* The header did not follow them, so they are rows unless they look like no other. */
static bool take_lone_rows(struct table *table, struct fault *fault)
{
    for (size_t at = 0; at < table->lone.count; at++) {
        const struct record *row = &table->lone.rows[at];
        struct span text = row->cells[0].text;
        bool title = !is_total_word(text) && ((table->first_are_numbers && !is_number(text)) ||
                                              (table->first_are_words && span_has(text, ' ')));
        if (title)
            fault_set(fault, ERROR_BAD_ROW, NULL,
                      "\"%s\" stands alone, and looks like a title and not a row.", excerpt(text).text);
        if (!(title ? reading_reject(table->reading, row->line, fault) : take_row(table, row, fault)))
            return false;
    }
    records_release(&table->lone);
    return true;
}

static bool take_below_header(struct table *table, const struct record *record, struct fault *fault)
{
    if (repeats_header(table, record)) {
        report_warn(
            &table->reading->report,
            "The header comes again further down, as in files that were joined. It was left out there%s.",
            table->lone.count ? ", with the title above it" : "");
        records_release(&table->lone);
        table->rows_to_pass = table->top.heading.more_rows;
        return true;
    }
    if (table->rows_to_pass) {
        table->rows_to_pass--;
        return true;
    }
    bool lone = table->header.count > 1 && !table->header.ragged && record_width(record) == 1;
    if (table->lone.count && (!lone || table->lone.count == LONGEST_TITLE) && !take_lone_rows(table, fault))
        return false;
    return lone ? records_add(&table->lone, record) || fail_memory(fault) : take_row(table, record, fault);
}

static bool take_record(struct table *table, const struct record *record, struct fault *fault)
{
    if (record->line < table->first_row_line)
        return true;
    return table->header_row ? take_below_header(table, record, fault) : take_row(table, record, fault);
}

static bool begin_with_own_sample(struct table *table, struct fault *fault)
{
    top_examine(&table->reading->options, &table->top);
    if (!table_begin(table, NULL, fault))
        return false;
    for (size_t at = 0; at < table->top.sample.count; at++)
        if (!take_record(table, &table->top.sample.rows[at], fault))
            return false;
    return true;
}

/* Nearly every row of agents: as wide as the header, filled at both ends, and with a first cell that is
 * neither the header's nor a word for totals. */
static bool is_ordinary(const struct table *table, const struct record *record)
{
    struct span first = record->cells[0].text;
    return record->line >= table->first_row_line && table->begun && table->reading->options.dataset &&
           !table->lone.count && !table->rows_to_pass &&
           (record->count == table->header.count || table->header.ragged) && first.length &&
           record->cells[record->count - 1].text.length &&
           (table->header.starts_with_item || !may_be_total_word(first)) &&
           (!table->header_row || first.length != table->header_row->cells[0].text.length ||
            *first.bytes != *table->header_row->cells[0].text.bytes);
}

bool table_take(struct table *table, const struct record *record, struct fault *fault)
{
    if (is_ordinary(table, record))
        return table->consumer.take(table->consumer.context, record, fault) ||
               reading_reject(table->reading, record->line, fault);
    struct records *sample = &table->top.sample;
    if (!record->cells[0].text.length && !record_width(record))
        return true;
    if (table->begun)
        return take_record(table, record, fault);
    if (record->line > table->reading->options.skip_lines && !records_add(sample, record))
        return fail_memory(fault);
    return (sample->count < TOP_ROWS && sample->bytes < TOP_BYTES) || begin_with_own_sample(table, fault);
}

bool table_finish(struct table *table, struct fault *fault)
{
    if (!table->begun && !table->top.sample.count)
        return fail(fault, ERROR_BAD_FILE,
                    "The file has neither a header nor a row. Check that it was saved.");
    return (table->begun || begin_with_own_sample(table, fault)) && take_lone_rows(table, fault) &&
           table->consumer.finish(table->consumer.context, fault);
}

void table_release(struct table *table)
{
    records_release(&table->top.sample);
    records_release(&table->joined);
    records_release(&table->lone);
}
