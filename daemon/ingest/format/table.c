#include "ingest/format/table.h"

#include "ingest/text/spans.h"
#include "proto/limits.h"

#include <inttypes.h>
#include <string.h>

enum {
    SAMPLE_LINES = 100,
    MANY_CELLS = 8
};

static bool repeats_header(const struct table *table, const struct record *record)
{
    /* A header of numbers may well equal a row. */
    for (size_t at = 0; at < table->header.count; at++) {
        struct span name = table->header_row->cells[at].text;
        struct span text = record->cells[at].text;
        if (name.length != text.length || (name.length && *name.bytes != *text.bytes) ||
            !span_equal(name, text) || is_number(name))
            return false;
    }
    return table->header.count > 1;
}

static bool take_record(struct table *table, const struct record *record, struct fault *fault)
{
    if (!record->cells[0].text.length && !record_width(record))
        return true;
    if (record->line < table->first_row_line)
        return true;
    if (record->count != table->header.count && !table->header.ragged &&
        !check_width(record, table->header.count, table->most_cells, fault))
        return false;
    if (table->header_row && record->count >= table->header.count && repeats_header(table, record)) {
        report_warn(
            &table->reading->report,
            "The header comes again further down, as in files that were joined. It was left out there.");
        return true;
    }
    struct span first = record->cells[0].text;
    bool total = first.length && *first.bytes >= 'G' && span_is_one_of(first, "Total|Totals|Grand total|Sum");
    if (!table->consumer.take(table->consumer.context, record, fault))
        return false;
    table->total_line = total ? record->line : 0;
    return true;
}

static bool is_skipped_comment(struct table *table, struct span line)
{
    if (!line.length || (*line.bytes != '#' && *line.bytes != '%') || table->splitter.in_quotes ||
        !is_comment(line))
        return false;
    /* A row may start with "# 2 Main St". An item is kept, since anyone can see the result. */
    char separator = table->splitter.separator;
    if (separator == ' ' || !memchr(line.bytes, separator, line.length))
        return true;
    if (!table->reading->options.dataset)
        return false;
    report_warn(&table->reading->report,
                "Lines among the rows that start with \"%c \" were left out as comments. If they are rows, "
                "put their first cell in quotes.",
                *line.bytes);
    return true;
}

static bool read_line(struct table *table, const struct line *line, struct fault *fault)
{
    struct splitter *splitter = &table->splitter;
    if (is_skipped_comment(table, line->text))
        return true;
    enum split_result result = splitter_take(splitter, line, fault);
    if (result != SPLIT_RECORD)
        return result == SPLIT_MORE;
    return take_record(table, &splitter->record, fault) ||
           reading_reject(table->reading, splitter->record.line, fault);
}

/* NumPy and others write the header as a comment. */
static bool find_commented_header(struct table *table, struct fault *fault)
{
    const struct read_options *options = &table->reading->options;
    if (!table->comment.length)
        return true;
    struct span text = {table->comment.bytes, table->comment.length};
    if (!dialect_guess(options, text, table->comment_line, table->dialect.separator, &table->commented,
                       fault))
        return false;
    if (table->commented.heading.grade == GRADE_SURE && table->commented.width == table->dialect.width)
        table->header_row = table->commented.sample.rows;
    return true;
}

/* "#made by hand" above a table with no header. A first row of hashtags is as wide as the rest. */
static size_t count_bare_comments(const struct table *table)
{
    const struct records *sample = &table->dialect.sample;
    size_t count = 0;
    while (!holds_baskets(&table->reading->options) && count + 1 < sample->count &&
           span_starts_with(sample->rows[count].cells[0].text, "#") &&
           !span_starts_with(sample->rows[sample->count - 1].cells[0].text, "#"))
        count++;
    return count;
}

/* Where rows are text, a title or a header with unusual names passes for one of them. */
static void warn_of_first_row(struct table *table, const struct record *rows, size_t count)
{
    const struct read_options *options = &table->reading->options;
    bool set_apart = count > 2 && rows[1].line > rows[0].line + 1 && rows[2].line == rows[1].line + 1;
    if (options->header == HEADER_UNKNOWN && !is_number(rows->cells[0].text) &&
        (set_apart || !options->dataset))
        report_warn(
            &table->reading->report,
            "Line %" PRIu64
            " was read as data. If it is a header, pass ?header=true; if a title, ?skip_lines=%" PRIu64 ".",
            rows->line, rows->line);
}

/* `top` becomes the header or, if there is none, the first row. */
static bool find_header_row(struct table *table, struct record *top, size_t *first_row, struct fault *fault)
{
    const struct records *sample = &table->dialect.sample;
    struct heading heading = table->dialect.heading;
    if (heading.grade == GRADE_DATA) {
        *first_row = count_bare_comments(table);
        if (!find_commented_header(table, fault))
            return false;
        *top = sample->rows[*first_row];
        if (table->header_row)
            *top = *table->header_row;
        else
            warn_of_first_row(table, sample->rows + *first_row, sample->count - *first_row);
        return true;
    }
    *top = sample->rows[heading.row];
    table->header_row = &sample->rows[heading.row];
    *first_row = heading.row + 1;
    if (heading.grade == GRADE_DOUBTFUL)
        report_warn(&table->reading->report,
                    "Line %" PRIu64 " was read as a header. If it is data, pass ?header=false.", top->line);
    if (heading.row && !span_starts_with(sample->rows[0].cells[0].text, "#"))
        report_warn(&table->reading->report,
                    "The header is on line %" PRIu64 ". The text above it was left out.", top->line);
    return true;
}

static bool begin_columns(struct table *table, struct fault *fault)
{
    struct reading *reading = table->reading;
    const struct dialect *dialect = &table->dialect;
    size_t first = 0;
    struct record top;
    if (!find_header_row(table, &top, &first, fault))
        return false;

    table->first_row_line = top.line + (table->header_row != NULL);

    table->header = (struct header){.names = table->header_row ? top.cells : NULL,
                                    .count = table->header_row ? record_width(&top) : dialect->width,
                                    .line = top.line,
                                    .sample = dialect->sample.rows + first,
                                    .sample_count = dialect->sample.count - first};
    table->most_cells =
        top.count > table->header.count && (table->header_row || record_width(&top) <= dialect->width)
            ? top.count
            : table->header.count;
    reading->report.header = table->header_row != NULL;
    if (reading->mark == MARK_UNKNOWN)
        reading->mark = dialect_mark(table->header.sample, table->header.sample_count);
    if (table->consumer.begin(table->consumer.context, &table->header, fault))
        return true;
    if (fault->code == ERROR_BAD_ROW)
        fault->code = ERROR_BAD_FILE;
    return reading_reject(reading, top.line, fault);
}

static bool start(struct table *table, struct fault *fault)
{
    struct span held = {table->held.bytes ? table->held.bytes : "", table->held.length};
    if (!dialect_guess(&table->reading->options, held, table->first_held, table->splitter.separator,
                       &table->dialect, fault))
        return false;
    table->reading->report.separator = table->splitter.separator = table->dialect.separator;
    table->started = table->dialect.sample.count > 0;
    table->first_row_line = UINT64_MAX;
    if (table->started && !begin_columns(table, fault))
        return false;
    for (uint64_t number = table->first_held; held.length; number++) {
        const char *end = memchr(held.bytes, '\n', held.length);
        struct line line = {{held.bytes, (size_t)(end - held.bytes)}, number};
        held = span_after(held, line.text.length + 1);
        if (!read_line(table, &line, fault))
            return false;
    }
    /* With no row in the sample, either a quote is still open or the lines were bare separators. */
    table->held.length = table->held_count = 0;
    return table->started || splitter_finish(&table->splitter, fault);
}

/* Excel's "sep=;". */
static bool take_separator_line(struct table *table, struct span text)
{
    if (span_starts_with(text, "\"") && text.length == 7)
        text = (struct span){text.bytes + 1, 5};
    if (text.length < 5 || !span_is_one_of((struct span){text.bytes, 4}, "sep=") || (text.bytes[4] & 0x80) ||
        text.bytes[4] == '"')
        return false;
    for (size_t at = 5; at < text.length; at++)
        if (text.bytes[at] != text.bytes[4] && text.bytes[at] != ' ')
            return false;
    if (!table->splitter.separator)
        table->splitter.separator = text.bytes[4];
    return true;
}

static bool hold_line(struct table *table, const struct line *line, struct fault *fault)
{
    struct span text = line->text;
    struct buffer *into = &table->held;
    if (!table->held.length) {
        if (line->number <= table->reading->options.skip_lines || !text_trim(text).length ||
            take_separator_line(table, text))
            return true;
        table->first_held = line->number;
        if (is_comment(text)) {
            into = &table->comment;
            into->length = 0;
            table->comment_line = line->number;
            text = span_after(text, 1);
        }
    }
    if (!buffer_append(into, text.bytes, text.length) || !buffer_append(into, "\n", 1))
        return fail_memory(fault);
    table->held_count += into == &table->held && text.length;
    return (table->held_count < SAMPLE_LINES && table->held.length <= LIMIT_LINE_BYTES + 1) ||
           start(table, fault);
}

static bool take_line(void *context, const struct line *line, struct fault *fault)
{
    struct table *table = context;
    return table->started ? read_line(table, line, fault) : hold_line(table, line, fault);
}

/* A header with numbers in it and nothing below is a file whose lines have run together. */
static bool check_lone_line(struct table *table, struct fault *fault)
{
    const struct dataset_shape *shape = table->reading->options.dataset;
    bool may_be_numbered = (shape && shape->coordinate_count) || table->reading->report.layout == LAYOUT_WIDE;
    for (size_t at = 0; table->header_row && !may_be_numbered && at < table->header.count; at++)
        if (is_number(table->header_row->cells[at].text)) {
            fault_set(fault, ERROR_BAD_FILE, NULL, "The whole file is on one line. " LINE_ENDS_ADVICE);
            return fault_at_line(fault, 1);
        }
    if (table->most_cells > MANY_CELLS)
        report_warn(&table->reading->report, "The whole file is on one line. " LINE_ENDS_ADVICE);
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct table *table = context;
    if (!table->started && !start(table, fault))
        return false;
    if (!table->started)
        return fail(fault, ERROR_BAD_FILE,
                    "The file has neither a header nor a row. Check that it was saved.");
    if (table->lines.count == 1 && !check_lone_line(table, fault))
        return false;
    if (table->total_line)
        report_warn(&table->reading->report,
                    "Line %" PRIu64
                    " looks like a row of totals, and was read as any other. If it is one, remove it.",
                    table->total_line);
    return splitter_finish(&table->splitter, fault) && table->consumer.finish(table->consumer.context, fault);
}

struct stage table_stage(struct table *table)
{
    table->splitter.separator = table->reading->options.separator;
    table->lines = (struct lines){.take = take_line, .finish = finish, .context = table};
    return lines_stage(&table->lines);
}

void table_release(struct table *table)
{
    lines_release(&table->lines);
    splitter_release(&table->splitter);
    buffer_release(&table->held);
    buffer_release(&table->comment);
    records_release(&table->dialect.sample);
    records_release(&table->commented.sample);
}
