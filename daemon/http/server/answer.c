/* Gives an answer its common headers, records it, and sends it. */
#include "http/server/loop.h"

#include "http/cors.h"

#include <string.h>
#include <time.h>

enum {
    /* nginx's status for a client that left before its answer. It is only ever recorded. */
    STATUS_CLIENT_LEFT = 499,
    LINGER_MILLISECONDS = 10000,
};

void answer_record_departure(const struct exchange *exchange)
{
    if (exchange->has_head)
        record_call(exchange, STATUS_CLIENT_LEFT, NULL);
}

/* Gives the fault that was answered with, which is another for a client that keeps sending bad tokens. */
static const struct fault *refuse(struct exchange *exchange, const struct fault *fault)
{
    struct call *call = &exchange->call;
    unsigned pause = 0;
    if (fault->code == ERROR_UNAUTHORIZED && call->has_token && !exchange->share)
        pause = throttle_failure(&exchange->server->throttle, &call->client, exchange->server->now);
    if (pause > 0) {
        fault_set(&exchange->refusal, ERROR_RATE_LIMITED, NULL,
                  "This token is not valid, and too many such have come from your address. A valid token is "
                  "served at once.");
        fault = &exchange->refusal;
    }

    reply_problem(call, fault);
    unsigned status = call->reply.status;
    if (status == MHD_HTTP_UNAUTHORIZED)
        reply_header(call, "WWW-Authenticate", "Bearer realm=\"hushpick\"");
    else if (status == MHD_HTTP_METHOD_NOT_ALLOWED)
        reply_header_print(call, "Allow", "%s", route_methods(call->target.path).text);
    else if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        reply_header_print(call, "Retry-After", "%u", pause > 0 ? pause : 1);
    return fault;
}

void answer_prepare(struct exchange *exchange, const struct fault *fault)
{
    struct call *call = &exchange->call;
    if (fault)
        fault = refuse(exchange, fault);
    reply_header(call, "X-Request-Id", call->request_id);
    reply_header(call, "Cache-Control", "no-store");
    reply_header(call, "Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
    reply_header(call, "X-Content-Type-Options", "nosniff");
    cors_add_headers(call);
    if (!exchange->has_whole_body || exchange->connection->is_spare || server_is_stopping(exchange->server))
        reply_header(call, "Connection", "close");
    bool was_dropped = fault && fault->code == ERROR_BUSY && exchange->connection->peer_is_done;
    record_call(exchange, was_dropped ? STATUS_CLIENT_LEFT : call->reply.status, fault);
}

enum MHD_Result answer_queue(struct exchange *exchange)
{
    const struct reply *reply = &exchange->call.reply;
    const struct config *config = exchange->server->config;
    exchange->phase = PHASE_SENDING;
    connection_set_deadline(exchange->connection,
                            exchange->server->now + milliseconds(config->idle_seconds) +
                                (int64_t)(reply->body.length * 1000 / config->min_bytes_per_second));

    /* The library only reads the bytes, and is done with them before the exchange ends. */
    struct MHD_Response *response = MHD_create_response_from_buffer(
        reply->body.length, (void *)reply->body.bytes, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    enum MHD_Result result = MHD_YES;
    for (size_t at = 0; result == MHD_YES && at < reply->header_count; at++)
        result = MHD_add_response_header(response, reply->headers[at].name, reply->headers[at].value);
    if (result == MHD_YES)
        result = MHD_queue_response(exchange->connection->handle, reply->status, response);
    MHD_destroy_response(response);
    return result;
}

/* The daemon stays in the C locale, whose names for days and months are HTTP's. */
static bool write_date(struct buffer *out)
{
    time_t now = time(NULL);
    struct tm parts;
    char text[64];
    return gmtime_r(&now, &parts) && strftime(text, sizeof text, "%a, %d %b %Y %H:%M:%S GMT", &parts) &&
           buffer_print(out, "Date: %s\r\n", text);
}

static bool write_message(const struct call *call, struct buffer *out)
{
    const struct reply *reply = &call->reply;
    bool written = buffer_print(out, "HTTP/1.1 %u %s\r\nContent-Length: %zu\r\n", reply->status,
                                MHD_get_reason_phrase_for(reply->status), reply->body.length) &&
                   write_date(out);
    for (size_t at = 0; written && at < reply->header_count; at++)
        written = buffer_print(out, "%s: %s\r\n", reply->headers[at].name, reply->headers[at].value);
    return written && buffer_print(out, "\r\n") &&
           (strcmp(call->method, "HEAD") == 0 || buffer_append(out, reply->body.bytes, reply->body.length));
}

/* The library cannot answer in mid-body, and a bad first row should not have to wait for the last. So the
 * refusal goes straight to the socket. Closing with bytes unread would reset the connection and could lose
 * the answer, so what still comes is thrown away for a while. */
void answer_interrupt(struct exchange *exchange)
{
    struct connection *connection = exchange->connection;
    AUTO(buffer_release) struct buffer message = {0};
    exchange->phase = PHASE_LINGERING;
    exchange->received = 0;
    if (!write_message(&exchange->call, &message) ||
        send(connection->socket, message.bytes, message.length, MSG_NOSIGNAL) != (ssize_t)message.length ||
        !exchange->has_head || exchange->refusal.code == ERROR_TIMEOUT) {
        connection_hang_up(connection);
        return;
    }
    shutdown(connection->socket, SHUT_WR);
    int64_t linger = server_is_stopping(exchange->server) ? LINGER_MILLISECONDS / 20 : LINGER_MILLISECONDS;
    connection_expect_bytes(connection, exchange->server->now + linger);
}

/* A client that awaits 100 Continue has sent nothing, and is answered when the library next asks. */
void answer_early(struct exchange *exchange)
{
    const struct server *server = exchange->server;
    const struct framing *framing = &exchange->framing;
    if (framing->loses_early_answer && framing->length <= server->config->upload_bytes &&
        exchange->refusal.code != ERROR_TIMEOUT && !server_is_stopping(server)) {
        exchange->phase = PHASE_DRAINING;
        connection_expect_bytes(exchange->connection, server->now + LINGER_MILLISECONDS);
    } else if (exchange->is_past_head || !framing->awaits_continue) {
        answer_interrupt(exchange);
    }
}
