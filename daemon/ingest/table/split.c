#include "ingest/table/split.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/spans.h"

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

/* Cells are short, so a loop is quicker than memchr(). */
static struct span cut_cell(const struct splitter *splitter, struct span *rest, bool *more)
{
    const char *at = rest->bytes;
    const char *end = at + rest->length;
    char sign = splitter->separator;
    char other = (char)(sign == ' ' ? '\t' : sign);
    while (at < end &&
           ((*at != sign && *at != other) || (splitter->is_doubled && (at + 1 == end || at[1] != sign))))
        at++;
    struct span cell = {rest->bytes, (size_t)(at - rest->bytes)};
    *more = at < end;
    *rest = span_after(*rest, cell.length + (*more ? 1U + splitter->is_doubled : 0));
    *rest = sign == ' ' ? text_trim(*rest) : *rest;
    return text_trim(cell);
}

/* The cells point into the line. */
static bool cut_line(struct splitter *splitter, struct span rest, bool has_quotes, struct fault *fault)
{
    struct row_text *row = &splitter->row;
    row_text_clear(row);
    if (splitter->separator == ' ')
        rest = text_trim(rest);
    for (bool more = true; more && row->count <= MOST_CELLS;) {
        struct span cell = cut_cell(splitter, &rest, &more);
        if (has_quotes) {
            cell = span_after(cell, span_starts_with(cell, "=\""));
            if (span_starts_with(cell, "\"") && !span_has(span_after(cell, 1), '"'))
                return refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
            cell = text_trim(span_inside(cell, "\"\""));
        }
        if (row->count == row->capacity && !RESERVE(row->cells, row->capacity, row->count + 1))
            return fail_memory(fault);
        row->cells[row->count++] = (struct cell){cell, NULL};
    }
    return true;
}

/* Most quotes only wrap a cell, and cutting there is much quicker than libcsv. */
static bool unwrap_cells(struct row_text *row)
{
    for (struct cell *cell = row->cells; cell < row->cells + row->count; cell++) {
        struct span inside = span_inside(cell->text, "\"\"");
        if (span_has(inside, '"'))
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
            return line.number == splitter->record.line ? cut_line(splitter, line.text, true, fault)
                                                        : refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
        if (!splitter->in_quotes) {
            row_text_finish(&splitter->row);
            return true;
        }
        if (!source_line(text, &line, fault))
            return source_has_ended(text) && refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
    }
    return refuse_open_quote(splitter, ERROR_TOO_LARGE, fault);
}

bool splitter_take(struct splitter *splitter, struct line line, struct source *text, struct fault *fault)
{
    struct row_text *row = &splitter->row;
    splitter->record.line = line.number;
    if (!cut_line(splitter, line.text, false, fault) ||
        (span_has(line.text, '"') && !splitter->is_doubled && !unwrap_cells(row) &&
         !parse_quotes(splitter, line, text, fault)))
        return false;
    splitter->record = (struct record){row->cells, row->count, line.number};
    return row->count <= MOST_CELLS || fail_line(fault, ERROR_TOO_LARGE, line.number,
                                                 "The row has more than %d cells, the limit.", LIMIT_ITEMS);
}

void splitter_release(struct splitter *splitter)
{
    csv_free(&splitter->parser);
    row_text_release(&splitter->row);
}
