/* One line of key=value pairs for each event, on standard error.
 *
 * Nothing that depends on private data may be logged: no count, size, duration or quotation of it. A value
 * cannot break out of its line or reach a terminal as a control code. Between log_start() and log_stop() a
 * thread of its own does the writing, so a reader that has stalled costs lines but never holds up a request.
 */
#ifndef LOG_LOG_H
#define LOG_LOG_H

#include "base/attributes.h"

#include <stdbool.h>
#include <stdint.h>

enum log_level {
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
    LOG_LEVEL_COUNT
};

extern const char *const LOG_LEVEL_NAMES[LOG_LEVEL_COUNT];

MUST_CHECK bool log_start(enum log_level least);

/* Gives the lines that are still waiting a second to be written. No other thread may still log. */
void log_stop(void);

/* One whose value is NULL or empty is left out. */
struct log_pair {
    const char *key;
    const char *value;
};

/* The pairs end with a zeroed one, which log_event() adds. */
void log_pairs(enum log_level level, const char *event, const struct log_pair *pairs);
#define log_event(level, event, ...) log_pairs(level, event, (const struct log_pair[]){__VA_ARGS__, {0}})

/* A warning for the operator. */
void log_notice(const char *format, ...) PRINTF_LIKE(1, 2);

uint64_t log_dropped_lines(void);

#endif
