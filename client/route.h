/* Commands that are one call to their route, and so are wholly data. */
#ifndef CLIENT_ROUTE_H
#define CLIENT_ROUTE_H

#include "client/api.h"
#include "client/describe.h"
#include "client/json.h"

/* The command's own call, with its arguments in the path and its options in the query. */
struct call route_call(struct invocation *invocation, const json_t *body);

/* Makes that call. `body` and `status` may be NULL. */
json_t *api_route(struct invocation *invocation, const json_t *body, long *status);

/* Prints every page of a list as a table of the command's `columns`. */
void run_list(struct invocation *invocation);

/* Prints the answer with a line for each of the `columns` that it has, unless --json has printed it. */
void run_show(struct invocation *invocation);
void print_facts(const struct invocation *invocation, const json_t *answer);

/* Prints an answer that is text, and not JSON, as it came. Only a terminal gets it escaped. */
void run_download(struct invocation *invocation);

/* Has the user confirm `asks`, if there is that, makes the call, and says `done`. In these two, {1} stands
 * for the first argument, and {state} for that member of the answer. */
void run_change(struct invocation *invocation);

#endif
