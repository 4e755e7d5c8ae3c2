#include "solve/survey/points.h"

#include "base/memory.h"
#include "solve/network/travel.h"

#include <math.h>
#include <string.h>

/* The share of epsilon for the first count. */
static const double SIZE_SHARE = 0.03;
/* Each later stage has this many times the epsilon of the one before. */
static const double STAGE_GROWTH = 3;
/* A stage cuts a cell into about so many parts at most, or another stage is added. */
static const double MOST_PARTS = 32;
/* A zoom cuts the people into so many parts, each of one noise scale. It is repeated while one cell has so
 * large a share of them, and until zooms have cost so much of epsilon. */
static const double ZOOM_PARTS = 64, CROWDED_SHARE = 0.25, ZOOM_SHARE = 0.2;
/* The least that a zoom costs, and the most that zooms may cost before a job has decided on counts. */
static const double LEAST_ZOOM_SHARE = 0.01, FORECAST_SHARE = 0.07;
/* How far people stray from the guess, in log-odds. Anchors are things of their own kind, and sites are not.
 */
static const double SITES_SPREAD = 2, ANCHORS_SPREAD = 1;
/* For one job it is enough to count so many people, and so many noise scales, for each synthetic agent. */
static const double PEOPLE_FOR_A_ROW = 32;
static const double SCALES_FOR_A_ROW = 10;
/* A larger sample saves less time than it takes to draw. */
static const double LARGEST_SAMPLE = 0.25;

enum {
    MOST_STAGES = 4,
    MOST_ZOOMS = 4,
    /* Cells spent on leaving out the places that are beyond every site's reach. */
    OUTLINE_CELLS = 2048,
    HANDS = 17, /* into which anchors are dealt to measure crowding */
};

bool survey_subject_of(const struct objective_spec *objective, struct survey_subject *subject)
{
    *subject = (struct survey_subject){objective->items,
                                       objective->dimensions,
                                       objective->coordinates,
                                       objective->metric == METRIC_HAVERSINE,
                                       objective_furthest(objective),
                                       objective->metric,
                                       objective->travel ? &objective->travel->router->network : NULL};
    /* Under cosine, a point is not further from the sites for being far away. */
    if (objective->kind != KIND_POINTS || objective->dimensions > FRAME_AXES ||
        objective->metric == METRIC_COSINE)
        return false;
    struct region region =
        region_of(subject->coordinates, subject->items, subject->dimensions, subject->geographic);
    return region_frame(&region, subject->reach, &(struct frame){0});
}

/* Gives each cell that is counted a bin, which those of its leaves that matter share. Returns how many. */
static uint32_t number_bins(const struct cells *cells, struct cell_node *nodes)
{
    uint32_t bins = 0;
    nodes[0].bin = UINT32_MAX;
    for (uint32_t index = 0; index < cells->count; index++) {
        const struct cell *cell = &cells->list[index];
        nodes[index].children = cell->children;
        nodes[index].bin = !cell_matters(cell) ? UINT32_MAX : cell->is_counted ? bins++ : nodes[index].bin;
        if (cell->children)
            nodes[cell->children].bin = nodes[cell->children + 1].bin = nodes[index].bin;
    }
    return bins;
}

/* Pools the counts from the leaves up, and then divides the people from the root down. */
static void reconcile(struct cells *cells)
{
    for (uint32_t index = cells->count; index-- > 0;) {
        struct cell *cell = &cells->list[index], *halves = &cells->list[cell->children];
        cell->pooled = cell_matters(cell) ? cell->counted : (struct estimate){0, 0};
        if (cell->children && !cell->is_counted &&
            isfinite(halves[0].pooled.variance + halves[1].pooled.variance))
            cell->pooled = estimate_pooled(cell->counted, estimate_sum(halves[0].pooled, halves[1].pooled));
    }
    cells->list->people = fmax(cells->list->pooled.mean, sqrt(cells->list->pooled.variance));
    for (uint32_t index = 0; index < cells->count; index++) {
        struct cell *cell = &cells->list[index], *halves = &cells->list[cell->children];
        if (!cell->children)
            continue;
        double share = halves[0].guess;
        if (share > 0 && share < 1 && cell->people > 0)
            share = estimate_share(cell->people, halves[0].pooled, halves[1].pooled, share,
                                   cells_are_anchors(cells) ? ANCHORS_SPREAD : SITES_SPREAD);
        halves[0].people = cell->people * share;
        halves[1].people = cell->people * (1 - share);
    }
}

bool survey_count(struct survey *survey, const struct cell_node *nodes, struct bins bins, double share,
                  double *counts)
{
    const struct cells *cells = &survey->cells;
    AUTO_FREE uint32_t *bin_of_anchor = NEW_ARRAY(uint32_t, cells->anchors.spec.items);
    if (!bin_of_anchor)
        return false;
    struct cell_bins in_space = {cells->frame, nodes};
    struct anchor_bins at_anchors = {&cells->anchors.spec, bin_of_anchor};
    bins.cells = cells_are_anchors(cells) ? NULL : &in_space;
    bins.anchors = bins.cells ? NULL : &at_anchors;
    for (const struct cell *cell = cells->list; bins.anchors && cell < cells->list + cells->count; cell++)
        for (uint32_t at = 0; !cell->children && at < cell->site_count; at++)
            bin_of_anchor[cells->anchors.order[cell->first_site + at]] = nodes[cell - cells->list].bin;
    survey->noise = curator_noise(survey->curator, share);
    return curator_count(survey->curator, &bins, share, counts);
}

/* Spends that share of what is left on the cells that are marked as counted. */
static bool count_cells(struct survey *survey, double share)
{
    struct cells *cells = &survey->cells;
    AUTO_FREE struct cell_node *nodes = NEW_ARRAY(struct cell_node, cells->count);
    AUTO_FREE double *counts = NEW_ARRAY(double, (size_t)cells->count + 1);
    if (!nodes || !counts)
        return false;
    struct bins bins = {.count = number_bins(cells, nodes) + 1};
    if (!survey_count(survey, nodes, bins, share, counts))
        return false;
    double scale = survey->noise;
    for (uint32_t index = 0; index < cells->count; index++) {
        struct cell *cell = &cells->list[index];
        cell->was_counted = cell->is_counted;
        if (cell->is_counted && cell_matters(cell))
            cell->counted =
                estimate_pooled(cell->counted, estimate_of_count(counts[nodes[index].bin], scale));
    }
    survey->elsewhere = estimate_pooled(survey->elsewhere, estimate_of_count(counts[bins.count - 1], scale));
    reconcile(cells);
    return true;
}

/* Marks as counted the largest parts of a cell that are thought to hold at most `most` people. */
static bool divide(struct cells *cells, uint32_t index, double most)
{
    struct cell *cell = &cells->list[index];
    cell->is_counted = cell->people <= most || !cell_can_be_halved(cell);
    if (cell->is_counted)
        return true;
    if (!cells_halve(cells, index))
        return false;
    uint32_t first = cells->list[index].children;
    return divide(cells, first, most) && divide(cells, first + 1, most);
}

/* In how many dimensions people are spread within the last count's cells: 2 if a halving parts two of them as
 * often as the guess says, and 0 if they stand at exact spots. In doubt it errs upwards. */
static double correlation_dimension(const struct cells *cells)
{
    double pairs = 0, guessed = 0;
    struct estimate parted = {0, 0};
    for (const struct cell *cell = cells->list; cell < cells->list + cells->count; cell++) {
        const struct cell *halves = &cells->list[cell->children];
        if (!cell->children || !halves[0].was_counted || !halves[1].was_counted ||
            halves[0].guess * halves[1].guess == 0)
            continue;
        struct estimate one = halves[0].counted, other = halves[1].counted, both = estimate_sum(one, other);
        pairs += both.mean * both.mean - both.variance;
        guessed += 2 * halves[0].guess * halves[1].guess * (both.mean * both.mean - both.variance);
        parted.mean += 2 * one.mean * other.mean;
        parted.variance +=
            4 * (one.mean * one.mean * other.variance + other.mean * other.mean * one.variance);
    }
    double seen = fmax(0, parted.mean) + sqrt(parted.variance);
    return seen < guessed && guessed < pairs ? 2 * log(1 - seen / pairs) / log(1 - guessed / pairs) : 2;
}

/* Where the cells are to go with the next count. */
struct aim {
    double finest;   /* the people in a cell of the last stage */
    uint32_t stages; /* that are left */
    /* Up to 1. Below that, halving a cell thins its people less than halving a line would. */
    double dimension;
    double noise_variance, fewest; /* of the next count; the least that a part may be guessed to hold */
};

/* What the guess is to put in each part of a cell: one of so many equal steps, by ratio, towards the finest.
 * People at spots take more halvings for that step, but never so many that the parts' noise hides them all.
 */
static double part_size(double people, struct aim aim)
{
    double step = pow(aim.finest / people, 1.0 / aim.stages);
    double least = fmax(aim.fewest, fmax(people / MOST_PARTS, aim.noise_variance / people));
    return fmin(people * step, fmax(least, people * pow(step, 1 / aim.dimension)));
}

static bool refine(struct cells *cells, struct aim aim)
{
    /* From the end, so that the new parts, which come later, are not divided again. */
    for (uint32_t index = cells->count; index-- > 0;) {
        double people = cells->list[index].people;
        if (cells->list[index].is_counted && people > aim.finest &&
            !divide(cells, index, part_size(people, aim)))
            return false;
    }
    return true;
}

static double heaviest_cell(const struct cells *cells)
{
    double heaviest = 0;
    for (uint32_t index = 0; index < cells->count; index++)
        heaviest = fmax(heaviest, cells->list[index].is_counted ? cells->list[index].people : 0);
    return heaviest;
}

/* However large the frame, a few cheap counts find the part of it that holds the people. */
static bool zoom(struct survey *survey, double most_share)
{
    struct cells *cells = &survey->cells;
    double kept_back = (1 - most_share) / curator_noise(survey->curator, 1);
    for (; survey->zooms < MOST_ZOOMS; survey->zooms++) {
        double part = survey_people(survey) / ZOOM_PARTS;
        double left = 1 / curator_noise(survey->curator, 1), price = fmax(1 / part, LEAST_ZOOM_SHARE * left);
        if (heaviest_cell(cells) <= CROWDED_SHARE * survey_people(survey) || left - price < kept_back)
            break;
        if (!refine(cells, (struct aim){part, 1, .dimension = 1}) || !count_cells(survey, price / left))
            return false;
    }
    return true;
}

double survey_stage_share(uint32_t stages)
{
    return stages == 1 ? 1 : (STAGE_GROWTH - 1) / (pow(STAGE_GROWTH, stages) - 1);
}

double survey_finest_part(const struct survey *survey, uint32_t rows, uint32_t stages)
{
    double last_share = survey_stage_share(stages) * pow(STAGE_GROWTH, stages - 1);
    double scales = cells_are_anchors(&survey->cells) ? 2 * CELL_SCALES : CELL_SCALES;
    return fmax(scales * curator_noise(survey->curator, last_share), survey_people(survey) / rows);
}

/* Adds to `sums` each of a cell's leaves' positions, times its people. */
static void add_positions(const struct cells *cells, const struct cell *cell, double *sums)
{
    for (uint32_t half = 0; cell->children && half < 2; half++)
        add_positions(cells, &cells->list[cell->children + half], sums);
    for (uint32_t axis = 0; !cell->children && axis < FRAME_AXES; axis++)
        sums[axis] += cell->people * cell->centre[axis];
}

/* One synthetic agent for each largest cell of at most `most` people, at their centre of mass. */
static void place_agents(const struct cells *cells, const struct cell *cell, double most, double width,
                         struct synthetic *synthetic)
{
    width = cell->was_counted ? cells_width(cells, cell) : width;
    if (cell->children && cell->people > most) {
        place_agents(cells, &cells->list[cell->children], most, width, synthetic);
        place_agents(cells, &cells->list[cell->children + 1], most, width, synthetic);
        return;
    }
    uint32_t count = synthetic_count(cell->people / synthetic->people);
    if (count == 0)
        return;
    double position[FRAME_AXES] = {0};
    add_positions(cells, cell, position);
    for (uint32_t axis = 0; axis < FRAME_AXES; axis++)
        position[axis] /= cell->people;
    cells_point(cells, position, synthetic->coordinates + (size_t)synthetic->rows * cells->frame.dimensions);
    cells->list[cell - cells->list].rows = 1;
    synthetic->widths[synthetic->rows] = fmax(width, cells_width(cells, cell));
    synthetic->counts[synthetic->rows++] = count;
}

/* One synthetic agent for each anchor, with an equal share of its leaf's people. */
static void place_at_anchors(const struct cells *cells, const struct cell *cell, double width,
                             struct synthetic *synthetic)
{
    size_t dimensions = cells->anchors.spec.dimensions;
    for (uint32_t half = 0; cell->children && half < 2; half++)
        place_at_anchors(cells, &cells->list[cell->children + half], width, synthetic);
    uint32_t count =
        cell->children ? 0 : synthetic_count(cell->people / cell->site_count / synthetic->people);
    for (uint32_t at = cell->first_site; count > 0 && at < cell->first_site + cell->site_count; at++) {
        memcpy(synthetic->coordinates + synthetic->rows * dimensions,
               cells->anchors.spec.coordinates + cells->anchors.order[at] * dimensions,
               dimensions * sizeof(double));
        cells->list[cell - cells->list].rows++;
        synthetic->widths[synthetic->rows] = width;
        synthetic->counts[synthetic->rows++] = count;
    }
}

/* Halves cells down to `most` people, by the guess, and marks none. */
static bool guess_parts(struct cells *cells, double most)
{
    for (uint32_t index = 0; index < cells->count; index++)
        if (cells->list[index].people > most && cell_can_be_halved(&cells->list[index]) &&
            !cells_halve(cells, index))
            return false;
    return true;
}

static bool make_agents(struct survey *survey, double most, struct synthetic *synthetic)
{
    struct cells *cells = &survey->cells;
    for (uint32_t index = 0; index < cells->count; index++)
        cells->list[index].rows = 0;
    synthetic->noise = survey->noise;
    /* With a reach, the survey serves one job, which has no use for the share of those beyond it. */
    synthetic->people = survey_people(survey) + (cells->has_reach ? 0 : fmax(0, survey->elsewhere.mean));
    if (cells_are_anchors(cells)) {
        const struct objective_spec *anchors = &cells->anchors.spec;
        /* Whoever is at no anchor is at least a reach from them all. */
        double width = anchors->reach * (1 - survey->nearness * survey_people(survey) / synthetic->people);
        synthetic->is_in_metric = cells->has_reach;
        if (!synthetic_reserve_points(synthetic, anchors->items, anchors->dimensions))
            return false;
        place_at_anchors(cells, cells->list, width, synthetic);
        return true;
    }
    if (!guess_parts(cells, most) ||
        !synthetic_reserve_points(synthetic, cells->count, cells->frame.dimensions))
        return false;
    place_agents(cells, cells->list, most, 0, synthetic);
    return true;
}

/* No cheap count can find a few crowded anchors among thousands. But if the anchors are dealt into hands, the
 * hands' people vary by just the crowding (Alon, Matias and Szegedy 1996). What noise adds on average is
 * taken off. */
static bool count_crowding(struct survey *survey, double *crowding)
{
    const struct objective_spec *anchors = &survey->cells.anchors.spec;
    AUTO_FREE uint32_t *hand_of = NEW_ARRAY(uint32_t, anchors->items);
    for (uint32_t anchor = 0; hand_of && anchor < anchors->items; anchor++)
        hand_of[anchor] = anchor % HANDS;
    double counts[HANDS + 1], people = survey_people(survey), sum = 0, squares = 0;
    double noise = estimate_of_count(0, curator_noise(survey->curator, FORECAST_SHARE)).variance;
    struct bins bins = {COUNT_OF(counts), .anchors = &(struct anchor_bins){anchors, hand_of}};
    if (!hand_of || !curator_count(survey->curator, &bins, FORECAST_SHARE, counts))
        return false;
    for (size_t hand = 0; hand < HANDS; hand++) {
        sum += counts[hand];
        squares += counts[hand] * counts[hand];
    }
    *crowding = (squares - sum * sum / HANDS - noise * (HANDS - 1)) / (people * people);
    return true;
}

bool survey_forecast(struct survey *survey, uint32_t rows, struct synthetic *synthetic)
{
    if ((cells_are_anchors(&survey->cells) && !count_crowding(survey, &synthetic->crowding)) ||
        !zoom(survey, FORECAST_SHARE))
        return false;
    for (uint32_t index = 0; index < survey->cells.count; index++)
        survey->cells.list[index].was_counted = false;
    return make_agents(survey, survey_finest_part(survey, rows, 2), synthetic);
}

bool survey_finish(struct survey *survey, uint32_t least_rows, uint32_t most_rows,
                   struct synthetic *synthetic)
{
    if (!zoom(survey, ZOOM_SHARE))
        return false;
    uint32_t stages = 2;
    while (stages < MOST_STAGES && pow(MOST_PARTS, stages) * survey_finest_part(survey, most_rows, stages) <
                                       heaviest_cell(&survey->cells))
        stages++;
    double finest = survey_finest_part(survey, most_rows, stages);
    for (; stages > 0; stages--) {
        struct cells *cells = &survey->cells;
        double share = survey_stage_share(stages);
        struct aim aim = {survey_finest_part(survey, most_rows, stages), stages,
                          cells_are_anchors(cells) ? 1 : fmin(correlation_dimension(cells), 1),
                          estimate_of_count(0, curator_noise(survey->curator, share)).variance,
                          survey_people(survey) / most_rows};
        if (!refine(cells, aim) || !count_cells(survey, share))
            return false;
    }
    return make_agents(survey, fmin(finest, survey_people(survey) / least_rows), synthetic);
}

/* The first count among anchors also finds how near to them people are. */
static bool count_nearness(struct survey *survey)
{
    struct cells *cells = &survey->cells;
    double counts[3], scale = curator_noise(survey->curator, SIZE_SHARE);
    struct bins bins = {COUNT_OF(counts), .anchors = &(struct anchor_bins){&cells->anchors.spec, NULL}};
    if (!curator_count(survey->curator, &bins, SIZE_SHARE, counts))
        return false;
    struct estimate near = estimate_of_count(counts[0], scale), far = estimate_of_count(counts[1], scale);
    cells->list->counted = estimate_sum(near, far);
    survey->elsewhere = estimate_of_count(counts[2], scale);
    reconcile(cells);
    survey->nearness = estimate_share(survey_people(survey), near, far, 0.5, SITES_SPREAD);
    return true;
}

bool survey_begin(struct survey *survey, const struct survey_subject *subject, struct curator *curator)
{
    *survey = (struct survey){curator, .elsewhere = {0, INFINITY}, .kept = 1};
    struct cells *cells = &survey->cells;
    if (!cells_init(cells, subject))
        return false;
    for (uint32_t index = 0; index < cells->count && cells->count < OUTLINE_CELLS; index++)
        if (cells_overreaches(cells, &cells->list[index]) && !cells_halve(cells, index))
            return false;
    cells->list->is_counted = true;
    return cells_are_anchors(cells) ? count_nearness(survey) : count_cells(survey, SIZE_SHARE);
}

static double share_to_count(const struct curator *curator, uint32_t rows, double people)
{
    double share = rows * fmax(PEOPLE_FOR_A_ROW, SCALES_FOR_A_ROW * curator_noise(curator, 1)) / people;
    return share > LARGEST_SAMPLE ? 1 : share;
}

/* The sample is sized for everyone. If those who matter turn out to be far fewer or more, it is drawn again.
 */
bool survey_begin_sampled(struct survey *survey, const struct survey_subject *subject,
                          struct curator *curator, uint32_t rows)
{
    *survey = (struct survey){0};
    double kept = share_to_count(curator, rows, curator_size(curator));
    if (!curator_thin(curator, kept) || !survey_begin(survey, subject, curator))
        return false;
    survey->kept = kept;
    double better = share_to_count(curator, rows, survey_people(survey) / kept);
    if (better < 2 * kept && better > kept / 2)
        return true;
    survey->kept = better;
    survey->elsewhere = survey->cells.list->counted = (struct estimate){0, INFINITY};
    return curator_thin(curator, better) && count_cells(survey, SIZE_SHARE);
}

void survey_release(struct survey *survey)
{
    cells_release(&survey->cells);
}
