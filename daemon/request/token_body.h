/* The body that asks for a new token. Whether its datasets exist is for the caller to say. */
#ifndef REQUEST_TOKEN_BODY_H
#define REQUEST_TOKEN_BODY_H

#include "request/field.h"

struct token_body {
    const char *name;
    enum role role;
    const char **datasets; /* distinct valid names; only an analyst has any */
    size_t dataset_count;
    bool has_share; /* only an analyst */
    struct amount share;
    bool sketches_only;   /* likewise */
    uint64_t quota_bytes; /* likewise; 0 for the default */
    int64_t expires_at;   /* in seconds since 1970, after `now`; 0 for never */
    struct body body;     /* keeps the names alive */
};

/* `now` is in seconds since 1970. On failure there is nothing to release. */
MUST_CHECK bool token_body_parse(struct span text, int64_t now, struct token_body *token,
                                 struct fault *fault);

void token_body_release(struct token_body *token);

#endif
