/* Shares out connections, uploads and memory. Others are held to half of each, so an owner always gets in. */
#include "http/server/loop.h"

#include <inttypes.h>
#include <string.h>

enum {
    /* For the JSON bodies that are arriving and the answers that are leaving, all together. */
    MOST_HELD_BYTES = 256 << 20,
    /* A ground set is held in memory until its last byte. */
    UPLOADS_PER_ANALYST = 4,
    /* A route that takes no body puts up with a stray one. */
    STRAY_BODY_BYTES = 4096,
};

static uint64_t share_of(const struct exchange *exchange, uint64_t whole)
{
    return exchange->is_owner ? whole : whole / 2;
}

/* The route does not change once it is found, so it may be read while a step runs. */
bool quota_check_length(struct exchange *exchange, uint64_t length)
{
    const struct config *config = exchange->server->config;
    const struct route *route = exchange->call.route;
    if (route->open)
        return length <= config->upload_bytes || fail(&exchange->refusal, ERROR_TOO_LARGE,
                                                      "An upload may have at most %" PRIu64
                                                      " bytes. Send the file in parts, or ask the operator "
                                                      "to raise upload_bytes.",
                                                      config->upload_bytes);
    if (route_takes_json(route))
        return length <= config->body_bytes || fail(&exchange->refusal, ERROR_TOO_LARGE,
                                                    "A JSON body may have at most %" PRIu64
                                                    " bytes. Upload agents and ground sets as files, and "
                                                    "name them here.",
                                                    config->body_bytes);
    return length <= STRAY_BODY_BYTES ||
           fail(&exchange->refusal, ERROR_TOO_LARGE, "%s %s takes no body.", route->method, route->path);
}

static uint64_t count_for_token(const struct exchange *exchange, bool only_uploads)
{
    uint64_t count = 0;
    const struct connection *connection;
    LIST_FOREACH (connection, &exchange->server->connections, link) {
        const struct exchange *other = connection->exchange;
        count += other && other->token == exchange->token && (other->has_upload_slot || !only_uploads);
    }
    return count;
}

static bool check_connections(struct exchange *exchange)
{
    const struct server *server = exchange->server;
    uint64_t share = share_of(exchange, server->config->connections);
    if (exchange->connection->is_spare && !exchange->is_owner)
        return fail(&exchange->refusal, ERROR_BUSY,
                    "All %" PRIu64 " of the daemon's connections are in use. Try again in a moment.",
                    server->config->connections);
    return exchange->is_owner || server->exchange_count <= share ||
           count_for_token(exchange, false) <= share ||
           fail(&exchange->refusal, ERROR_RATE_LIMITED,
                "This token already has %" PRIu64 " requests under way. Let some of them end first.", share);
}

static bool take_upload_slot(struct exchange *exchange)
{
    struct server *server = exchange->server;
    if (server->upload_count >= share_of(exchange, server->config->uploads))
        return fail(&exchange->refusal, ERROR_BUSY, "Too many uploads are under way. Try again in a moment.");
    if (!exchange->is_owner && count_for_token(exchange, true) >= UPLOADS_PER_ANALYST)
        return fail(&exchange->refusal, ERROR_RATE_LIMITED,
                    "This token already has %d uploads under way. Let one of them end first.",
                    UPLOADS_PER_ANALYST);
    server->upload_count++;
    exchange->has_upload_slot = true;
    return true;
}

bool quota_admit(struct exchange *exchange)
{
    const struct call *call = &exchange->call;
    exchange->token = call->caller.token;
    exchange->is_owner = call->caller.role == ROLE_OWNER;
    return quota_check_length(exchange, exchange->framing.length) &&
           (call->route->access == FOR_ANYONE || check_connections(exchange)) &&
           (!call->route->open || take_upload_slot(exchange));
}

bool quota_hold(struct exchange *exchange, size_t bytes)
{
    struct server *server = exchange->server;
    size_t by_others = server->held_bytes - exchange->held_bytes;
    if (bytes > SMALL_BYTES && by_others >= share_of(exchange, MOST_HELD_BYTES))
        return fail(&exchange->refusal, ERROR_BUSY,
                    "Too many large requests are under way. Try again in a moment.");
    exchange->held_bytes = bytes;
    server->held_bytes = by_others + bytes;
    return true;
}

void quota_release(struct exchange *exchange)
{
    exchange->server->held_bytes -= exchange->held_bytes;
    if (exchange->has_upload_slot)
        exchange->server->upload_count--;
}
