/* Reads a request's headers into its call. Nothing that it keeps can break out of a header or a log line. */
#ifndef HTTP_HEAD_H
#define HTTP_HEAD_H

#include "http/call.h"

enum header {
    HEADER_AUTHORIZATION,
    HEADER_CONTENT_LENGTH,
    HEADER_TRANSFER_ENCODING,
    HEADER_CONTENT_ENCODING,
    HEADER_IDEMPOTENCY_KEY, /* up to here, one that comes twice is refused; of the rest the last counts */
    HEADER_CONTENT_TYPE,
    HEADER_EXPECT,
    HEADER_ANSWER_AFTER_BODY,
    HEADER_IF_NONE_MATCH,
    HEADER_ORIGIN,
    HEADER_FORWARDED_FOR,
    HEADER_FORWARDED_PREFIX,
    HEADER_REQUEST_ID,
    HEADER_COUNT
};

/* Zero it, add each header, and read it while their bytes last. */
struct head {
    struct span values[HEADER_COUNT]; /* trimmed; `bytes` is NULL for one that is absent */
    const char *repeated;
};

struct framing {
    bool has_body;
    bool awaits_continue;
    bool loses_early_answer; /* as Caddy does with one that comes while it is still sending */
    bool is_ambiguous;       /* where the request ends is in doubt, so the connection must end with it */
    uint64_t length;         /* 0 if the body comes in chunks */
};

void head_add(struct head *head, const char *name, struct span value);

/* `call->client` is the peer at first. If that is a trusted proxy, the client, the prefix and the request's
 * id become what it says. Those, the origin and `framing` are set even on failure. */
MUST_CHECK bool head_read(const struct head *head, struct call *call, struct framing *framing,
                          struct fault *fault);

#endif
