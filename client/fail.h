/* How the client ends when something is wrong: the cause, what to do next, and a status that scripts can
 * rely on. A command is one short run, so a failure ends the process instead of unwinding. */
#ifndef CLIENT_FAIL_H
#define CLIENT_FAIL_H

#include "client/text.h"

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

/* Adds a line that the fail() which follows prints under its own. */
void advise(const char *format, ...) PRINTF_LIKE(1, 2);

_Noreturn void fail(enum status status, const char *format, ...) PRINTF_LIKE(2, 3);

/* It allocates nothing. */
_Noreturn void fail_without_memory(void);

/* Sets a line that is printed if the program fails or is interrupted from now on. It tells the user how to
 * get what they may already have paid for. NULL takes it back. */
void if_cut_short(const char *line);

void warn(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
