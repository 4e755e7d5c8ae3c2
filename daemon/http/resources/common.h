/* What the resources share: building answers, and paging. */
#ifndef HTTP_RESOURCES_COMMON_H
#define HTTP_RESOURCES_COMMON_H

#include "http/resources/resources.h"
#include "request/answer.h"

/* RFC 3339, from milliseconds since 1970. */
json_t *time_json(int64_t milliseconds);

struct span call_body(const struct call *call);

/* A parameter of the query, which has been held against the contract; or else its default, or NULL. */
const char *call_parameter(const struct call *call, const char *name);

/* The call's page, as ?limit= and ?after= ask for it. */
struct page *call_page(struct call *call);

/* Takes `entry`, which may be NULL for want of memory. */
MUST_CHECK bool page_add(struct call *call, json_t *entry, struct fault *fault);

MUST_CHECK bool reply_page(struct call *call, const char *key, struct fault *fault);

#endif
