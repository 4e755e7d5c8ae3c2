/* The body that asks for a new token. Whether its datasets exist is for the caller to say. */
#ifndef REQUEST_TOKEN_BODY_H
#define REQUEST_TOKEN_BODY_H

#include "request/field.h"
#include "store/tokens.h"

/* Only an analyst gets datasets, a share, a quota or less than full access. `now` is in milliseconds since
 * 1970. Release the token whatever happens. */
MUST_CHECK bool token_body_parse(struct span text, int64_t now, struct stored_token *token,
                                 struct fault *fault);

#endif
