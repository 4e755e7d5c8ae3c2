#include "ingest/format/dialect.h"

#include "ingest/format/split.h"
#include "ingest/text/spans.h"
#include "ingest/vocabulary.h"

#include <ctype.h>
#include <string.h>

/* The rarer a sign is inside cells, the better its claim when two split the rows equally well. */
static const char SEPARATORS[] = "\t;|, ";

enum {
    MOST_SAMPLE_BYTES = 8 << 20,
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
    for (; lines.length && dialect->sample.bytes < MOST_SAMPLE_BYTES; number++) {
        const char *end = memchr(lines.bytes, '\n', lines.length);
        struct line line = {{lines.bytes, (size_t)(end - lines.bytes)}, number};
        lines = span_after(lines, line.text.length + 1);
        if (!splitter.in_quotes && is_comment(line.text))
            continue;
        enum split_result result = splitter_take(&splitter, &line, fault);
        if (result == SPLIT_FAILED)
            return fault->code != ERROR_OUT_OF_MEMORY;
        if (result == SPLIT_RECORD && record_width(&splitter.record) &&
            !records_add(&dialect->sample, &splitter.record))
            return fail_memory(fault);
    }
    return true;
}

static size_t cell_count(const struct record *record)
{
    return record->count;
}

/* The commonest size among the rows; of equally common ones, the last. `rows` is how many have it. */
static size_t commonest(const struct records *sample, size_t (*size_of)(const struct record *), size_t *rows)
{
    size_t best = 0;
    *rows = 0;
    for (size_t one = 0; one < sample->count; one++) {
        size_t size = size_of(&sample->rows[one]);
        size_t same = 0;
        if (one && size == best) {
            ++*rows;
            continue;
        }
        for (size_t other = 0; other <= one; other++)
            same += size_of(&sample->rows[other]) == size;
        if (same >= *rows) {
            best = size;
            *rows = same;
        }
    }
    return best;
}

/* Whether every cell is a number, from the row below any header on. */
static bool is_numeric(const struct dialect *dialect)
{
    size_t first = dialect->heading.row + (dialect->heading.grade != GRADE_DATA);
    for (const struct record *row = dialect->sample.rows + first;
         row < dialect->sample.rows + dialect->sample.count; row++)
        for (size_t at = 0; at < row->count; at++)
            if (!is_number(row->cells[at].text))
                return false;
    return first < dialect->sample.count;
}

/* Names have spaces in them, so spaces part columns only on good evidence. */
static bool spaces_convince(const struct read_options *options, const struct dialect *dialect, bool alone)
{
    const struct record *top = &dialect->sample.rows[dialect->heading.row];
    if (dialect->heading.grade == GRADE_SURE)
        return record_width(top) == dialect->width;
    if (!alone)
        return false;
    if (options->dataset && options->dataset->kind != KIND_BASKETS)
        return !name_has_word(dialect->sample.rows[dialect->sample.count - 1].cells[0].text,
                              "POINT|LINESTRING|POLYGON|MULTIPOLYGON");
    return is_numeric(dialect) || (span_is_one_of(top->cells[0].text, "id") && top->count == dialect->width);
}

static bool is_whole_number(struct span text)
{
    size_t length = 0;
    while (length < text.length && isdigit((unsigned char)text.bytes[length]))
        length++;
    return length && length == text.length;
}

/* In "1 2 0,5" or "1 2 {'a': 1, 'b': 2}" the comma belongs to what follows the two ends. */
static bool starts_with_edges(const struct read_options *options, const struct records *sample)
{
    for (const struct record *row = sample->rows; row < sample->rows + sample->count; row++)
        if (row->count < 2 || !is_whole_number(row->cells[0].text) || !is_whole_number(row->cells[1].text))
            return false;
    return options->dataset && options->dataset->kind == KIND_EDGES;
}

static size_t score_of(const struct read_options *options, const struct dialect *dialect, size_t best)
{
    const struct records *sample = &dialect->sample;
    bool sure = dialect->heading.grade == GRADE_SURE;
    size_t rows = 0;
    size_t count = commonest(sample, cell_count, &rows);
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
    size_t rows = 0;
    dialect->width = commonest(&dialect->sample, record_width, &rows);
    if (dialect->sample.count)
        dialect->heading = find_heading(options, &dialect->sample, dialect->width);
    return true;
}

/* Lines such as "whole milk" are one item or two, and nothing in the file says which. */
static bool check_lone_cells(const struct read_options *options, const struct dialect *dialect,
                             struct span lines, struct fault *fault)
{
    if (!holds_baskets(options) || dialect->heading.grade != GRADE_DATA ||
        memchr(lines.bytes, '"', lines.length))
        return true;
    for (const struct record *row = dialect->sample.rows; row < dialect->sample.rows + dialect->sample.count;
         row++)
        if (memchr(row->cells[0].text.bytes, ' ', row->cells[0].text.length)) {
            fault_set(fault, ERROR_BAD_FILE, NULL,
                      "\"%s\" may be one item or several. Pass ?separator=space if spaces part the items, or "
                      "?separator=comma if they belong to the names.",
                      excerpt(row->cells[0].text).text);
            return fault_at_line(fault, row->line);
        }
    return true;
}

bool dialect_guess(const struct read_options *options, struct span lines, uint64_t first_line, char separator,
                   struct dialect *dialect, struct fault *fault)
{
    *dialect = (struct dialect){0};
    for (const char *sign = SEPARATORS; *sign && !separator; sign++) {
        if (!memchr(lines.bytes, *sign, lines.length))
            continue;
        struct dialect other = {.separator = *sign};
        bool tried = try_separator(options, lines, first_line, &other, fault);
        if (tried && other.sample.count)
            other.score = score_of(options, &other, dialect->score);
        if (other.score > dialect->score) {
            records_release(&dialect->sample);
            *dialect = other;
        } else {
            records_release(&other.sample);
        }
        if (!tried)
            return false;
    }
    if (dialect->score)
        return true;
    dialect->separator = ',';
    if (separator)
        dialect->separator = separator;
    return try_separator(options, lines, first_line, dialect, fault) &&
           (separator || !dialect->sample.count || check_lone_cells(options, dialect, lines, fault));
}

enum decimal_mark dialect_mark(const struct record *rows, size_t count)
{
    bool seen[MARK_EITHER] = {false};
    for (size_t row = 0; row < count; row++)
        for (size_t at = 0; at < rows[row].count; at++)
            seen[number_mark(rows[row].cells[at].text)] = true;
    if (seen[MARK_POINT] == seen[MARK_COMMA])
        return MARK_UNKNOWN;
    return seen[MARK_POINT] ? MARK_POINT : MARK_COMMA;
}
