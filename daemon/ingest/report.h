/* How a file was read. It describes private rows, so it is for the one who uploaded them and nobody else. */
#ifndef INGEST_REPORT_H
#define INGEST_REPORT_H

#include "ingest/options.h"

#include <jansson.h>

enum {
    REPORT_WARNING_LIMIT = 12,
    REPORT_COLUMN_LIMIT = 200,
    REPORT_CHOICE_LIMIT = 24
};

struct read_report {
    uint64_t rows;
    uint64_t skipped;
    bool named_agents; /* every row has an agent id; if false, none has */

    const char *format;
    enum layout layout;
    char encoding[32];
    const char *compression;   /* NULL for none */
    char separator;            /* 0 where the format has none */
    enum header_choice header; /* unknown where the format has none */
    const char *decimal;       /* "point" or "comma", if it was given or a number's meaning hung on it */
    json_t *details;           /* more members of `read`, such as the sheet */
    json_t *columns;           /* role -> name */
    json_t *account;           /* a key for each column -> {name, role} */
    size_t more_columns;
    char unit[320]; /* empty for a ground set */
    json_t *warnings;
    json_t *templates; /* one for each warning */
    json_t *offers;    /* the choices that go with the next warning or refusal */
    json_t *choices;   /* those of the warnings so far */
    bool incomplete;   /* memory ran out while it was written */
};

/* {rows, skipped, unit, warnings, read, columns} for agents; a ground set has `items` and no `unit`. NULL
 * when memory runs out. */
json_t *report_to_json(const struct read_report *report);

/* Adds `choices` and `columns`, where there are any, to the answer for a refusal. False without memory. */
MUST_CHECK bool report_explain(const struct read_report *report, json_t *problem);

/* The rest is for the stages of the pipeline. */

/* Offers parameters that would settle a doubt: OFFER(report, "it is a header", "header", "true"). */
#define OFFER(report, meaning, ...) report_offer(report, meaning, (const char *const[]){__VA_ARGS__, NULL})
void report_offer(struct read_report *report, const char *meaning, const char *const *names_and_values);

/* Ends a refusal's text with the offers so far, as the reader does for its own. Always false. */
bool report_refuse(struct read_report *report, struct fault *fault);

/* The offers so far become this warning's choices, and end its text. */
void report_warning(struct read_report *report, struct message warning);
void report_warn(struct read_report *report, const char *format, ...) PRINTF_LIKE(2, 3);

void report_column(struct read_report *report, const char *role, const char *name);
void report_detail(struct read_report *report, const char *key, const char *text);

/* `role` is NULL for a column that is ignored, which never replaces what an earlier row made of `key`. */
void report_account(struct read_report *report, const char *key, const char *name, const char *role);

void report_release(struct read_report *report);

#endif
