#include "ingest/typed/kind.h"

size_t owner_column(const struct agent_reader *reader)
{
    return reader->agent != NO_COLUMN ? reader->agent
                                      : columns_first(&reader->columns, TRAIT_PERSON | TRAIT_GROUP);
}

size_t owner_repeats(const struct agent_reader *reader)
{
    size_t owner = owner_column(reader);
    const struct cell *example = owner == NO_COLUMN ? NULL : columns_example(&reader->columns, owner);
    return !example || is_anonymous(example->text) ? 0
                                                   : sample_repeats(reader->columns.header->sample, owner);
}

void note_long_form(struct agent_reader *reader)
{
    struct columns *columns = &reader->columns;
    struct read_report *report = &columns->reading->report;
    report->layout = LAYOUT_LONG;
    if (reader->agent != NO_COLUMN || reader->count != NO_COLUMN || columns->reading->options.row_is_agent)
        return;
    size_t likely = owner_column(reader);
    if (likely == NO_COLUMN) {
        report_warn(report,
                    "Each row holds one item and names no agent, so no agent has more than one item. Add a "
                    "column \"agent\" to join a person's rows.");
        return;
    }
    columns_offer(columns, COLUMN_AGENT, likely, "that column names the person");
    report_warn(report,
                "Each row holds one item and counts as an agent of its own. To join and protect a person's "
                "rows, name \"%s\" with ?agent= or as `columns.agent` in the declaration.",
                column_name(columns, likely).text);
}

bool is_aside(const struct agent_reader *reader, size_t column, struct profile profile, size_t values)
{
    const struct columns *columns = &reader->columns;
    struct span name = columns->header->names ? columns->header->names[column].text : span_of("1");
    unsigned traits = name_is_numbered(name) ? 0 : columns->traits[column];
    bool names_row =
        traits & (TRAIT_PERSON | TRAIT_GROUP | TRAIT_ID) || span_is_one_of(name, "id|name|index|Unnamed: 0");
    if (span_is_one_of(name, "count|population|demand|weight|timestamp|lat|latitude|lon|lng|longitude") ||
        profile.dates * 2 > profile.filled)
        return true;
    /* A first column of ids has hardly a cell that could be an item's. One with a stray cell is an item
     * still. */
    if (column == 0)
        return names_row || !name.length || (profile.filled - values) * 2 > profile.filled;
    return (names_row || (traits & TRAIT_TIME)) && (!profile.filled || values < profile.filled);
}
