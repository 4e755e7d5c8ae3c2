/* What exists today, as the command line names it: by attributes, by ids, or by files of ids. */
#ifndef CLIENT_EXISTING_H
#define CLIENT_EXISTING_H

#include "client/invocation.h"

#define EXISTING_FORMS                                                                                       \
    "ATTRIBUTE=VALUE, such as status=open; or @FILE with one id on each line; or an id. It may be repeated."

/* Turns the texts that --existing put into `baseline` into the API's form. */
void imply_baseline(const struct invocation *invocation, json_t *body);

#endif
