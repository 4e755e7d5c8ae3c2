/* What an OpenStreetMap way's tags mean for someone who walks or drives. */
#include "ingest/network/extract.h"
#include "proto/limits.h"

#define KM_PER_MILE 1.609344

static const char KEYS[] =
    "highway,name,oneway,junction,maxspeed,bridge,tunnel,foot,motorcar,motor_vehicle,vehicle,access";

/* docs/networks.md lists these speeds, in km/h. Any other highway is a path, and not for cars. */
static const struct kind {
    const char *highways;
    enum road road;
    double speed;
} KINDS[] = {
    {"motorway", ROAD_MOTORWAY, 90},
    {"motorway_link", ROAD_MOTORWAY, 50},
    {"trunk", ROAD_MAIN, 70},
    {"primary", ROAD_MAIN, 50},
    {"secondary", ROAD_MAIN, 40},
    {"trunk_link|primary_link|secondary_link", ROAD_MAIN, 30},
    {"tertiary|tertiary_link", ROAD_STREET, 30},
    {"residential|unclassified|road", ROAD_STREET, 25},
    {"living_street", ROAD_STREET, 10},
    {"pedestrian", ROAD_STREET, 0},
    {"service", ROAD_PATH, 10},
    {NULL, ROAD_PATH, 0},
};

bool tags_take(json_t *tags, struct span key, struct span value, struct fault *fault)
{
    if (!list_has(KEYS, key) || !value.length || value.length > LIMIT_LABEL_BYTES || !span_is_line(value))
        return true;
    return json_object_setn_new(tags, key.bytes, key.length, json_stringn(value.bytes, value.length)) == 0 ||
           fail_memory(fault);
}

static bool says(const json_t *tags, const char *key, const char *values)
{
    return span_is_one_of(plan_span(tags, key), values);
}

static bool is_set(const json_t *tags, const char *key)
{
    return json_object_get(tags, key) && !says(tags, key, "no");
}

static bool may_walk(const json_t *tags, enum road road)
{
    return says(tags, "foot", "yes|designated|permissive") ||
           !(road == ROAD_MOTORWAY || says(tags, "foot", "no|private") || says(tags, "access", "no|private"));
}

/* The narrowest key decides. A reversible road cannot be counted on in either direction. */
static bool may_drive(const json_t *tags)
{
    const char *const *key = (const char *const[]){"motorcar", "motor_vehicle", "vehicle", "access", NULL};
    while (key[1] && !json_object_get(tags, *key))
        key++;
    return !says(tags, *key, "no|private|agricultural|forestry|emergency|bus|psv") &&
           !says(tags, "oneway", "reversible");
}

static double within_limit(const json_t *tags, double speed)
{
    struct span unit = plan_span(tags, "maxspeed");
    uint64_t number = 0;
    if (!digits_parse(span_cut(&unit, ' '), &number) || !number)
        return speed;
    double limit = (double)number * (span_is_one_of(unit, "mph") ? KM_PER_MILE : 1);
    return limit < speed ? limit : speed;
}

bool way_passage(const json_t *tags, enum travel_mode travel, struct passage *passage)
{
    if (!is_set(tags, "highway") ||
        says(tags, "highway", "construction|proposed|planned|abandoned|razed|raceway"))
        return false;
    const struct kind *kind = KINDS;
    while (kind->highways && !says(tags, "highway", kind->highways))
        kind++;
    bool no_stopping = kind->road == ROAD_MOTORWAY || is_set(tags, "bridge") || is_set(tags, "tunnel") ||
                       says(tags, "highway", "steps");
    *passage = (struct passage){{.road = (uint8_t)kind->road, .no_stopping = no_stopping}, .per_metre = 1};
    if (travel == TRAVEL_WALK)
        return may_walk(tags, kind->road);
    if (kind->speed == 0 || !may_drive(tags))
        return false;
    passage->per_metre = (float)(60 / (1000 * within_limit(tags, kind->speed)));
    passage->backwards = says(tags, "oneway", "-1|reverse");
    passage->one_way =
        json_object_get(tags, "oneway")
            ? passage->backwards || says(tags, "oneway", "yes|true|1")
            : says(tags, "highway", "motorway") || says(tags, "junction", "roundabout|circular");
    return true;
}
