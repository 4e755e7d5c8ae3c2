/* Separated text. It holds back the first lines until the separator is clear, and then streams. */
#include "ingest/format/format.h"
#include "ingest/table/heading.h"
#include "ingest/table/split.h"
#include "ingest/table/table.h"
#include "proto/limits.h"
#include "text/spans.h"

enum {
    MANY_CELLS = 8
};

struct csv {
    struct reading *reading;
    struct table table;
    struct lines lines;
    struct splitter splitter;

    bool streams;
    struct buffer held; /* whole lines, from `first_held` on */
    uint64_t first_held;
    size_t held_count;
    struct buffer comment; /* the last one above them, which may be the header */
    uint64_t comment_line;
};

static bool read_line(struct csv *csv, const struct line *line, struct fault *fault)
{
    struct splitter *splitter = &csv->splitter;
    if (!splitter->in_quotes && is_comment(line->text) && !csv->reading->options.counts_every_row) {
        if (splitter->separator == ' ' || !span_has(line->text, splitter->separator))
            return true;
        if (!accepts(csv->reading, "comment_rows", "such lines are rows, as in # 2 Main St"))
            return fail_row(fault, NULL, "This looks like a comment, but has the separator in it.") ||
                   reading_reject(csv->reading, line->number, fault);
    }
    enum split_result result = splitter_take(splitter, line, fault);
    return result == SPLIT_RECORD ? table_take(&csv->table, &splitter->record, fault) : result == SPLIT_MORE;
}

/* NumPy and others write the header as a comment. */
static bool take_commented_header(struct csv *csv, struct span held, struct fault *fault)
{
    struct splitter *splitter = &csv->splitter;
    struct span comment = {csv->comment.bytes, csv->comment.length};
    struct span first = span_cut(&held, '\n');
    if (!comment.length || span_has(comment, '"') || span_has(first, '"') ||
        given_as(csv->reading, "header", "false"))
        return true;
    if (splitter_take(splitter, &(struct line){first, csv->first_held}, fault) != SPLIT_RECORD)
        return false;
    size_t width = names_columns(csv->reading, &splitter->record) ? 0 : record_width(&splitter->record);
    return splitter_take(splitter, &(struct line){comment, csv->comment_line}, fault) == SPLIT_RECORD &&
           (record_width(&splitter->record) != width || !names_columns(csv->reading, &splitter->record) ||
            table_take(&csv->table, &splitter->record, fault));
}

static bool start(struct csv *csv, struct fault *fault)
{
    struct span held = {csv->held.bytes ? csv->held.bytes : "", csv->held.length};
    struct splitter *splitter = &csv->splitter;
    if (!splitter->separator) {
        const char *named =
            given_as(csv->reading, "format", "tsv") ? "tab" : given(csv->reading, "separator");
        splitter->separator = (char)(named ? separator_sign(named) : propose_separator(csv->reading, held));
        splitter->is_doubled = splitter->separator == ':';
    }
    if (splitter->separator != ':' || splitter->is_doubled)
        settle(csv->reading, "separator", separator_name(splitter->separator));
    if (!splitter->separator)
        splitter->separator = ',';
    csv->reading->notation.doubts_point = splitter->separator == ';';
    csv->streams = true;
    if (!take_commented_header(csv, held, fault))
        return false;
    for (uint64_t number = csv->first_held; held.length; number++)
        if (!read_line(csv, &(struct line){span_cut(&held, '\n'), number}, fault))
            return false;
    return true;
}

/* Excel's "sep=;". */
static bool take_separator_line(struct csv *csv, struct span text)
{
    text = span_inside(text, "\"\"");
    if (text.length < 5 || !span_is_one_of((struct span){text.bytes, 4}, "sep=") || (text.bytes[4] & 0x80) ||
        text.bytes[4] == '"')
        return false;
    if (!given(csv->reading, "separator"))
        csv->splitter.separator = text.bytes[4];
    return true;
}

static bool take_line(void *context, const struct line *line, struct fault *fault)
{
    struct csv *csv = context;
    struct span text = line->text;
    if (csv->streams)
        return read_line(csv, line, fault);
    if (!csv->held.length) {
        if ((double)line->number <= plan_number(csv->reading->plan, "skip_lines") ||
            take_separator_line(csv, text))
            return true;
        if (!text_trim(text).length)
            return table_take(&csv->table, &(struct record){.line = line->number}, fault);
        if (is_comment(text)) {
            csv->comment.length = 0;
            csv->comment_line = line->number;
            return buffer_append(&csv->comment, text.bytes + 1, text.length - 1) || fail_memory(fault);
        }
        csv->first_held = line->number;
    }
    if (!buffer_append(&csv->held, text.bytes, text.length) || !buffer_append(&csv->held, "\n", 1))
        return fail_memory(fault);
    csv->held_count += text.length > 0;
    return (csv->held_count < TOP_ROWS && csv->held.length <= LIMIT_LINE_BYTES + 1) || start(csv, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct csv *csv = context;
    if ((!csv->streams && !start(csv, fault)) || !splitter_finish(&csv->splitter, fault))
        return false;
    if (csv->lines.count == 1 && csv->splitter.record.count > MANY_CELLS &&
        !accepts(csv->reading, "one_line", "it is one row"))
        return fail_line(fault, ERROR_BAD_FILE, 1, "The whole file is on one line." LINE_ENDS_ADVICE);
    return table_finish(&csv->table, fault);
}

static struct stage open_csv(void *state, struct reading *reading, struct consumer consumer)
{
    struct csv *csv = state;
    csv->reading = csv->table.reading = reading;
    csv->table.consumer = consumer;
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
}

const struct format CSV_FORMAT = {
    .name = "csv",
    .uses = FOR_ALL & ~FOR_KIND(KIND_TABLES),
    .misuse = "Tables come as JSON, each like {\"items\": [\"a\", \"b\"], \"values\": [0, 0.6, 0.7, 1]}.",
    .size = sizeof(struct csv),
    .open = open_csv,
    .release = release,
};
