/* Ends the process with a status that scripts can rely on. Nothing here allocates, so it works when memory
 * has run out and in a signal handler. */
#ifndef CLIENT_ENDING_H
#define CLIENT_ENDING_H

#include <stddef.h>

/* These numbers never change. */
enum status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_UNAVAILABLE = 3,
    STATUS_DENIED = 4,
    STATUS_NOT_FOUND = 5,
    STATUS_INVALID = 6,
    STATUS_CONFLICT = 7,
    STATUS_BUDGET_EXHAUSTED = 8,
    STATUS_JOB_FAILED = 9,
    STATUS_UNFINISHED = 10,
    STATUS_COUNT
};

extern const char *const STATUS_MEANINGS[STATUS_COUNT];

void write_error(const char *bytes, size_t length);

/* Keeps a copy, to be written by end_with() or when a signal ends the program. A length of 0 clears it. */
void set_last_words(const char *bytes, size_t length);

_Noreturn void end_with(enum status status);
_Noreturn void fail_without_memory(void);

#endif
