#include "solve/search/transport.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/param.h>

/* The depot of those who are not served. It has a seat for every row, no limit and no price. */
enum {
    UNSERVED = 0
};

/* A row's place at one depot. A row's seats form a list, which starts with that among the unserved. */
struct seat {
    struct seat *next;
    int64_t mass;
    int32_t worth;
    uint32_t depot, row;
};

struct move {
    struct seat *from, *to;
    int32_t loss;
};

/* A binary heap of the moves from one depot to another, the cheapest first. Some are from seats now empty. */
struct moves {
    struct move *list;
    size_t count, room;
};

struct depot {
    struct seat *seats; /* NULL if it is not in use */
    int64_t capacity, load, price;

    /* Of the last search. */
    int64_t distance;
    bool is_settled;
    struct move via;
};

struct transport {
    struct depot *depots;
    struct moves *moves; /* for each pair of depots */
    uint32_t room, used; /* depots: all of them, and up to the last that was ever in use */
    uint32_t rows;
    int64_t value;
    const atomic_bool *stop;
};

static struct moves *moves_between(const struct transport *transport, uint32_t from, uint32_t to)
{
    return &transport->moves[(size_t)from * transport->room + to];
}

static struct seat *first_seat(const struct transport *transport, uint32_t row)
{
    return &transport->depots[UNSERVED].seats[row];
}

static bool offer(struct transport *transport, struct seat *from, struct seat *to)
{
    struct moves *moves = moves_between(transport, from->depot, to->depot);
    struct move move = {from, to, from->worth - to->worth};
    if (moves->count == moves->room && !RESERVE(moves->list, moves->room, moves->count + 1))
        return false;
    size_t at = moves->count++;
    for (; at > 0 && move.loss < moves->list[(at - 1) / 2].loss; at = (at - 1) / 2)
        moves->list[at] = moves->list[(at - 1) / 2];
    moves->list[at] = move;
    return true;
}

static const struct move *cheapest(struct moves *moves)
{
    struct move *list = moves->list;
    while (moves->count > 0 && list->from->mass == 0) {
        struct move last = list[--moves->count];
        size_t at = 0;
        for (size_t child; (child = 2 * at + 1) < moves->count; at = child) {
            child += child + 1 < moves->count && list[child + 1].loss < list[child].loss;
            if (list[child].loss >= last.loss)
                break;
            list[at] = list[child];
        }
        list[at] = last;
    }
    return moves->count > 0 ? list : NULL;
}

/* Settles a depot, and returns the nearest one that is not settled, or `used` if none is reached. */
static uint32_t settle(struct transport *transport, uint32_t near, bool pulls)
{
    struct depot *depots = transport->depots;
    uint32_t next = transport->used;
    int64_t least = INT64_MAX;
    depots[near].is_settled = true;
    for (uint32_t far = 0; far < transport->used; far++) {
        if (depots[far].is_settled)
            continue;
        uint32_t from = pulls ? far : near, to = pulls ? near : far;
        const struct move *move = cheapest(moves_between(transport, from, to));
        int64_t distance =
            move ? depots[near].distance + move->loss - depots[from].price + depots[to].price : INT64_MAX;
        if (distance < depots[far].distance) {
            depots[far].distance = distance;
            depots[far].via = *move;
        }
        if (depots[far].distance < least) {
            least = depots[far].distance;
            next = far;
        }
    }
    return next;
}

/* Dijkstra's search for the cheapest chain of moves, into `start` if it pulls, and else out of it. A pull
 * ends where a price can fall to 0, and a push where there is room. Returns that end, and corrects the
 * prices. */
static uint32_t find_chain(struct transport *transport, uint32_t start, bool pulls)
{
    struct depot *depots = transport->depots;
    for (uint32_t at = 0; at < transport->used; at++) {
        depots[at].distance = at == start ? 0 : INT64_MAX;
        depots[at].is_settled = false;
    }
    uint32_t end = start;
    int64_t length = INT64_MAX;
    for (uint32_t at = start; at < transport->used; at = settle(transport, at, pulls)) {
        const struct depot *depot = &depots[at];
        if ((pulls || depot->load < depot->capacity) && depot->distance + depot->price < length) {
            length = depot->distance + depot->price;
            end = at;
        }
        if (depot->distance >= length)
            break;
    }
    for (uint32_t at = 0; at < transport->used; at++)
        if (depots[at].is_settled)
            depots[at].price += (pulls ? -1 : 1) * (length - depots[at].distance);
    return end;
}

/* Moves as much as the chain from `end` back to `start` carries, up to `mass`. */
static bool shift(struct transport *transport, uint32_t start, uint32_t end, bool pulls, int64_t mass)
{
    struct depot *depots = transport->depots;
    for (uint32_t at = end; at != start; at = (pulls ? depots[at].via.to : depots[at].via.from)->depot)
        mass = MIN(mass, depots[at].via.from->mass);
    for (uint32_t at = end; at != start; at = (pulls ? depots[at].via.to : depots[at].via.from)->depot) {
        struct move move = depots[at].via;
        for (struct seat *other = first_seat(transport, move.to->row); move.to->mass == 0 && other;
             other = other->next)
            if (other != move.to && !offer(transport, move.to, other))
                return false;
        move.from->mass -= mass;
        move.to->mass += mass;
        depots[move.from->depot].load -= mass;
        depots[move.to->depot].load += mass;
        transport->value -= mass * move.loss;
    }
    return !*transport->stop;
}

bool transport_open(struct transport *transport, struct site *site)
{
    uint32_t start = 1;
    while (transport->depots[start].seats)
        start++;
    struct depot *depot = &transport->depots[start];
    *depot = (struct depot){NEW_ARRAY(struct seat, site->count), site->capacity, .price = GAIN_ONE};
    if (!depot->seats)
        return false;
    site->depot = start;
    transport->used = MAX(transport->used, start + 1);
    for (size_t at = 0; at < site->count; at++) {
        struct worth worth = site->worths[at];
        struct seat *first = first_seat(transport, worth.row), *seat = &depot->seats[at];
        *seat = (struct seat){first->next, 0, worth.gain, start, worth.row};
        first->next = seat;
        for (struct seat *other = first; other; other = other->next)
            if (other->mass > 0 && !offer(transport, other, seat))
                return false;
    }
    for (uint32_t end; depot->load < depot->capacity && (end = find_chain(transport, start, true)) != start;)
        if (!shift(transport, start, end, true, depot->capacity - depot->load))
            return false;
    return true;
}

bool transport_close(struct transport *transport, struct site *site)
{
    uint32_t start = site->depot;
    struct depot *depot = &transport->depots[start];
    for (depot->capacity = 0; depot->load > 0;) {
        uint32_t end = find_chain(transport, start, false);
        int64_t room = transport->depots[end].capacity - transport->depots[end].load;
        if (!shift(transport, start, end, false, MIN(depot->load, room)))
            return false;
    }
    for (struct seat *seat = depot->seats; seat < depot->seats + site->count; seat++) {
        struct seat *before = first_seat(transport, seat->row);
        while (before->next != seat)
            before = before->next;
        before->next = seat->next;
    }
    for (uint32_t other = 0; other < transport->used; other++)
        moves_between(transport, start, other)->count = moves_between(transport, other, start)->count = 0;
    free(depot->seats);
    depot->seats = NULL;
    site->depot = 0;
    return true;
}

struct transport *transport_new(const int64_t *masses, uint32_t rows, uint32_t most_open,
                                const atomic_bool *stop)
{
    struct transport *transport = NEW(struct transport);
    size_t room = (size_t)most_open + 1;
    if (!transport)
        return NULL;
    *transport = (struct transport){NEW_ARRAY(struct depot, room), NEW_ARRAY(struct moves, room * room),
                                    (uint32_t)room, .rows = rows, .stop = stop};
    struct seat *seats = transport->depots && transport->moves ? NEW_ARRAY(struct seat, rows) : NULL;
    if (!seats) {
        transport_free(transport);
        return NULL;
    }
    struct depot *unserved = &transport->depots[transport->used++];
    *unserved = (struct depot){seats, .capacity = INT64_MAX};
    for (uint32_t row = 0; row < rows; row++) {
        seats[row] = (struct seat){.mass = masses[row], .row = row};
        unserved->load += masses[row];
    }
    return transport;
}

void transport_free(struct transport *transport)
{
    if (!transport)
        return;
    for (uint32_t from = 0; from < transport->used; from++) {
        free(transport->depots[from].seats);
        for (uint32_t to = 0; to < transport->used; to++)
            free(moves_between(transport, from, to)->list);
    }
    free(transport->depots);
    free(transport->moves);
    free(transport);
}

int64_t transport_value(const struct transport *transport)
{
    return transport->value;
}

int64_t transport_load(const struct transport *transport, const struct site *site)
{
    return transport->depots[site->depot].load;
}

void transport_holdings(const struct transport *transport, int32_t *worths, int32_t *surpluses)
{
    for (uint32_t row = 0; row < transport->rows; row++) {
        worths[row] = surpluses[row] = 0;
        for (const struct seat *seat = first_seat(transport, row); seat; seat = seat->next) {
            worths[row] = MAX(worths[row], seat->mass > 0 ? seat->worth : 0);
            surpluses[row] = (int32_t)MAX(surpluses[row], seat->worth - transport->depots[seat->depot].price);
        }
    }
}
