/* How long a connection may stay, and hanging up on it. */
#include "http/server/loop.h"

enum {
    /* libmicrohttpd misses a close that arrives with the last bytes, and would wait for more. */
    AFTER_CLOSE_MILLISECONDS = 250,
};

void connection_set_deadline(struct connection *connection, int64_t deadline)
{
    struct server *server = connection->server;
    if (deadline != NEVER && deadline > server->stop_at)
        deadline = server->stop_at;
    connection->deadline = deadline;
    if (deadline < server->next_deadline)
        server->next_deadline = deadline;
}

void connection_expect_bytes(struct connection *connection, int64_t deadline)
{
    int64_t soon = connection->server->now + AFTER_CLOSE_MILLISECONDS;
    connection_set_deadline(connection, connection->peer_is_done && soon < deadline ? soon : deadline);
}

void connection_rest(struct connection *connection)
{
    const struct server *server = connection->server;
    connection->idle_since = server->now;
    connection_expect_bytes(connection, server->now + milliseconds(server->config->idle_seconds));
}

/* The library sees the socket end, and closes the connection in its own time. */
void connection_hang_up(struct connection *connection)
{
    if (connection->is_hung_up)
        return;
    shutdown(connection->socket, SHUT_RDWR);
    connection->is_hung_up = true;
    connection->deadline = NEVER;
    connection->server->connection_count--;
}
