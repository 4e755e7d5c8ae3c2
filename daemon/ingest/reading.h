/* What the stages of one reading share: its plan, its questions, and what a bad row leads to.
 * All of it describes private rows, so it is for the one who uploaded them and nobody else. */
#ifndef INGEST_READING_H
#define INGEST_READING_H

#include "base/row.h"
#include "ingest/plan.h"
#include "ingest/spellings.h"
#include "items/ground_set.h"
#include "text/number.h"

struct stored_network;

/* What a reader is told before it sees a byte. All that it points to must outlive the reader. */
struct read_options {
    const struct dataset_shape *dataset; /* NULL for a ground set or a network */
    struct stored_network *network;      /* a zeroed one to fill, if the file is a network */
    json_t *given;                       /* the request's part of the plan; may be NULL */
    uint64_t max_bytes;                  /* before and after decompression; 0 for no limit */
    uint64_t quota_bytes;                /* that a ground set may take; 0 for no limit */
    bool gzip;                           /* the request says Content-Encoding: gzip */

    const json_t *earlier;       /* the plan of the dataset's last upload, or NULL */
    bool has_named, has_unnamed; /* the dataset keeps rows with agent ids, and rows without */
    bool counts_every_row;       /* its number of people is public, so no row may vanish for what it holds */
    const struct ground_set *items; /* that the rows will be tried against, or a table's zones; or NULL */
};

/* Which decimal mark a file uses. A number with one meaning, such as 1,5 or 1,234.5, is read as it stands.
 * One with two, such as 1,250, needs evidence from the file, and no later number may then contradict it. */
struct notation {
    enum decimal_mark given;   /* by ?decimal= */
    enum decimal_mark sampled; /* shown by any cell of the first rows */
    enum decimal_mark seen;    /* shown by the numbers read so far */
    enum decimal_mark relied;  /* with which a number of two meanings has been read */
    bool doubts_point;         /* semicolons part the cells, as they do where 1.250 has thousands */
};

struct reading {
    struct read_options options;
    struct row_sink sink;            /* for agents */
    const json_t *inline_rows;       /* NULL for a file */
    const char *pointer;             /* where those are in their request */
    const struct consumer *consumer; /* of the records, while they are read */
    json_t *plan;                    /* what was given, and what has been settled since */
    struct notation notation;
    const char *compression;
    bool is_table;          /* of rows and columns, in which an empty cell is not a value left out */
    struct budgets budgets; /* that the file states, until its ground set takes them */

    struct spellings agent_ids, item_ids; /* of the rows; the items' after those of their ground set */
    struct ground_set *set;               /* that the file is, once it has been read */

    uint64_t received; /* the bytes of the upload, as they came */
    uint64_t unpacked, rows, skipped;
    uint64_t fine_places; /* with fractions: so far, and in the first rows if most of those have them */
    double filler;        /* the last place that was one whole number twice and was not doubted, or 0 */
    struct fault first_bad;
    json_t *first_offers; /* that went with it */

    json_t *offers;        /* the choices that go with the next refusal */
    json_t *answer;        /* its `warnings` and `unit` so far */
    json_t *roles;         /* role -> the column's name */
    json_t *account;       /* a key for each column -> {name, role} */
    struct buffer scratch; /* for a text that is used at once */
    bool incomplete;       /* memory ran out while one of these was written */
};

/* For a reading that is zeroed, but for its first four members. */
MUST_CHECK bool reading_begin(struct reading *reading, struct fault *fault);
void reading_release(struct reading *reading);

static inline bool holds_baskets(const struct reading *reading)
{
    return file_use(reading->options.dataset) == FOR_BASKETS;
}

/* What the request says for a parameter, or NULL; and whether it says this. */
static inline const char *given(const struct reading *reading, const char *name)
{
    return plan_text(reading->options.given, name);
}

static inline bool given_as(const struct reading *reading, const char *name, const char *value)
{
    return plan_says(reading->options.given, name, value);
}

/* Sets a member of one of the reading's objects, which takes over the value. */
void reading_set(struct reading *reading, json_t *object, const char *key, json_t *value);

/* Writes a proposal in the plan. */
void settle(struct reading *reading, const char *name, const char *value);

/* Offers parameters that would settle a doubt: OFFER(reading, "it is a header", "header", "true"). */
#define OFFER(reading, meaning, ...) reading_offer(reading, meaning, (const char *const[]){__VA_ARGS__, NULL})
void reading_offer(struct reading *reading, const char *meaning, const char *const *names_and_values);

/* Offers to add to the list, with commas, that a parameter holds. */
void offer_longer(struct reading *reading, const char *meaning, const char *name, const char *addition);

/* Offers the plan's latitude as the longitude and the other way round, if it has one place in a row. */
void offer_swapped_axes(struct reading *reading);

/* Whether ?accept= lists this doubt. If not, the second offers that, and its caller refuses. Inline rows are
 * written by a program, and have no way to answer, so they raise no doubts. */
bool is_dismissed(const struct reading *reading, const char *doubt);
MUST_CHECK bool accepts(struct reading *reading, const char *doubt, const char *meaning);

/* For a meaning with evidence in it. `clause(...).text` lasts until the end of the statement. */
struct clause {
    char text[400];
};
struct clause clause(const char *format, ...) PRINTF_LIKE(1, 2);
struct clause with_thousands(uint64_t number);

/* Only for what cannot make the result wrong. Anything else is a question. */
void reading_warn(struct reading *reading, const char *format, ...) PRINTF_LIKE(2, 3);

#define LINE_ENDS_ADVICE "[[ With curl, send a file by --data-binary, since -d removes its line ends.]]"

/* A fault in one row, in the column with this name (a C string, or NULL). reading_reject() completes it. */
#define fail_row(fault, column, ...)                                                                         \
    (fault_set(fault, ERROR_BAD_ROW, NULL, __VA_ARGS__), fault_locate(fault, 0, column), fault_failed())

/* A fault that no skipping of rows would mend. */
#define fail_file(fault, column, ...)                                                                        \
    (fault_set(fault, ERROR_BAD_FILE, NULL, __VA_ARGS__), fault_locate(fault, 0, column), fault_failed())

/* Puts the line in a fault, and in front of its text. Always false. */
bool fault_at_line(struct fault *fault, uint64_t line);
#define fail_line(fault, code, line, ...)                                                                    \
    (fault_set(fault, code, NULL, __VA_ARGS__), fault_at_line(fault, line))

/* Deals with a fault met at `line`, which for inline rows counts elements from 1. True if reading goes on:
 * the row is skipped, or is held until a good one shows that skipping would help. Otherwise the fault gains
 * its place, unless it has one or is not about the file. */
MUST_CHECK bool reading_reject(struct reading *reading, uint64_t line, struct fault *fault);

/* Counts a good row, and refuses for a bad one that was held. */
MUST_CHECK bool reading_count(struct reading *reading, struct fault *fault);

/* Warns of skipped rows, or refuses if there was no other. */
MUST_CHECK bool reading_finish(struct reading *reading, struct fault *fault);

/* Counts bytes that are unpacked from the upload, or made out of it as a text that many cells share is. It
 * holds them, and the upload itself, to the limits on size and growth. */
MUST_CHECK bool reading_grow(struct reading *reading, size_t bytes, struct fault *fault);

/* {rows, skipped, unit, warnings, plan, read, columns}; a ground set has `items` and no `unit`. NULL when
 * memory runs out. */
json_t *report_to_json(const struct reading *reading);

/* Ends a refusal's text with the offers, as the reader does for its own. Always false. */
bool report_refuse(const struct reading *reading, struct fault *fault);

/* Adds `choices` and `columns`, where there are any, to the answer for a refusal. False without memory. */
MUST_CHECK bool report_explain(const struct reading *reading, json_t *problem);

#endif
