/* Matrix Market's coordinate form. A row of the matrix is an agent and a column an item, or the two are the
 * ends of an edge. */
#include "ingest/format/format.h"
#include "ingest/table/split.h"

#include <inttypes.h>

/* Splits the next line that says anything. At the end, the record has no cells. */
static bool next_words(struct splitter *splitter, struct source *source, struct fault *fault)
{
    for (struct line line; source_line(source, &line, fault);)
        if (text_trim(line.text).length && (!splitter->record.line || *line.text.bytes != '%'))
            return splitter_take(splitter, &line, source, fault);
    splitter->record.count = 0;
    return source_has_ended(source);
}

static bool take_entry(struct reading *reading, const struct record *entry, size_t width, bool is_mirrored,
                       struct fault *fault)
{
    if (!check_width(entry, width, width, fault))
        return false;
    struct cell value = width > 2 ? entry->cells[2] : (struct cell){span_of("1"), NULL};
    const struct cell cells[] = {entry->cells[0], entry->cells[1], value};
    const struct cell mirrored[] = {entry->cells[1], entry->cells[0], value};
    return pass_record(reading, &(struct record){cells, COUNT_OF(cells), entry->line}, fault) &&
           (!is_mirrored || span_equal(cells[0].text, cells[1].text) ||
            pass_record(reading, &(struct record){mirrored, COUNT_OF(cells), entry->line}, fault));
}

bool read_matrix_market(struct reading *reading, struct source *source, struct fault *fault)
{
    static const struct cell NAMES[] = {{{"row", 3}, NULL}, {{"column", 6}, NULL}, {{"value", 5}, NULL}};
    enum dataset_kind kind = reading->options.dataset->kind;
    AUTO(splitter_release) struct splitter splitter = {.separator = ' '};
    const struct record *words = &splitter.record;
    uint64_t promised = 0, entries = 0;
    if (!next_words(&splitter, source, fault))
        return false;
    if (words->count != 5 || !span_is_one_of(words->cells[2].text, "coordinate") ||
        !span_is_one_of(words->cells[3].text, "real|double|integer|pattern") ||
        !span_is_one_of(words->cells[4].text, "general|symmetric"))
        return fail_line(
            fault, ERROR_BAD_FILE, words->line,
            "Of Matrix Market files, only the coordinate form is read: real, integer or pattern, "
            "and general or symmetric. Save a dense matrix as CSV.");
    size_t width = span_is_one_of(words->cells[3].text, "pattern") ? 2 : 3;
    /* A symmetric file lists each pair once, which is what an edge is. */
    bool is_mirrored = span_is_one_of(words->cells[4].text, "symmetric") && kind != KIND_EDGES;

    if (!next_words(&splitter, source, fault))
        return false;
    if (words->count != 3 || !digits_parse(words->cells[2].text, &promised))
        return fail_line(fault, ERROR_BAD_FILE, source->lines,
                         "The numbers of rows, columns and entries are needed here.");
    struct header header = {.names = NAMES, .count = 2U + (kind != KIND_EDGES), .line = words->line};
    header.preset[kind == KIND_EDGES ? COLUMN_FROM : COLUMN_AGENT] = 1;
    header.preset[kind == KIND_EDGES ? COLUMN_TO : COLUMN_ITEM] = 2;
    header.preset[kind == KIND_RATINGS ? COLUMN_VALUE : COLUMN_CHOSEN] = kind == KIND_EDGES ? 0 : 3;
    if (!pass_header(reading, &header, fault))
        return (fault->code == ERROR_BAD_FILE || fault->code == ERROR_BAD_ROW) &&
               fault_at_line(fault, header.line);

    for (; next_words(&splitter, source, fault); entries++) {
        if (!words->count)
            return entries == promised ||
                   fail(fault, ERROR_BAD_FILE,
                        "The matrix states %" PRIu64 " entries, but has %" PRIu64 ". Send the whole file.",
                        promised, entries);
        if (!take_entry(reading, words, width, is_mirrored, fault) &&
            !reading_reject(reading, words->line, fault))
            break;
    }
    return false;
}
