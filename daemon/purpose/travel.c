#include "purpose/travel.h"

#include "base/memory.h"
#include "solve/network/travel.h"

#include <string.h>

enum {
    FURTHEST_SITE = 500 /* metres from a street */
};

#define LIES_AWAY                                                                                            \
    "The network %s lies away from these sites: none is within %d m of its streets. Use an extract that "    \
    "covers them, or check their latitudes and longitudes."

bool travel_is_by_table(const struct job_facts *facts)
{
    struct field objective = field_member(&facts->root, "objective"),
                 measure = field_member(&facts->root, "measure");
    return facts->network && facts->network->travel == TRAVEL_TABLE &&
           facts->declaration->shape.coordinate_count == 0 &&
           (!objective.value || field_text(&objective, "network")) &&
           (!measure.value || field_text(&measure, "network"));
}

bool travel_check_dataset(const struct job_facts *facts, const struct field *holder, struct fault *fault)
{
    const struct dataset_shape *shape = &facts->declaration->shape;
    return !field_text(holder, "network") || (shape->kind == KIND_POINTS && shape->coordinate_count == 0) ||
           member_fail(
               holder, "network", fault,
               "A network needs a dataset of points with a latitude and a longitude, and this is not one.");
}

bool travel_check_region(const struct job_facts *facts, const double *places, size_t count,
                         struct fault *fault)
{
    bool is_near = facts->network->travel == TRAVEL_TABLE;
    for (size_t at = 0; !is_near && at < count; at++)
        is_near = router_snap(facts->network->router, places + 2 * at, FURTHEST_SITE).link != NO_LINK;
    return is_near || member_fail(&facts->root, "network", fault, LIES_AWAY,
                                  field_text(&facts->root, "network"), FURTHEST_SITE);
}

static bool check_fields(const struct job_facts *facts, const struct field *field, bool from_site,
                         const struct objective_spec *spec, struct fault *fault)
{
    if (!field_text(field, "network"))
        return !from_site ||
               member_fail(
                   field, "direction", fault,
                   "A straight line is as long either way. Give `objective.network`, or leave this out.");
    if (!travel_check_dataset(facts, field, fault))
        return false;
    if (spec->metric != METRIC_HAVERSINE)
        return member_fail(field, "metric", fault,
                           "A network measures its own distances. Leave out `objective.metric`.");
    return !from_site || facts->network->travel != TRAVEL_TABLE ||
           member_fail(field, "direction", fault,
                       "A table has one number for a zone and a site, whichever way it was measured. Leave "
                       "out `objective.direction`.");
}

static struct foothold foothold_in_table(const struct job_facts *facts, uint32_t item)
{
    uint32_t site = names_find(&facts->network->names, ground_set_id(facts->ground_set, item));
    return site == NO_NAME ? (struct foothold){.link = NO_LINK}
                           : router_table_site(facts->network->router, site);
}

double *travel_table_places(const struct job_facts *facts, struct fault *fault)
{
    uint32_t items = ground_set_count(facts->ground_set);
    double *places = array_new(items, 2 * sizeof *places);
    for (uint32_t item = 0; places && item < items; item++) {
        const double *own = ground_set_place(facts->ground_set, item);
        uint32_t link = foothold_in_table(facts, item).link;
        memcpy(places + 2 * (size_t)item,
               own ? own : link_place(facts->network->router, link == NO_LINK ? 0 : link),
               2 * sizeof *places);
    }
    return places || fail_memory(fault) ? places : NULL;
}

bool travel_table_lacks_place(const struct job_facts *facts, uint32_t item)
{
    return !ground_set_place(facts->ground_set, item) && foothold_in_table(facts, item).link == NO_LINK;
}

static bool refuse_strays(const struct job_facts *facts, const struct field *field, uint32_t first,
                          uint32_t strays, uint32_t needed, struct fault *fault)
{
    const char *id = ground_set_id(facts->ground_set, first).bytes, *name = field_text(field, "network");
    bool is_table = facts->network->travel == TRAVEL_TABLE;
    if (strays == needed && needed > 1)
        return is_table ? member_fail(field, "network", fault,
                                      "The table %s names none of these sites, such as <<%s>>. Its ids must "
                                      "be those of the ground set.",
                                      name, id)
                        : member_fail(field, "network", fault, LIES_AWAY, name, FURTHEST_SITE);
    if (is_table)
        return member_fail(field, "network", fault,
                           "The site <<%s>> is not in the table %s. Sites like that: %u of %u. Add them to "
                           "the table, or leave them out.",
                           id, name, strays, needed);
    return member_fail(field, "network", fault,
                       "The site <<%s>> is more than %d m from any street of %s. Sites like that: %u of %u. "
                       "Correct their places, leave them out, or use a wider extract.",
                       id, FURTHEST_SITE, name, strays, needed);
}

bool read_travel(const struct job_facts *facts, const char *key, const bool *unneeded, bool searches_all,
                 struct objective_spec *spec, struct fault *fault)
{
    struct field field = field_member(&facts->root, key);
    const char *direction = field_text(&field, "direction");
    bool from_site = direction && strcmp(direction, "from-site") == 0;
    if (!check_fields(facts, &field, from_site, spec, fault))
        return false;
    if (!field_text(&field, "network"))
        return true;
    struct foothold *sites = NEW_ARRAY(struct foothold, spec->items);
    uint32_t needed = 0, strays = 0, first = 0;
    for (uint32_t item = spec->items; sites && item-- > 0;) {
        sites[item] =
            unneeded[item] ? (struct foothold){.link = NO_LINK}
            : facts->network->travel == TRAVEL_TABLE
                ? foothold_in_table(facts, item)
                : router_snap(facts->network->router, spec->coordinates + 2 * (size_t)item, FURTHEST_SITE);
        bool is_stray = !unneeded[item] && sites[item].link == NO_LINK;
        first = is_stray ? item : first;
        strays += is_stray;
        needed += !unneeded[item];
    }
    if (!sites || !travel_attach(spec, facts->network->router, from_site, sites))
        return fail_memory(fault);
    if (strays > 0)
        return refuse_strays(facts, &field, first, strays, needed, fault);
    return !searches_all || spec->links_reached * spec->items <= MOST_REACHED ||
           member_fail(&field, spec->type == OBJECTIVE_RADIUS ? "radius" : "scale", fault,
                       "Within %g %s these sites reach about %.0f million pieces of the network, added up "
                       "over the sites, and the "
                       "limit is %.0f million. Use a shorter distance, or fewer sites.",
                       spec->reach, facts->network->unit, spec->links_reached * spec->items / 1e6,
                       MOST_REACHED / 1e6);
}
