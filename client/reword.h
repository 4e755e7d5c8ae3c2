/* The daemon words its advice for HTTP. This puts it in terms of the command that the user typed. */
#ifndef CLIENT_REWORD_H
#define CLIENT_REWORD_H

#include "client/invocation.h"

#include <jansson.h>

/* A new string, in which ?lat=Y has become --lat Y, and `matroid.rank` has become --rank. An offer of
 * the `choices` of `answer`, which may be NULL, is left out. */
char *reword(const struct invocation *invocation, const char *said, const json_t *answer);

/* The option that set, or should set, the field at a JSON pointer. NULL if none does, or a file does. */
const struct option *option_behind(const struct invocation *invocation, const char *pointer);

/* Prints the `warnings` of an answer, and its `choices`. */
void print_warnings(const struct invocation *invocation, const json_t *answer);

#endif
