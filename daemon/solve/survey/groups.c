#include "solve/survey/groups.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* The groups' share of epsilon, and the part of it for counting how large each is. */
static const double GROUPS_SHARE = 0.4, SIZES_SHARE = 0.08;
/* A count that is within so many standard deviations of 0 is taken for nobody. */
static const double CLEAR_DEVIATIONS = 3;
/* How far a group strays from everyone, in log-odds, is chosen among the doublings of this. */
static const double LEAST_SPREAD = 1.0 / 32;

enum {
    STAGES = 2,
    SPREADS = 8,
    MOST_RUNS = 8192,
};

/* One group in one of everyone's cells. */
struct node {
    const struct cell *cell;
    uint32_t group;
    uint32_t children; /* the first of two, which come later in the array; 0 for a leaf */
    struct estimate counted, pooled;
    double people;
};

/* The first nodes are the groups' roots. */
struct forest {
    const struct cell *cells;
    struct cell_node *rows; /* each cell's first row, as its bin */
    uint32_t groups;
    struct node *nodes;
    uint32_t count;
    size_t capacity;
    struct estimate rowless[MOST_COMBINATIONS];
};

static void forest_release(struct forest *forest)
{
    free(forest->rows);
    free(forest->nodes);
}

/* Synthetic agents are in the order of the cells, so a cell's are one run of them. */
static void number_rows(struct cells *cells, struct cell_node *nodes)
{
    struct cell *list = cells->list;
    for (struct cell *cell = list + cells->count; cell-- > list;)
        cell->rows += cell->children ? list[cell->children].rows + list[cell->children + 1].rows : 0;
    for (struct cell *cell = list; cell < list + cells->count; cell++) {
        *nodes++ = (struct cell_node){cell->children, cell_matters(cell) ? cell->first_row : UINT32_MAX};
        for (uint32_t half = 0; cell->children && half < 2; half++)
            list[cell->children + half].first_row = cell->first_row + half * list[cell->children].rows;
    }
}

/* It goes down to the first cell whose halves both have rows, or to one that cannot be halved. */
static struct node node_at(const struct forest *forest, const struct cell *cell, uint32_t group,
                           double people)
{
    while (cell->children && cell->rows > 1 &&
           !(forest->cells[cell->children].rows && forest->cells[cell->children + 1].rows))
        cell = &forest->cells[cell->children + !forest->cells[cell->children].rows];
    return (struct node){cell, group, .counted = {0, INFINITY}, .people = people};
}

static double everyones_share(const struct forest *forest, const struct node *node)
{
    return forest->cells[node->cell->children].people / node->cell->people;
}

static bool divide(struct forest *forest, uint32_t index, double most)
{
    struct node node = forest->nodes[index];
    if (node.people <= most || node.cell->rows < 2 || !node.cell->children)
        return true;
    if (!RESERVE(forest->nodes, forest->capacity, (size_t)forest->count + 2))
        return false;
    uint32_t first = forest->nodes[index].children = forest->count;
    const struct cell *halves = &forest->cells[node.cell->children];
    for (size_t half = 0; half < 2; half++)
        forest->nodes[forest->count++] =
            node_at(forest, &halves[half], node.group, node.people * halves[half].people / node.cell->people);
    return divide(forest, first, most) && divide(forest, first + 1, most);
}

/* Adds, for each spread, the log-likelihood of how far the counts of a node's halves are from everyone's
 * shares. */
static void weigh_spreads(const struct forest *forest, const struct node *node, double *likelihoods)
{
    struct estimate first = forest->nodes[node->children].pooled,
                    second = forest->nodes[node->children + 1].pooled;
    double share = everyones_share(forest, node), apart = (1 - share) * first.mean - share * second.mean;
    double noise = pow(1 - share, 2) * first.variance + share * share * second.variance;
    for (int step = 0; step < SPREADS; step++) {
        double variance = noise + pow(ldexp(LEAST_SPREAD, step) * node->people * share * (1 - share), 2);
        likelihoods[step] -= log(variance) + apart * apart / variance;
    }
}

static double clear_of_noise(struct estimate count)
{
    return count.mean > CLEAR_DEVIATIONS * sqrt(count.variance) ? count.mean : 0;
}

/* Pools the counts from the leaves up, and then divides each group from its root down. */
static void reconcile(struct forest *forest)
{
    double likelihoods[MOST_COMBINATIONS][SPREADS] = {0};
    for (struct node *node = forest->nodes + forest->count; node-- > forest->nodes;) {
        struct node *halves = &forest->nodes[node->children];
        node->pooled = node->counted;
        if (!node->children)
            continue;
        node->pooled = estimate_pooled(node->counted, estimate_sum(halves[0].pooled, halves[1].pooled));
        weigh_spreads(forest, node, likelihoods[node->group]);
    }
    for (struct node *node = forest->nodes; node < forest->nodes + forest->count; node++) {
        struct node *halves = &forest->nodes[node->children];
        node->people = node < forest->nodes + forest->groups ? clear_of_noise(node->pooled) : node->people;
        if (!node->children)
            continue;
        int best = 0;
        for (int step = 1; step < SPREADS; step++)
            best = likelihoods[node->group][step] > likelihoods[node->group][best] ? step : best;
        double share = node->people > 0
                           ? estimate_share(node->people, halves[0].pooled, halves[1].pooled,
                                            everyones_share(forest, node), ldexp(LEAST_SPREAD, best))
                           : 0;
        halves[0].people = node->people * share;
        halves[1].people = node->people * (1 - share);
    }
}

/* Lists the runs of a node's leaves in order, each with its node. */
static void list_runs(const struct forest *forest, uint32_t index, struct runs *runs, uint32_t *leaves)
{
    const struct node *node = &forest->nodes[index];
    for (uint32_t half = 0; node->children && half < 2; half++)
        list_runs(forest, node->children + half, runs, leaves);
    if (node->children || node->cell->rows == 0)
        return;
    leaves[runs->count] = index;
    runs->ends[runs->count++] =
        node->group * (forest->cells->rows + 1) + node->cell->first_row + node->cell->rows;
}

/* Counts every leaf, and leaves the runs as they then stand in `synthetic`. */
static bool count_leaves(struct survey *survey, struct forest *forest, double share,
                         struct synthetic *synthetic)
{
    struct runs *runs = &synthetic->runs;
    size_t room = (size_t)forest->count + forest->groups;
    free(runs->ends);
    free(synthetic->people_in_run);
    *runs = (struct runs){NEW_ARRAY(uint32_t, room), 0};
    double *people = synthetic->people_in_run = NEW_ARRAY(double, room);
    AUTO_FREE uint32_t *leaves = NEW_ARRAY(uint32_t, room);
    if (!runs->ends || !people || !leaves)
        return false;
    for (uint32_t group = 0; group < forest->groups; group++) {
        list_runs(forest, group, runs, leaves);
        leaves[runs->count] = forest->count + group;
        runs->ends[runs->count++] = (group + 1) * (synthetic->rows + 1);
    }
    if (!survey_count(survey, forest->rows, (struct bins){synthetic->rows + 1, .runs = *runs}, share, people))
        return false;
    for (uint32_t run = 0; run < runs->count; run++) {
        struct estimate *known = leaves[run] < forest->count ? &forest->nodes[leaves[run]].counted
                                                             : &forest->rowless[leaves[run] - forest->count];
        *known = estimate_pooled(*known, estimate_of_count(people[run], survey->noise));
    }
    reconcile(forest);
    for (uint32_t run = 0; run < runs->count; run++)
        people[run] = leaves[run] < forest->count
                          ? forest->nodes[leaves[run]].people
                          : clear_of_noise(forest->rowless[leaves[run] - forest->count]);
    synthetic->noise = survey->noise;
    return true;
}

bool survey_finish_by_group(struct survey *survey, uint32_t groups, uint32_t least_rows, uint32_t most_rows,
                            struct synthetic *synthetic)
{
    curator_reserve(survey->curator, GROUPS_SHARE);
    if (!survey_finish(survey, least_rows, most_rows, synthetic))
        return false;
    curator_free_reserve(survey->curator);
    AUTO(forest_release)
    struct forest forest = {survey->cells.list, NEW_ARRAY(struct cell_node, survey->cells.count), groups,
                            .count = 0};
    if (!forest.rows || !RESERVE(forest.nodes, forest.capacity, groups))
        return false;
    number_rows(&survey->cells, forest.rows);
    for (; forest.count < groups; forest.count++) {
        forest.nodes[forest.count] = node_at(&forest, forest.cells, forest.count, 0);
        forest.rowless[forest.count] = (struct estimate){0, INFINITY};
    }
    bool ok = count_leaves(survey, &forest, SIZES_SHARE, synthetic);
    for (uint32_t stages = STAGES; ok && stages > 0; stages--) {
        double finest = survey_finest_part(survey, MOST_RUNS, stages);
        /* From the end, so that the new leaves, which come later, are not divided again. */
        for (uint32_t index = forest.count; ok && index-- > 0;) {
            double people = forest.nodes[index].people;
            ok = forest.nodes[index].children || people <= finest ||
                 divide(&forest, index, people * pow(finest / people, 1.0 / stages));
        }
        ok = ok && count_leaves(survey, &forest, survey_stage_share(stages), synthetic);
    }
    return ok;
}
