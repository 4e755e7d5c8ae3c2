/* Builds a request from the options that have a `target`. */
#ifndef CLIENT_REQUEST_H
#define CLIENT_REQUEST_H

#include "client/invocation.h"

#include <jansson.h>

/* Sets the options' fields in `body`, over any that it has. Ends the program on a malformed value. */
void body_add_options(const struct invocation *invocation, json_t *body);

/* Adds to a path, which may already have a query: one parameter, or those of the options and `answers`. */
const char *with_parameter(const char *path, const char *name, const char *value);
const char *with_query_options(const struct invocation *invocation, const char *path);

/* Reads a file that is to go into a body, or standard input for "-". */
void read_small_file(const char *path, struct text *written);

/* Where a file's text starts, after any byte order mark. Ends the program if it is UTF-16. */
size_t utf8_start(const char *bytes, const char *origin);

/* Reads a JSON object from such a file. `written` gets its text. */
json_t *read_json_file(const char *path, struct text *written);

/* A JSON string of something typed, which `what` names if it has to be refused. */
json_t *typed_string(const char *typed, const char *what);

#endif
