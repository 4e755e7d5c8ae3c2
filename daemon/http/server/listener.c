#include "http/server/listener.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int new_socket(const struct endpoint *endpoint)
{
    return socket(endpoint->socket.any.sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static void remove_if_stale(const struct endpoint *endpoint)
{
    struct stat status;
    if (lstat(endpoint->socket.local.sun_path, &status) != 0 || !S_ISSOCK(status.st_mode))
        return;
    int probe = new_socket(endpoint);
    if (probe < 0)
        return;
    if (connect(probe, &endpoint->socket.any, endpoint->length) != 0 && errno == ECONNREFUSED)
        unlink(endpoint->socket.local.sun_path);
    close(probe);
}

static bool bind_unix(const struct listener *listener, unsigned mode)
{
    const struct endpoint *endpoint = &listener->endpoint;
    remove_if_stale(endpoint);
    return bind(listener->socket, &endpoint->socket.any, endpoint->length) == 0 &&
           chmod(endpoint->socket.local.sun_path, mode) == 0;
}

static bool bind_internet(struct listener *listener)
{
    struct endpoint *endpoint = &listener->endpoint;
    int on = 1;
    /* So that [::] and 0.0.0.0 can both be listed, whatever the system's default. */
    if (endpoint->socket.any.sa_family == AF_INET6 &&
        setsockopt(listener->socket, IPPROTO_IPV6, IPV6_V6ONLY, &on, sizeof on) != 0)
        return false;
    return setsockopt(listener->socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
           bind(listener->socket, &endpoint->socket.any, endpoint->length) == 0 &&
           getsockname(listener->socket, &endpoint->socket.any, &endpoint->length) == 0;
}

bool listener_open(struct listener *listener, const struct endpoint *endpoint, unsigned socket_mode,
                   struct fault *fault)
{
    *listener = (struct listener){new_socket(endpoint), *endpoint};
    bool is_unix = endpoint->socket.any.sa_family == AF_UNIX;
    if (listener->socket >= 0 && (is_unix ? bind_unix(listener, socket_mode) : bind_internet(listener)) &&
        listen(listener->socket, SOMAXCONN) == 0)
        return true;

    int cause = errno;
    if (listener->socket >= 0)
        close(listener->socket);
    listener->socket = -1;
    return fail(fault, ERROR_INTERNAL, "Cannot listen at %s: %s. %s another address with --listen.",
                endpoint_url(endpoint).text, strerror(cause),
                cause == EADDRINUSE ? "Stop the program that has it, or choose" : "Choose");
}

void listener_close(struct listener *listener)
{
    if (listener->socket < 0)
        return;
    if (listener->endpoint.socket.any.sa_family == AF_UNIX)
        unlink(listener->endpoint.socket.local.sun_path);
    close(listener->socket);
    listener->socket = -1;
}
