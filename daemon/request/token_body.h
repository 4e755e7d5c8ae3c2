/* The body that asks for a new token. Whether its datasets exist is for the caller to say. */
#ifndef REQUEST_TOKEN_BODY_H
#define REQUEST_TOKEN_BODY_H

#include "request/field.h"
#include "store/tokens.h"

struct token_body {
    struct stored_token token; /* only an analyst has datasets, a share, a quota or less than full access */
    struct body body;          /* keeps its name alive */
};

/* `now` is in milliseconds since 1970. On failure there is nothing to release. */
MUST_CHECK bool token_body_parse(struct span text, int64_t now, struct token_body *asked,
                                 struct fault *fault);

void token_body_release(struct token_body *asked);

#endif
