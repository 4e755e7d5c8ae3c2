/* One line of progress on standard error, drawn only where that is a terminal. */
#ifndef CLIENT_PROGRESS_H
#define CLIENT_PROGRESS_H

#include "client/text.h"

#define PROGRESS_UNKNOWN (-1.0)

void progress_enable_on_terminal(void);
bool progress_is_shown(void);

/* `fraction` is from 0 to 1, or PROGRESS_UNKNOWN. Calls in quick succession are dropped. */
void progress_show(const char *label, double fraction, const char *note_format, ...) PRINTF_LIKE(3, 4);
void progress_clear(void);

/* Seconds on a clock that never steps. */
double seconds_now(void);
void sleep_seconds(double seconds);

/* Such as "###..". */
const char *bar_of(int width, double fraction);

#endif
