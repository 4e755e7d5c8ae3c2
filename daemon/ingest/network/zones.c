/* Reads a travel table. A row is a zone, a site and the cost between them or, in a wide table, a
 * zone and its cost to the site that each other column names. An empty cost means that there is no way. */
#include "base/memory.h"
#include "ingest/typed/place.h"
#include "networks/stored.h"
#include "proto/limits.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct zones {
    struct columns columns;
    struct place_columns place;
    size_t zone, site, cost; /* `zone` has ids from a ground set, in place of places */
    struct names places;
    struct segment *entries;
    size_t entry_count, entry_capacity;
};

static void name_unit(const struct zones *zones)
{
    static const char *const UNITS[][2] = {{"minutes", "minutes|mins|min"},
                                           {"seconds", "seconds|secs"},
                                           {"metres", "metres|meters"},
                                           {"km", "km"},
                                           {"miles", "miles"}};
    const struct reading *reading = zones->columns.reading;
    const char *unit = given(reading, "unit");
    for (size_t at = 0; !unit && at < COUNT_OF(UNITS); at++)
        unit = name_has_word(column_title(&zones->columns, zones->cost), UNITS[at][1]) ? UNITS[at][0] : NULL;
    snprintf(reading->options.network->unit, NETWORK_UNIT_SIZE, "%s", unit ? unit : "units");
}

static bool find_zone(struct zones *zones, struct fault *fault)
{
    struct columns *columns = &zones->columns;
    const struct ground_set *set = columns->reading->options.items;
    if (!set)
        return place_find(columns, &zones->place, fault) &&
               (zones->place.lat != NO_COLUMN || zones->place.point != NO_COLUMN ||
                fail_file(
                    fault, NULL,
                    "This is neither an OpenStreetMap extract nor a table with each zone's latitude and "
                    "longitude. If it has only the zones' ids, store their places as a ground set, and name "
                    "that with ?zones=."));
    if (!columns_find(columns, COLUMN_FROM, TRAIT_FROM, &zones->zone, fault))
        return false;
    for (size_t at = 0; zones->zone == NO_COLUMN && (at = columns_next(columns, 0, at)) < LISTED_COLUMNS;
         at++)
        if (ground_set_find(set, column_example(columns, at)->text) != NO_NAME)
            columns_offer(columns, COLUMN_FROM, at);
    return zones->zone != NO_COLUMN ||
           fail_file(fault, NULL, "No column is named like the zone's id. Choose one with ?from=.");
}

static bool find_site_and_cost(struct zones *zones, struct fault *fault)
{
    struct columns *columns = &zones->columns;
    zones->site = zones->cost = NO_COLUMN;
    if (given_as(columns->reading, "layout", "wide"))
        return columns->header->names || fail_file(fault, NULL, "A wide table needs a header of sites' ids.");
    if (!columns_named(columns, COLUMN_VALUE, &zones->cost, fault) ||
        !columns_find(columns, COLUMN_ITEM, TRAIT_ITEM | TRAIT_TO, &zones->site, fault))
        return false;
    if (zones->site == NO_COLUMN) {
        OFFER(columns->reading, "each other column is a site, and holds the cost to it", "layout", "wide");
        return columns_refuse_missing(columns, COLUMN_ITEM, fault);
    }
    return zones->cost != NO_COLUMN ||
           (columns_find(columns, COLUMN_VALUE, TRAIT_COST | TRAIT_VALUE | TRAIT_TIME, &zones->cost, fault) &&
            (zones->cost != NO_COLUMN || columns_refuse_missing(columns, COLUMN_VALUE, fault)));
}

static bool begin(void *context, struct header *header, struct fault *fault)
{
    struct zones *zones = context;
    if (!columns_begin(&zones->columns, header, fault) || !find_zone(zones, fault) ||
        !find_site_and_cost(zones, fault))
        return false;
    name_unit(zones);
    return true;
}

static bool read_zone(struct zones *zones, const struct record *record, double place[2], struct fault *fault)
{
    const struct ground_set *set = zones->columns.reading->options.items;
    struct span id;
    if (!set)
        return place_read(&zones->columns, &zones->place, record->cells, place, fault);
    if (!cell_id(&record->cells[zones->zone], &zones->columns.reading->scratch, &id))
        return fail_memory(fault);
    uint32_t item = ground_set_find(set, id);
    if (item == NO_NAME || !ground_set_place(set, item))
        return fail_cell(fault, &zones->columns, zones->zone,
                         "The ground set of zones has no place for \"%s\".", excerpt(id).text);
    memcpy(place, ground_set_place(set, item), 2 * sizeof *place);
    return true;
}

/* A site with no way to it is still one that the table knows. */
static bool take_entry(struct zones *zones, const double place[2], const struct cell *site,
                       const struct record *record, size_t column, struct fault *fault)
{
    struct reading *reading = zones->columns.reading;
    const struct cell *cell = &record->cells[column];
    bool has_way = !cell_is_unreachable(cell);
    double cost = 0;
    struct span id;
    if (has_way && !columns_number(&zones->columns, column, cell, "a distance or a time", &cost, fault))
        return false;
    if (!cell_id(site, &reading->scratch, &id))
        return fail_memory(fault);
    if (!id.length || cost < 0 || cost > FLT_MAX)
        return fail_cell(fault, &zones->columns, id.length ? column : zones->site,
                         id.length
                             ? "This is no distance or time. Where there is no way, leave the cell empty."
                             : "The site's id is missing.");
    struct segment entry = {names_add(&zones->places, (struct span){(const char *)place, 2 * sizeof *place}),
                            names_add(&reading->options.network->names, id), (float)cost, true};
    if (entry.from == NO_NAME || entry.to == NO_NAME ||
        !RESERVE(zones->entries, zones->entry_capacity, zones->entry_count + 1))
        return fail_memory(fault);
    zones->entries[zones->entry_count] = entry;
    zones->entry_count += has_way;
    return (zones->entry_count <= NETWORK_MOST_SEGMENTS && entry.from < NETWORK_MOST_NODES &&
            entry.to < LIMIT_ITEMS) ||
           fail(fault, ERROR_TOO_LARGE,
                "A table may have %d million entries, %d million zones and %d sites. Leave out the longest "
                "trips.",
                NETWORK_MOST_SEGMENTS / 1000000, NETWORK_MOST_NODES / 1000000, LIMIT_ITEMS);
}

static bool take(void *context, const struct record *record, struct fault *fault)
{
    struct zones *zones = context;
    const struct columns *columns = &zones->columns;
    double place[2];
    bool is_wide = zones->site == NO_COLUMN;
    bool done =
        read_zone(zones, record, place, fault) &&
        (is_wide || take_entry(zones, place, &record->cells[zones->site], record, zones->cost, fault));
    for (size_t at = 0; done && is_wide && (at = columns_next(columns, 0, at)) != NO_COLUMN; at++)
        done = !column_title(columns, at).length ||
               take_entry(zones, place, &columns->header->names[at], record, at, fault);
    return done && reading_count(columns->reading, fault);
}

static int by_site_and_zone(const void *one, const void *other)
{
    const struct segment *first = one, *second = other;
    return first->to != second->to ? (first->to > second->to) - (first->to < second->to)
                                   : (first->from > second->from) - (first->from < second->from);
}

static bool finish(struct zones *zones, struct fault *fault)
{
    struct stored_network *network = zones->columns.reading->options.network;
    struct network *graph = &network->graph;
    struct segment *entries = zones->entries;
    if (!reading_finish(zones->columns.reading, fault))
        return false;
    if (!zones->entry_count)
        return fail(fault, ERROR_BAD_FILE, "The table has no distance or time from any zone to any site.");
    double *coordinates = NEW_ARRAY(double, 2 * (size_t)zones->places.count);
    *graph = (struct network){zones->places.count, coordinates, .segments = entries};
    zones->entries = NULL;
    if (!coordinates)
        return fail_memory(fault);
    for (uint32_t zone = 0; zone < graph->nodes; zone++)
        memcpy(&coordinates[2 * (size_t)zone], names_get(&zones->places, zone).bytes,
               2 * sizeof *coordinates);
    qsort(entries, zones->entry_count, sizeof *entries, by_site_and_zone);
    for (const struct segment *entry = entries; entry < entries + zones->entry_count; entry++) {
        const struct segment *last = graph->segment_count ? &entries[graph->segment_count - 1] : NULL;
        if (!last || by_site_and_zone(last, entry) != 0)
            entries[graph->segment_count++] = *entry;
        else if (last->cost != entry->cost)
            return fail(
                fault, ERROR_BAD_FILE,
                "The table has both %g and %g from the zone at %.6f, %.6f to the site \"%s\". Keep one row "
                "for each pair.",
                last->cost, entry->cost, node_place(graph, entry->from)[0], node_place(graph, entry->from)[1],
                excerpt(names_get(&network->names, entry->to)).text);
    }
    return true;
}

/* An OpenStreetMap extract has no records, and fills the network itself. */
bool read_network(struct reading *reading, struct source *source, struct fault *fault)
{
    struct zones zones = {.columns.reading = reading};
    reading->options.network->travel = TRAVEL_TABLE;
    bool done = read_records(reading, source, (struct consumer){begin, take, &zones}, fault) &&
                (given(reading, "travel") || finish(&zones, fault));
    columns_release(&zones.columns);
    names_release(&zones.places);
    free(zones.entries);
    return done;
}
