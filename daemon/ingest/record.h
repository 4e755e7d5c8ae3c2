/* What every format is reduced to, and what the typed stage takes: a header, then records of cells. */
#ifndef INGEST_RECORD_H
#define INGEST_RECORD_H

#include "ingest/reading.h"

#define NO_COLUMN SIZE_MAX

struct cell {
    struct span text;   /* trimmed; empty for a JSON value that is not a string */
    const json_t *json; /* NULL in a table */
};

struct cell cell_of_json(const json_t *value);

struct record {
    const struct cell *cells;
    size_t count;
    uint64_t line; /* where it starts */
};

/* The count without the empty cells at the end. */
static inline size_t record_width(const struct record *record)
{
    size_t width = record->count;
    while (width && !record->cells[width - 1].text.length && !record->cells[width - 1].json)
        width--;
    return width;
}

/* An empty cell where the row is too short. */
static inline const struct cell *record_cell(const struct record *record, size_t column)
{
    static const struct cell EMPTY = {{"", 0}, NULL};
    return column < record->count ? &record->cells[column] : &EMPTY;
}

/* Refuses a record with fewer than `least` cells, or with text after `most`. */
MUST_CHECK bool check_width(const struct record *record, size_t least, size_t most, struct fault *fault);

/* A row whose text is gathered cell by cell. The cells have only their lengths until it is finished. A zeroed
 * one is empty. */
struct row_text {
    struct buffer text;
    struct cell *cells;
    size_t count, capacity;
    size_t taken; /* of the text, by the cells so far */
};

/* Makes the text since the last cell that of this column, and any between empty. False without memory. */
MUST_CHECK bool row_text_end_cell(struct row_text *row, size_t column);
void row_text_finish(struct row_text *row);
void row_text_clear(struct row_text *row);
void row_text_release(struct row_text *row);

/* Records with their own copy of the text. A zeroed list is empty. */
struct records {
    struct record *rows;
    size_t count, capacity;
    size_t bytes; /* all that they take */
};

MUST_CHECK bool records_add(struct records *records, const struct record *record);
void records_release(struct records *records);

/* Records that someone else owns. */
struct rows {
    const struct record *row;
    size_t count;
};

/* It lasts until the next one, or until the last record has been taken. */
struct header {
    const struct cell *names; /* NULL if the columns have only numbers */
    size_t count;
    uint64_t line;
    struct rows sample; /* the first rows below it, for as long as begin() runs */
    bool keyed;         /* the names are the keys of a JSON object */
    bool ballots;       /* the format says that the item and the value are lists, with commas */

    /* For ballots with no list of values: the first item's points, and how many fewer each next one has. */
    double first_points, points_step;

    /* The column that the format itself gives to a role, plus 1; or 0. */
    size_t preset[COLUMN_ROLE_COUNT];

    /* Set by begin() if records may have any number of cells. Otherwise each has at least `count`. */
    bool ragged;

    /* Set by begin() if a row's first cell is an item's id, whatever word it is. */
    bool starts_with_item;
};

/* begin() comes before the first record, and in JSON again whenever the keys change. The caller hands a fault
 * from begin() or take() to reading_reject(). */
struct consumer {
    bool (*begin)(void *context, struct header *header, struct fault *fault);
    bool (*take)(void *context, const struct record *record, struct fault *fault);
    void *context;
};

struct source;

/* Hands all the records of a file, or else of the reading's inline rows, to the consumer. */
MUST_CHECK bool read_records(struct reading *reading, struct source *file, struct consumer consumer,
                             struct fault *fault);

/* The three consumers. Each does that, and makes from the records what the reading is for. */
typedef bool file_reader(struct reading *reading, struct source *source, struct fault *fault);
MUST_CHECK file_reader read_agents, read_ground_set, read_network;

static inline bool pass_header(struct reading *reading, struct header *header, struct fault *fault)
{
    return reading->consumer->begin(reading->consumer->context, header, fault);
}

static inline bool pass_record(struct reading *reading, const struct record *record, struct fault *fault)
{
    return reading->consumer->take(reading->consumer->context, record, fault);
}

#endif
