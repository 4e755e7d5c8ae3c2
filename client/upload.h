/* Sending a file, of agents or of items, and saying how the daemon read it. */
#ifndef CLIENT_UPLOAD_H
#define CLIENT_UPLOAD_H

#include "client/invocation.h"

#include <jansson.h>

extern const struct option_group READING_OPTIONS;

/* Streams the file, or standard input for "-", to `path` with the options' query. `status` may be NULL. */
json_t *upload_file(struct invocation *invocation, const char *method, const char *path, const char *file,
                    long *status);

/* Ends the program unless the file is there to be read, so that a mistyped name stops a run of uploads before
 * its first. */
void check_readable(const char *file);

/* Prints an upload's format, columns, skipped rows and warnings, to follow the command's own first line. */
void print_reading(const struct invocation *invocation, const json_t *answer);

#endif
