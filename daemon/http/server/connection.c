/* Accepts connections, and ends those that overstay. */
#include "http/server/loop.h"

#include "base/memory.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

enum {
    ACCEPTS_PER_TURN = 32,
    ACCEPT_PAUSE_MILLISECONDS = 50,
    /* Time enough to send a request. Until then a connection is not closed to make room. */
    FAIR_CHANCE_MILLISECONDS = 1000,
};

static bool is_idle(const struct connection *connection)
{
    return !connection->exchange || !connection->exchange->has_head;
}

void connection_peer_done(struct connection *connection)
{
    struct exchange *exchange = connection->exchange;
    connection->peer_is_done = true;
    if (exchange)
        share_drop(exchange);
    if (exchange && exchange->phase == PHASE_WAITING)
        exchange_end_wait(exchange);
    else if (!exchange || (!exchange->is_suspended && exchange->phase != PHASE_SENDING))
        connection_expect_bytes(connection, connection->deadline);
}

static void time_out(struct connection *connection)
{
    struct exchange *exchange = connection->exchange;
    const struct config *config = connection->server->config;
    connection->deadline = NEVER;
    if (exchange && exchange->phase == PHASE_WAITING) {
        exchange_end_wait(exchange);
    } else if (exchange && exchange->phase == PHASE_DRAINING) {
        answer_interrupt(exchange);
    } else if (!exchange || exchange->phase >= PHASE_ANSWERED || connection->peer_is_done) {
        connection_hang_up(connection);
    } else {
        fault_set(
            &exchange->refusal, ERROR_TIMEOUT, NULL,
            "The request came too slowly, and nothing was stored. Headers may take %g s. A body may fall "
            "%g s behind a pace of %llu bytes a second.",
            config->header_seconds, config->idle_seconds, (unsigned long long)config->min_bytes_per_second);
        exchange_proceed(exchange);
    }
}

void connections_expire(struct server *server)
{
    server->next_deadline = NEVER;
    struct connection *connection;
    LIST_FOREACH (connection, &server->connections, link) {
        if (connection->deadline <= server->now)
            time_out(connection);
        else
            connection_set_deadline(connection, connection->deadline);
    }
}

void connections_wind_down(struct server *server)
{
    struct connection *connection;
    LIST_FOREACH (connection, &server->connections, link) {
        connection_set_deadline(connection, connection->deadline);
        if (is_idle(connection) || connection->exchange->phase == PHASE_LINGERING)
            connection_hang_up(connection);
        else if (connection->exchange->phase == PHASE_WAITING)
            exchange_end_wait(connection->exchange);
        else if (connection->exchange->phase == PHASE_DRAINING)
            answer_interrupt(connection->exchange);
        else if (connection->exchange->is_busy)
            share_drop(connection->exchange);
        else
            exchange_proceed(connection->exchange);
    }
}

static struct connection *connection_new(struct server *server, struct MHD_Connection *handle)
{
    int socket = MHD_get_connection_info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    struct endpoint peer = {.length = sizeof peer.socket};
    struct connection *connection = NEW(struct connection);
    struct epoll_event event = {.events = EPOLLRDHUP | EPOLLONESHOT, .data.ptr = connection};
    if (!connection || getpeername(socket, &peer.socket.any, &peer.length) != 0 ||
        epoll_ctl(server->epoll, EPOLL_CTL_ADD, socket, &event) != 0) {
        shutdown(socket, SHUT_RDWR);
        free(connection);
        return NULL;
    }
    *connection = (struct connection){
        .server = server,
        .handle = handle,
        .socket = socket,
        .peer = address_of(&peer),
        .idle_since = server->now,
        .is_spare = server->connection_count >= server->config->connections,
    };
    LIST_INSERT_HEAD(&server->connections, connection, link);
    server->connection_count++;

    int on = 1;
    if (!connection->peer.is_unix)
        setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    int64_t allowed = milliseconds(server->config->header_seconds);
    connection_set_deadline(connection,
                            server->now + (connection->is_spare ? FAIR_CHANCE_MILLISECONDS : allowed));
    return connection;
}

static void connection_free(struct connection *connection)
{
    if (connection->exchange)
        exchange_abandon(connection->exchange);
    if (!connection->is_hung_up)
        connection->server->connection_count--;
    epoll_ctl(connection->server->epoll, EPOLL_CTL_DEL, connection->socket, NULL);
    LIST_REMOVE(connection, link);
    free(connection);
}

void connection_notify(void *context, struct MHD_Connection *handle, void **slot,
                       enum MHD_ConnectionNotificationCode code)
{
    if (code == MHD_CONNECTION_NOTIFY_STARTED)
        *slot = connection_new(context, handle);
    else if (*slot)
        connection_free(*slot);
}

static bool is_expendable(const struct connection *connection)
{
    const struct exchange *exchange = connection->exchange;
    return !connection->is_hung_up &&
           (!exchange || (!exchange->held[RESOURCE_CONNECTIONS] && !exchange->is_suspended));
}

/* So that connections which do nothing, or were not let in, cannot keep out those that would. */
static bool close_longest_idle(struct server *server)
{
    struct connection *connection, *longest = NULL;
    int64_t since = server->now - FAIR_CHANCE_MILLISECONDS;
    LIST_FOREACH (connection, &server->connections, link) {
        if (is_expendable(connection) && connection->idle_since <= since) {
            longest = connection;
            since = connection->idle_since;
        }
    }
    if (longest)
        connection_hang_up(longest);
    return longest != NULL;
}

/* Gives the time at which to try this listener again, unless a new connection wakes the loop first. */
static int64_t accept_from(struct server *server, const struct listener *listener)
{
    for (unsigned round = 0; round < ACCEPTS_PER_TURN; round++) {
        uint64_t most = server->config->connections + SPARE_CONNECTIONS;
        if (server->connection_count >= most && !close_longest_idle(server))
            return server->now + ACCEPT_PAUSE_MILLISECONDS;
        struct endpoint peer = {.length = sizeof peer.socket};
        int socket = accept4(listener->socket, &peer.socket.any, &peer.length, SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (socket < 0)
            return errno == EAGAIN ? NEVER : server->now + ACCEPT_PAUSE_MILLISECONDS;
        if (server->connection_count >= server->config->connections)
            close_longest_idle(server);
        /* It closes the socket if it fails. */
        (void)MHD_add_connection(server->daemon, socket, &peer.socket.any, peer.length);
    }
    return server->now;
}

void connections_accept(struct server *server)
{
    server->accept_at = NEVER;
    for (size_t at = 0; at < server->listener_count; at++) {
        int64_t again = accept_from(server, &server->listeners[at]);
        if (again < server->accept_at)
            server->accept_at = again;
    }
}
