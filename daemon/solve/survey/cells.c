#include "solve/survey/cells.h"

#include "base/memory.h"
#include "solve/objective/metric.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* People are guessed to divide as the sites do, with so many more sites imagined in each half. */
static const double IMAGINED_SITES = 2;

struct site {
    uint64_t code;
    double position[FRAME_AXES];
};

static int by_code(const void *one, const void *other)
{
    uint64_t left = ((const struct site *)one)->code, right = ((const struct site *)other)->code;
    return (left > right) - (left < right);
}

static struct cell run_of_anchors(uint32_t first, uint32_t count)
{
    return (struct cell){.depth = count > 1 ? 0 : FRAME_DEPTH,
                         .first_site = first,
                         .site_count = count,
                         .counted = {0, INFINITY}};
}

static bool init_anchors(struct cells *cells, const struct survey_subject *subject)
{
    *cells = (struct cells){.has_reach = subject->reach > 0};
    struct objective_spec items = {.items = subject->items,
                                   subject->reach > 0 ? subject->metric : METRIC_L2,
                                   subject->reach,
                                   subject->dimensions,
                                   subject->coordinates};
    if (!anchors_init(&cells->anchors, &items) || !RESERVE(cells->list, cells->capacity, 1))
        return false;
    cells->list[cells->count++] = run_of_anchors(0, cells->anchors.spec.items);
    return true;
}

bool cells_init(struct cells *cells, const struct survey_subject *subject)
{
    uint32_t dimensions = subject->dimensions;
    assert(dimensions > 0);
    if (dimensions > FRAME_AXES)
        return init_anchors(cells, subject);
    *cells = (struct cells){
        .region = region_of(subject->coordinates, subject->items, dimensions, subject->geographic),
        .has_reach = subject->reach > 0,
        .sites = NEW_ARRAY(struct site, subject->items)};
    if (!cells->sites || !RESERVE(cells->list, cells->capacity, 1) ||
        !region_frame(&cells->region, subject->reach, &cells->frame))
        return false;
    for (uint32_t axis = 0; axis < dimensions; axis++)
        cells->margin[axis] =
            region_margin(&cells->region, subject->reach, axis) * cells->frame.per_unit[axis];
    /* Around the whole earth, a site's reach can come back in at the frame's other side. */
    if (cells->frame.geographic &&
        cells->region.half_width[1] + region_margin(&cells->region, subject->reach, 1) > 180)
        cells->margin[1] = 1;
    for (size_t item = 0; item < subject->items; item++) {
        const double *point = subject->coordinates + item * dimensions;
        struct site *site = &cells->sites[cells->site_count];
        for (uint32_t axis = 0; axis < dimensions; axis++)
            site->position[axis] = frame_position(&cells->frame, point, axis);
        site->code = frame_code(&cells->frame, dimensions, point);
        cells->site_count += site->code != FRAME_OUTSIDE;
    }
    qsort(cells->sites, cells->site_count, sizeof *cells->sites, by_code);
    cells->list[cells->count++] = (struct cell){
        .centre = {0.5, 0.5, 0.5}, .site_count = cells->site_count, .guess = 1, .counted = {0, INFINITY}};
    return !subject->network || subject->network->table_sites ||
           guides_init(&cells->guides, subject->network, &cells->frame);
}

void cells_release(struct cells *cells)
{
    free(cells->guides.codes);
    anchors_release(&cells->anchors);
    free(cells->sites);
    free(cells->list);
}

static double half_width(const struct cells *cells, const struct cell *cell, uint32_t axis)
{
    uint32_t dimensions = cells->frame.dimensions;
    return 0.5 / (double)(UINT64_C(1) << (cell->depth + dimensions - 1 - axis) / dimensions);
}

double cells_width(const struct cells *cells, const struct cell *cell)
{
    double width =
        2 * half_width(cells, cell, cell->depth % cells->frame.dimensions) / cells->frame.per_unit[0];
    return cells->frame.geographic ? width * M_PI / 180 * EARTH_RADIUS : width;
}

static void halves_of(const struct cells *cells, const struct cell *cell, struct cell halves[2])
{
    uint32_t axis = cell->depth % cells->frame.dimensions;
    uint64_t upper_code = cell->code | UINT64_C(1) << (63 - cell->depth);
    uint32_t low = cell->first_site, high = low + cell->site_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (cells->sites[middle].code < upper_code)
            low = middle + 1;
        else
            high = middle;
    }
    halves[0] = (struct cell){.depth = cell->depth + 1,
                              .code = cell->code,
                              .centre = {cell->centre[0], cell->centre[1], cell->centre[2]},
                              .first_site = cell->first_site,
                              .site_count = low - cell->first_site,
                              .witness = cell->witness,
                              .counted = {0, INFINITY}};
    halves[1] = halves[0];
    halves[1].code = upper_code;
    halves[1].first_site = low;
    halves[1].site_count = cell->site_count - halves[0].site_count;
    halves[0].centre[axis] -= half_width(cells, cell, axis) / 2;
    halves[1].centre[axis] += half_width(cells, cell, axis) / 2;
}

/* A cell widened by the reach along each axis, which errs on the side of keeping people. */
struct surroundings {
    double low[FRAME_AXES], high[FRAME_AXES];
};

static bool holds_site(const struct cells *cells, const struct surroundings *around, uint32_t site)
{
    for (uint32_t axis = 0; axis < cells->frame.dimensions; axis++) {
        double position = cells->sites[site].position[axis];
        if (position < around->low[axis] || position > around->high[axis])
            return false;
    }
    return true;
}

static uint32_t find_site(const struct cells *cells, const struct surroundings *around,
                          const struct cell *among)
{
    if (among->site_count == 0)
        return NO_ITEM;
    if (holds_site(cells, around, among->first_site))
        return among->first_site;
    if (among->site_count == 1 || among->depth == FRAME_DEPTH)
        return NO_ITEM;
    for (uint32_t axis = 0; axis < cells->frame.dimensions; axis++) {
        double half = half_width(cells, among, axis);
        if (among->centre[axis] + half < around->low[axis] || among->centre[axis] - half > around->high[axis])
            return NO_ITEM;
    }
    struct cell halves[2];
    halves_of(cells, among, halves);
    uint32_t found = find_site(cells, around, &halves[0]);
    return found != NO_ITEM ? found : find_site(cells, around, &halves[1]);
}

/* A frame around much of the earth reaches past the poles, and past where longitudes wrap. */
static bool is_off_the_earth(const struct cells *cells, const struct cell *cell)
{
    const struct frame *frame = &cells->frame;
    for (uint32_t axis = 0; frame->geographic && axis < 2; axis++) {
        double middle =
            (cell->centre[axis] - 0.5) / frame->per_unit[axis] + (axis == 0 ? frame->centre[0] : 0);
        if (fabs(middle) - half_width(cells, cell, axis) / frame->per_unit[axis] > (axis == 0 ? 90 : 180))
            return true;
    }
    return false;
}

static uint32_t witness_of(const struct cells *cells, const struct cell *cell)
{
    if (is_off_the_earth(cells, cell))
        return NO_ITEM;
    if (cell->site_count > 0 || !cells->has_reach)
        return cell->site_count > 0 ? cell->first_site : cell->witness;
    struct surroundings around = {{0}, {0}};
    for (uint32_t axis = 0; axis < cells->frame.dimensions; axis++) {
        double half = half_width(cells, cell, axis) + cells->margin[axis];
        around.low[axis] = cell->centre[axis] - half;
        around.high[axis] = cell->centre[axis] + half;
    }
    return holds_site(cells, &around, cell->witness) ? cell->witness : find_site(cells, &around, cells->list);
}

bool cells_overreaches(const struct cells *cells, const struct cell *cell)
{
    if (cells_are_anchors(cells))
        return false;
    uint32_t axis = cell->depth % cells->frame.dimensions;
    return cells->has_reach && cell_can_be_halved(cell) &&
           2 * half_width(cells, cell, axis) > cells->margin[axis];
}

static bool halve_anchors(struct cells *cells, const struct cell *cell, struct cell halves[2],
                          double weights[2])
{
    uint32_t lower = anchors_split(&cells->anchors, cell->first_site, cell->site_count);
    halves[0] = run_of_anchors(cell->first_site, lower);
    halves[1] = run_of_anchors(cell->first_site + lower, cell->site_count - lower);
    for (size_t half = 0; half < 2; half++)
        weights[half] = halves[half].site_count;
    return lower > 0;
}

static bool halve_space(struct cells *cells, const struct cell *cell, struct cell halves[2],
                        double weights[2])
{
    halves_of(cells, cell, halves);
    for (size_t half = 0; half < 2; half++) {
        halves[half].witness = witness_of(cells, &halves[half]);
        weights[half] = cell_matters(&halves[half]) ? halves[half].site_count + IMAGINED_SITES : 0;
    }
    if (!cells->guides.codes || weights[0] == 0 || weights[1] == 0)
        return true;
    /* Sites and streets have an equal say. */
    double streets[2];
    for (size_t half = 0; half < 2; half++)
        streets[half] = guides_in(&cells->guides, halves[half].code, halves[half].depth) + IMAGINED_SITES;
    for (size_t half = 0; half < 2; half++)
        weights[half] = sqrt(weights[half] * streets[half]);
    return true;
}

bool cells_halve(struct cells *cells, uint32_t index)
{
    if (cells->list[index].children)
        return true;
    if (!RESERVE(cells->list, cells->capacity, (size_t)cells->count + 2))
        return false;
    struct cell *halves = &cells->list[cells->count];
    double weights[2];
    if (!(cells_are_anchors(cells) ? halve_anchors : halve_space)(cells, &cells->list[index], halves,
                                                                  weights))
        return false;
    for (size_t half = 0; half < 2; half++) {
        halves[half].guess = weights[half] > 0 ? weights[half] / (weights[0] + weights[1]) : 0;
        halves[half].people = cells->list[index].people * halves[half].guess;
    }
    cells->list[index].children = cells->count;
    cells->count += 2;
    return true;
}

void cells_point(const struct cells *cells, const double *position, double *coordinates)
{
    const struct frame *frame = &cells->frame;
    for (uint32_t axis = 0; axis < frame->dimensions; axis++)
        coordinates[axis] = frame->centre[axis] + (position[axis] - 0.5) / frame->per_unit[axis];
    if (frame->geographic) {
        coordinates[0] = fmin(fmax(coordinates[0], -90), 90);
        coordinates[1] = remainder(coordinates[1], 360);
    }
}
