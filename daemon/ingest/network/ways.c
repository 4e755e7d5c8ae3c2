/* What an OpenStreetMap way's tags mean for someone who walks or drives. */
#include "ingest/network/extract.h"

#include <string.h>

#define KM_PER_MILE 1.609344

static const char *const KEYS[TAG_COUNT] = {"highway",  "name",          "oneway",  "junction",
                                            "maxspeed", "bridge",        "tunnel",  "foot",
                                            "motorcar", "motor_vehicle", "vehicle", "access"};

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

void tags_take(struct tags *tags, struct span key, struct span value)
{
    for (size_t at = 0; at < TAG_COUNT; at++) {
        if (!span_equal(key, span_of(KEYS[at])) || value.length >= sizeof tags->of[at] ||
            !span_is_line(value))
            continue;
        memcpy(tags->of[at], value.bytes, value.length);
        tags->of[at][value.length] = '\0';
    }
}

static bool says(const struct tags *tags, enum tag tag, const char *values)
{
    return span_is_one_of(span_of(tags->of[tag]), values);
}

static bool is_set(const struct tags *tags, enum tag tag)
{
    return *tags->of[tag] && !says(tags, tag, "no");
}

static bool may_walk(const struct tags *tags, enum road road)
{
    return says(tags, TAG_FOOT, "yes|designated|permissive") ||
           !(road == ROAD_MOTORWAY || says(tags, TAG_FOOT, "no|private") ||
             says(tags, TAG_ACCESS, "no|private"));
}

/* A reversible road cannot be counted on in either direction. */
static bool may_drive(const struct tags *tags)
{
    enum tag tag = TAG_MOTORCAR;
    while (tag < TAG_ACCESS && !*tags->of[tag])
        tag++;
    return !says(tags, tag, "no|private|agricultural|forestry|emergency|bus|psv") &&
           !says(tags, TAG_ONEWAY, "reversible");
}

static double within_limit(const struct tags *tags, double speed)
{
    struct span unit = span_of(tags->of[TAG_MAXSPEED]);
    uint64_t number = 0;
    if (!digits_parse(span_cut(&unit, ' '), &number) || !number)
        return speed;
    double limit = (double)number * (span_is_one_of(unit, "mph") ? KM_PER_MILE : 1);
    return limit < speed ? limit : speed;
}

bool way_passage(const struct tags *tags, enum travel_mode travel, struct passage *passage)
{
    if (!is_set(tags, TAG_HIGHWAY) ||
        says(tags, TAG_HIGHWAY, "construction|proposed|planned|abandoned|razed|raceway"))
        return false;
    const struct kind *kind = KINDS;
    while (kind->highways && !says(tags, TAG_HIGHWAY, kind->highways))
        kind++;
    bool no_stopping = kind->road == ROAD_MOTORWAY || is_set(tags, TAG_BRIDGE) || is_set(tags, TAG_TUNNEL) ||
                       says(tags, TAG_HIGHWAY, "steps");
    *passage = (struct passage){{.road = (uint8_t)kind->road, .no_stopping = no_stopping}, .per_metre = 1};
    if (travel == TRAVEL_WALK)
        return may_walk(tags, kind->road);
    if (kind->speed == 0 || !may_drive(tags))
        return false;
    passage->per_metre = (float)(60 / (1000 * within_limit(tags, kind->speed)));
    passage->backwards = says(tags, TAG_ONEWAY, "-1|reverse");
    passage->one_way = *tags->of[TAG_ONEWAY] ? passage->backwards || says(tags, TAG_ONEWAY, "yes|true|1")
                                             : says(tags, TAG_HIGHWAY, "motorway") ||
                                                   says(tags, TAG_JUNCTION, "roundabout|circular");
    return true;
}
