#include "ingest/typed/ignored.h"

#include "ingest/cell.h"
#include "ingest/table/sample.h"

/* A flag of 0 and 1 may be about anything, so it needs a telling name. Words such as "false" need none. */
static bool may_say_no(const struct columns *columns, size_t column)
{
    struct profile profile = sample_profile(columns->header->sample, column);
    return (columns->traits[column] & TRAIT_APPROVAL) ||
           (profile.filled && !profile.numbers && is_most(profile.ticks, profile.filled));
}

static void warn_of_ratings(const struct columns *columns, size_t column)
{
    columns_offer_to_ignore(columns, column);
    report_warn(&columns->reading->report,
                "The column \"%s\" was ignored, so every row counts as a choice, whatever it says there. A "
                "dataset of "
                "ratings would use it.",
                column_name(columns, column).text);
}

void ignored_choose(struct ignored *ignored, const struct columns *columns, bool has_agent, bool has_count)
{
    const struct reading *reading = columns->reading;
    const struct header *header = columns->header;
    bool row_is_choice = holds_baskets(&reading->options) && reading->report.layout == LAYOUT_LONG &&
                         !json_object_get(reading->report.columns, "chosen");
    size_t counts[DOUBT_KINDS] = {0};
    ignored->count = 0;
    for (size_t at = 0; at < header->count; at++) {
        if (columns->uses[at])
            continue;
        unsigned traits = columns->traits[at];
        struct span name = header->names ? header->names[at].text : span_of("");
        bool labels_rows = at == 0 && header->names && reading->report.layout == LAYOUT_WIDE &&
                           !(traits & (TRAIT_TIME | TRAIT_COUNT | TRAIT_LAT | TRAIT_LON));
        const bool doubts[DOUBT_KINDS] = {
            [DOUBT_PERSON] = !has_agent && !reading->options.row_is_agent &&
                             ((traits & TRAIT_PERSON) || labels_rows || span_is_one_of(name, "id|name")),
            [DOUBT_COUNT] = !has_count && (traits & TRAIT_COUNT),
            [DOUBT_CHOSEN] = row_is_choice && may_say_no(columns, at),
        };
        for (enum doubt doubt = 0; doubt < DOUBT_KINDS; doubt++)
            if (doubts[doubt] && counts[doubt]++ < MOST_WATCHED)
                ignored->watched[ignored->count++] = (struct watched){at, doubt};
        if (row_is_choice && !doubts[DOUBT_CHOSEN] && (traits & (TRAIT_VALUE | TRAIT_COST)) &&
            !(traits & TRAIT_TIME))
            warn_of_ratings(columns, at);
    }
}

static bool watch_person(struct ignored *ignored, const struct columns *columns, size_t column,
                         const struct cell *cell, bool *told)
{
    struct span id;
    if (!cell_id(cell, &ignored->id, &id))
        return false;
    /* Told apart by name, since in JSON a key may change its position from row to row. */
    struct span pair[] = {columns->header->names[column].text, id};
    if (id.length && !is_anonymous(id) && !repeats_note(&ignored->repeats, pair, COUNT_OF(pair), told))
        return false;
    if (!*told)
        return true;
    columns_offer(columns, COLUMN_AGENT, column, "that column names the person");
    columns_offer_to_ignore(columns, column);
    report_warn(
        &columns->reading->report,
        "Values in the column \"%s\" repeat, yet each row counts as an agent of its own. If the column "
        "names a person, declare it as columns.agent, or that person is not protected as a whole.",
        column_name(columns, column).text);
    return true;
}

static void watch_count(const struct columns *columns, size_t column, const struct cell *cell, bool *told)
{
    struct read_report *report = &columns->reading->report;
    bool may_weigh = columns->reading->options.dataset->max_weight > 0;
    double value = 0;
    *told = cell_number(cell, MARK_EITHER, &value) == NUMBER_OK && value != 1;
    if (!*told)
        return;
    columns_offer(columns, COLUMN_COUNT, column, "a row stands for so many people");
    if (may_weigh)
        columns_offer(columns, COLUMN_WEIGHT, column, "it is the weight of one person");
    columns_offer_to_ignore(columns, column);
    report_warn(
        report,
        "The column \"%s\" looks like a count or a weight, but was ignored, so all rows count alike.%s",
        column_name(columns, column).text,
        may_weigh ? "" : " To weigh each person by it, declare a dataset with a weight column.");
}

static bool watch_chosen(const struct columns *columns, size_t column, const struct cell *cell,
                         struct fault *fault)
{
    double value = 0;
    bool says_no = cell_is_missing(cell)
                       ? (columns->traits[column] & TRAIT_APPROVAL) && cell_is_empty(cell) && !cell->json
                   : cell_number(cell, MARK_EITHER, &value) == NUMBER_OK ? value <= 0
                                                                         : cell_tick(cell) == TICK_NO;
    if (!says_no)
        return true;
    columns_offer(columns, COLUMN_CHOSEN, column, "a row that says no there is not a choice");
    columns_offer_to_ignore(columns, column);
    return fail_file(fault, column_name(columns, column).text,
                     "This row seems to say no, yet it would count as choosing its item.");
}

bool ignored_watch(struct ignored *ignored, const struct columns *columns, const struct record *record,
                   struct fault *fault)
{
    for (size_t at = 0; at < ignored->count; at++) {
        struct watched watched = ignored->watched[at];
        const struct cell *cell = record_cell(record, watched.column);
        bool told = false;
        if (watched.doubt == DOUBT_PERSON && !watch_person(ignored, columns, watched.column, cell, &told))
            return fail_memory(fault);
        if (watched.doubt == DOUBT_COUNT)
            watch_count(columns, watched.column, cell, &told);
        if (watched.doubt == DOUBT_CHOSEN && !watch_chosen(columns, watched.column, cell, fault))
            return false;
        if (told)
            ignored->watched[at--] = ignored->watched[--ignored->count];
    }
    return true;
}

void ignored_release(struct ignored *ignored)
{
    repeats_release(&ignored->repeats);
    buffer_release(&ignored->id);
}
