#include "ingest/table/split.h"

#include "base/memory.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CELLS = LIMIT_ITEMS + 16 /* a matrix has a column for each item, and a few more */
};

static bool is_gap(char byte)
{
    return byte == ' ' || byte == '\t';
}

static const char *skip_gap(const struct splitter *splitter, const char *at, const char *end)
{
    while (at < end && is_gap(*at) && (*at != '\t' || splitter->separator != '\t'))
        at++;
    return at;
}

static const char *find_separator(const struct splitter *splitter, const char *at, const char *end)
{
    if (splitter->separator == SEPARATOR_COLONS) {
        const char *found = memmem(at, (size_t)(end - at), "::", 2);
        return found ? found : end;
    }
    if (splitter->separator != ' ') {
        const char *found = memchr(at, splitter->separator, (size_t)(end - at));
        return found ? found : end;
    }
    while (at < end && !is_gap(*at))
        at++;
    return at;
}

static bool grow(struct splitter *splitter, struct fault *fault)
{
    if (splitter->record.count >= MOST_CELLS) {
        fault_set(fault, ERROR_TOO_LARGE, NULL, "The row has more than %d cells, the limit.", LIMIT_ITEMS);
        return fault_at_line(fault, splitter->record.line);
    }
    return RESERVE(splitter->cells, splitter->capacity, splitter->record.count + 1) || fail_memory(fault);
}

static inline bool add_cell(struct splitter *splitter, struct span text, struct fault *fault)
{
    size_t count = splitter->record.count;
    if ((count == splitter->capacity || count >= MOST_CELLS) && !grow(splitter, fault))
        return false;
    splitter->cells[splitter->record.count++] = (struct cell){text, NULL};
    return true;
}

static inline struct span trimmed(const char *start, const char *end)
{
    return text_trim((struct span){start, (size_t)(end - start)});
}

/* Moves past a separator. False at the end of the line. */
static bool next_cell(const struct splitter *splitter, const char **at, const char *end)
{
    if (splitter->separator == ' ') {
        *at = skip_gap(splitter, *at, end);
        return *at < end;
    }
    if (*at == end)
        return false;
    *at += 1 + (splitter->separator == SEPARATOR_COLONS);
    return true;
}

/* Nearly every line has no quote, and its cells can point into it. */
static bool split_plain(struct splitter *splitter, struct span text, struct fault *fault)
{
    const char *end = text.bytes + text.length;
    const char *at = splitter->separator == ' ' ? skip_gap(splitter, text.bytes, end) : text.bytes;
    do {
        const char *start = at;
        at = find_separator(splitter, at, end);
        if (!add_cell(splitter, trimmed(start, at), fault))
            return false;
    } while (next_cell(splitter, &at, end));
    return true;
}

/* The top bit of each of the word's bytes that is `sign`. */
static inline uint64_t bytes_equal(uint64_t word, char sign)
{
    const uint64_t low = UINT64_C(0x7f7f7f7f7f7f7f7f);
    word ^= UINT64_C(0x0101010101010101) * (unsigned char)sign;
    return ~(((word & low) + low) | word | low);
}

/* The same for a separator of one byte and a line of at least eight, which it looks at eight at a time. There
 * must be room for the cells. */
static void split_by_words(struct splitter *splitter, struct span text)
{
    struct cell *cell = splitter->cells;
    const char *start = text.bytes;
    const char separator = splitter->separator;
    for (size_t at = 0; at < text.length; at += sizeof(uint64_t)) {
        uint64_t word = 0;
        size_t from = at + sizeof word <= text.length ? at : text.length - sizeof word;
        memcpy(&word, text.bytes + from, sizeof word);
        for (uint64_t found = bytes_equal(le64toh(word), separator) >> 8 * (at - from); found;
             found &= found - 1) {
            const char *end = text.bytes + at + __builtin_ctzll(found) / 8;
            *cell++ = (struct cell){trimmed(start, end), NULL};
            start = end + 1;
        }
    }
    *cell++ = (struct cell){trimmed(start, text.bytes + text.length), NULL};
    splitter->record.count = (size_t)(cell - splitter->cells);
}

static bool split_unquoted(struct splitter *splitter, struct span text, struct fault *fault)
{
    enum {
        SHORT_LINE = 1024
    };
    if (text.length < sizeof(uint64_t) || text.length >= SHORT_LINE || splitter->separator == ' ' ||
        splitter->separator == SEPARATOR_COLONS)
        return split_plain(splitter, text, fault);
    if (splitter->capacity < SHORT_LINE && !RESERVE(splitter->cells, splitter->capacity, SHORT_LINE))
        return fail_memory(fault);
    split_by_words(splitter, text);
    return true;
}

static bool keep(struct splitter *splitter, const char *start, const char *end, struct fault *fault)
{
    return buffer_append(&splitter->unquoted, start, (size_t)(end - start)) || fail_memory(fault);
}

/* Copies up to the closing quote, or to the end of the line. */
static bool copy_quoted(struct splitter *splitter, const char **at, const char *end, struct fault *fault)
{
    while (splitter->in_quotes && *at < end) {
        const char *start = *at;
        const char *quote = memchr(start, '"', (size_t)(end - start));
        bool doubled = quote && quote + 1 < end && quote[1] == '"';
        *at = quote ? quote + 1 + doubled : end;
        splitter->in_quotes = !quote || doubled;
        if (!keep(splitter, start, quote ? quote + doubled : end, fault))
            return false;
    }
    return !splitter->in_quotes || buffer_append(&splitter->unquoted, "\n", 1) || fail_memory(fault);
}

static bool refuse_open_quote(const struct splitter *splitter, enum error_code code, struct fault *fault)
{
    fault_set(
        fault, code, NULL,
        "A cell opens with a quote (\") that is not closed where the cell ends. Close it, or remove it.");
    return fault_at_line(fault, splitter->record.line);
}

static void open_cell(struct splitter *splitter, const char **at, const char *end)
{
    *at = skip_gap(splitter, *at, end);
    /* ="007" is how spreadsheets are told to keep a cell as text. */
    if (end - *at >= 2 && (*at)[0] == '=' && (*at)[1] == '"')
        ++*at;
    splitter->in_quotes = *at < end && **at == '"';
    *at += splitter->in_quotes;
    splitter->cell_start = splitter->unquoted.length;
}

static bool split_quoted(struct splitter *splitter, struct span text, struct fault *fault)
{
    const char *at = text.bytes;
    const char *end = at + text.length;
    do {
        bool resumed = splitter->in_quotes;
        if (!resumed)
            open_cell(splitter, &at, end);
        if (!copy_quoted(splitter, &at, end, fault))
            return false;
        if (splitter->in_quotes)
            return true;
        const char *start = at;
        at = find_separator(splitter, at, end);
        /* Text after a quote from an earlier line means that a stray one has swallowed the rows between. */
        if (resumed && trimmed(start, at).length)
            return refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
        if (!keep(splitter, start, at, fault) ||
            !add_cell(splitter, (struct span){NULL, splitter->unquoted.length - splitter->cell_start}, fault))
            return false;
    } while (next_cell(splitter, &at, end));

    const char *cell = splitter->unquoted.bytes;
    for (size_t column = 0; column < splitter->record.count; column++) {
        const char *next = cell + splitter->cells[column].text.length;
        splitter->cells[column].text = trimmed(cell, next);
        cell = next;
    }
    return true;
}

enum split_result splitter_take(struct splitter *splitter, const struct line *line, struct fault *fault)
{
    if (!splitter->in_quotes) {
        splitter->record.count = splitter->unquoted.length = splitter->record_bytes = 0;
        splitter->record.line = line->number;
    }
    splitter->record_bytes += line->text.length + splitter->in_quotes;
    bool split = false;
    if (splitter->record_bytes > LIMIT_LINE_BYTES)
        refuse_open_quote(splitter, ERROR_TOO_LARGE, fault);
    else if (splitter->in_quotes || memchr(line->text.bytes, '"', line->text.length))
        split = split_quoted(splitter, line->text, fault);
    else
        split = split_unquoted(splitter, line->text, fault);
    splitter->record.cells = splitter->cells;
    return !split ? SPLIT_FAILED : splitter->in_quotes ? SPLIT_MORE : SPLIT_RECORD;
}

bool splitter_finish(const struct splitter *splitter, struct fault *fault)
{
    return !splitter->in_quotes || refuse_open_quote(splitter, ERROR_BAD_FILE, fault);
}

void splitter_release(struct splitter *splitter)
{
    free(splitter->cells);
    buffer_release(&splitter->unquoted);
}

bool check_width(const struct record *record, size_t least, size_t most, struct fault *fault)
{
    if (record->count < least)
        return fail_row(fault, NULL, "The row that starts \"%s\" has only %zu of the table's %zu cells.",
                        excerpt(record->cells[0].text).text, record->count, least);
    if (record->count > most && record_width(record) > most)
        return fail_row(
            fault, NULL,
            "The row has %zu cells where the table has %zu. A cell that holds the separator, such "
            "as a decimal comma between commas, needs quotes.",
            record_width(record), most);
    return true;
}
