/* The daemon's messages in terms of the command that was typed: each field or parameter that a template
 * refers to becomes its option, in a form that can be pasted into a shell. */
#ifndef CLIENT_MESSAGE_H
#define CLIENT_MESSAGE_H

#include "client/invocation.h"

/* From the `template` of a problem, or else its `detail`. */
const char *problem_text(const struct invocation *invocation, const json_t *problem);

/* The option that set, or should set, the field at a JSON pointer. NULL if none does, or a file does. */
const struct option *option_behind(const struct invocation *invocation, const char *pointer);

/* A choice as options that can be pasted, or empty if the command has none for it. */
const char *choice_line(const struct invocation *invocation, const json_t *choice);
void advise_on_choices(const struct invocation *invocation, const json_t *problem);

/* Prints the `warnings` of an answer. */
void print_warnings(const struct invocation *invocation, const json_t *answer);

#endif
