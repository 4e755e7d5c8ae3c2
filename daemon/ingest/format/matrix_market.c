/* Matrix Market's coordinate form. A row of the matrix is an agent and a column an item, or the two are the
 * ends of an edge. */
#include "ingest/format/format.h"
#include "ingest/table/split.h"
#include "text/spans.h"

#include <inttypes.h>

static const char BANNER[] = "%%MatrixMarket";

struct matrix {
    struct reading *reading;
    struct consumer consumer;
    struct lines lines;
    struct splitter splitter;
    struct header header;
    bool has_banner, has_size, has_values, is_symmetric;
    uint64_t promised, entries;
};

static bool starts(struct span text)
{
    return text.length >= sizeof BANNER &&
           span_is_one_of((struct span){text.bytes, sizeof BANNER - 1}, BANNER);
}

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
    matrix->has_size = true;
    matrix->header = (struct header){.names = NAMES, .count = 2U + (kind != KIND_EDGES), .line = size->line};
    matrix->header.preset[kind == KIND_EDGES ? COLUMN_FROM : COLUMN_AGENT] = 1;
    matrix->header.preset[kind == KIND_EDGES ? COLUMN_TO : COLUMN_ITEM] = 2;
    matrix->header.preset[kind == KIND_RATINGS ? COLUMN_VALUE : COLUMN_CHOSEN] = kind == KIND_EDGES ? 0 : 3;
    return matrix->consumer.begin(matrix->consumer.context, &matrix->header, fault);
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
    struct consumer consumer = matrix->consumer;
    return consumer.take(consumer.context, &(struct record){cells, COUNT_OF(cells), entry->line}, fault) &&
           (!mirrors ||
            consumer.take(consumer.context, &(struct record){mirrored, COUNT_OF(cells), entry->line}, fault));
}

static bool take_line(void *context, const struct line *line, struct fault *fault)
{
    struct matrix *matrix = context;
    if (!text_trim(line->text).length || (matrix->has_banner && *line->text.bytes == '%'))
        return true;
    enum split_result result = splitter_take(&matrix->splitter, line, fault);
    if (result != SPLIT_RECORD)
        return result == SPLIT_MORE;
    return (matrix->has_size     ? take_entry
            : matrix->has_banner ? take_size
                                 : take_banner)(matrix, &matrix->splitter.record, fault) ||
           reading_reject(matrix->reading, line->number, fault);
}

static bool finish(void *context, struct fault *fault)
{
    struct matrix *matrix = context;
    if (!splitter_finish(&matrix->splitter, fault))
        return false;
    if (matrix->entries != matrix->promised)
        return fail(fault, ERROR_BAD_FILE,
                    "The matrix states %" PRIu64 " entries, but has %" PRIu64 ". Send the whole file.",
                    matrix->promised, matrix->entries);
    return matrix->consumer.finish(matrix->consumer.context, fault);
}

static struct stage open_matrix(void *state, struct reading *reading, struct consumer consumer)
{
    struct matrix *matrix = state;
    matrix->reading = reading;
    matrix->consumer = consumer;
    matrix->splitter.separator = ' ';
    matrix->lines = (struct lines){.take = take_line, .finish = finish, .context = matrix};
    return lines_stage(&matrix->lines);
}

static void release(void *state)
{
    struct matrix *matrix = state;
    lines_release(&matrix->lines);
    splitter_release(&matrix->splitter);
}

const struct format MATRIX_MARKET_FORMAT = {
    .name = "matrixmarket",
    .uses = FOR_BASKETS | FOR_RATINGS | FOR_EDGES,
    .misuse =
        "A Matrix Market file can be read into a dataset of baskets, ratings or edges, and nothing else.",
    .starts = starts,
    .size = sizeof(struct matrix),
    .open = open_matrix,
    .release = release,
};
