/* `facility` and `radius` along a network. Voters are in the order of their links, so the links that a site
 * reaches lead straight to the voters whom it serves. That list is kept while there is room, which changes no
 * gain. */
#include "base/memory.h"
#include "solve/network/travel.h"
#include "solve/objective/curve.h"
#include "solve/objective/family.h"
#include "solve/objective/layers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    RUN = 256, /* the most gains that are reported at once */
    SNAP_ROWS = 1024,
};

/* The most that one job's lists take. */
#define KEPT_BYTES ((size_t)96 << 20)

/* A voter to whom a site is worth something. */
struct served {
    uint32_t voter;
    int32_t worth;
};

struct service {
    struct served *list;
    size_t count;
    bool is_borrowed;
};

struct trips {
    struct objective objective;
    const struct objective_spec *spec;
    const struct solution *solution;
    const struct travel *travel;

    uint32_t count;
    uint32_t *order;
    uint32_t *first;            /* link l has the voters from first[l] up to first[l + 1] */
    struct foothold *footholds; /* by voter */
    struct service *kept;       /* by item, so threads that scan other items do not meet */
    atomic_size_t kept_bytes;

    int32_t *have;         /* the unit step: each voter's best worth. Otherwise room for one item's worths */
    struct layers *layers; /* other step sizes: one for each LANES voters */
    struct regions bereft; /* where the last drop left somebody worse off */
};

static inline double worth_of(const struct objective_spec *spec, double cost)
{
    double worth = spec->type == OBJECTIVE_RADIUS ? cost <= spec->travel->limit : 1 - cost / spec->reach;
    return worth > 0 ? worth : 0;
}

static size_t list_served(const struct trips *trips, uint32_t item, struct served *list)
{
    const struct travel *travel = trips->travel;
    const struct catchment *catchment = &travel->catchments[item];
    const struct objective_spec spec = *trips->spec;
    size_t count = 0;
    for (size_t at = 0; at < catchment->count; at++) {
        struct reached reached = catchment->links[at];
        for (uint32_t voter = trips->first[reached.link], end = trips->first[reached.link + 1]; voter < end;
             voter++) {
            struct foothold foothold = trips->footholds[voter];
            float cost = reached_cost(reached, foothold.along);
            if (at == 0)
                cost = fminf(cost, direct_cost(travel->router, travel->from_site, travel->sites[item],
                                               foothold.along));
            list[count] = (struct served){voter, (int32_t)(worth_of(&spec, cost + foothold.off) * GAIN_ONE)};
            count += list[count].worth > 0;
        }
    }
    return count;
}

/* Its list is NULL for want of memory. */
static struct service service_of(struct trips *trips, uint32_t item)
{
    if (trips->kept[item].list)
        return trips->kept[item];
    const struct catchment *catchment = &trips->travel->catchments[item];
    size_t most = 1;
    for (size_t at = 0; at < catchment->count; at++)
        most += trips->first[catchment->links[at].link + 1] - trips->first[catchment->links[at].link];
    struct service service = {reallocarray(NULL, most, sizeof *service.list), .is_borrowed = false};
    service.count = service.list ? list_served(trips, item, service.list) : 0;
    size_t bytes = most * sizeof *service.list;
    service.is_borrowed = atomic_fetch_add(&trips->kept_bytes, bytes) + bytes <= KEPT_BYTES;
    if (service.is_borrowed)
        trips->kept[item] = service;
    return service;
}

static void service_release(struct service *service)
{
    if (!service->is_borrowed)
        free(service->list);
}

static bool is_whole(const struct trips *trips)
{
    return trips->solution->step_size.rounds == 1;
}

static bool scan_item(struct trips *trips, uint32_t item, size_t slot, struct gains_sink sink)
{
    AUTO(service_release) struct service service = service_of(trips, item);
    double level = trips->solution->level[item];
    double share = share_of_rise(level, level_after_step(trips->solution->step_size, level));
    bool whole = is_whole(trips);
    for (size_t at = 0; at < service.count;) {
        uint32_t voters[RUN], count = 0;
        int32_t values[RUN];
        for (; at < service.count && count < RUN; at++) {
            struct served served = service.list[at];
            voters[count] = served.voter;
            values[count] = whole ? served.worth - trips->have[served.voter]
                                  : layers_gain(&trips->layers[served.voter / LANES], served.voter % LANES,
                                                served.worth, share);
            count += values[count] > 0;
        }
        sink.take(sink.context, &(struct gains){slot, voters, 0, count, values});
    }
    return service.list != NULL;
}

static bool scan(const struct objective *self, uint32_t part, struct item_list items, struct gains_sink sink)
{
    (void)part;
    for (size_t slot = 0; slot < items.count; slot++)
        if (!scan_item((struct trips *)self, items.items[slot], slot, sink))
            return false;
    return true;
}

static bool note_worths(struct trips *trips, uint32_t item)
{
    AUTO(service_release) struct service service = service_of(trips, item);
    for (size_t at = 0; at < service.count; at++) {
        int32_t *have = &trips->have[service.list[at].voter];
        *have = service.list[at].worth > *have ? service.list[at].worth : *have;
    }
    return service.list != NULL;
}

static bool forget_worths(struct trips *trips, uint32_t item)
{
    AUTO(service_release) struct service service = service_of(trips, item);
    trips->bereft = (struct regions){{0}};
    for (size_t at = 0; at < service.count; at++) {
        uint32_t voter = service.list[at].voter;
        if (trips->have[voter] != service.list[at].worth)
            continue;
        trips->have[voter] = 0;
        regions_add(&trips->bereft, trips->travel->router, trips->footholds[voter].link);
    }
    return service.list != NULL;
}

static bool regains(const struct objective *self, uint32_t item)
{
    const struct trips *trips = (const struct trips *)self;
    uint64_t shared = 0;
    for (size_t word = 0; word < COUNT_OF(trips->bereft.bits); word++)
        shared |= trips->bereft.bits[word] & trips->travel->catchments[item].regions.bits[word];
    return shared != 0;
}

static size_t blocks_of(const struct trips *trips)
{
    return trips->count / LANES + 1;
}

static bool raise_layers(struct trips *trips, uint32_t item, double share)
{
    static const int32_t NOTHING[LANES] = {0};
    for (size_t block = 0; block < blocks_of(trips); block++) {
        int32_t *worths = trips->have + block * LANES;
        if (memcmp(worths, NOTHING, sizeof NOTHING) == 0)
            continue;
        if (!layers_raise(&trips->layers[block], fastest_kernels(), item, worths, share))
            return false;
        memset(worths, 0, sizeof NOTHING);
    }
    return true;
}

static bool moved(struct objective *self, uint32_t item, double before)
{
    struct trips *trips = (struct trips *)self;
    const struct solution *solution = trips->solution;
    if (solution->level[item] > before)
        return note_worths(trips, item) &&
               (is_whole(trips) || raise_layers(trips, item, share_of_rise(before, solution->level[item])));
    bool ok = forget_worths(trips, item);
    for (uint32_t at = 0; ok && at < solution->support_count; at++)
        ok = !regains(self, solution->support[at]) || note_worths(trips, solution->support[at]);
    return ok;
}

static bool cleared(struct objective *self)
{
    struct trips *trips = (struct trips *)self;
    memset(trips->have, 0, trips->count * sizeof *trips->have);
    if (!is_whole(trips) && !trips->layers)
        trips->layers = NEW_ARRAY(struct layers, blocks_of(trips));
    for (size_t block = 0; !is_whole(trips) && block < blocks_of(trips); block++)
        if (!trips->layers || !layers_clear(&trips->layers[block]))
            return false;
    return true;
}

static void release(struct objective *self)
{
    struct trips *trips = (struct trips *)self;
    for (size_t block = 0; trips->layers && block < blocks_of(trips); block++)
        free(trips->layers[block].list);
    for (uint32_t item = 0; trips->kept && item < trips->spec->items; item++)
        free(trips->kept[item].list);
    free(trips->kept);
    free(trips->layers);
    free(trips->have);
    free(trips->footholds);
    free(trips->first);
    free(trips->order);
}

struct snapping {
    const struct objective_source *source;
    const uint32_t *order;
    struct foothold *footholds;
};

static bool snap_some(void *context, size_t task)
{
    const struct snapping *snapping = context;
    const struct objective_source *source = snapping->source;
    struct cohort rows = source->cohort;
    const double *last = NULL;
    struct foothold foothold = {0};
    for (size_t at = task * SNAP_ROWS; at < rows.count && at < (task + 1) * SNAP_ROWS; at++) {
        const double *point = rows.agents->coordinates + 2 * (size_t)cohort_member(rows, snapping->order[at]);
        if (!last || point[0] != last[0] || point[1] != last[1])
            foothold = travel_snap(source->spec->travel, last = point);
        snapping->footholds[snapping->order[at]] = foothold;
    }
    return !source->stop || !*source->stop;
}

/* Neighbours are taken together, so that their streets stay in the cache. NULL after a failure. */
static struct foothold *snap_rows(const struct objective_source *source)
{
    struct cohort rows = source->cohort;
    AUTO_FREE uint32_t *order = curve_order(source->spec, rows);
    struct snapping snapping = {source, order, NEW_ARRAY(struct foothold, rows.count)};
    if (order && snapping.footholds &&
        team_run(source->team, ((size_t)rows.count + SNAP_ROWS - 1) / SNAP_ROWS, snap_some, &snapping))
        return snapping.footholds;
    free(snapping.footholds);
    return NULL;
}

/* Those who have no link come last. */
static bool sort_by_link(struct trips *trips, const struct objective_source *source)
{
    uint32_t links = trips->travel->router->link_count;
    AUTO_FREE struct foothold *footholds = snap_rows(source);
    trips->first = NEW_ARRAY(uint32_t, (size_t)links + 1);
    trips->objective.order = trips->order = NEW_ARRAY(uint32_t, trips->count);
    trips->footholds = NEW_ARRAY(struct foothold, trips->count);
    if (!footholds || !trips->first || !trips->order || !trips->footholds)
        return false;
    for (uint32_t at = 0; at < trips->count; at++)
        trips->first[footholds[at].link < links ? footholds[at].link : links]++;
    for (uint32_t link = 0; link < links; link++)
        trips->first[link + 1] += trips->first[link];
    for (uint32_t at = trips->count; at-- > 0;) {
        uint32_t voter = --trips->first[footholds[at].link < links ? footholds[at].link : links];
        trips->order[voter] = at;
        trips->footholds[voter] = footholds[at];
    }
    return true;
}

static struct objective *open_trips(const struct family *family, const struct objective_source *source)
{
    (void)family;
    struct trips *trips = NEW(struct trips);
    if (!trips)
        return NULL;
    *trips = (struct trips){{scan, moved, cleared, release, regains, .parts = 1},
                            source->spec,
                            source->solution,
                            source->spec->travel,
                            .count = source->cohort.count};
    trips->have = array_new(blocks_of(trips), LANES * sizeof *trips->have);
    trips->kept = NEW_ARRAY(struct service, source->spec->items);
    if (trips->have && trips->kept && travel_prepare(source->spec->travel, source->team, source->stop) &&
        sort_by_link(trips, source) && cleared(&trips->objective))
        return &trips->objective;
    objective_free(&trips->objective);
    return NULL;
}

/* One search from all of the set at once. */
static bool trip_values(const struct family *family, const struct objective_spec *spec, struct cohort rows,
                        struct item_list set, const atomic_bool *stop, double *values)
{
    (void)family;
    const struct travel *travel = spec->travel;
    if (set.count == 0) {
        memset(values, 0, rows.count * sizeof *values);
        return true;
    }
    AUTO_FREE struct foothold *sites = NEW_ARRAY(struct foothold, set.count);
    AUTO_FREE struct foothold *footholds = snap_rows(&(struct objective_source){spec, rows, .stop = stop});
    AUTO(paths_release) struct paths *paths = paths_new(travel->router, travel->from_site);
    for (size_t at = 0; sites && at < set.count; at++)
        sites[at] = travel->sites[set.items[at]];
    if (!sites || !footholds || !paths || !paths_search(paths, sites, set.count, travel->limit))
        return false;
    for (uint32_t at = 0; at < rows.count; at++)
        values[at] = worth_of(spec, paths_cost(paths, footholds[at]));
    return true;
}

/* People are where the sites are, however large the network is. The slowest row is reached by every site. */
static double row_time(const struct objective_spec *spec, struct pick_shape shape)
{
    double reached = shape.is_typical ? spec->travel->overlap : 1;
    double visited = shape.is_typical && shape.rank > 3 ? 3 / shape.rank : 1;
    double layers = shape.is_typical && shape.layers > 6 ? 6 : shape.layers;
    return spec->items * reached * visited * (4 + 2 * layers);
}

const struct family TRIPS_FAMILY = {
    open_trips,
    trip_values,
    row_time,
    .kinds = 1U << KIND_POINTS,
    .monotone = true,
    .diminishes_whole = true,
    .diminishes_fractional = true,
};
