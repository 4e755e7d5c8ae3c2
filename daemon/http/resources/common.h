/* What the resources share: building answers, and paging. */
#ifndef HTTP_RESOURCES_COMMON_H
#define HTTP_RESOURCES_COMMON_H

#include "http/resources/resources.h"
#include "request/answer.h"

/* Sets a member, taking `value`. If either is NULL or memory runs out, it frees the object and makes it NULL,
 * so that a run of these needs one check at its end. */
void set_member(json_t **object, const char *key, json_t *value);

/* RFC 3339, from milliseconds since 1970. */
json_t *time_json(int64_t milliseconds);

struct span call_body(const struct call *call);

/* A parameter of the query, which has been held against the contract; or else its default, or NULL. */
const char *call_parameter(const struct call *call, const char *name);

/* One page of a list, as it is gathered. */
struct listing {
    struct call *call;
    struct page page;
    json_t *entries;
};

/* Reads ?limit= and ?after=. Zero the listing first, and release it whatever happens. */
MUST_CHECK bool listing_open(struct listing *listing, struct call *call, struct fault *fault);

/* Takes `entry`, which may be NULL for want of memory. */
MUST_CHECK bool listing_add(struct listing *listing, json_t *entry, struct fault *fault);

MUST_CHECK bool listing_reply(const struct listing *listing, const char *key, struct fault *fault);
void listing_release(struct listing *listing);

#endif
