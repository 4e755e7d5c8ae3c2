/* Separated text. It holds back the first lines until the dialect is clear, and then streams. */
#include "ingest/format/format.h"
#include "ingest/table/dialect.h"
#include "ingest/table/parting.h"
#include "ingest/table/split.h"
#include "ingest/table/table.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <string.h>

enum {
    MANY_CELLS = 8
};

struct csv {
    struct reading *reading;
    struct table table;
    struct lines lines;
    struct splitter splitter;

    struct buffer held; /* whole lines, from `first_held` on */
    uint64_t first_held;
    size_t held_count;
    struct buffer comment; /* the last one above them, which may be the header */
    uint64_t comment_line;
    struct dialect commented;

    /* Lists have no width that a wrong separator would break, so each line is held to the separator itself.
     */
    bool watches_signs;
    struct parting parting;
};

static bool is_skipped_comment(struct csv *csv, struct span line)
{
    if (!line.length || (*line.bytes != '#' && *line.bytes != '%') || csv->splitter.in_quotes ||
        !is_comment(line))
        return false;
    /* A row may start with "# 2 Main St". An item is kept, since anyone can see the result. */
    char separator = csv->splitter.separator;
    if (separator == ' ' || !memchr(line.bytes, separator, line.length))
        return true;
    if (!csv->reading->options.dataset)
        return false;
    report_warn(&csv->reading->report,
                "Lines among the rows that start with \"%c \" were left out as comments. If they are rows, "
                "put their first cell in quotes.",
                *line.bytes);
    return true;
}

static bool read_line(struct csv *csv, const struct line *line, struct fault *fault)
{
    struct splitter *splitter = &csv->splitter;
    if (is_skipped_comment(csv, line->text))
        return true;
    if (csv->watches_signs && line->number >= csv->table.first_row_line) {
        if (!parting_note(&csv->parting, &csv->reading->report, line, splitter->in_quotes, fault))
            return fault_at_line(fault, line->number);
        if (csv->parting.sign)
            csv->reading->report.separator = splitter->separator = csv->parting.sign;
    }
    enum split_result result = splitter_take(splitter, line, fault);
    return result == SPLIT_RECORD ? table_take(&csv->table, &splitter->record, fault) : result == SPLIT_MORE;
}

/* NumPy and others write the header as a comment. `header` becomes NULL if there is none such. */
static bool find_commented_header(struct csv *csv, const struct record **header, struct fault *fault)
{
    const struct table_top *top = &csv->commented.top;
    *header = NULL;
    if (!csv->comment.length || csv->table.top.heading.grade != GRADE_DATA)
        return true;
    struct span text = {csv->comment.bytes, csv->comment.length};
    if (!dialect_guess(&csv->reading->options, text, csv->comment_line, csv->splitter.separator,
                       &csv->commented, fault))
        return false;
    if (top->heading.grade == GRADE_SURE && top->width == csv->table.top.width)
        *header = top->sample.rows;
    return true;
}

static bool begin(struct csv *csv, struct span held, struct fault *fault)
{
    struct reading *reading = csv->reading;
    char known = csv->splitter.separator;
    struct dialect dialect;
    const struct record *commented = NULL;
    records_release(&csv->table.top.sample);
    bool guessed = dialect_guess(&reading->options, held, csv->first_held, known, &dialect, fault);
    csv->table.top = dialect.top;
    if (!guessed || !dialect.top.sample.count) {
        /* Whatever the lines hold, they can still be split to find what is wrong with them. */
        csv->splitter.separator = dialect.separator;
        return guessed;
    }
    reading->report.separator = csv->splitter.separator = dialect.separator;
    reading->notation.doubts_point = dialect.separator == ';';
    if (!find_commented_header(csv, &commented, fault) || !table_begin(&csv->table, commented, fault))
        return false;
    csv->watches_signs =
        !known && csv->table.header.ragged && (!csv->table.header.names || csv->table.header.count == 1);
    return true;
}

static bool start(struct csv *csv, struct fault *fault)
{
    struct span held = {csv->held.bytes ? csv->held.bytes : "", csv->held.length};
    if (!begin(csv, held, fault))
        return false;
    for (uint64_t number = csv->first_held; held.length; number++)
        if (!read_line(csv, &(struct line){span_cut(&held, '\n'), number}, fault))
            return false;
    /* With no row in the sample, either a quote is still open or the lines were bare separators. */
    csv->held.length = csv->held_count = 0;
    return csv->table.begun || splitter_finish(&csv->splitter, fault);
}

/* Excel's "sep=;". */
static bool take_separator_line(struct csv *csv, struct span text)
{
    if (span_starts_with(text, "\"") && text.length == 7)
        text = (struct span){text.bytes + 1, 5};
    if (text.length < 5 || !span_is_one_of((struct span){text.bytes, 4}, "sep=") || (text.bytes[4] & 0x80) ||
        text.bytes[4] == '"')
        return false;
    for (size_t at = 5; at < text.length; at++)
        if (text.bytes[at] != text.bytes[4] && text.bytes[at] != ' ')
            return false;
    if (!csv->splitter.separator)
        csv->splitter.separator = text.bytes[4];
    return true;
}

static bool hold_line(struct csv *csv, const struct line *line, struct fault *fault)
{
    struct span text = line->text;
    struct buffer *into = &csv->held;
    if (!csv->held.length) {
        if (line->number <= csv->reading->options.skip_lines || !text_trim(text).length ||
            take_separator_line(csv, text))
            return true;
        csv->first_held = line->number;
        if (is_comment(text)) {
            into = &csv->comment;
            into->length = 0;
            csv->comment_line = line->number;
            text = span_after(text, 1);
        }
    }
    if (!buffer_append(into, text.bytes, text.length) || !buffer_append(into, "\n", 1))
        return fail_memory(fault);
    csv->held_count += into == &csv->held && text.length;
    return (csv->held_count < TOP_ROWS && csv->held.length <= LIMIT_LINE_BYTES + 1) || start(csv, fault);
}

static bool take_line(void *context, const struct line *line, struct fault *fault)
{
    struct csv *csv = context;
    return csv->table.begun ? read_line(csv, line, fault) : hold_line(csv, line, fault);
}

/* A header with numbers in it and nothing below is a file whose lines have run together. */
static bool check_lone_line(struct csv *csv, struct fault *fault)
{
    const struct dataset_shape *shape = csv->reading->options.dataset;
    bool may_be_numbered = (shape && shape->coordinate_count) || csv->reading->report.layout == LAYOUT_WIDE;
    for (size_t at = 0; csv->table.header.names && !may_be_numbered && at < csv->table.header.count; at++)
        if (is_number(csv->table.header.names[at].text)) {
            fault_set(fault, ERROR_BAD_FILE, NULL, "The whole file is on one line. " LINE_ENDS_ADVICE);
            return fault_at_line(fault, 1);
        }
    if (csv->table.most_cells > MANY_CELLS)
        report_warn(&csv->reading->report, "The whole file is on one line. " LINE_ENDS_ADVICE);
    return true;
}

static bool finish(void *context, struct fault *fault)
{
    struct csv *csv = context;
    if (!csv->table.begun && !start(csv, fault))
        return false;
    if (csv->table.begun && csv->lines.count == 1 && !check_lone_line(csv, fault))
        return false;
    if (!csv->table.header.names && !parting_finish(&csv->parting, &csv->reading->report, fault))
        return false;
    return splitter_finish(&csv->splitter, fault) && table_finish(&csv->table, fault);
}

static struct stage open_csv(void *state, struct reading *reading, struct consumer consumer)
{
    struct csv *csv = state;
    csv->reading = csv->table.reading = reading;
    csv->table.consumer = consumer;
    csv->splitter.separator = reading->options.separator;
    csv->parting.parameter = "separator";
    csv->lines = (struct lines){.take = take_line, .finish = finish, .context = csv};
    return lines_stage(&csv->lines);
}

static void release(void *state)
{
    struct csv *csv = state;
    table_release(&csv->table);
    lines_release(&csv->lines);
    splitter_release(&csv->splitter);
    buffer_release(&csv->held);
    buffer_release(&csv->comment);
    records_release(&csv->commented.top.sample);
}

const struct format CSV_FORMAT = {
    .name = "csv",
    .spellings = "csv|tsv|txt",
    .uses = FOR_ANY_KIND & ~FOR_KIND(KIND_TABLES),
    .misuse = "Tables come as JSON, each like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}.",
    .size = sizeof(struct csv),
    .open = open_csv,
    .release = release,
};
