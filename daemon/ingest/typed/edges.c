/* Edges: the ids at two ends. */
#include "ingest/typed/agents.h"

/* One row is protected, and not the link. So if a pair comes again, the owner must say whose the rows are. */
static bool check_new(struct agent_reader *reader, struct span from_id, struct span to_id,
                      struct fault *fault)
{
    const struct columns *columns = &reader->columns;
    struct buffer *pair = &columns->reading->scratch;
    struct span first = span_compare(from_id, to_id) < 0 ? from_id : to_id;
    struct span second = first.bytes == from_id.bytes ? to_id : from_id;
    pair->length = 0;
    if (!buffer_append(pair, first.bytes, first.length) || !buffer_append(pair, "", 1) ||
        !buffer_append(pair, second.bytes, second.length))
        return fail_memory(fault);
    struct span key = {pair->bytes, pair->length};
    if (names_find(&reader->pairs, key) == NO_NAME)
        return reader->pairs.count == LIMIT_ITEMS || reader->pairs.text.length > TOP_BYTES ||
               names_add(&reader->pairs, key) != NO_NAME || fail_memory(fault);
    OFFER(columns->reading, "each row is protected by itself", "unit", "row");
    struct excerpt from = column_key(columns, reader->item);
    if (!columns->reading->options.has_unnamed)
        OFFER(columns->reading, "the rows that start at one node are one person's", "agent", from.text,
              "from", from.text, "to", column_key(columns, reader->to).text);
    return fail_file(fault, NULL,
                     "The pair \"%s\" and \"%s\" has come before, so one link would be protected only in "
                     "part. Keep one row for each pair, or say what a person is.",
                     excerpt(from_id).text, excerpt(to_id).text);
}

static bool read_edge(struct agent_reader *reader, const struct record *record, struct fault *fault)
{
    return entries_add(reader, reader->item, &record->cells[reader->item], true, fault) &&
           entries_add(reader, reader->to, &record->cells[reader->to], true, fault) &&
           (reader->person.is_said || reader->columns.reading->pointer ||
            check_new(reader, reader->entries.list[0].id, reader->entries.list[1].id, fault));
}

/* A square of numbers, with a row and a column for each node: only 0 and 1, or 0 from a node to itself. */
static bool looks_like_matrix(const struct header *header)
{
    struct rows rows = header->sample;
    bool ticks = true;
    bool hollow = true;
    for (size_t at = 0; at < rows.count && at < header->count; at++) {
        struct profile profile = sample_profile(rows, at);
        ticks &= profile.numbers == rows.count && profile.ticks == rows.count;
        hollow &= span_is_one_of(text_at(rows, at, at), "0|0.0");
    }
    return header->count > 2 && rows.count > 2 && (ticks || (hollow && rows.count <= header->count));
}

bool plan_edges(struct agent_reader *reader, struct header *header, struct fault *fault)
{
    struct columns *columns = &reader->columns;
    reader->read = read_edge;
    if (!columns_find(columns, COLUMN_FROM, TRAIT_FROM, &reader->item, fault) ||
        !columns_find(columns, COLUMN_TO, TRAIT_TO, &reader->to, fault))
        return false;
    size_t missing = (size_t)(reader->item == NO_COLUMN) + (reader->to == NO_COLUMN);
    if (missing == 2 && looks_like_matrix(header)) {
        OFFER(columns->reading, "a row does start with its two ends", "from", "1", "to", "2");
        return fail_file(
            fault, NULL,
            "This looks like a matrix with a column for each node. Write one edge on each line.");
    }
    /* In an edge list the ends come first, and a weight or a time may follow. */
    size_t open = columns_count(columns, 0) - columns_count(columns, TRAIT_COUNT | TRAIT_TIME);
    size_t aside = columns_next(columns, TRAIT_COUNT | TRAIT_TIME, 0);
    if (missing && (header->keyed || open < missing || (header->names && (open > missing || aside < 2))))
        return columns_refuse_missing(columns, reader->item == NO_COLUMN ? COLUMN_FROM : COLUMN_TO, fault);
    if (reader->item == NO_COLUMN)
        reader->item = columns_take(columns, COLUMN_FROM, columns_next(columns, 0, 0));
    if (reader->to == NO_COLUMN)
        reader->to = columns_take(columns, COLUMN_TO, columns_next(columns, 0, 0));
    return true;
}
