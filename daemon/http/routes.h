/* The one table of what the daemon answers, and to whom. proto/openapi.json lists the same routes, with
 * their parameters. */
#ifndef HTTP_ROUTES_H
#define HTTP_ROUTES_H

#include "http/call.h"
#include "purpose/purpose.h"

/* Sets of roles. An analyst is further held to the datasets granted, by the store. */
enum access {
    FOR_ANYONE = 0,
    FOR_OWNERS = 1 << ROLE_OWNER,
    FOR_ANALYSTS = FOR_OWNERS | 1 << ROLE_ANALYST,
    FOR_MONITORS = FOR_OWNERS | 1 << ROLE_MONITOR,
    FOR_ANY_TOKEN = FOR_ANALYSTS | FOR_MONITORS,
};

struct route {
    const char *method;
    const char *path; /* with at most two {placeholders} */
    enum access access;
    enum lane lane;
    handler *handle;          /* runs once the whole body has arrived */
    enum intake_kind file;    /* if its body is one: then the intake checks the query, and is fed the body */
    bool is_untimed;          /* how long it takes depends on private data, so that is not recorded */
    enum job_purpose purpose; /* if its body asks for work */
};

enum {
    MOST_ROUTES = 64
};

extern const struct route ROUTES[];
extern const size_t ROUTE_COUNT;

/* Sets the call's `route` and `name` from its method and path. */
MUST_CHECK bool route_find(struct call *call, struct fault *fault);

struct method_list {
    char text[64];
};

/* For an Allow header. Empty if nothing is at the path. */
struct method_list route_methods(const char *path);

/* What the contract allows in its query. NULL for a preflight. */
const struct schema *route_query(const struct route *route);

MUST_CHECK bool check_query(const struct call *call, struct fault *fault);

bool route_takes_json(const struct route *route);

/* ERROR_TOO_LARGE if a body of this length is too long for the route. */
MUST_CHECK bool route_takes_length(const struct route *route, const struct config *config, uint64_t length,
                                   struct fault *fault);

#endif
