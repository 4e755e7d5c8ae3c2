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

static struct span cut_at_gap(struct span *rest)
{
    size_t length = 0;
    while (length < rest->length && rest->bytes[length] != ' ' && rest->bytes[length] != '\t')
        length++;
    struct span cell = {rest->bytes, length};
    *rest = text_trim(span_after(*rest, length));
    return cell;
}

static struct span cut_cell(const struct splitter *splitter, struct span *rest, bool *more)
{
    const char *end = rest->bytes + rest->length;
    struct span cell = splitter->separator == ' ' ? cut_at_gap(rest) : span_cut(rest, splitter->separator);
    while (splitter->is_doubled && rest->length && *rest->bytes != ':') {
        struct span part = span_cut(rest, ':');
        cell.length = (size_t)(part.bytes + part.length - cell.bytes);
    }
    *rest = span_after(*rest, splitter->is_doubled && rest->length);
    *more = cell.bytes + cell.length < end;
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

static bool parse_line(struct splitter *splitter, struct span text, struct fault *fault)
{
    struct csv_parser *parser = &splitter->parser;
    bool resumes = splitter->in_quotes;
    if (!resumes && cut_line(splitter, text, false, fault) && unwrap_cells(&splitter->row))
        return true;
    if (!resumes) {
        csv_free(parser);
        csv_init(parser, CSV_STRICT);
        csv_set_delim(parser, (unsigned char)splitter->separator);
        row_text_clear(&splitter->row);
    }
    splitter->in_quotes = true;
    bool parsed = csv_parse(parser, text.bytes, text.length, on_cell, on_row, splitter) == text.length &&
                  csv_parse(parser, "\n", 1, on_cell, on_row, splitter) == 1;
    if (splitter->out_of_memory || (!parsed && csv_error(parser) != CSV_EPARSE))
        return fail_memory(fault);
    splitter->in_quotes &= parsed;
    if (!parsed)
        return resumes ? refuse_open_quote(splitter, ERROR_BAD_FILE, fault)
                       : cut_line(splitter, text, true, fault);
    if (!splitter->in_quotes)
        row_text_finish(&splitter->row);
    return true;
}

enum split_result splitter_take(struct splitter *splitter, const struct line *line, struct fault *fault)
{
    if (!splitter->in_quotes) {
        splitter->record_bytes = 0;
        splitter->record.line = line->number;
    }
    splitter->record_bytes += line->text.length + splitter->in_quotes;
    bool has_quotes = splitter->in_quotes || span_has(line->text, '"');
    bool split = splitter->record_bytes > LIMIT_LINE_BYTES
                     ? refuse_open_quote(splitter, ERROR_TOO_LARGE, fault)
                 : has_quotes && !splitter->is_doubled ? parse_line(splitter, line->text, fault)
                                                       : cut_line(splitter, line->text, false, fault);
    splitter->record.cells = splitter->row.cells;
    splitter->record.count = splitter->row.count;
    if (split && splitter->row.count > MOST_CELLS)
        split = fail_line(fault, ERROR_TOO_LARGE, line->number, "The row has more than %d cells, the limit.",
                          LIMIT_ITEMS);
    return !split ? SPLIT_FAILED : splitter->in_quotes ? SPLIT_MORE : SPLIT_RECORD;
}

bool splitter_finish(const struct splitter *splitter, struct fault *fault)
{
    return !splitter->in_quotes || refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
}

void splitter_release(struct splitter *splitter)
{
    csv_free(&splitter->parser);
    row_text_release(&splitter->row);
}
