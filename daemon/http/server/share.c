/* Each token's share of the server, by two rules. Owners have threads of their own, and half of what is held.
 *
 * 1. A token gets more of a resource only while it holds less than is still free. So the first takes at most
 *    half, and the second a quarter. What owners hold is left out, or it would show when their job is
 * answered.
 * 2. A token has a few turns in each lane. Its other requests wait in its own line, with no thread, so a
 *    newcomer is behind only the turns of each other token.
 */
#include "http/server/loop.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    MOST_FREE_WORK = 1024,
    MOST_HELD_BYTES = 128 << 20,
    MOST_COUNTED_BYTES = MOST_HELD_BYTES / 4, /* for one answer, which so cannot shut out other tokens */
};

struct share {
    LIST_ENTRY(share) link;
    int64_t token;
    bool is_owner;
    size_t exchange_count;
    uint64_t held[RESOURCE_COUNT];
    unsigned turns[LANE_COUNT];
    TAILQ_HEAD(, exchange) lines[LANE_COUNT];
};

static void set_held(struct exchange *exchange, enum resource resource, uint64_t amount)
{
    exchange->server->held[resource] += amount - exchange->held[resource];
    if (!exchange->share->is_owner)
        exchange->server->held_by_others[resource] += amount - exchange->held[resource];
    exchange->share->held[resource] += amount - exchange->held[resource];
    exchange->held[resource] = amount;
}

bool share_hold(struct exchange *exchange, enum resource resource, uint64_t amount)
{
    const struct share *share = exchange->share;
    if (!share)
        return true;
    const struct config *config = exchange->server->config;
    const struct {
        const char *name;
        uint64_t in_all, for_others, never_refused;
    } limits[RESOURCE_COUNT] =
        {
            /* An owner gets in on a spare connection. */
            [RESOURCE_CONNECTIONS] = {"connections", UINT64_MAX, config->connections, 0},
            [RESOURCE_UPLOADS] = {"uploads", config->uploads, config->uploads / 2, 0},
            [RESOURCE_FREE_WORK] = {"places for estimates, previews and the like", MOST_FREE_WORK,
                                    MOST_FREE_WORK / 2, 0},
            [RESOURCE_BYTES] = {"memory for large requests", MOST_HELD_BYTES, MOST_HELD_BYTES / 2,
                                SMALL_BYTES},
        },
      *limit = &limits[resource];
    uint64_t all = exchange->server->held[resource] - exchange->held[resource];
    uint64_t others = exchange->server->held_by_others[resource] - exchange->held[resource];
    uint64_t own = share->held[resource] - exchange->held[resource];
    bool is_spare = resource == RESOURCE_CONNECTIONS && exchange->connection->is_spare;
    bool is_shut_out = !share->is_owner && (is_spare || others >= limit->for_others);
    if (amount > limit->never_refused && (all >= limit->in_all || is_shut_out))
        return fail(&exchange->refusal, ERROR_BUSY, "The daemon has no %s left. Try again in a moment.",
                    limit->name);
    if (amount > limit->never_refused && !share->is_owner && own >= limit->for_others - others)
        return fail(&exchange->refusal, ERROR_RATE_LIMITED,
                    "This token is using its whole share of the daemon's %s. Let some of its requests end "
                    "first.",
                    limit->name);
    set_held(exchange, resource, amount < MOST_COUNTED_BYTES ? amount : MOST_COUNTED_BYTES);
    return true;
}

static struct share *find_share(struct server *server, const struct caller *caller)
{
    struct share *share;
    LIST_FOREACH (share, &server->shares, link)
        if (share->token == caller->token)
            return share;
    share = NEW(struct share);
    if (!share)
        return NULL;
    share->token = caller->token;
    share->is_owner = caller->role == ROLE_OWNER;
    for (enum lane lane = 0; lane < LANE_COUNT; lane++)
        TAILQ_INIT(&share->lines[lane]);
    LIST_INSERT_HEAD(&server->shares, share, link);
    return share;
}

bool share_join(struct exchange *exchange)
{
    const struct route *route = exchange->call.route;
    exchange->share = find_share(exchange->server, &exchange->call.caller);
    if (!exchange->share)
        return fail_memory(&exchange->refusal);
    exchange->share->exchange_count++;
    return share_hold(exchange, RESOURCE_CONNECTIONS, 1) &&
           share_hold(exchange, RESOURCE_UPLOADS, route->file != INTAKE_NONE) &&
           share_hold(exchange, RESOURCE_FREE_WORK, route->lane == LANE_BULK);
}

bool share_is_owners(const struct exchange *exchange)
{
    return exchange->share && exchange->share->is_owner;
}

/* An owner's erasure must not wait for the same owner's upload, so only their bulk work takes turns. */
static unsigned most_turns(const struct exchange *exchange, enum lane lane)
{
    unsigned workers = exchange->server->workers;
    if (exchange->share->is_owner)
        return lane == LANE_BULK ? workers : UINT_MAX;
    return workers > 1 ? workers / 2 : 1;
}

/* Tokens are checked on the owners' threads, where nobody else's work can be ahead. */
static void submit(struct exchange *exchange)
{
    bool is_guest = exchange->share && !exchange->share->is_owner;
    pool_submit(&exchange->server->lanes[is_guest][exchange->lane], &exchange->task);
}

static void give_turn(struct exchange *exchange)
{
    exchange->turn = TURN_HELD;
    exchange->turn_lane = exchange->lane;
    exchange->share->turns[exchange->lane]++;
    submit(exchange);
}

void share_run(struct exchange *exchange)
{
    struct share *share = exchange->share;
    if (!share || exchange->turn == TURN_HELD) {
        submit(exchange);
    } else if (share->turns[exchange->lane] < most_turns(exchange, exchange->lane)) {
        give_turn(exchange);
    } else {
        exchange->turn = TURN_AWAITED;
        TAILQ_INSERT_TAIL(&share->lines[exchange->lane], exchange, in_line);
        if (exchange->connection->peer_is_done)
            share_drop(exchange);
    }
}

void share_drop(struct exchange *exchange)
{
    if (exchange->turn != TURN_AWAITED || exchange->call.next)
        return;
    TAILQ_REMOVE(&exchange->share->lines[exchange->lane], exchange, in_line);
    exchange->turn = TURN_NONE;
    fault_set(&exchange->refusal, ERROR_BUSY, NULL,
              "This request was dropped before its turn, and nothing was stored. Send it again.");
    notices_return_task(exchange->call.service->notices, &exchange->task);
}

void share_end_turn(struct exchange *exchange)
{
    if (exchange->turn != TURN_HELD)
        return;
    struct share *share = exchange->share;
    exchange->turn = TURN_NONE;
    share->turns[exchange->turn_lane]--;
    struct exchange *next = TAILQ_FIRST(&share->lines[exchange->turn_lane]);
    if (next) {
        TAILQ_REMOVE(&share->lines[exchange->turn_lane], next, in_line);
        give_turn(next);
    }
}

void share_leave(struct exchange *exchange)
{
    struct share *share = exchange->share;
    if (!share)
        return;
    share_end_turn(exchange);
    for (enum resource resource = 0; resource < RESOURCE_COUNT; resource++)
        set_held(exchange, resource, 0);
    if (--share->exchange_count == 0) {
        LIST_REMOVE(share, link);
        free(share);
    }
}
