/* Turns libmicrohttpd's calls into events of an exchange.
 *
 * The library calls once for the head, once for each piece of the body, and once at its end; a call in which
 * the connection was suspended is repeated when it is resumed. It takes an answer only at the head or the
 * end.
 */
#include "http/server/loop.h"

#include "base/memory.h"

#include <netinet/tcp.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

enum {
    REQUEST_ID_BYTES = 8,
    MOST_DISCARDED_BYTES = 256 << 20,
};

void *request_started(void *context, const char *target, struct MHD_Connection *handle)
{
    struct server *server = context;
    struct connection *connection =
        MHD_get_connection_info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    struct exchange *exchange = connection && !connection->is_hung_up ? NEW(struct exchange) : NULL;
    if (!exchange)
        return NULL;
    exchange->server = server;
    exchange->connection = connection;
    exchange->started_at = server->now;
    connection->exchange = exchange;
    server->exchange_count++;

    struct call *call = &exchange->call;
    call->service = server->service;
    call->client = connection->peer;
    unsigned char id[REQUEST_ID_BYTES];
    randombytes_buf(id, sizeof id);
    sodium_bin2hex(call->request_id, sizeof call->request_id, id, sizeof id);
    exchange->step_failed = !target_parse(target ? target : "", &call->target, &exchange->fault);

    int64_t deadline = server->now + milliseconds(server->config->header_seconds);
    connection_expect_bytes(connection, connection->is_spare && connection->deadline < deadline
                                            ? connection->deadline
                                            : deadline);
    return exchange;
}

static enum MHD_Result add_header(void *head, enum MHD_ValueKind kind, const char *name, size_t name_length,
                                  const char *value, size_t value_length)
{
    (void)kind;
    (void)name_length;
    head_add(head, name, value ? (struct span){value, value_length} : span_of(""));
    return MHD_YES;
}

static void read_head(struct exchange *exchange, const char *method)
{
    struct call *call = &exchange->call;
    struct head head = {0};
    MHD_get_connection_values_n(exchange->connection->handle, MHD_HEADER_KIND, add_header, &head);
    snprintf(call->method, sizeof call->method, "%s", method);
    exchange->has_head = true;
    exchange->step_failed = !head_read(&head, call, &exchange->framing, &exchange->fault) ||
                            exchange->step_failed || !route_find(call, &exchange->fault);

    /* These bytes are in the library's buffer for this connection, which it frees without wiping. */
    struct span token = head.values[HEADER_AUTHORIZATION];
    if (token.bytes)
        sodium_memzero((char *)token.bytes, token.length);

    /* A client with Nagle's algorithm holds its body back until the head is acknowledged. */
    int on = 1;
    if (exchange->framing.has_body && !exchange->connection->peer.is_unix)
        setsockopt(exchange->connection->socket, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
}

/* Each byte buys time at the slowest pace allowed, and no more than `idle_seconds` can be saved up. */
static void extend_deadline(const struct exchange *exchange, size_t length)
{
    struct connection *connection = exchange->connection;
    const struct config *config = exchange->server->config;
    uint64_t before = exchange->received - length;
    uint64_t earned = exchange->received * 1000 / config->min_bytes_per_second -
                      before * 1000 / config->min_bytes_per_second;
    int64_t most = exchange->server->now + milliseconds(config->idle_seconds);
    bool is_capped = connection->peer_is_done || connection->deadline >= most - (int64_t)earned;
    connection_expect_bytes(connection, is_capped ? most : connection->deadline + (int64_t)earned);
}

static void keep_bytes(struct exchange *exchange, const char *bytes, size_t length)
{
    extend_deadline(exchange, length);
    if (exchange->refusal.code ||
        !route_takes_length(exchange->call.route, exchange->server->config, exchange->received,
                            &exchange->refusal) ||
        !(exchange->held[RESOURCE_UPLOADS] || exchange->received <= exchange->held[RESOURCE_BYTES] ||
          share_hold(exchange, RESOURCE_BYTES, exchange->received)))
        return;
    if (!buffer_append(&exchange->arriving, bytes, length))
        (void)fail_memory(&exchange->refusal);
}

/* Only a token buys the time to send a whole upload for nothing. */
static void drain_bytes(struct exchange *exchange, size_t length)
{
    if (exchange->received > exchange->server->config->upload_bytes)
        answer_interrupt(exchange);
    else if (exchange->held[RESOURCE_CONNECTIONS])
        extend_deadline(exchange, length);
}

static enum MHD_Result take_piece(struct exchange *exchange, const char *bytes, size_t *length)
{
    if (exchange->phase == PHASE_RECEIVING && exchange_is_full(exchange)) {
        exchange_suspend(exchange);
        return MHD_YES;
    }
    size_t taken = *length;
    *length = 0;
    exchange->received += taken;
    if (exchange->phase == PHASE_DRAINING)
        drain_bytes(exchange, taken);
    else if (exchange->phase == PHASE_RECEIVING)
        keep_bytes(exchange, bytes, taken);
    else if (exchange->received > MOST_DISCARDED_BYTES)
        return MHD_NO;
    exchange_proceed(exchange);
    return MHD_YES;
}

/* At the head of a request with a body, or at the end of any request. */
static enum MHD_Result decide(struct exchange *exchange)
{
    if (exchange->phase == PHASE_LINGERING && exchange->is_past_head)
        return MHD_NO;
    exchange->has_whole_body = exchange->is_past_head;
    exchange_proceed(exchange);

    enum phase phase = exchange->phase;
    if (phase == PHASE_ANSWERED || (phase == PHASE_DRAINING && exchange->has_whole_body))
        return answer_queue(exchange);
    if (!exchange->has_whole_body && (phase == PHASE_RECEIVING || phase > PHASE_ANSWERED))
        exchange->is_past_head = true;
    else if (phase < PHASE_ANSWERED)
        exchange_suspend(exchange);
    return MHD_YES;
}

enum MHD_Result request_continued(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *bytes, size_t *length,
                                  void **slot)
{
    (void)context;
    (void)handle;
    (void)path;
    (void)version;
    struct exchange *exchange = *slot;
    if (!exchange || exchange->connection->is_hung_up)
        return MHD_NO;
    if (exchange->is_suspended)
        return MHD_YES;

    if (!exchange->has_head) {
        if (exchange->phase != PHASE_HEAD)
            return MHD_NO;
        read_head(exchange, method);
        /* An answer at the head would close the connection, and the end follows at once. */
        exchange->is_past_head = !exchange->framing.has_body && !exchange->framing.is_ambiguous;
        if (exchange->is_past_head)
            return MHD_YES;
    }
    return *length > 0 ? take_piece(exchange, bytes, length) : decide(exchange);
}

void request_ended(void *context, struct MHD_Connection *handle, void **slot,
                   enum MHD_RequestTerminationCode code)
{
    (void)context;
    (void)handle;
    (void)code;
    struct exchange *exchange = *slot;
    *slot = NULL;
    if (!exchange)
        return;
    struct connection *connection = exchange->connection;
    exchange_abandon(exchange);
    connection_rest(connection);
}
