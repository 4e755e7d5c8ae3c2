#include "tests/unit/solve/instance.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_ROWS = 3,
    LARGEST_TABLE = 4,
};

const atomic_bool NEVER_STOPPED;

double random_unit(struct random *random)
{
    return random_word(random) * 0x1p-32;
}

struct item_list list_of_mask(uint32_t mask, uint32_t room[32])
{
    struct item_list list = {room, 0};
    for (; mask; mask &= mask - 1)
        room[list.count++] = (uint32_t)__builtin_ctz(mask);
    return list;
}

uint32_t solved_mask(const struct solve_request *request, const struct agents *agents)
{
    struct selection selection;
    struct fault fault;
    if (!solve_run(request, cohort_of(agents), &(struct solve_control){0}, &selection, &fault))
        ck_abort_msg("%s", fault.detail);
    uint32_t mask = 0;
    for (uint32_t at = 0; at < selection.count; at++) {
        if (selection.items[at] >= request->objective.items ||
            (at && selection.items[at] <= selection.items[at - 1]))
            ck_abort_msg("the answer is not an ascending list of items");
        mask |= selection.items[at] < 32 ? 1U << selection.items[at] : 0;
    }
    free(selection.items);
    return mask;
}

void instance_init(struct instance *instance, struct objective_spec spec, uint32_t rows)
{
    size_t names = (size_t)spec.items + 1, entries = spec.kind == KIND_POINTS ? 0 : names;
    *instance = (struct instance){
        .spec = spec,
        .sites = NEW_ARRAY(double, names *spec.dimensions),
        .coordinates = NEW_ARRAY(double, (size_t)rows *spec.dimensions),
        .values = NEW_ARRAY(double, rows *(spec.kind == KIND_TABLES ? 1U << LARGEST_TABLE : entries)),
        .shares = NEW_ARRAY(double, names),
        .first_row = NEW_ARRAY(uint32_t, (size_t)rows + 1),
        .first_entry = NEW_ARRAY(uint32_t, (size_t)rows + 1),
        .entry_names = NEW_ARRAY(uint32_t, rows * entries),
        .item_of_name = NEW_ARRAY(uint32_t, names),
        .first_value = NEW_ARRAY(size_t, rows),
    };
    ck_assert(instance->sites && instance->coordinates && instance->values && instance->shares &&
              instance->first_row && instance->first_entry && instance->entry_names &&
              instance->item_of_name && instance->first_value);
    for (uint32_t name = 0; name < names; name++)
        instance->item_of_name[name] = name < spec.items ? name : NO_ITEM;
    for (uint32_t item = 0; item < spec.items; item++)
        instance->shares[item] = (1 + item % 3) / 3.0 / LARGEST_TABLE;
    instance->spec.shares = instance->shares;
    instance->spec.coordinates = instance->sites;
    instance->agents = (struct agents){.coordinates = instance->coordinates,
                                       .first_entry = instance->first_entry,
                                       .entry_names = instance->entry_names,
                                       .values = instance->values,
                                       .first_value = instance->first_value,
                                       .item_of_name = instance->item_of_name};
}

void instance_release(struct instance *instance)
{
    void *arrays[] = {instance->sites,        instance->coordinates, instance->values,
                      instance->first_row,    instance->first_entry, instance->entry_names,
                      instance->item_of_name, instance->first_value, instance->shares};
    for (size_t at = 0; at < COUNT_OF(arrays); at++)
        free(arrays[at]);
}

void instance_add_point(struct instance *instance, const double *coordinates)
{
    size_t dimensions = instance->spec.dimensions;
    memcpy(instance->coordinates + instance->rows * dimensions, coordinates,
           dimensions * sizeof *coordinates);
    instance->first_row[++instance->agents.count] = ++instance->rows;
}

void instance_add_row(struct instance *instance, struct item_list names, const double *values)
{
    uint32_t first = instance->first_entry[instance->rows];
    for (size_t at = 0; at < names.count; at++)
        instance->entry_names[first + at] = names.items[at];
    instance->first_entry[instance->rows + 1] = first + (uint32_t)names.count;
    instance->first_value[instance->rows] = instance->value_count;
    size_t count = instance->spec.kind == KIND_TABLES ? (size_t)1 << names.count : names.count;
    for (size_t at = 0; values && at < count; at++)
        instance->values[instance->value_count++] = values[at];
    instance->first_row[++instance->agents.count] = ++instance->rows;
}

void instance_join_last(struct instance *instance)
{
    instance->first_row[--instance->agents.count] = instance->rows;
    instance->agents.first_row = instance->first_row;
}

static void random_place(const struct objective_spec *spec, struct random *random, double *point)
{
    /* Places lie across the date line, over an area that suits the reach. */
    double degrees = fmin(spec->reach / 50e3, 80);
    for (uint32_t axis = 0; axis < spec->dimensions; axis++)
        point[axis] = 2 * random_unit(random) - 1;
    if (spec->metric == METRIC_HAVERSINE) {
        point[0] *= degrees;
        point[1] = remainder(180 + point[1] * degrees, 360);
    }
}

/* A concave function of a weighted count, which is monotone if the weights cannot add up to more than 1/2. */
static void random_table(struct random *random, size_t size, bool monotone, double *values)
{
    double weights[LARGEST_TABLE], total = 0;
    for (size_t entry = 0; entry < size; entry++)
        total += weights[entry] = 0.1 + random_unit(random);
    for (size_t set = 0; set < (size_t)1 << size; set++) {
        double share = 0;
        for (size_t entry = 0; entry < size; entry++)
            share += set >> entry & 1 ? weights[entry] / total / (monotone ? 2 : 1) : 0;
        values[set] = fmax(0, 4 * share * (1 - share));
    }
}

static void add_random_row(struct instance *instance, struct random *random)
{
    const struct objective_spec *spec = &instance->spec;
    double numbers[1 << LARGEST_TABLE] = {0};
    if (spec->kind == KIND_POINTS) {
        random_place(spec, random, numbers);
        instance_add_point(instance, numbers);
        return;
    }
    uint32_t mask = 0, room[32];
    for (uint32_t left = spec->kind == KIND_EDGES ? 2 : random_below(random, LARGEST_TABLE + 1); left > 0;
         left--)
        mask |= 1U << random_below(random, spec->items + 1);
    struct item_list names = list_of_mask(mask, room);
    for (size_t at = 0; at < names.count; at++)
        numbers[at] = random_below(random, 11) * spec->max_value / 10;
    if (spec->kind == KIND_TABLES)
        random_table(random, names.count, spec->monotone, numbers);
    instance_add_row(instance, names,
                     spec->kind == KIND_RATINGS || spec->kind == KIND_TABLES ? numbers : NULL);
}

void instance_random(struct instance *instance, struct random *random, enum objective_type type,
                     uint32_t items, uint32_t agents)
{
    struct objective_spec spec = {.type = type, .items = items, .max_value = 5};
    do
        spec.kind = random_below(random, KIND_COUNT);
    while (!objective_suits(type, spec.kind));
    spec.cap = 1 + random_below(random, 3);
    spec.total_cap = 2.75 * spec.cap;
    spec.monotone = random_below(random, 2);
    if (spec.kind == KIND_POINTS) {
        spec.metric = random_below(random, METRIC_COUNT);
        spec.dimensions = spec.metric == METRIC_HAVERSINE ? 2 : 1 + random_below(random, 5);
        spec.reach = spec.metric == METRIC_HAVERSINE ? pow(10, 2 + 5.5 * random_unit(random))
                                                     : (0.1 + random_unit(random)) * sqrt(spec.dimensions);
    }
    instance_init(instance, spec, agents * MOST_ROWS);
    for (size_t item = 0; spec.kind == KIND_POINTS && item < items; item++)
        random_place(&spec, random, instance->sites + item * spec.dimensions);
    bool several = random_below(random, 2) && spec.kind != KIND_BASKETS && spec.kind != KIND_RATINGS;
    for (uint32_t agent = 0; agent < agents; agent++) {
        add_random_row(instance, random);
        for (uint32_t more = several ? random_below(random, MOST_ROWS) : 0; more > 0; more--) {
            add_random_row(instance, random);
            instance_join_last(instance);
        }
    }
}

static double distance_between(const struct objective_spec *spec, const double *one, const double *other)
{
    if (spec->metric == METRIC_HAVERSINE) {
        double radian = M_PI / 180;
        double half =
            pow(sin((one[0] - other[0]) * radian / 2), 2) +
            cos(one[0] * radian) * cos(other[0] * radian) * pow(sin((one[1] - other[1]) * radian / 2), 2);
        return 2 * 6371008.8 * asin(sqrt(fmin(1, half)));
    }
    double absolute = 0, squares = 0, dot = 0, own = 0, others = 0;
    for (uint32_t axis = 0; axis < spec->dimensions; axis++) {
        absolute += fabs(one[axis] - other[axis]);
        squares += pow(one[axis] - other[axis], 2);
        dot += one[axis] * other[axis];
        own += one[axis] * one[axis];
        others += other[axis] * other[axis];
    }
    return spec->metric == METRIC_L1   ? absolute
           : spec->metric == METRIC_L2 ? sqrt(squares)
                                       : 1 - dot / sqrt(own * others);
}

static double point_value(const struct instance *instance, size_t row, uint32_t set)
{
    const struct objective_spec *spec = &instance->spec;
    double nearest = INFINITY;
    for (; set; set &= set - 1)
        nearest =
            fmin(nearest, distance_between(spec, instance->coordinates + row * spec->dimensions,
                                           instance->sites + (size_t)__builtin_ctz(set) * spec->dimensions));
    return spec->type == OBJECTIVE_RADIUS ? nearest <= spec->reach : fmax(0, 1 - nearest / spec->reach);
}

static double harmonic(uint32_t count)
{
    return count ? 1.0 / count + harmonic(count - 1) : 0;
}

static double row_value(const struct instance *instance, uint32_t row, uint32_t set)
{
    const struct objective_spec *spec = &instance->spec;
    if (spec->kind == KIND_POINTS)
        return point_value(instance, row, set);
    uint32_t first = instance->first_entry[row], size = instance->first_entry[row + 1] - first, present = 0;
    double best = 0, sum = 0, funded = 0;
    for (uint32_t entry = 0; entry < size; entry++) {
        if (!(set >> instance->entry_names[first + entry] & 1))
            continue;
        present |= 1U << entry;
        sum += spec->kind == KIND_RATINGS ? instance->values[first + entry] : 0;
        funded += spec->shares[instance->entry_names[first + entry]] *
                  (spec->kind == KIND_RATINGS ? instance->values[first + entry] / spec->max_value : 1);
        best = spec->kind == KIND_RATINGS ? fmax(best, instance->values[first + entry]) : 0;
    }
    uint32_t count = (uint32_t)__builtin_popcount(present), capped = count < spec->cap ? count : spec->cap;
    switch (spec->type) {
    case OBJECTIVE_BEST_RATING:
        return best / spec->max_value;
    case OBJECTIVE_TOTAL:
        return fmin(1, sum / spec->total_cap);
    case OBJECTIVE_FUNDING:
        return funded;
    case OBJECTIVE_COVERAGE:
        return (double)capped / spec->cap;
    case OBJECTIVE_PROPORTIONAL:
        return harmonic(capped) / harmonic(spec->cap);
    case OBJECTIVE_CUT:
        return count > 0 && count < size;
    default:
        return instance->values[instance->first_value[row] + present];
    }
}

double instance_agent_value(const struct instance *instance, uint32_t agent, uint32_t set)
{
    double sum = 0;
    for (uint32_t row = instance->first_row[agent]; row < instance->first_row[agent + 1]; row++)
        sum += row_value(instance, row, set);
    return sum / (instance->first_row[agent + 1] - instance->first_row[agent]);
}

double instance_value(const struct instance *instance, uint32_t set)
{
    struct cohort everyone = cohort_of(&instance->agents);
    double sum = 0;
    for (uint32_t agent = 0; agent < instance->agents.count; agent++)
        sum += instance_agent_value(instance, agent, set) * cohort_weight(everyone, agent) *
               cohort_people_at(everyone, agent);
    return sum;
}

double instance_extension(const struct instance *instance, uint32_t agent, const double *levels)
{
    double sum = 0;
    for (uint32_t set = 0; set < 1U << instance->spec.items; set++) {
        double chance = 1;
        for (uint32_t item = 0; item < instance->spec.items; item++)
            chance *= set >> item & 1 ? levels[item] : 1 - levels[item];
        sum += chance > 0 ? chance * instance_agent_value(instance, agent, set) : 0;
    }
    return sum;
}

bool is_accepted(const struct solve_request *request)
{
    return solve_check(request, &(struct solve_quote){0}, &(struct fault){0});
}

double mean_value(struct solve_request request, const struct instance *instance, uint32_t runs)
{
    double sum = 0;
    request.seeded = true;
    for (request.seed = 0; request.seed < runs; request.seed++)
        sum += instance_value(instance, solved_mask(&request, &instance->agents));
    return sum / runs;
}
