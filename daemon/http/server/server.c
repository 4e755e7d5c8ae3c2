#include "http/server/loop.h"

#include "base/memory.h"
#include "http/metrics.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <time.h>
#include <unistd.h>

enum {
    STOP_GRACE_MILLISECONDS = 5000
};

static const struct {
    const char *name;
    size_t threads;
} LANES[LANE_COUNT] = {
    [LANE_PROMPT] = {"http-prompt", POOL_MOST_THREADS},
    [LANE_WRITE] = {"http-write", POOL_MOST_THREADS},
    [LANE_FILE] = {"http-file", POOL_MOST_THREADS},
    [LANE_BULK] = {"http-bulk", 2},
};

static int64_t clock_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* An event's pointer is that of a connection, of the notices, or of the server's member that it concerns. */
static bool watch(const struct server *server, int descriptor, uint32_t events, void *concerning)
{
    struct epoll_event event = {.events = events, .data.ptr = concerning};
    return epoll_ctl(server->epoll, EPOLL_CTL_ADD, descriptor, &event) == 0;
}

static bool start_library(struct server *server)
{
    /* Our own deadlines and limit come first. Its timeout is left to catch a reader that has gone silent. */
    unsigned silence = (unsigned)server->config->idle_seconds + 2;
    if (server->config->header_seconds > server->config->idle_seconds)
        silence = (unsigned)server->config->header_seconds + 2;
    unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME;
    /* clang-format off */
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, request_continued, server,
        MHD_OPTION_URI_LOG_CALLBACK, request_started, server,
        MHD_OPTION_NOTIFY_COMPLETED, request_ended, server,
        MHD_OPTION_NOTIFY_CONNECTION, connection_notify, server,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)INT_MAX,
        MHD_OPTION_CONNECTION_TIMEOUT, silence,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_END);
    /* clang-format on */
    const union MHD_DaemonInfo *info =
        server->daemon ? MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD) : NULL;
    return info && watch(server, info->epoll_fd, EPOLLIN, &server->daemon);
}

static bool start_machinery(struct server *server)
{
    server->epoll = epoll_create1(EPOLL_CLOEXEC);
    bool started = server->epoll >= 0 && start_library(server) &&
                   watch(server, server->service->notices->bell, EPOLLIN, server->service->notices);
    for (size_t at = 0; started && at < server->listener_count; at++)
        started = watch(server, server->listeners[at].socket, EPOLLIN | EPOLLET, &server->accept_at);
    for (size_t side = 0; side < COUNT_OF(server->lanes); side++)
        for (enum lane lane = 0; started && lane < LANE_COUNT; lane++)
            started = pool_start(&server->lanes[side][lane], LANES[lane].name, LANES[lane].threads);
    return started;
}

static bool start(struct server *server, struct fault *fault)
{
    const struct config *config = server->config;
    for (size_t at = 0; at < config->listen_count; at++)
        if (!listener_open(&server->listeners[server->listener_count++], &config->listen[at],
                           config->socket_mode, fault))
            return false;
    return start_machinery(server) ||
           fail(fault, ERROR_INTERNAL, "Cannot start the HTTP server: %s.", strerror(errno));
}

struct server *server_open(const struct service *service, struct fault *fault)
{
    struct server *server = NEW(struct server);
    if (!server) {
        (void)fail_memory(fault);
        return NULL;
    }
    server->service = service;
    server->config = service->config;
    server->epoll = -1;
    STAILQ_INIT(&server->veiled_calls);
    server->next_deadline = server->accept_at = server->stop_at = NEVER;
    throttle_init(&server->throttle, server->config->bad_tokens_per_minute);
    if (start(server, fault))
        return server;
    server_free(server);
    return NULL;
}

struct address_text server_url(const struct server *server, size_t index)
{
    return endpoint_url(&server->listeners[index].endpoint);
}

static void close_listeners(struct server *server)
{
    while (server->listener_count > 0)
        listener_close(&server->listeners[--server->listener_count]);
}

static void begin_to_stop(struct server *server)
{
    server->stop_at = server->now + STOP_GRACE_MILLISECONDS;
    close_listeners(server);
    connections_wind_down(server);
}

static int milliseconds_to_sleep(const struct server *server)
{
    int64_t until = server->next_deadline < server->accept_at ? server->next_deadline : server->accept_at;
    int64_t now = clock_now(), sleep = until > now ? until - now : 0;
    MHD_UNSIGNED_LONG_LONG wanted = 0;
    if (MHD_get_timeout(server->daemon, &wanted) == MHD_YES && wanted < (uint64_t)sleep)
        sleep = (int64_t)wanted;
    return sleep > INT_MAX ? -1 : (int)sleep;
}

static void take_event(struct server *server, void *concerning)
{
    if (concerning == &server->accept_at) {
        server->accept_at = server->now;
    } else if (concerning == server->service->notices) {
        struct news news = notices_collect(server->service->notices);
        exchanges_hear(server, &news);
        if (news.subject_count > 0)
            records_publish_released(server, false);
    } else if (concerning == &server->stop_at) {
        begin_to_stop(server);
    } else if (concerning != &server->daemon) {
        connection_peer_done(concerning);
    }
}

/* Connections are freed only inside MHD_run(), so the events' pointers hold until then. Deadlines come after
 * it, so that bytes which arrived in time count even if this thread was held up. */
static void turn(struct server *server)
{
    struct epoll_event events[64];
    int count = epoll_wait(server->epoll, events, COUNT_OF(events), milliseconds_to_sleep(server));
    server->now = clock_now();
    for (int at = 0; at < count; at++)
        take_event(server, events[at].data.ptr);
    if (server->accept_at <= server->now)
        connections_accept(server);
    MHD_run(server->daemon);
    if (server->next_deadline <= server->now)
        connections_expire(server);

    /* These would show when an owner stops waiting for a job, or goes on to the next thing. */
    if (jobs_is_veiled(server->service->jobs, NULL))
        return;
    server->service->metrics->uploads = server->held[RESOURCE_UPLOADS];
    server->service->metrics->free_work = server->held[RESOURCE_FREE_WORK];
    server->service->metrics->connections = server->connection_count;
    server->service->metrics->waiting = server->waiting_count;
}

void server_run(struct server *server, int stop)
{
    if (!watch(server, stop, EPOLLIN | EPOLLONESHOT, &server->stop_at)) {
        log_event(LOG_LEVEL_ERROR, "notice", {"message", "Cannot watch for signals."});
        return;
    }
    server->workers = jobs_figures(server->service->jobs).workers;
    while (!server_is_stopping(server) || server->exchange_count > 0)
        turn(server);
}

void server_free(struct server *server)
{
    if (!server)
        return;
    close_listeners(server);
    for (size_t side = 0; side < COUNT_OF(server->lanes); side++)
        for (enum lane lane = 0; lane < LANE_COUNT; lane++)
            pool_stop(&server->lanes[side][lane]);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    records_publish_released(server, true);
    if (server->epoll >= 0)
        close(server->epoll);
    free(server);
}
