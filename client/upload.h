/* Sending a file, of agents or of items. */
#ifndef CLIENT_UPLOAD_H
#define CLIENT_UPLOAD_H

#include "client/views.h"

/* It takes every parameter of the route that no earlier option fills, so it comes last. */
extern const struct option_group READING_OPTIONS;

/* Streams the file, or standard input for "-", to the command's route. `status` may be NULL. */
json_t *upload_file(struct invocation *invocation, const char *file, long *status);

/* Ends the program unless the file is there to be read, so that a mistyped name stops a run of uploads before
 * its first. */
void check_readable(const char *file);

#endif
