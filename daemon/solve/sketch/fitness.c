#include "solve/sketch/fitness.h"

#include "solve/objective/parts.h"
#include "solve/survey/anchors.h"
#include "solve/survey/blur.h"

#include <math.h>

/* In reaches. A wider cell is larger than all that one site serves. */
static const double MOST_BLUR = 2;
/* The share of its gain that a job may be expected to lose among anchors. */
static const double MOST_LOSS = 1.0 / 3;
/* The share of what a job has to gain by which the sketch's own estimates may have been wrong. */
static const double MOST_ERROR = 0.1;
/* A mean is given only if the error that was found, and one standard deviation more, is within this. */
static const double MOST_MEAN_ERROR = 0.1;

#define PAY_INSTEAD "run it as a paid job[[, with privacy in place of sketch]]."

/* The check that is nearest in kind and in rank. Its error becomes the largest up to that rank. */
static struct check check_for(const struct sketch *sketch, const struct objective_spec *objective,
                              size_t rank, double *error)
{
    const struct check *check =
        sketch->checks[items_to_satisfy(objective) > 2 ? CHECKED_MANY_ITEMS : CHECKED_ONE_ITEM];
    *error = fabs(check->counted - check->estimated);
    for (size_t at = 1; at < CHECKED_RANKS && pow(3, (double)at - 0.5) <= (double)rank; at++, check++)
        *error = fmax(*error, fabs(check[1].counted - check[1].estimated));
    return *check;
}

static bool check_places(const struct sketch *sketch, const struct solve_request *request,
                         struct fault *fault)
{
    const struct objective_spec *objective = &request->objective;
    bool keeps = request->include.count > 0;
    double blur = 0;
    if (!blur_of(&sketch->people, objective, request->include, &blur))
        return fail_memory(fault);
    /* Beside kept sites, a new one wins only those who are nearer to it, which halves its reach. */
    if (blur <= (keeps && objective->type == OBJECTIVE_FACILITY ? MOST_BLUR / 2 : MOST_BLUR))
        return true;
    if (keeps && !blur_of(&sketch->people, objective, (struct item_list){0}, &blur))
        return fail_memory(fault);
    if (blur <= MOST_BLUR)
        return fail_at(
            fault, ERROR_INVALID, "/sketch",
            "The sites that are kept serve most people already, and this sketch is too coarse to tell "
            "where the rest are. Keep fewer sites, make a sketch with a larger epsilon, or " PAY_INSTEAD);
    return fail_at(
        fault, ERROR_INVALID, objective->type == OBJECTIVE_RADIUS ? "/objective/radius" : "/objective/scale",
        "This sketch is too coarse for a distance of %g: around these sites, its cells are wider than "
        "all that one site serves. Use a longer distance, make a sketch with a larger epsilon, "
        "or " PAY_INSTEAD,
        objective->reach);
}

static bool check_anchors(const struct sketch *sketch, const struct solve_request *request, uint32_t rank,
                          struct fault *fault)
{
    uint32_t picks = rank > request->include.count ? rank - (uint32_t)request->include.count : 1;
    double loss = 0;
    if (!anchors_loss(&sketch->people, &request->objective, request->include, picks, &loss))
        return fail_memory(fault);
    return loss <= MOST_LOSS ||
           fail_at(
               fault, ERROR_INVALID, "/sketch",
               "This sketch knows only which of its items each person is nearest to, and people are too far "
               "from those to tell what serves them at a distance of %g. Use a longer distance or a lower "
               "rank, make a sketch with more items, or " PAY_INSTEAD,
               request->objective.reach);
}

static bool check_votes(const struct sketch *sketch, const struct solve_request *request, uint32_t rank,
                        struct fault *fault)
{
    const struct objective_spec *objective = &request->objective;
    if (objective_is_additive(objective, rank))
        return true;
    double error = 0, included = 0;
    struct check check = check_for(sketch, objective, rank, &error);
    /* The included items take at most what the best set of their number does. */
    if (request->include.count > 0)
        included = check_for(sketch, objective, request->include.count, &(double){0}).counted;
    double gain = check.counted - included;
    if (error + check.noise <= MOST_ERROR * gain)
        return true;
    if (error <= 2 * check.noise || check.noise >= 1)
        return fail_at(
            fault, ERROR_INVALID, "/sketch",
            "A sketch does not record which items go together, and this one could not make sure that "
            "it serves this goal all the same. Make one with a larger epsilon, or " PAY_INSTEAD);
    return fail_at(
        fault, ERROR_INVALID, "/sketch",
        "A sketch does not record which items go together, and this one's check of itself found that "
        "they matter here. Choose a goal that counts every vote in full, or " PAY_INSTEAD);
}

bool fitness_check(const struct sketch *sketch, const struct solve_request *request, uint32_t rank,
                   struct fault *fault)
{
    if (sketch_has_anchors(sketch))
        return check_anchors(sketch, request, rank, fault);
    return sketch->kind == KIND_POINTS ? check_places(sketch, request, fault)
                                       : check_votes(sketch, request, rank, fault);
}

bool fitness_doubt_mean(const struct sketch *sketch, const struct objective_spec *objective,
                        struct item_list set, double *mean, struct fault *fault)
{
    double blur = 0, error = 0, noise = 0;
    /* Everybody seems nearer to the items than they are. */
    if (sketch_has_anchors(sketch))
        error = INFINITY;
    else if (sketch->kind != KIND_POINTS)
        noise = check_for(sketch, objective, set.count, &error).noise;
    else if (!blur_of(&sketch->people, objective, (struct item_list){0}, &blur))
        return fail_memory(fault);
    struct agents agents = synthetic_agents(&sketch->people);
    if (sketch->is_filtered)
        noise = 2 * parts_doubt(&agents, SYNTHETIC_PEOPLE);
    *mean = blur <= MOST_BLUR && error + noise <= MOST_MEAN_ERROR ? *mean : NAN;
    return true;
}
