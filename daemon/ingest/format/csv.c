/* Separated text. */
#include "ingest/format/format.h"
#include "ingest/table/split.h"
#include "ingest/table/table.h"

enum {
    MANY_CELLS = 8
};

struct csv {
    struct reading *reading;
    struct source *text;
    struct table *table;
    struct splitter *splitter;
    struct buffer *comment; /* the last one above the table, which may be its header */
    uint64_t comment_line;
};

static bool is_separator_line(struct span text)
{
    text = span_inside(text, "\"\"");
    return text.length > 4 && span_is_one_of((struct span){text.bytes, 4}, "sep=") &&
           !(text.bytes[4] & 0x80) && text.bytes[4] != '"';
}

/* Takes the lines above the table: those to skip, Excel's "sep=;", empty ones and comments. */
static bool read_preamble(struct csv *csv, struct fault *fault)
{
    double skipped = plan_number(csv->reading->plan, "skip_lines");
    for (struct line line; source_line(csv->text, &line, fault);) {
        if ((double)line.number <= skipped)
            continue;
        if (is_separator_line(line.text)) {
            csv->splitter->separator = span_inside(line.text, "\"\"").bytes[4];
        } else if (is_comment(line.text)) {
            csv->comment->length = 0;
            csv->comment_line = line.number;
            if (!buffer_append(csv->comment, line.text.bytes + 1, line.text.length - 1))
                return fail_memory(fault);
        } else if (text_trim(line.text).length) {
            csv->text->taken = (size_t)(line.text.bytes - csv->text->held.bytes); /* it is the table's */
            csv->text->lines--;
            return true;
        } else if (!table_take(csv->table, &(struct record){.line = line.number}, fault)) {
            return false;
        }
    }
    return source_has_ended(csv->text);
}

static void choose_separator(struct csv *csv, struct span top)
{
    struct splitter *splitter = csv->splitter;
    if (!splitter->separator || given(csv->reading, "separator")) {
        const char *named =
            given_as(csv->reading, "format", "tsv") ? "tab" : given(csv->reading, "separator");
        splitter->separator = (char)(named ? separator_sign(named) : propose_separator(csv->reading, top));
        splitter->is_doubled = splitter->separator == ':';
    }
    if (splitter->separator != ':' || splitter->is_doubled)
        settle(csv->reading, "separator", separator_name(splitter->separator));
    if (!splitter->separator)
        splitter->separator = ',';
    csv->reading->notation.doubts_point = splitter->separator == ';';
}

/* NumPy and others write the header as a comment. */
static bool take_commented_header(struct csv *csv, struct span top, struct fault *fault)
{
    struct splitter *splitter = csv->splitter;
    struct line comment = {{csv->comment->bytes, csv->comment->length}, csv->comment_line};
    struct line first = {span_cut(&top, '\n'), csv->text->lines + 1};
    if (!comment.text.length || span_has(comment.text, '"') || span_has(first.text, '"') ||
        given_as(csv->reading, "header", "false"))
        return true;
    if (!splitter_take(splitter, &first, csv->text, fault))
        return false;
    size_t width = names_columns(csv->reading, &splitter->record) ? 0 : record_width(&splitter->record);
    return splitter_take(splitter, &comment, csv->text, fault) &&
           (record_width(&splitter->record) != width || !names_columns(csv->reading, &splitter->record) ||
            table_take(csv->table, &splitter->record, fault));
}

static bool take_line(struct csv *csv, const struct line *line, struct fault *fault)
{
    struct splitter *splitter = csv->splitter;
    if (is_comment(line->text) && !csv->reading->options.counts_every_row) {
        if (splitter->separator == ' ' || !span_has(line->text, splitter->separator))
            return true;
        if (!accepts(csv->reading, "comment_rows", "such lines are rows, as in # 2 Main St"))
            return fail_row(fault, NULL, "This looks like a comment, but has the separator in it.") ||
                   reading_reject(csv->reading, line->number, fault);
    }
    return splitter_take(splitter, line, csv->text, fault) &&
           table_take(csv->table, &splitter->record, fault);
}

bool read_csv(struct reading *reading, struct source *text, struct fault *fault)
{
    AUTO(table_release) struct table table = {.reading = reading};
    AUTO(splitter_release) struct splitter splitter = {0};
    AUTO(buffer_release) struct buffer comment = {0};
    struct csv csv = {reading, text, &table, &splitter, .comment = &comment};
    struct span top;
    if (!read_preamble(&csv, fault) || !source_peek_lines(text, TOP_ROWS, &top, fault))
        return false;
    choose_separator(&csv, top);
    if (!take_commented_header(&csv, top, fault))
        return false;
    for (struct line line; source_line(text, &line, fault);)
        if (!take_line(&csv, &line, fault))
            return false;
    if (!source_has_ended(text))
        return false;
    if (text->lines == 1 && splitter.record.count > MANY_CELLS &&
        !accepts(reading, "one_line", "it is one row"))
        return fail_line(fault, ERROR_BAD_FILE, 1, "The whole file is on one line." LINE_ENDS_ADVICE);
    return table_finish(&table, fault);
}
