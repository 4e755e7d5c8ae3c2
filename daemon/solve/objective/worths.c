#include "solve/objective/worths.h"

#include "base/memory.h"

/* So that somebody at the very edge of a radius still has a nearest item. */
static const double PAST_THE_EDGE = 1 + 1e-6;

struct visit {
    struct objective *objective;
    bool (*take)(void *context, size_t at, struct worth worth);
    void *context;
    size_t first; /* of the items in this scan */
    bool ok;
};

static void take_gains(void *context, const struct gains *gains)
{
    struct visit *visit = context;
    for (uint32_t at = 0; visit->ok && at < gains->count; at++) {
        struct worth worth = {objective_place_of(visit->objective, gains_voter(gains, at)),
                              gains->values[at]};
        visit->ok = worth.gain <= 0 || visit->take(visit->context, visit->first + gains->slot, worth);
    }
}

bool worths_visit(struct objective_source source, struct item_list items,
                  bool (*take)(void *context, size_t at, struct worth worth), void *context)
{
    AUTO(solution_release) struct solution empty;
    if (!solution_init(&empty, source.spec->items))
        return false;
    source.solution = &empty;
    struct visit visit = {objective_open(&source), take, context, .ok = true};
    bool ok = visit.objective && visit.objective->cleared(visit.objective);
    for (; ok && visit.first < items.count; visit.first += SCAN_ITEMS) {
        size_t left = items.count - visit.first;
        struct item_list batch = {items.items + visit.first, left < SCAN_ITEMS ? left : SCAN_ITEMS};
        for (uint32_t part = 0; ok && part < visit.objective->parts; part++)
            ok = visit.objective->scan(visit.objective, part, batch,
                                       (struct gains_sink){take_gains, &visit}) &&
                 visit.ok && !*source.stop;
    }
    objective_free(visit.objective);
    return ok;
}

struct leaders {
    uint32_t *nearest;
    int32_t *gains;
};

static bool keep_nearest(void *context, size_t at, struct worth worth)
{
    const struct leaders *leaders = context;
    int32_t best = leaders->gains[worth.row];
    if (worth.gain > best || (worth.gain == best && at < leaders->nearest[worth.row])) {
        leaders->gains[worth.row] = worth.gain;
        leaders->nearest[worth.row] = (uint32_t)at;
    }
    return true;
}

struct objective_spec worths_graded(const struct objective_spec *spec)
{
    struct objective_spec graded = *spec;
    graded.reach *= spec->type == OBJECTIVE_RADIUS ? PAST_THE_EDGE : 1;
    graded.type = OBJECTIVE_FACILITY;
    return graded;
}

bool worths_nearest(struct objective_source source, struct item_list items, uint32_t *nearest)
{
    struct objective_spec graded = worths_graded(source.spec);
    source.spec = &graded;
    for (uint32_t row = 0; row < source.cohort.count; row++)
        nearest[row] = (uint32_t)items.count;
    AUTO_FREE int32_t *gains = NEW_ARRAY(int32_t, source.cohort.count);
    return gains && (source.cohort.count == 0 ||
                     worths_visit(source, items, keep_nearest, &(struct leaders){nearest, gains}));
}
