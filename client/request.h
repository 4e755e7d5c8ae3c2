/* Builds a request from the options that have a `target`. */
#ifndef CLIENT_REQUEST_H
#define CLIENT_REQUEST_H

#include "client/invocation.h"

#include <jansson.h>

/* Sets the options' fields in `body`, over any that it has. Ends the program on a malformed value. */
void body_add_options(const struct invocation *invocation, json_t *body);

/* Appends to a path, which may already have a query. */
void query_add(struct text *path, const char *name, const char *value);
void query_add_options(const struct invocation *invocation, struct text *path);

/* Reads a JSON object from a file, or from standard input for "-". `written` gets its text. */
json_t *read_json_file(const char *path, struct text *written);

/* A JSON string of something typed, which `what` names if it has to be refused. */
json_t *typed_string(const char *typed, const char *what);

#endif
