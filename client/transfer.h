/* One HTTP exchange with the daemon, with no judgement of its outcome. */
#ifndef CLIENT_TRANSFER_H
#define CLIENT_TRANSFER_H

#include "client/connection.h"

/* A file that is streamed as the body. */
struct source {
    FILE *file;
    const char *name;
    curl_off_t size; /* -1 for a pipe, which cannot be sent a second time */
};

struct call {
    const char *method;
    const char *path; /* with its query */
    const json_t *body;
    const struct text *written_body; /* sent in place of `body`, as the user wrote it */
    const struct source *source;
    const char *idempotency_key;
    json_t **question; /* if set, a refusal with `choices` is put here, and is the answer too */
    bool repeatable;   /* sending it twice does no more than sending it once */
};

struct reply {
    CURLcode result;
    char error[CURL_ERROR_SIZE];
    bool was_sent; /* the daemon may have seen the request */
    long status;
    long retry_after; /* seconds, or 0 */
    struct text body; /* the caller releases it */
};

void transfer(struct connection *connection, const struct call *call, struct reply *reply);

#endif
