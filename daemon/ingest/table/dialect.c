#include "ingest/table/dialect.h"

#include "ingest/table/sample.h"
#include "ingest/table/split.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <string.h>

/* The rarer a sign is inside cells, the better its claim when two split the rows equally well. */
static const char SEPARATORS[] = {'\t', ';', '|', ',', SEPARATOR_COLONS, ' ', '\0'};

enum {
    SURE_HEADER_SCORE = 1000
};

bool is_comment(struct span line)
{
    if (!line.length || (*line.bytes != '#' && *line.bytes != '%'))
        return false;
    return line.length == 1 || line.bytes[1] == ' ' || line.bytes[1] == *line.bytes;
}

/* A line that cannot be split ends the sample. It is refused when the table is read. */
static bool split_sample(struct span lines, uint64_t number, struct dialect *dialect, struct fault *fault)
{
    AUTO(splitter_release) struct splitter splitter = {.separator = dialect->separator};
    for (; lines.length && dialect->top.sample.bytes < TOP_BYTES; number++) {
        const char *end = memchr(lines.bytes, '\n', lines.length);
        struct line line = {{lines.bytes, (size_t)(end - lines.bytes)}, number};
        lines = span_after(lines, line.text.length + 1);
        if (!splitter.in_quotes && is_comment(line.text))
            continue;
        enum split_result result = splitter_take(&splitter, &line, fault);
        if (result == SPLIT_FAILED)
            return fault->code != ERROR_OUT_OF_MEMORY;
        if (result == SPLIT_RECORD && record_width(&splitter.record) &&
            !records_add(&dialect->top.sample, &splitter.record))
            return fail_memory(fault);
    }
    return true;
}

static size_t cell_count(const struct record *record)
{
    return record->count;
}

/* Whether every cell is a number, from the row below any header on. */
static bool is_numeric(const struct dialect *dialect)
{
    size_t first = dialect->top.heading.row + (dialect->top.heading.grade != GRADE_DATA);
    for (const struct record *row = dialect->top.sample.rows + first;
         row < dialect->top.sample.rows + dialect->top.sample.count; row++)
        for (size_t at = 0; at < row->count; at++)
            if (!is_number(row->cells[at].text))
                return false;
    return first < dialect->top.sample.count;
}

/* Names have spaces in them, so spaces part columns only on good evidence. */
static bool spaces_convince(const struct read_options *options, const struct dialect *dialect, bool alone)
{
    const struct record *top = &dialect->top.sample.rows[dialect->top.heading.row];
    if (dialect->top.heading.grade == GRADE_SURE)
        return record_width(top) == dialect->top.width;
    if (!alone)
        return false;
    if (options->dataset && options->dataset->kind != KIND_BASKETS)
        return !name_has_word(dialect->top.sample.rows[dialect->top.sample.count - 1].cells[0].text,
                              "POINT|LINESTRING|POLYGON|MULTIPOLYGON");
    return is_numeric(dialect) ||
           (span_is_one_of(top->cells[0].text, "id") && top->count == dialect->top.width);
}

/* In "1 2 0,5" or "1 2 {'a': 1, 'b': 2}" the comma belongs to what follows the two ends. */
static bool starts_with_edges(const struct read_options *options, const struct records *sample)
{
    uint64_t end = 0;
    for (const struct record *row = sample->rows; row < sample->rows + sample->count; row++)
        if (row->count < 2 || !digits_parse(row->cells[0].text, &end) ||
            !digits_parse(row->cells[1].text, &end))
            return false;
    return options->dataset && options->dataset->kind == KIND_EDGES;
}

static size_t score_of(const struct read_options *options, const struct dialect *dialect, size_t best)
{
    const struct records *sample = &dialect->top.sample;
    bool sure = dialect->top.heading.grade == GRADE_SURE;
    size_t rows = 0;
    size_t count = sample_commonest((struct rows){sample->rows, sample->count}, cell_count, &rows);
    if (heads_list_of_ids(options, sample->rows))
        return 0;
    if (dialect->separator == ' ' && best < SURE_HEADER_SCORE && starts_with_edges(options, sample))
        return best + 1;
    if (holds_baskets(options)) {
        rows = 0;
        for (size_t at = 0; at < sample->count; at++)
            rows += sample->rows[at].count > 1;
    } else if (count < 2 && !sure) {
        /* A few lines of title may outnumber a short table. */
        rows = sample->rows[sample->count - 1].count > 1 && dialect->separator != ' ';
    }
    if (dialect->separator == ' ' && !spaces_convince(options, dialect, best == 0))
        return 0;
    return rows + (sure && rows ? SURE_HEADER_SCORE : 0);
}

static bool try_separator(const struct read_options *options, struct span lines, uint64_t first_line,
                          struct dialect *dialect, struct fault *fault)
{
    if (!split_sample(lines, first_line, dialect, fault))
        return false;
    top_examine(options, &dialect->top);
    return true;
}

/* An id may well hold ::, so that parts only the columns of a table of agents, and never a list. */
static bool may_have_colons(const struct read_options *options, struct span lines)
{
    return options->dataset && (!holds_baskets(options) || options->layout == LAYOUT_LONG) &&
           memmem(lines.bytes, lines.length, "::", 2);
}

bool dialect_guess(const struct read_options *options, struct span lines, uint64_t first_line, char separator,
                   struct dialect *dialect, struct fault *fault)
{
    *dialect = (struct dialect){0};
    for (const char *sign = SEPARATORS; *sign && !separator; sign++) {
        if (*sign == SEPARATOR_COLONS ? !may_have_colons(options, lines) : !span_has(lines, *sign))
            continue;
        struct dialect other = {.separator = *sign};
        bool tried = try_separator(options, lines, first_line, &other, fault);
        if (tried && other.top.sample.count)
            other.score = score_of(options, &other, dialect->score);
        if (other.score > dialect->score) {
            records_release(&dialect->top.sample);
            *dialect = other;
        } else {
            records_release(&other.top.sample);
        }
        if (!tried)
            return false;
    }
    if (dialect->score)
        return true;
    dialect->separator = ',';
    if (separator)
        dialect->separator = separator;
    return try_separator(options, lines, first_line, dialect, fault);
}
