/* Asking the user before a step that cannot be taken back. */
#ifndef CLIENT_CONFIRM_H
#define CLIENT_CONFIRM_H

#include "client/invocation.h"

extern const struct option_group CONFIRM_OPTIONS;

/* Returns if --yes was given, or if the user types `word` when told what will happen. */
void confirm(const struct invocation *invocation, const char *word, const char *format, ...)
    PRINTF_LIKE(3, 4);

#endif
