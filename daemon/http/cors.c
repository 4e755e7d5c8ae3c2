#include "http/cors.h"

#include "http/routes.h"

#include <string.h>

const char *cors_listed(const struct config *config, const char *origin)
{
    for (size_t at = 0; at < config->origin_count; at++)
        if (strcmp(config->origins[at], origin) == 0)
            return config->origins[at];
    return NULL;
}

void cors_add_headers(struct call *call)
{
    if (call->service->config->origin_count > 0)
        reply_header(call, "Vary", "Origin");
    if (call->origin) {
        reply_header(call, "Access-Control-Allow-Origin", call->origin);
        reply_header(call, "Access-Control-Expose-Headers",
                     "Content-Disposition, Location, Retry-After, X-Request-Id");
    }
}

bool cors_preflight(struct call *call, struct fault *fault)
{
    (void)fault;
    reply_header_print(call, "Allow", "%s", route_methods(call->target.path).text);
    if (call->origin) {
        reply_header(call, "Access-Control-Allow-Methods", call->reply.note);
        reply_header(call, "Access-Control-Allow-Headers",
                     "Authorization, Content-Encoding, Content-Type, Idempotency-Key");
        reply_header(call, "Access-Control-Max-Age", "600");
    }
    return reply_static(call, 204, NULL, span_of(""));
}
