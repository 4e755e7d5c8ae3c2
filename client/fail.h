/* How the client ends when something is wrong: the cause, what to do next, and a status that scripts can
 * rely on. A command is one short run, so a failure ends the process instead of unwinding. */
#ifndef CLIENT_FAIL_H
#define CLIENT_FAIL_H

#include "client/ending.h"
#include "client/text.h"

/* Adds a line that the fail() which follows prints under its own. */
void advise(const char *format, ...) PRINTF_LIKE(1, 2);

_Noreturn void fail(enum status status, const char *format, ...) PRINTF_LIKE(2, 3);

/* Sets a line that is printed if the program fails or is interrupted from now on. It tells the user how to
 * get what they may already have paid for. */
void if_cut_short(const char *format, ...) PRINTF_LIKE(1, 2);
void if_cut_short_say_nothing(void);

void warn(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
