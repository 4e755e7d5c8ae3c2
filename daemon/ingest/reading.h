/* What the stages of one reading share, and the one place that decides what a bad row leads to. */
#ifndef INGEST_READING_H
#define INGEST_READING_H

#include "ingest/notation.h"
#include "ingest/report.h"
#include "items/budgets.h"

struct reading {
    struct read_options options;
    struct read_report report;
    struct notation notation;
    uint64_t received;   /* the bytes of the upload, as they came */
    bool is_table;       /* of rows and columns, in which an empty cell is not a value left out */
    const char *pointer; /* where inline rows are in their request; NULL for a file */
    struct fault first_skipped;
    json_t *first_offers;   /* that went with it */
    struct budgets budgets; /* that the file states, until its ground set takes them */
};

/* Takes bytes, or text, from the stage before. */
struct stage {
    bool (*feed)(void *context, struct span piece, struct fault *fault);
    bool (*finish)(void *context, struct fault *fault);
    void *context;
};

#define LINE_ENDS_ADVICE "With curl, send a file by --data-binary, since -d removes its line ends."

/* A fault in one row, in the column with this name (a C string, or NULL). reading_reject() completes it. */
#define fail_row(fault, column, ...)                                                                         \
    (fault_set(fault, ERROR_BAD_ROW, NULL, __VA_ARGS__), fault_locate(fault, 0, column), fault_failed())

/* A fault that no skipping of rows would mend. */
#define fail_file(fault, column, ...)                                                                        \
    (fault_set(fault, ERROR_BAD_FILE, NULL, __VA_ARGS__), fault_locate(fault, 0, column), fault_failed())

/* Puts the line in a fault, and in front of its text. Always false. */
bool fault_at_line(struct fault *fault, uint64_t line);

/* Deals with a fault met at `line`, which for inline rows counts elements from 1. True if the row is skipped
 * and reading goes on. Otherwise the fault gains its place, unless it has one or is not about the file. */
MUST_CHECK bool reading_reject(struct reading *reading, uint64_t line, struct fault *fault);

/* Holds what has been `unpacked` from so many `packed` bytes to the limits on size and growth. */
MUST_CHECK bool reading_check_growth(const struct reading *reading, uint64_t packed, uint64_t unpacked,
                                     struct fault *fault);

void reading_release(struct reading *reading);

/* Warns of skipped rows, or refuses if there was no other. */
MUST_CHECK bool reading_finish(struct reading *reading, struct fault *fault);

#endif
