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
#include <stddef.h>
#include <stdint.h>

enum log_level {
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
    LOG_LEVEL_COUNT
};

extern const char *const LOG_LEVEL_NAMES[LOG_LEVEL_COUNT];

struct log_line {
    enum log_level level;
    size_t length;
    char text[2048];
};

MUST_CHECK bool log_start(enum log_level least);

/* Gives the lines that are still waiting a second to be written. */
void log_stop(void);

void log_begin(struct log_line *line, enum log_level level, const char *event);

/* A value that is NULL or empty is left out. */
void log_text(struct log_line *line, const char *key, const char *value);
void log_number(struct log_line *line, const char *key, uint64_t value);
void log_end(struct log_line *line);

/* A whole line with an optional `message`. */
void log_event(enum log_level level, const char *event, const char *message);

uint64_t log_dropped_lines(void);

#endif
