/* Matrix Market's coordinate form. A row of the matrix is an agent and a column an item, or the two are the
 * ends of an edge. */
#include "ingest/format/format.h"
#include "ingest/table/split.h"

#include <inttypes.h>

struct matrix {
    struct reading *reading;
    struct header header;
    bool has_banner, has_values, is_symmetric;
    uint64_t promised, entries;
};

static bool take_banner(struct matrix *matrix, const struct record *words, struct fault *fault)
{
    if (words->count != 5 || !span_is_one_of(words->cells[2].text, "coordinate") ||
        !span_is_one_of(words->cells[3].text, "real|double|integer|pattern") ||
        !span_is_one_of(words->cells[4].text, "general|symmetric"))
        return fail_file(
            fault, NULL,
            "Of Matrix Market files, only the coordinate form is read: real, integer or pattern, "
            "and general or symmetric. Save a dense matrix as CSV.");
    matrix->has_banner = true;
    matrix->has_values = !span_is_one_of(words->cells[3].text, "pattern");
    matrix->is_symmetric = span_is_one_of(words->cells[4].text, "symmetric");
    return true;
}

static bool take_size(struct matrix *matrix, const struct record *size, struct fault *fault)
{
    static const struct cell NAMES[] = {{{"row", 3}, NULL}, {{"column", 6}, NULL}, {{"value", 5}, NULL}};
    enum dataset_kind kind = matrix->reading->options.dataset->kind;
    if (size->count != 3 || !digits_parse(size->cells[2].text, &matrix->promised))
        return fail_file(fault, NULL, "The numbers of rows, columns and entries are needed here.");
    matrix->header = (struct header){.names = NAMES, .count = 2U + (kind != KIND_EDGES), .line = size->line};
    matrix->header.preset[kind == KIND_EDGES ? COLUMN_FROM : COLUMN_AGENT] = 1;
    matrix->header.preset[kind == KIND_EDGES ? COLUMN_TO : COLUMN_ITEM] = 2;
    matrix->header.preset[kind == KIND_RATINGS ? COLUMN_VALUE : COLUMN_CHOSEN] = kind == KIND_EDGES ? 0 : 3;
    return pass_header(matrix->reading, &matrix->header, fault);
}

static bool take_entry(struct matrix *matrix, const struct record *entry, struct fault *fault)
{
    size_t width = 2U + matrix->has_values;
    matrix->entries++;
    if (!check_width(entry, width, width, fault))
        return false;
    struct cell value = matrix->has_values ? entry->cells[2] : (struct cell){span_of("1"), NULL};
    const struct cell cells[] = {entry->cells[0], entry->cells[1], value};
    const struct cell mirrored[] = {entry->cells[1], entry->cells[0], value};
    /* A symmetric file lists each pair once, which is what an edge is. */
    bool mirrors = matrix->is_symmetric && !matrix->header.preset[COLUMN_FROM] &&
                   !span_equal(cells[0].text, cells[1].text);
    return pass_record(matrix->reading, &(struct record){cells, COUNT_OF(cells), entry->line}, fault) &&
           (!mirrors ||
            pass_record(matrix->reading, &(struct record){mirrored, COUNT_OF(cells), entry->line}, fault));
}

bool read_matrix_market(struct reading *reading, struct source *source, struct fault *fault)
{
    struct matrix matrix = {.reading = reading};
    AUTO(splitter_release) struct splitter splitter = {.separator = ' '};
    for (struct line line; source_line(source, &line, fault);) {
        if (!text_trim(line.text).length || (matrix.has_banner && *line.text.bytes == '%'))
            continue;
        if (!splitter_take(&splitter, line, source, fault) ||
            (!(matrix.header.count ? take_entry
               : matrix.has_banner ? take_size
                                   : take_banner)(&matrix, &splitter.record, fault) &&
             !reading_reject(reading, line.number, fault)))
            return false;
    }
    return source_has_ended(source) &&
           (matrix.entries == matrix.promised ||
            fail(fault, ERROR_BAD_FILE,
                 "The matrix states %" PRIu64 " entries, but has %" PRIu64 ". Send the whole file.",
                 matrix.promised, matrix.entries));
}
