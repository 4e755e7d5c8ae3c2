/* Moves an exchange through its phases: loop.h draws them. */
#include "http/server/loop.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* How much of a file gathers while the piece before it is being read. */
    PIECE_BYTES = 256 << 10
};

static void run_step(struct task *task)
{
    struct exchange *exchange = (struct exchange *)task;
    exchange->step_failed = !step_run(exchange->step, &exchange->call, &exchange->fault);
    notices_return_task(exchange->call.service->notices, task);
}

static void start_step(struct exchange *exchange, handler *step, enum lane lane)
{
    exchange->step = step;
    exchange->lane = lane;
    exchange->is_busy = true;
    exchange->is_stirred = false;
    exchange->task.run = run_step;
    share_run(exchange);
}

static void set_phase(struct exchange *exchange, enum phase phase)
{
    if (exchange->phase == PHASE_WAITING)
        exchange->server->waiting_count--;
    if (phase == PHASE_WAITING)
        exchange->server->waiting_count++;
    exchange->phase = phase;
}

void exchange_suspend(struct exchange *exchange)
{
    exchange->is_suspended = true;
    connection_set_deadline(exchange->connection, NEVER);
    MHD_suspend_connection(exchange->connection->handle);
}

static void resume(struct exchange *exchange)
{
    if (!exchange->is_suspended)
        return;
    exchange->is_suspended = false;
    connection_rest(exchange->connection);
    MHD_resume_connection(exchange->connection->handle);
}

bool exchange_is_full(const struct exchange *exchange)
{
    return exchange->is_busy && exchange->held[RESOURCE_UPLOADS] && exchange->arriving.length >= PIECE_BYTES;
}

/* `fault` is NULL if the call has its reply. */
static void conclude(struct exchange *exchange, const struct fault *fault)
{
    set_phase(exchange, PHASE_ANSWERED);
    buffer_release(&exchange->arriving);
    answer_prepare(exchange, fault);
    resume(exchange);
    if (!exchange->has_whole_body)
        answer_early(exchange);
}

static void hand_over_body(struct exchange *exchange)
{
    struct buffer emptied = exchange->call.body;
    exchange->call.body = exchange->arriving;
    exchange->arriving = emptied;
}

static void handle(struct exchange *exchange)
{
    struct call *call = &exchange->call;
    hand_over_body(exchange);
    buffer_release(&exchange->arriving);
    set_phase(exchange, PHASE_HANDLING);
    if (call->route->lane == LANE_LOOP)
        conclude(exchange, step_run(step_handle, call, &exchange->fault) ? NULL : &exchange->fault);
    else if (route_takes_json(call->route) && call->body.length > SMALL_BYTES)
        start_step(exchange, step_handle, LANE_BULK);
    else
        start_step(exchange, step_handle, call->route->lane);
}

static void receive(struct exchange *exchange)
{
    if (exchange->has_whole_body) {
        handle(exchange);
        return;
    }
    if (exchange->held[RESOURCE_UPLOADS] && exchange->arriving.length > 0) {
        hand_over_body(exchange);
        start_step(exchange, step_feed, LANE_FILE);
    } else if (exchange->is_stirred) {
        start_step(exchange, step_feed, exchange->held[RESOURCE_UPLOADS] ? LANE_FILE : LANE_PROMPT);
    }
    resume(exchange);
}

static void begin_receiving(struct exchange *exchange)
{
    set_phase(exchange, PHASE_RECEIVING);
    if (!exchange->is_suspended)
        connection_rest(exchange->connection);
    receive(exchange);
}

/* A body of a stated length gets all its memory now, so that of many at once some arrive whole. */
static void after_admission(struct exchange *exchange)
{
    const struct route *route = exchange->call.route;
    if ((route->access != FOR_ANYONE && !share_join(exchange)) ||
        !route_takes_length(route, exchange->server->config, exchange->framing.length, &exchange->refusal) ||
        !share_hold(exchange, RESOURCE_BYTES, route->file ? 0 : exchange->framing.length)) {
        conclude(exchange, &exchange->refusal);
    } else if (route->file) {
        set_phase(exchange, PHASE_OPENING);
        start_step(exchange, step_open, LANE_FILE);
    } else {
        begin_receiving(exchange);
    }
}

static void admit(struct exchange *exchange)
{
    set_phase(exchange, PHASE_ADMITTING);
    if (exchange->call.route->access == FOR_ANYONE)
        after_admission(exchange);
    else
        start_step(exchange, step_admit, LANE_PROMPT);
}

static void handle_again(struct exchange *exchange)
{
    set_phase(exchange, PHASE_HANDLING);
    connection_set_deadline(exchange->connection, NEVER);
    start_step(exchange, step_handle, exchange->call.lane);
}

static void begin_waiting(struct exchange *exchange)
{
    struct server *server = exchange->server;
    struct call *call = &exchange->call;
    if (strcmp(exchange->awaited, call->awaited) != 0) {
        exchange->wait_until = server->now + milliseconds(call->wait_seconds) + 1;
        memcpy(exchange->awaited, call->awaited, sizeof exchange->awaited);
        if (call->body.length == 0)
            (void)share_hold(exchange, RESOURCE_BYTES, 0);
        /* What it waits for may have been announced before the loop knew that it did. */
        exchange->is_stirred = true;
    }
    call->wait_is_over = server_is_stopping(server) || exchange->connection->peer_is_done ||
                         exchange->wait_until <= server->now;
    if (exchange->is_stirred || call->wait_is_over) {
        handle_again(exchange);
    } else {
        set_phase(exchange, PHASE_WAITING);
        connection_set_deadline(exchange->connection, exchange->wait_until);
    }
}

void exchange_end_wait(struct exchange *exchange)
{
    exchange->call.wait_is_over = true;
    handle_again(exchange);
}

/* A write has already happened, so only the answer to a read can be refused. */
static bool is_read(const struct call *call)
{
    return strcmp(call->route->method, "GET") == 0;
}

static void after_handling(struct exchange *exchange)
{
    const struct call *call = &exchange->call;
    if (call->awaited[0])
        begin_waiting(exchange);
    else if (call->next)
        handle_again(exchange);
    else if (is_read(call) && !share_hold(exchange, RESOURCE_BYTES, call->reply.written.length))
        conclude(exchange, &exchange->refusal);
    else
        conclude(exchange, NULL);
}

static void dispose(struct exchange *exchange)
{
    if (exchange->phase < PHASE_ANSWERED) {
        answer_record_departure(exchange);
        set_phase(exchange, PHASE_ANSWERED);
    }
    if (exchange->call.intake) {
        start_step(exchange, NULL, LANE_FILE);
        return;
    }
    share_leave(exchange);
    exchange->server->exchange_count--;
    buffer_release(&exchange->arriving);
    call_release(&exchange->call);
    free(exchange);
}

void exchange_abandon(struct exchange *exchange)
{
    exchange->connection->exchange = NULL;
    exchange->connection = NULL;
    if (!exchange->is_busy)
        dispose(exchange);
}

void exchange_proceed(struct exchange *exchange)
{
    if (exchange->is_busy || exchange->phase >= PHASE_ANSWERED)
        return;
    if (server_is_stopping(exchange->server) && exchange->phase < PHASE_HANDLING)
        fault_set(&exchange->refusal, ERROR_BUSY, NULL,
                  "The daemon is stopping, and nothing was stored. Send this again once it is back.");

    if (exchange->step_failed)
        conclude(exchange, &exchange->fault);
    else if (exchange->refusal.code)
        conclude(exchange, &exchange->refusal);
    else if (exchange->phase == PHASE_HEAD)
        admit(exchange);
    else if (exchange->phase == PHASE_ADMITTING)
        after_admission(exchange);
    else if (exchange->phase == PHASE_OPENING)
        begin_receiving(exchange);
    else if (exchange->phase == PHASE_RECEIVING)
        receive(exchange);
    else if (exchange->phase == PHASE_HANDLING)
        after_handling(exchange);
    else if (exchange->is_stirred)
        handle_again(exchange);
}

static bool concerns(const struct news *news, const struct exchange *exchange)
{
    if (news->concerns_all)
        return exchange->phase > PHASE_HEAD;
    for (size_t at = 0; exchange->awaited[0] && at < news->subject_count; at++)
        if (strcmp(news->subjects[at].id, exchange->awaited) == 0 &&
            (!news->subjects[at].is_for_owners || share_is_owners(exchange)))
            return true;
    return false;
}

/* A turn lasts for as long as the call has memory that no resource counts. */
static bool keeps_turn(const struct call *call)
{
    return call->intake || call->evaluation || (call->reply.written.length > SMALL_BYTES && !is_read(call));
}

void exchanges_hear(struct server *server, const struct news *news)
{
    if (news->concerns_all || news->subject_count > 0) {
        struct connection *connection;
        LIST_FOREACH (connection, &server->connections, link) {
            if (connection->exchange && concerns(news, connection->exchange)) {
                connection->exchange->is_stirred = true;
                exchange_proceed(connection->exchange);
            }
        }
    }
    for (struct task *task = news->finished, *next = NULL; task; task = next) {
        struct exchange *exchange = (struct exchange *)task;
        next = task->next;
        exchange->is_busy = false;
        if (!keeps_turn(&exchange->call))
            share_end_turn(exchange);
        if (exchange->connection)
            exchange_proceed(exchange);
        else
            dispose(exchange);
    }
}
