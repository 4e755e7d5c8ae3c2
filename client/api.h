/* Calls to the daemon. Each returns a successful answer, or ends the program with an explanation.
 *
 * A call is tried again only where that cannot do a thing twice: the daemon never saw it, or itself asked
 * for another try, or the call is repeatable, as a job is through its idempotency key.
 */
#ifndef CLIENT_API_H
#define CLIENT_API_H

#include "client/transfer.h"

/* `status` may be NULL. The caller releases the text. */
struct text api_text(struct invocation *invocation, const struct call *call, long *status);

/* An answer with no body gives an empty object. */
json_t *api_json(struct invocation *invocation, const struct call *call, long *status);

json_t *api_get(struct invocation *invocation, const char *path);

/* What is stored under a name in "datasets", "groundsets" or "jobs". NULL if `name` is no name.
 * It is fetched once, and belongs to the invocation. */
const json_t *api_look_up(struct invocation *invocation, const char *collection, const json_t *name);

/* Follows the pages of a list, up to --limit entries where the command has that option. It gives an object
 * whose one member has all the entries. */
json_t *api_list(struct invocation *invocation, const char *path);
json_t *page_entries(json_t *page);

/* Prints the answer if --json was given, and says whether it did. */
bool printed_as_json(const struct invocation *invocation, const json_t *answer);

#endif
