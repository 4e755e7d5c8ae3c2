#include "solve/survey/anchors.h"

#include "base/memory.h"
#include "solve/objective/metric.h"
#include "solve/objective/objective.h"
#include "solve/privacy/frame.h"
#include "solve/survey/blur.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ANCHORS = 8192,
    MOST_NUMBERS = 1 << 21, /* of them all, which a sketch stores */
    SPLIT_ROUNDS = 5,
    LEAST_PART = 8, /* each side of a split has one in so many, which bounds the tree's depth */
};

uint32_t anchors_among(uint32_t items, uint32_t dimensions)
{
    uint32_t most = MOST_NUMBERS / dimensions < MOST_ANCHORS ? MOST_NUMBERS / dimensions : MOST_ANCHORS;
    return items < most ? items : most;
}

static const double *embedded_at(const struct anchors *anchors, size_t at)
{
    return anchors->embedded + (size_t)anchors->order[at] * metric_dimensions(&anchors->spec);
}

static void find_centre(const struct anchors *anchors, uint32_t first, uint32_t count, double *centre)
{
    size_t axes = metric_dimensions(&anchors->spec);
    double share = 1.0 / count;
    memset(centre, 0, axes * sizeof *centre);
    for (uint32_t at = first; at < first + count; at++) {
        const double *point = embedded_at(anchors, at);
        for (size_t axis = 0; axis < axes; axis++)
            centre[axis] += share * point[axis];
    }
}

/* The root of the mean square. It is 1 where that is no usable scale. */
static double usual_distance(const struct anchors *anchors)
{
    double centre[LIMIT_EMBEDDED], squares = 0;
    find_centre(anchors, 0, anchors->spec.items, centre);
    for (uint32_t at = 0; at < anchors->spec.items; at++)
        squares += metric_measure(&anchors->spec, embedded_at(anchors, at), centre);
    return isnormal(2 * squares) ? sqrt(2 * squares / anchors->spec.items) : 1;
}

bool anchors_init(struct anchors *anchors, const struct objective_spec *items)
{
    size_t count = anchors_among(items->items, items->dimensions), size = items->dimensions * sizeof(double);
    double *coordinates = array_new(count, size);
    *anchors =
        (struct anchors){{OBJECTIVE_FACILITY, KIND_POINTS, (uint32_t)count, items->metric,
                          items->reach > 0 ? items->reach : 1, items->dimensions, .coordinates = coordinates},
                         .order = NEW_ARRAY(uint32_t, count)};
    if (!coordinates || !anchors->order)
        return false;
    /* One from each equal run of the items, at a place that no order of them is in step with. */
    for (size_t at = 0; at < count; at++) {
        size_t first = at * items->items / count, run = (at + 1) * items->items / count - first;
        size_t item = first + (size_t)(fmod((double)at * 0.618034, 1) * (double)run);
        memcpy(coordinates + at * items->dimensions, items->coordinates + item * items->dimensions, size);
        anchors->order[at] = (uint32_t)at;
    }
    anchors->embedded = metric_embed_items(&anchors->spec);
    if (anchors->embedded && items->reach == 0)
        anchors->spec.reach = usual_distance(anchors);
    return anchors->embedded != NULL;
}

void anchors_release(struct anchors *anchors)
{
    free((void *)anchors->spec.coordinates);
    free(anchors->embedded);
    free(anchors->order);
}

static const double *furthest_from(const struct anchors *anchors, uint32_t first, uint32_t count,
                                   const double *point)
{
    uint32_t furthest = first;
    double most = 0;
    for (uint32_t at = first; at < first + count; at++) {
        double measure = metric_measure(&anchors->spec, embedded_at(anchors, at), point);
        furthest = measure > most ? at : furthest;
        most = measure > most ? measure : most;
    }
    return embedded_at(anchors, furthest);
}

struct leaning {
    double lean; /* below 0 if the first of two centres is the nearer */
    uint32_t anchor;
};

static int by_lean(const void *one, const void *other)
{
    const struct leaning *left = one, *right = other;
    return left->lean != right->lean ? (left->lean > right->lean ? 1 : -1)
                                     : (left->anchor > right->anchor) - (left->anchor < right->anchor);
}

/* Lloyd's algorithm for two centres, which start far apart. */
uint32_t anchors_split(struct anchors *anchors, uint32_t first, uint32_t count)
{
    const struct objective_spec *spec = &anchors->spec;
    AUTO_FREE struct leaning *leanings = NEW_ARRAY(struct leaning, count);
    double centres[2][LIMIT_EMBEDDED];
    find_centre(anchors, first, count, centres[1]);
    for (int side = 0; side < 2; side++)
        memcpy(centres[side], furthest_from(anchors, first, count, centres[!side]),
               metric_dimensions(spec) * sizeof(double));
    uint32_t lower = 0, least = (count + LEAST_PART - 1) / LEAST_PART;
    for (int round = 0; leanings && round < SPLIT_ROUNDS; round++) {
        lower = 0;
        for (uint32_t at = 0; at < count; at++) {
            const double *point = embedded_at(anchors, first + at);
            double lean = metric_measure(spec, point, centres[0]) - metric_measure(spec, point, centres[1]);
            leanings[at] = (struct leaning){isnan(lean) ? 0 : lean, anchors->order[first + at]};
            lower += lean < 0;
        }
        qsort(leanings, count, sizeof *leanings, by_lean);
        for (uint32_t at = 0; at < count; at++)
            anchors->order[first + at] = leanings[at].anchor;
        lower = lower < least ? least : lower > count - least ? count - least : lower;
        find_centre(anchors, first, lower, centres[0]);
        find_centre(anchors, first + lower, count - lower, centres[1]);
    }
    return lower;
}

/* A row's width as a distance in the job's metric: that of a step of such a length, shared by all axes. */
static double width_in_metric(const struct synthetic *points, const struct objective_spec *objective,
                              size_t row)
{
    if (points->is_in_metric)
        return points->widths[row];
    const double *point = points->coordinates + row * objective->dimensions;
    double moved[LIMIT_COORDINATES], one[LIMIT_EMBEDDED], other[LIMIT_EMBEDDED];
    for (size_t axis = 0; axis < objective->dimensions; axis++)
        moved[axis] = point[axis] + (axis % 2 ? 1 : -1) * points->widths[row] / sqrt(objective->dimensions);
    metric_embed(objective, point, one);
    metric_embed(objective, moved, other);
    return metric_distance(objective, metric_measure(objective, one, other));
}

/* A pick serves the people of m anchors: the share who gain, over the picks times the crowding. At worst all
 * the people of an anchor stand together, d from it, so a pick is misplaced by d / sqrt(m). Let its people be
 * r from it. Under `facility` the best place is a smooth peak, so it loses (d / r)^2 / m. Under `radius` an
 * edge cuts people off, so it loses the root of that. The answer is not known yet, so some of the probes
 * stand in for it. */
bool anchors_loss(const struct synthetic *points, const struct objective_spec *objective,
                  struct item_list included, uint32_t picks, double *loss)
{
    static const atomic_bool NEVER_STOPPED = false;
    uint32_t rows[BLUR_PROBES];
    struct agents agents = synthetic_agents(points);
    struct cohort probes = {&agents, rows, .count = blur_probes(points, rows)};
    size_t axes = metric_dimensions(objective), trials = picks < probes.count ? picks : probes.count;
    AUTO_FREE double *embedded = array_new(BLUR_PROBES, axes * sizeof *embedded);
    double served[BLUR_PROBES], squares = 0, all = 0, to_anchors = 0, to_trials = 0, gainers = 0;
    if (!embedded || !objective_row_values(objective, probes, included, &NEVER_STOPPED, served))
        return false;
    for (uint32_t row = 0; row < points->rows; row++) {
        squares += (double)points->counts[row] * points->counts[row];
        all += points->counts[row];
    }
    for (size_t at = 0; at < probes.count; at++)
        metric_embed(objective, points->coordinates + (size_t)rows[at] * objective->dimensions,
                     embedded + at * axes);
    for (size_t at = 0; at < probes.count; at++) {
        double least = INFINITY, width = width_in_metric(points, objective, rows[at]);
        for (size_t trial = 0; trial < trials; trial++) {
            size_t other = (2 * trial + 1) * probes.count / (2 * trials);
            if (rows[other] != rows[at])
                least = fmin(least, metric_measure(objective, embedded + at * axes, embedded + other * axes));
        }
        double distance = fmax(metric_distance(objective, least), width);
        gainers += metric_worth(objective, distance) > served[at];
        to_anchors += width;
        to_trials += fmin(distance, objective->reach);
    }
    /* A cell's people are shared out among its anchors, though they may all be at one. */
    double unseen = points->is_in_metric ? 0 : CELL_SCALES * points->noise / points->people;
    double crowding = fmax(points->crowding, squares / (all * all) + unseen);
    double anchors_of_a_pick = gainers / probes.count / picks / crowding;
    /* A cosine distance is a square already. */
    double error =
        pow(to_anchors / to_trials, objective->metric == METRIC_COSINE ? 1 : 2) / fmax(anchors_of_a_pick, 1);
    *loss = objective->type == OBJECTIVE_RADIUS ? sqrt(error) : error;
    return true;
}

/* Half of the square of a person's distance from their anchor is the anchor's own stray from where they both
 * belong, which its distances from the other items have already. */
bool anchors_lift(struct lifted *lifted, const struct synthetic *points, const struct solve_request *request)
{
    const struct objective_spec *objective = &request->objective;
    size_t axes = objective->dimensions, items = objective->items;
    *lifted = (struct lifted){*objective, synthetic_agents(points), NULL};
    /* Areas are marked out in the points' own axes. */
    if (axes <= FRAME_AXES || objective->metric != METRIC_L2 ||
        (request->is_fair && request->division.area_of_item))
        return true;
    double *next = lifted->coordinates = array_new(items + points->rows, (axes + 1) * sizeof(double));
    if (!next)
        return false;
    for (size_t at = 0; at < items + points->rows; at++, next += axes + 1) {
        memcpy(next,
               at < items ? objective->coordinates + at * axes : points->coordinates + (at - items) * axes,
               axes * sizeof *next);
        next[axes] = at < items ? 0 : points->widths[at - items] * M_SQRT1_2;
    }
    lifted->objective.dimensions++;
    lifted->objective.coordinates = lifted->coordinates;
    lifted->agents.coordinates = lifted->coordinates + items * (axes + 1);
    return true;
}

void lifted_release(struct lifted *lifted)
{
    free(lifted->coordinates);
}
