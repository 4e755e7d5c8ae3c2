/* Lets pages of the listed origins, and no others, read answers. Tokens are never ambient, so no credentials
 * are allowed. */
#ifndef HTTP_CORS_H
#define HTTP_CORS_H

#include "http/call.h"

/* The configuration's copy of `origin`, or NULL if it is not listed. */
const char *cors_listed(const struct config *config, const char *origin);

void cors_add_headers(struct call *call);

handler cors_preflight;

#endif
