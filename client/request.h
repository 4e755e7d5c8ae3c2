/* Puts what the user typed, and the files that they named, into a request. */
#ifndef CLIENT_REQUEST_H
#define CLIENT_REQUEST_H

#include "client/invocation.h"

/* What --file holds, with the options and the argument that the command `takes` laid over it. */
json_t *request_body(struct invocation *invocation);

/* `path` with the options whose targets are in the query, and with the invocation's `answers`. */
const char *with_query_options(const struct invocation *invocation, const char *path);
const char *with_parameter(const char *path, const char *name, const char *value);

/* These end the program if they cannot do as asked. */
json_t *typed_string(const char *typed, const char *what);

/* The lines of a file, or of standard input for "-", that are not blank. There is at least one. */
json_t *read_ids(const char *path);

#endif
