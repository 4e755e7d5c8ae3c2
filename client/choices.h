/* The daemon's parameters as options that can be pasted into a shell. */
#ifndef CLIENT_CHOICES_H
#define CLIENT_CHOICES_H

#include "client/invocation.h"

/* Appends such as --sheet 'May 2026'. An empty value is left for the user to fill in. */
void add_option_text(struct text *out, const struct option *option, const char *value);

/* The command's option for a query parameter, or NULL. */
const struct option *option_for_parameter(const struct invocation *invocation, const char *name,
                                          size_t length);

/* A new list of lines that offer the `choices` of a refusal or an answer. It is empty if there are none. */
json_t *choice_lines(const struct invocation *invocation, const json_t *answer);

#endif
