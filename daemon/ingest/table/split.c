#include "ingest/table/split.h"

#include "base/memory.h"
#include "proto/limits.h"

#include <string.h>

enum {
    MOST_CELLS = LIMIT_ITEMS + 16 /* a matrix has a column for each item, and a few more */
};

bool is_comment(struct span line)
{
    return line.length && (*line.bytes == '#' || *line.bytes == '%') &&
           (line.length == 1 || line.bytes[1] == ' ' || line.bytes[1] == *line.bytes);
}

static bool refuse_open_quote(const struct splitter *splitter, enum error_code code, struct fault *fault)
{
    return fail_line(
        fault, code, splitter->record.line,
        "A cell opens with a quote (\") that is not closed where the cell ends. Close it, or remove it.");
}

/* NULL if there is none. */
static const char *find_separator(const struct splitter *splitter, const char *at, const char *end)
{
    if (splitter->is_doubled)
        return memmem(at, (size_t)(end - at), "::", 2);
    if (splitter->separator != ' ')
        return memchr(at, splitter->separator, (size_t)(end - at));
    while (at < end && (*at == ' ' || *at == '\t'))
        at++;
    while (at < end && *at != ' ' && *at != '\t')
        at++;
    return at < end ? at : NULL;
}

/* The cells point into the line. */
static bool cut_line(struct splitter *splitter, struct span line, struct fault *fault)
{
    struct row_text *row = &splitter->row;
    size_t count = 0;
    line = splitter->separator == ' ' ? text_trim(line) : line;
    for (const char *at = line.bytes, *end = at + line.length; at && count <= MOST_CELLS; count++) {
        const char *next = find_separator(splitter, at, end);
        if (count == row->capacity && !RESERVE(row->cells, row->capacity, count + 1))
            return fail_memory(fault);
        row->cells[count] =
            (struct cell){text_trim((struct span){at, (size_t)((next ? next : end) - at)}), NULL};
        at = next ? next + 1 + splitter->is_doubled : NULL;
    }
    row->count = count;
    return true;
}

/* Most quotes only wrap a cell, and taking them off is much quicker than libcsv. False at a cell that has
 * others or, if it `is_lenient`, only at one whose quote is never closed. */
static bool unwrap_cells(struct row_text *row, bool is_lenient)
{
    for (struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        struct span text = span_after(cell->text, is_lenient && span_starts_with(cell->text, "=\""));
        struct span inside = span_inside(text, "\"\"");
        if (is_lenient ? span_starts_with(text, "\"") && !span_has(span_after(text, 1), '"')
                       : span_has(inside, '"'))
            return false;
        cell->text = text_trim(inside);
    }
    return true;
}

static void on_cell(void *bytes, size_t length, void *context)
{
    struct splitter *splitter = context;
    struct row_text *row = &splitter->row;
    if ((length || splitter->separator != ' ') && row->count <= MOST_CELLS)
        splitter->out_of_memory |=
            !buffer_append(&row->text, length ? bytes : "", length) || !row_text_end_cell(row, row->count);
}

static void on_row(int terminator, void *context)
{
    (void)terminator;
    ((struct splitter *)context)->in_quotes = false;
}

static bool parse_quotes(struct splitter *splitter, struct line line, struct source *text,
                         struct fault *fault)
{
    struct csv_parser *parser = &splitter->parser;
    csv_free(parser);
    csv_init(parser, CSV_STRICT);
    csv_set_delim(parser, (unsigned char)splitter->separator);
    row_text_clear(&splitter->row);
    splitter->in_quotes = true;
    for (size_t bytes = line.text.length; bytes <= LIMIT_LINE_BYTES; bytes += line.text.length + 1) {
        bool parsed = csv_parse(parser, line.text.bytes, line.text.length, on_cell, on_row, splitter) ==
                          line.text.length &&
                      csv_parse(parser, "\n", 1, on_cell, on_row, splitter) == 1;
        if (splitter->out_of_memory || (!parsed && csv_error(parser) != CSV_EPARSE))
            return fail_memory(fault);
        if (!parsed)
            return cut_line(splitter, line.text, fault) &&
                   ((line.number == splitter->record.line && unwrap_cells(&splitter->row, true)) ||
                    refuse_open_quote(splitter, ERROR_BAD_FILE, fault));
        if (!splitter->in_quotes) {
            row_text_finish(&splitter->row);
            return true;
        }
        if (!source_line(text, &line, fault))
            return source_has_ended(text) && refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
    }
    return refuse_open_quote(splitter, ERROR_TOO_LARGE, fault);
}

bool splitter_take(struct splitter *splitter, const struct line *line, struct source *text,
                   struct fault *fault)
{
    struct row_text *row = &splitter->row;
    splitter->record.line = line->number;
    if (!cut_line(splitter, line->text, fault) ||
        (span_has(line->text, '"') && !splitter->is_doubled && !unwrap_cells(row, false) &&
         !parse_quotes(splitter, *line, text, fault)))
        return false;
    splitter->record = (struct record){row->cells, row->count, line->number};
    return row->count <= MOST_CELLS || fail_line(fault, ERROR_TOO_LARGE, line->number,
                                                 "The row has more than %d cells, the limit.", LIMIT_ITEMS);
}

void splitter_release(struct splitter *splitter)
{
    csv_free(&splitter->parser);
    row_text_release(&splitter->row);
}
