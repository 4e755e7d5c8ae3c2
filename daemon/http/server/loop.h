/* What the files of this folder share. All of it belongs to the event loop's thread.
 *
 * An exchange is one request and its answer. It moves down these phases, and any of them can skip to
 * ANSWERED:
 *
 *     HEAD -> ADMITTING -> OPENING -> RECEIVING -> HANDLING <-> WAITING
 *                                                     |
 *                                                  ANSWERED (-> DRAINING) -> SENDING or LINGERING
 *
 * 1. While `is_busy`, its step awaits a turn or runs. A running step owns `call` and `fault`.
 * 2. A connection is either suspended, or has a deadline, or has been hung up on.
 * 3. An exchange outlives its connection until its step has returned and its intake is closed.
 */
#ifndef HTTP_SERVER_LOOP_H
#define HTTP_SERVER_LOOP_H

#include "http/head.h"
#include "http/notices.h"
#include "http/routes.h"
#include "http/server/listener.h"
#include "http/server/server.h"
#include "http/steps.h"
#include "http/throttle.h"

#include <microhttpd.h>
#include <sys/queue.h>

/* Times are milliseconds on the monotonic clock. */
#define NEVER INT64_MAX

enum {
    /* Beyond the limit, this many connections are let in to be told so. */
    SPARE_CONNECTIONS = 64,
    /* Bodies and answers up to this size are never refused for want of memory, nor sent to the bulk lane. */
    SMALL_BYTES = 64 << 10,
};

struct connection {
    LIST_ENTRY(connection) link;
    struct server *server;
    struct MHD_Connection *handle;
    int socket;
    struct address peer;
    int64_t deadline;
    int64_t idle_since;
    bool is_spare;
    bool peer_is_done; /* it will send no more */
    bool is_hung_up;
    struct exchange *exchange;
};

enum phase {
    PHASE_HEAD,
    PHASE_ADMITTING,
    PHASE_OPENING,
    PHASE_RECEIVING,
    PHASE_HANDLING,
    PHASE_WAITING,
    PHASE_ANSWERED,
    PHASE_DRAINING, /* the answer is held until the body's end, which is thrown away */
    PHASE_SENDING,
    PHASE_LINGERING, /* answered before the body's end, which is thrown away */
};

enum resource {
    RESOURCE_CONNECTIONS,
    RESOURCE_UPLOADS,
    RESOURCE_FREE_WORK, /* requests of the bulk lane's routes */
    RESOURCE_BYTES,     /* of JSON bodies that are arriving, and of answers that are leaving */
    RESOURCE_COUNT
};

enum turn {
    TURN_NONE,
    TURN_AWAITED,
    TURN_HELD
};

struct exchange {
    struct task task; /* first, so that a task is its exchange */
    struct server *server;
    struct connection *connection; /* NULL once the client has gone */
    enum phase phase;
    int64_t started_at;

    struct call call;
    struct fault fault;
    handler *step;
    enum lane lane;
    bool is_busy;
    bool step_failed;
    struct fault refusal; /* the loop's own, which takes effect when no step is running */

    struct framing framing;
    bool has_head;
    bool is_past_head;
    bool has_whole_body;
    bool is_suspended;
    struct buffer arriving;
    uint64_t received;

    struct share *share; /* NULL until its token has been checked */
    uint64_t held[RESOURCE_COUNT];
    enum turn turn;
    enum lane turn_lane;
    TAILQ_ENTRY(exchange) in_line;

    char awaited[JOB_ID_SIZE];
    int64_t wait_until;
    bool is_stirred; /* it must look at its token, and at what it awaits, again */
};

struct server {
    const struct service *service;
    const struct config *config;
    struct MHD_Daemon *daemon;
    int epoll;
    struct listener listeners[CONFIG_LIST_LENGTH];
    size_t listener_count;
    struct pool lanes[2][LANE_COUNT]; /* the owners', then everyone else's */
    unsigned workers;
    struct throttle throttle;

    int64_t now;
    int64_t next_deadline; /* no connection's is earlier */
    int64_t accept_at;
    int64_t stop_at; /* NEVER until it is told to stop */
    STAILQ_HEAD(, call_record) veiled_calls;

    LIST_HEAD(, connection) connections;
    size_t connection_count; /* without those hung up on */
    size_t exchange_count;
    size_t waiting_count;
    LIST_HEAD(, share) shares;
    uint64_t held[RESOURCE_COUNT];
    uint64_t held_by_others[RESOURCE_COUNT]; /* than owners */
};

static inline int64_t milliseconds(double seconds)
{
    return (int64_t)(seconds * 1000 + 0.5);
}

static inline bool server_is_stopping(const struct server *server)
{
    return server->stop_at != NEVER;
}

/* Each file calls only those that are listed after it. */

/* callbacks.c: what libmicrohttpd calls */
void *request_started(void *context, const char *target, struct MHD_Connection *handle);
enum MHD_Result request_continued(void *context, struct MHD_Connection *handle, const char *path,
                                  const char *method, const char *version, const char *bytes, size_t *length,
                                  void **slot);
void request_ended(void *context, struct MHD_Connection *handle, void **slot,
                   enum MHD_RequestTerminationCode code);

/* connection.c */
void connections_accept(struct server *server);
void connections_expire(struct server *server);
void connections_wind_down(struct server *server);
void connection_notify(void *context, struct MHD_Connection *handle, void **slot,
                       enum MHD_ConnectionNotificationCode code);
void connection_peer_done(struct connection *connection);

/* exchange.c */
void exchange_proceed(struct exchange *exchange);
void exchange_suspend(struct exchange *exchange);
bool exchange_is_full(const struct exchange *exchange);
void exchange_end_wait(struct exchange *exchange);
void exchange_abandon(struct exchange *exchange);
void exchanges_hear(struct server *server, const struct news *news);

/* share.c: each refusal is left in the exchange's `refusal` */
bool share_join(struct exchange *exchange);
bool share_is_owners(const struct exchange *exchange);
bool share_hold(struct exchange *exchange, enum resource resource, uint64_t amount); /* in all, from now on */
void share_run(struct exchange *exchange);  /* its step, now or in its turn */
void share_drop(struct exchange *exchange); /* if it awaits a turn, and has done nothing yet */
void share_end_turn(struct exchange *exchange);
void share_leave(struct exchange *exchange);

/* answer.c */
void answer_prepare(struct exchange *exchange, const struct fault *fault);
void answer_record_departure(const struct exchange *exchange);
enum MHD_Result answer_queue(struct exchange *exchange);
void answer_early(struct exchange *exchange);
void answer_interrupt(struct exchange *exchange);

/* record.c */
void record_call(const struct exchange *exchange, unsigned status, const struct fault *fault);
void records_publish_released(struct server *server, bool is_closing);

/* deadline.c */
void connection_set_deadline(struct connection *connection, int64_t deadline);
void connection_expect_bytes(struct connection *connection, int64_t deadline);
void connection_rest(struct connection *connection);
void connection_hang_up(struct connection *connection);

#endif
