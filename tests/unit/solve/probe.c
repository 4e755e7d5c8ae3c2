#include "tests/unit/solve/probe.h"

#include "base/memory.h"
#include "solve/objective/proxy.h"
#include "tests/unit/unit.h"

#include <stdlib.h>
#include <string.h>

void probe_open(struct probe *probe, const struct objective_spec *spec, struct cohort cohort,
                struct step_size step_size, uint32_t samples)
{
    *probe = (struct probe){.count = cohort.count,
                            .gains = NEW_ARRAY(int32_t, cohort.count),
                            .reported = NEW_ARRAY(bool, cohort.count)};
    REQUIRE(probe->gains && probe->reported && solution_init(&probe->solution, spec->items), "out of memory");
    struct objective_source source = {spec, cohort, .solution = &probe->solution};
    struct random random;
    random_seed(&random, 0, 0);
    probe->objective = samples ? proxy_draw(&source, samples, &random) : objective_open(&source);
    solution_clear(&probe->solution, step_size);
    REQUIRE(probe->objective && probe->objective->cleared(probe->objective), "out of memory");
}

void probe_release(struct probe *probe)
{
    objective_free(probe->objective);
    solution_release(&probe->solution);
    free(probe->gains);
    free(probe->reported);
}

void probe_move(struct probe *probe, uint32_t item, double level)
{
    double before = probe->solution.level[item];
    solution_set(&probe->solution, item, level);
    REQUIRE(level == before || probe->objective->moved(probe->objective, item, before), "out of memory");
}

static void record(void *context, const struct gains *gains)
{
    struct probe *probe = context;
    for (uint32_t at = 0; at < gains->count; at++) {
        uint32_t place = objective_place_of(probe->objective, gains_voter(gains, at));
        REQUIRE(place < probe->count && !probe->reported[place], "a row is reported twice");
        probe->reported[place] = true;
        probe->gains[place] = gains->values[at];
    }
}

const int32_t *probe_gains(struct probe *probe, uint32_t item)
{
    memset(probe->gains, 0, probe->count * sizeof *probe->gains);
    memset(probe->reported, 0, probe->count * sizeof *probe->reported);
    for (uint32_t part = 0; part < probe->objective->parts; part++)
        REQUIRE(probe->objective->scan(probe->objective, part, (struct item_list){&item, 1},
                                       (struct gains_sink){record, probe}),
                "out of memory");
    return probe->gains;
}
