/* A command's own call to the daemon. Most commands are no more than that, and so are wholly data. */
#ifndef CLIENT_ROUTE_H
#define CLIENT_ROUTE_H

#include "client/api.h"
#include "client/message.h"
#include "client/request.h"
#include "client/table.h"

/* With its arguments in the path and its options in the query. A --file that nothing has changed goes as it
 * was written, so that the daemon's line numbers fit it. */
struct call route_call(struct invocation *invocation, const json_t *body);

/* Makes that call. `body` and `status` may be NULL. */
json_t *api_route(struct invocation *invocation, const json_t *body, long *status);

/* Has the user confirm the command's `asks`, if it has that, makes the call, and prints the answer. */
void run_route(struct invocation *invocation);

/* As JSON, if --json says so. Or else the command's `done`, a table of its `columns`, or a line for each
 * member, once `annotate` has seen each entry. In `asks` and `done`, {1} stands for the first argument,
 * {state} for that member of the answer, and {rows:row} for "12 rows". */
void print_answer(const struct invocation *invocation, json_t *answer);

/* For an answer that is a program's input, and is printed as it came. */
void run_download(struct invocation *invocation);

#endif
