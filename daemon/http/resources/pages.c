/* What anyone may fetch: the dashboard, its configuration, and the contract. */
#include "http/resources/common.h"

#include "web/assets.h"

#include <string.h>

extern const struct embedded_files contract_files;

static bool reply_file(struct call *call, const struct embedded_file *file)
{
    reply_header(call, "ETag", file->etag);
    reply_header(call, "Cache-Control", "no-cache");
    /* The library sends no body with a 304, but takes the length that it states from this one. */
    bool is_known = call_knows(call, file->etag);
    return reply_static(call, is_known ? 304 : 200, file->content_type,
                        (struct span){file->bytes, file->size});
}

bool show_dashboard(struct call *call, struct fault *fault)
{
    (void)fault;
    const char *name = call->target.path + 1, *tiles = call->service->config->tiles.origin;
    /* The data: is for the empty image that Leaflet puts in a tile that it abandons. */
    reply_header_print(
        call, "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src 'self' data:%s%s; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
        tiles[0] ? " " : "", tiles);
    reply_header(call, "Cross-Origin-Opener-Policy", "same-origin");
    reply_header(call, "Cross-Origin-Resource-Policy", "same-origin");
    reply_header(call, "Referrer-Policy", "no-referrer");
    reply_header(call, "X-Frame-Options", "DENY");
    return reply_file(call, embedded_find(&web_assets, *name ? name : "index.html"));
}

bool show_dashboard_config(struct call *call, struct fault *fault)
{
    const struct config *config = call->service->config;
    json_t *answer = json_pack("{ss}", "version", HUSHPICK_VERSION);
    set_member(&answer, "tiles",
               config->tiles.url[0]
                   ? json_pack("{ss ss}", "url", config->tiles.url, "attribution", config->tile_attribution)
                   : json_null());
    return reply_json(call, 200, answer, fault);
}

bool show_contract(struct call *call, struct fault *fault)
{
    (void)fault;
    return reply_file(call, embedded_find(&contract_files, "openapi.json"));
}
