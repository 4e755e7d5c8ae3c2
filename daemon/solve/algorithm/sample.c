#include "solve/algorithm/sample.h"

#include "solve/objective/metric.h"
#include "solve/survey/points.h"

#include <math.h>

struct sample_rule {
    double agents_per_item;
    double time;          /* in nanoseconds, for points */
    double sparse_agents; /* for the other kinds, of which nothing says how many agents name an item */
};

/* With 2,000 agents behind an item, chance moves its score by about 2%. */
static const struct sample_rule FULL_SAMPLE_RULE = {2000, 45e6, 2e6};
/* Rounding moves items about at random, which wastes such precision, and each agent costs more. */
static const struct sample_rule ROUNDED_SAMPLE_RULE = {300, 6e6, 1e5};

/* `auto` has counted the baskets or ratings that name some item, and of those fewer are enough. */
static const double NAMING_AGENTS = 2e5;
static const double NAMING_AGENTS_PER_ITEM = 10;

/* Nanoseconds for an agent to be placed. */
static const double SET_UP_TIME = 60;

enum {
    FEWEST_REGIONS = 10,
    PROBES = 24,
    PROBED_ITEMS = 512,
    PROBE_NUMBERS = 8 * LIMIT_EMBEDDED, /* so the longest vectors get fewer probes */
};

/* The mean, over some pairs of the sites, of what one is worth to a person at the other. */
static double mean_worth(struct objective_spec straight)
{
    const struct objective_spec *spec = &straight;
    straight.reach = objective_span(spec);
    size_t items = spec->items, width = metric_dimensions(spec), pairs = 0;
    double worth = 0;
    size_t probes = (size_t)fmin(fmin(PROBES, (double)items), (double)PROBE_NUMBERS / (double)width);
    double centres[PROBE_NUMBERS], other[LIMIT_EMBEDDED];
    for (size_t probe = 0; probe < probes; probe++)
        metric_embed(spec, spec->coordinates + probe * items / probes * spec->dimensions,
                     centres + probe * width);
    for (size_t item = 0; item < items; item += items / PROBED_ITEMS + 1) {
        metric_embed(spec, spec->coordinates + item * spec->dimensions, other);
        for (size_t probe = 0; probe < probes; probe++) {
            if (probe * items / probes == item)
                continue;
            worth += metric_worth(
                spec, metric_distance(spec, metric_measure(spec, centres + probe * width, other)));
            pairs++;
        }
    }
    return pairs ? worth / (double)pairs : 0;
}

double sample_common_worth(const struct objective_spec *spec)
{
    return spec->type == OBJECTIVE_FACILITY ? fmin(mean_worth(*spec), 1 - 1e-6) : 0;
}

/* The share of the people that one site can serve, judged by the share of the other sites within its reach.
 */
static double catchment(struct objective_spec spec)
{
    spec.type = OBJECTIVE_RADIUS;
    return fmax(mean_worth(spec), 1.0 / spec.items);
}

/* The most of: enough agents for each item's score to be sure, and as many as take no time to speak of. */
double sample_size(const struct run *run, double people, bool ends_by_rounding)
{
    const struct sample_rule *rule = ends_by_rounding ? &ROUNDED_SAMPLE_RULE : &FULL_SAMPLE_RULE;
    const struct objective_spec *spec = &run->request->objective;
    double regions = fmax(FEWEST_REGIONS, run->constraint.rank + run->constraint.included_count);
    bool all_name_items = algorithm_for(run->request) == ALGORITHM_AUTO &&
                          (spec->kind == KIND_BASKETS || spec->kind == KIND_RATINGS) && run->monotone;
    double sparse =
        all_name_items ? fmax(NAMING_AGENTS, NAMING_AGENTS_PER_ITEM * spec->items) : rule->sparse_agents;
    if (spec->kind != KIND_POINTS)
        return fmax(sparse, rule->agents_per_item * regions);
    double rank = run->constraint.rank;
    double time_each = SET_UP_TIME + rank * objective_row_time(spec, typical_pick(1));
    double enough = fmax(rule->time / time_each, rule->agents_per_item * regions);
    return people <= enough ? enough : fmax(enough, rule->agents_per_item / catchment(*spec));
}

bool sample_thin(struct run *run, bool ends_by_rounding, struct accounting *accounting)
{
    if (accounting->scheme != SCHEME_WALLETS || !run->curator)
        return true;
    double people = curator_size(run->curator);
    struct survey_subject subject;
    /* Before thinning points, find out how many are near a site: a nation's may meet one town's sites. */
    if (people > sample_size(run, people, ends_by_rounding) &&
        survey_subject_of(&run->request->objective, &subject)) {
        AUTO(survey_release) struct survey survey;
        if (!survey_begin(&survey, &subject, run->curator))
            return false;
        people = survey_people(&survey);
    }
    accounting->kept = fmin(1, sample_size(run, people, ends_by_rounding) / people);
    return true;
}
