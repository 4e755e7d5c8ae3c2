/* Edges: the ids at two ends. */
#include "ingest/typed/kind.h"

#include <inttypes.h>

static bool read_edge(struct agent_reader *reader, const struct record *record, struct agent_row *row,
                      struct fault *fault)
{
    struct entries *entries = &reader->entries;
    entries_clear(entries);
    if (!entries_add(entries, &reader->columns, reader->item, &record->cells[reader->item], true, fault) ||
        !entries_add(entries, &reader->columns, reader->to, &record->cells[reader->to], true, fault) ||
        !entries_in_order(entries, row, fault))
        return false;
    if (reader->agent == NO_COLUMN && !reader->told) {
        if (!repeats_note(&reader->ignored.repeats, row->items, 2, &reader->told))
            return fail_memory(fault);
        if (reader->told)
            report_warn(&reader->columns.reading->report,
                        "The pair on line %" PRIu64
                        " is repeated or reversed from an earlier row. One row is "
                        "protected, not the link: keep one row for each pair, or declare an agent column.",
                        record->line);
    }
    row->item_count -= span_equal(row->items[0], row->items[1]);
    return true;
}

/* The first column that has no use yet, or the count of columns. */
static size_t next_free(const struct agent_reader *reader)
{
    size_t column = 0;
    while (column < reader->columns.header->count && reader->columns.uses[column])
        column++;
    return column;
}

/* In an edge list the ends come first, and a weight or a time may follow. */
static bool may_go_by_position(const struct agent_reader *reader, const struct header *header)
{
    size_t others = 0;
    bool only_known_follow = true;
    for (size_t at = 0; at < header->count; at++) {
        if (reader->columns.uses[at] && at != reader->item && at != reader->to)
            continue;
        only_known_follow &= ++others <= 2 || !header->names ||
                             (reader->agent >= 2 &&
                              name_has_word(header->names[at].text, "w|weight|time|timestamp|date|count"));
    }
    return others >= 2 && !header->keyed && only_known_follow;
}

/* A square of numbers, with a row and a column for each node: only 0 and 1, or 0 from a node to itself. */
static bool looks_like_matrix(const struct header *header)
{
    struct rows rows = header->sample;
    bool ticks = true;
    bool hollow = true;
    for (size_t at = 0; at < rows.count && at < header->count; at++) {
        double own = 1;
        ticks &= sample_profile(rows, at).plain_ticks == rows.count;
        hollow &= cell_number(record_cell(&rows.row[at], at), MARK_EITHER, &own) == NUMBER_OK && own == 0;
    }
    return !header->names && header->count > 2 && rows.count > 2 &&
           (ticks || (hollow && rows.count <= header->count));
}

bool bind_edges(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    reader->read = read_edge;
    if (!columns_find(columns, COLUMN_FROM, TRAIT_FROM, &reader->item, fault) ||
        !columns_find(columns, COLUMN_TO, TRAIT_TO, &reader->to, fault))
        return false;
    if (reader->item != NO_COLUMN && reader->to != NO_COLUMN)
        return reader->item != reader->to ||
               fail_file(fault, column_name(columns, reader->to).text,
                         "One column cannot be both ends. Check ?from= and ?to=.");
    if (looks_like_matrix(header)) {
        OFFER(&columns->reading->report, "a row does start with its two ends", "from", "1", "to", "2");
        return fail_file(
            fault, NULL,
            "This looks like a matrix with a column for each node. Write one edge on each line.");
    }
    if (!may_go_by_position(reader, header))
        return columns_refuse_missing(columns, reader->item == NO_COLUMN ? COLUMN_FROM : COLUMN_TO, fault);
    if (reader->item == NO_COLUMN)
        reader->item = columns_take(columns, COLUMN_FROM, next_free(reader));
    if (reader->to == NO_COLUMN)
        reader->to = columns_take(columns, COLUMN_TO, next_free(reader));
    if (!header->names && next_free(reader) < header->count)
        report_warn(
            &columns->reading->report,
            "There is no header, so columns %zu and %zu were read as the ends and the rest left out. Choose "
            "others with ?from=, ?to= and ?agent=.",
            reader->item + 1, reader->to + 1);
    if (!header->names && !columns->reading->options.header && first_row_stands_apart(header->sample)) {
        OFFER(&columns->reading->report, "it is a header", "header", "true");
        report_warn(&columns->reading->report,
                    "The first row was read as an edge, though its ends are in no other.");
    }
    return true;
}
