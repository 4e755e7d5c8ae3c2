#include "ingest/reading.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum {
    /* Real tables shrink up to some 30 times, and deflate can reach 1,000. */
    BOMB_RATIO = 200,
    BOMB_GRACE_BYTES = 16 << 20
};

bool fault_at_line(struct fault *fault, uint64_t line)
{
    if (fault->column[0])
        fault_prefix(fault, "Line %" PRIu64 ", column \"%s\": ", line, fault->column);
    else
        fault_prefix(fault, "Line %" PRIu64 ": ", line);
    fault->line = line;
    return false;
}

static void place_in_request(struct fault *fault, const char *array, uint64_t line)
{
    char pointer[sizeof fault->pointer + 2 * sizeof fault->column + 32];
    int room = (int)sizeof fault->pointer;
    char *end = pointer + snprintf(pointer, sizeof pointer, "%.*s", room, array);
    if (line)
        end += sprintf(end, "/%" PRIu64 "%s", line - 1, fault->column[0] ? "/" : "");
    for (const char *key = fault->column; line && *key; key++) {
        if (*key == '~' || *key == '/')
            end = stpcpy(end, *key == '~' ? "~0" : "~1");
        else
            *end++ = *key;
    }
    *end = '\0';
    fault_set(fault, ERROR_INVALID, pointer, "At %s: %s", pointer, fault->detail);
}

bool reading_reject(struct reading *reading, uint64_t line, struct fault *fault)
{
    bool in_row = fault->code == ERROR_BAD_ROW;
    if ((!in_row && fault->code != ERROR_BAD_FILE) || fault->line)
        return false;
    if (reading->pointer) {
        place_in_request(fault, reading->pointer, line);
        return false;
    }
    if (in_row && reading->options.skip_bad_rows) {
        if (reading->report.skipped++ == 0) {
            reading->first_skipped = *fault;
            fault_at_line(&reading->first_skipped, line);
            reading->first_offers = json_incref(reading->report.offers);
        }
        json_decref(reading->report.offers);
        reading->report.offers = NULL;
        return true;
    }
    if (in_row)
        OFFER(&reading->report, "such rows may be left out", "on_error", "skip");
    if (in_row && line)
        message_add(&fault->message, " Correct the row, or leave such rows out with ?on_error=skip.");
    return line && fault_at_line(fault, line);
}

bool reading_check_growth(const struct reading *reading, uint64_t packed, uint64_t unpacked,
                          struct fault *fault)
{
    uint64_t limit = reading->options.max_bytes;
    if (unpacked > BOMB_GRACE_BYTES && unpacked / BOMB_RATIO > packed)
        return fail(
            fault, ERROR_TOO_LARGE,
            "The file grows more than %d times when it is unpacked. If it is really so repetitive, send "
            "it as uncompressed text.",
            BOMB_RATIO);
    return !limit || unpacked <= limit ||
           fail(fault, ERROR_TOO_LARGE,
                "The file is larger than the limit of %" PRIu64 " bytes%s. Send it in several parts.", limit,
                packed == unpacked ? "" : " once it is unpacked");
}

void reading_release(struct reading *reading)
{
    report_release(&reading->report);
    budgets_release(&reading->budgets);
    json_decref(reading->first_offers);
}

bool reading_finish(struct reading *reading, struct fault *fault)
{
    struct read_report *report = &reading->report;
    const struct fault *first = &reading->first_skipped;
    enum decimal_mark mark = reading->notation.given | reading->notation.relied;
    report->decimal = mark == MARK_POINT ? "point" : mark == MARK_COMMA ? "comma" : NULL;
    if (report->skipped && !report->rows) {
        *fault = *first;
        fault->code = ERROR_BAD_FILE;
        fault_prefix(fault, "No row could be read. ");
        json_decref(report->offers);
        report->offers = json_incref(reading->first_offers);
        return false;
    }
    if (report->skipped) {
        struct fault warning = *first;
        fault_prefix(&warning, "Rows skipped: %" PRIu64 ". The first was this. ", report->skipped);
        report_warning(report, warning.message);
    }
    return !report->incomplete || fail_memory(fault);
}
