#include "purpose/search.h"

#include "base/memory.h"
#include "purpose/division.h"
#include "purpose/growth.h"
#include "purpose/travel.h"
#include "request/funding.h"
#include "request/items.h"
#include "request/matroid.h"
#include "request/objective.h"

#include <string.h>

static bool read_objective(const struct job_facts *facts, struct objective_spec *spec, struct fault *fault)
{
    struct field objective = field_member(&facts->root, "objective");
    return objective_read(&objective, facts->declaration, spec, fault);
}

/* ground_set_coordinates(), with a fault that points at the ground set. */
static double *read_coordinates(const struct job_facts *facts, const bool *unneeded, struct fault *fault)
{
    if (travel_is_by_table(facts))
        return travel_table_places(facts, fault);
    double *coordinates =
        ground_set_coordinates(facts->ground_set, &facts->declaration->shape, unneeded, fault);
    if (!coordinates && fault->code == ERROR_INVALID && fault->pointer[0] == '\0')
        fault_point(fault, "/ground_set");
    return coordinates;
}

double *read_placed_items(const struct job_facts *facts, uint32_t *placed, uint32_t *count,
                          struct fault *fault)
{
    uint32_t items = ground_set_count(facts->ground_set);
    AUTO_FREE bool *unplaced = NEW_ARRAY(bool, items);
    if (!unplaced) {
        (void)fail_memory(fault);
        return NULL;
    }
    *count = 0;
    bool by_table = travel_is_by_table(facts);
    for (uint32_t item = 0; item < items; item++) {
        unplaced[item] = by_table ? travel_table_lacks_place(facts, item)
                                  : facts->declaration->shape.coordinate_count == 0 &&
                                        !ground_set_place(facts->ground_set, item);
        placed[*count] = item;
        *count += !unplaced[item];
    }
    double *coordinates = read_coordinates(facts, *count ? unplaced : NULL, fault);
    size_t width = declaration_dimensions(facts->declaration);
    for (uint32_t at = 0; coordinates && at < *count; at++)
        memmove(coordinates + width * at, coordinates + width * placed[at], width * sizeof *coordinates);
    return coordinates;
}

bool place_items(const struct job_facts *facts, const char *key, struct item_list listed,
                 bool listed_are_needed, struct objective_spec *objective, struct fault *fault)
{
    objective->items = ground_set_count(facts->ground_set);
    if (objective->kind != KIND_POINTS)
        return true;
    AUTO_FREE bool *unneeded = NEW_ARRAY(bool, objective->items);
    if (!unneeded)
        return fail_memory(fault);
    for (uint32_t item = 0; item < objective->items; item++)
        unneeded[item] = listed_are_needed;
    for (size_t i = 0; i < listed.count; i++)
        unneeded[listed.items[i]] = !listed_are_needed;
    if (!objective->coordinates)
        objective->coordinates = read_coordinates(facts, unneeded, fault);
    bool searches_all = !listed_are_needed && strcmp(key, "objective") == 0;
    return objective->coordinates && read_travel(facts, key, unneeded, searches_all, objective, fault) &&
           read_capacities(facts, key, unneeded, objective, fault);
}

static void read_method(const struct field *root, struct solve_request *request)
{
    request->algorithm = field_choice(root, "algorithm");
    request->calibration = field_choice(root, "calibration");
    request->eta = field_number(root, "eta");
    request->samples =
        field_text(root, "samples") ? SAMPLES_PUBLISHED : (uint32_t)field_count(root, "samples");
}

/* What the noise is drawn from, what the declaration says that it must hide, and where a sketch's points lie.
 */
static bool read_setting(const struct job_facts *facts, struct solve_request *request, struct fault *fault)
{
    request->geographic = facts->declaration->shape.coordinate_count == 0;
    request->network = facts->network ? &facts->network->graph : NULL;
    request->neighbours = facts->declaration->neighbours;
    request->seeded = field_member(&facts->root, "seed").value != NULL;
    request->seed = field_count(&facts->root, "seed");
    return !request->seeded || facts->declaration->is_public ||
           member_fail(
               &facts->root, "seed", fault,
               "A job on a private dataset cannot have a `seed`: whoever knew it could take the noise "
               "away. Leave it out, or use a public dataset.");
}

bool read_noise(const struct job_facts *facts, struct solve_request *request, struct fault *fault)
{
    bool says = field_member(&facts->root, "privacy").value;
    request->privacy = field_amount(&facts->root, "privacy", ROUND_UP);
    request->without_privacy = !says && facts->declaration->is_public;
    return read_setting(facts, request, fault) &&
           (says || request->without_privacy || request->algorithm == ALGORITHM_RANDOM ||
            member_fail(&facts->root, "privacy", fault,
                        "The dataset is private, so the job must say what it may spend: add "
                        "`\"privacy\": {\"epsilon\": 1}`, or a smaller epsilon."));
}

/* A stored ground set's upload has told of its items with no place. Inline, one is more likely a slip. */
static bool exclude_unplaced(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct solve_request *request = &job->request;
    uint32_t items = ground_set_count(facts->ground_set), placed = 0;
    job->excluded_by_hand = request->exclude.count;
    if (request->objective.kind != KIND_POINTS || facts->declaration->shape.coordinate_count > 0 ||
        travel_is_by_table(facts) || !json_is_string(field_member(&facts->root, "ground_set").value))
        return true;
    for (uint32_t item = 0; item < items; item++)
        placed += ground_set_place(facts->ground_set, item) != NULL;
    if (placed == 0 || placed == items)
        return true;
    AUTO_FREE bool *named = NEW_ARRAY(bool, items);
    uint32_t *excluded = named ? NEW_ARRAY(uint32_t, request->exclude.count + items - placed) : NULL;
    if (!excluded)
        return fail_memory(fault);
    size_t count = 0;
    for (size_t at = 0; at < request->include.count; at++)
        named[request->include.items[at]] = true;
    for (; count < request->exclude.count; count++) {
        excluded[count] = request->exclude.items[count];
        named[excluded[count]] = true;
    }
    for (uint32_t item = 0; item < items; item++)
        if (!named[item] && !ground_set_place(facts->ground_set, item))
            excluded[count++] = item;
    items_release(&request->exclude);
    request->exclude = (struct item_list){excluded, count};
    return count == job->excluded_by_hand ||
           job_warn(job, fault, "Items left out because they have no latitude and longitude: %zu.",
                    count - job->excluded_by_hand);
}

/* What is closed by hand still needs its place, for today's mean. */
static bool list_unneeded(struct checked_job *job, struct fault *fault)
{
    struct item_list exclude = job->request.exclude;
    uint32_t *unneeded = NEW_ARRAY(uint32_t, exclude.count);
    job->unneeded.items = unneeded;
    for (size_t at = 0; unneeded && at < exclude.count; at++)
        if (at >= job->excluded_by_hand || !items_hold(job->baseline, exclude.items[at]))
            unneeded[job->unneeded.count++] = exclude.items[at];
    return unneeded || fail_memory(fault);
}

static bool read_constraints(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct solve_request *request = &job->request;
    struct field matroid = field_member(&facts->root, "matroid");
    struct field include = field_member(&facts->root, "include");
    struct field exclude = field_member(&facts->root, "exclude");
    if ((include.value && !items_read(&include, facts->ground_set, &request->include, fault)) ||
        (exclude.value && !items_read(&exclude, facts->ground_set, &request->exclude, fault)) ||
        !read_existing(facts, job, fault) || !exclude_unplaced(facts, job, fault) ||
        !list_unneeded(job, fault) ||
        !place_items(facts, "objective", job->unneeded, false, &request->objective, fault))
        return false;
    request->matroid = matroid_read(&matroid, facts->ground_set, request, job->baseline, &job->costs, fault);
    return request->matroid && read_phases(facts, job, fault) &&
           (!job->costs.warning[0] || job_warn(job, fault, "%s", job->costs.warning));
}

bool read_shares(const struct job_facts *facts, const char *key, const struct checked_job *job,
                 struct objective_spec *objective, struct fault *fault)
{
    if (objective->type != OBJECTIVE_FUNDING)
        return true;
    struct field field = field_member(&facts->root, key);
    struct matroid *matroid = job->request.matroid;
    objective->shares = matroid ? funding_under(&field, facts->ground_set, matroid, &job->costs, fault)
                                : funding_of(&field, facts->ground_set, job->selected, fault);
    return objective->shares != NULL;
}

bool read_search(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct solve_request *request = &job->request;
    read_method(&facts->root, request);
    return read_objective(facts, &request->objective, fault) && read_setting(facts, request, fault) &&
           read_constraints(facts, job, fault) &&
           read_shares(facts, "objective", job, &request->objective, fault) &&
           read_division(facts, job, fault);
}

bool read_given_set(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    struct objective_spec *objective = &job->request.objective;
    AUTO(items_release) struct item_list needed = {0};
    if (!read_objective(facts, objective, fault) || !read_set(facts, "selected", &job->selected, fault) ||
        !read_set(facts, "baseline", &job->baseline, fault) ||
        !(items_unite(job->selected, job->baseline, &needed) || fail_memory(fault)) ||
        !place_items(facts, "objective", needed, true, objective, fault))
        return false;
    job->rank = (uint32_t)job->selected.count;
    if (!read_shares(facts, "objective", job, objective, fault) || !read_division(facts, job, fault))
        return false;
    /* To find a person's area, every item is tried. */
    job->work = (double)(job->rank + job->request.division.areas.items) *
                (objective->dimensions > 0 ? objective->dimensions : 1);
    return true;
}
