#include "ingest/typed/place.h"

#include "ingest/cell.h"

#include <math.h>

/* Of several longitudes, the one that goes with a chosen latitude; and the other way round. */
static size_t partner_of(struct columns *columns, size_t chosen, enum column_role role)
{
    const struct cell *names = columns->header->names;
    bool lat = role == COLUMN_LAT;
    for (size_t at = 0; names && at < columns->header->count; at++)
        if ((columns->traits[at] & (lat ? TRAIT_LAT : TRAIT_LON)) &&
            names_pair_up(names[lat ? at : chosen].text, names[lat ? chosen : at].text))
            return columns_take(columns, role, at);
    return NO_COLUMN;
}

static void offer_place(const struct columns *columns, size_t lat, size_t lon)
{
    OFFER(&columns->reading->report, "those are the latitude and the longitude", "lat",
          column_key(columns, lat).text, "lon", column_key(columns, lon).text);
}

static bool refuse_pairs(const struct columns *columns, struct fault *fault)
{
    const struct cell *names = columns->header->names;
    size_t count =
        columns->header->count < REPORT_COLUMN_LIMIT ? columns->header->count : REPORT_COLUMN_LIMIT;
    json_array_clear(columns->reading->report.offers);
    for (size_t lat = 0; lat < count; lat++)
        for (size_t lon = 0; (columns->traits[lat] & TRAIT_LAT) && lon < count; lon++)
            if ((columns->traits[lon] & TRAIT_LON) && names_pair_up(names[lat].text, names[lon].text))
                offer_place(columns, lat, lon);
    return fail_file(fault, column_name(columns, columns_first(columns, TRAIT_LAT)).text,
                     "More than one pair of columns could be the place: %s. Choose one with ?lat= and ?lon=.",
                     columns_list(columns, TRAIT_LAT | TRAIT_LON).text);
}

static bool find_pair(struct columns *columns, struct place_columns *found, struct fault *fault)
{
    if (found->lat == NO_COLUMN && found->lon != NO_COLUMN)
        found->lat = partner_of(columns, found->lon, COLUMN_LAT);
    if (found->lat == NO_COLUMN && !columns_find(columns, COLUMN_LAT, TRAIT_LAT, &found->lat, fault))
        return columns_count(columns, TRAIT_LON) > 1 && refuse_pairs(columns, fault);
    if (found->lat == NO_COLUMN)
        return columns_refuse_missing(columns, COLUMN_LAT, fault);
    if (found->lon == NO_COLUMN && columns_count(columns, TRAIT_LON) > 1)
        found->lon = partner_of(columns, found->lat, COLUMN_LON);
    if (found->lon == NO_COLUMN && !columns_find(columns, COLUMN_LON, TRAIT_LON, &found->lon, fault))
        return false;
    if (found->lon == found->lat)
        return fail_file(fault, column_name(columns, found->lat).text,
                         "One column cannot be both the latitude and the longitude. Check ?lat= and ?lon=.");
    return found->lon != NO_COLUMN || columns_refuse_missing(columns, COLUMN_LON, fault);
}

/* Two fractions in a column that is named like a place. A ground set's [1.5, 2.5] may be any vector. */
static bool holds_degrees(const struct columns *columns, size_t column)
{
    double pair[2];
    enum pair form =
        columns->traits[column] & TRAIT_PLACE ? cell_pair(columns_example(columns, column), pair) : PAIR_NONE;
    return (form == PAIR_PLAIN || (form == PAIR_ARRAY && columns->reading->options.dataset)) &&
           pair[0] != floor(pair[0]) && pair[1] != floor(pair[1]) &&
           fmax(fabs(pair[0]), fabs(pair[1])) <= 180;
}

/* A column is a geometry by what it holds; by its name only where there is nothing to look at. */
static void mark_geometries(struct columns *columns)
{
    for (size_t at = 0; at < columns->header->count; at++) {
        const struct cell *example = columns_example(columns, at);
        double place[2];
        if (columns->uses[at])
            continue;
        if (example &&
            (is_wkt_point(example->text) || cell_point(example, place) || holds_degrees(columns, at)))
            columns->traits[at] |= TRAIT_GEOMETRY;
        else if (example && !cell_is_empty(example) && !columns->reading->options.dataset)
            columns->traits[at] &= ~(unsigned)TRAIT_GEOMETRY;
    }
}

static bool refuse_axes(const struct columns *columns, unsigned traits, struct fault *fault)
{
    size_t first = columns_first(columns, traits);
    size_t second = first + 1;
    while (!(columns->traits[second] & traits))
        second++;
    offer_place(columns, second, first);
    offer_place(columns, first, second);
    (void)fail_file(
        fault, column_name(columns, first).text,
        "Nothing says which of %s is the latitude: files differ. Name the columns with ?lat= and ?lon=. ",
        columns_list(columns, traits).text);
    message_add(&fault->message,
                columns->reading->options.dataset
                    ? "If they are not degrees, declare a dataset that lists them in `columns.coordinates`."
                    : "If they are not degrees, list them in ?coordinates=.");
    return false;
}

struct place_columns place_assume(struct columns *columns, size_t lat)
{
    offer_place(columns, lat + 1, lat);
    report_warn(&columns->reading->report,
                "There is no header, so column %zu was read as the latitude and column %zu as the longitude.",
                lat + 1, lat + 2);
    return (struct place_columns){columns_take(columns, COLUMN_LAT, lat),
                                  columns_take(columns, COLUMN_LON, lat + 1), NO_COLUMN, AXES_UNKNOWN};
}

static bool starts_with_only_two(const struct columns *columns)
{
    for (size_t at = 0; at < columns->header->count; at++)
        if (!columns->uses[at] != (at < 2))
            return false;
    return columns->header->count >= 2;
}

static bool find_unnamed(struct columns *columns, bool needed, struct place_columns *found,
                         struct fault *fault)
{
    size_t lat = columns_first(columns, TRAIT_LAT);
    if (lat != NO_COLUMN && columns_count(columns, TRAIT_LON))
        return find_pair(columns, found, fault);
    mark_geometries(columns);
    if (!columns_find(columns, COLUMN_POINT, TRAIT_GEOMETRY, &found->point, fault))
        return false;
    if (found->point != NO_COLUMN)
        return true;
    /* A request has no parameters to settle a doubt with, and a job that needs places will say so. */
    if (!needed && (columns->reading->pointer || columns->reading->options.coordinates))
        return true;
    unsigned axes = needed ? TRAIT_AXIS | TRAIT_BARE_AXIS : TRAIT_AXIS;
    if (columns_count(columns, axes) >= 2)
        return refuse_axes(columns, axes, fault);
    if (needed && !columns->header->names && starts_with_only_two(columns)) {
        *found = place_assume(columns, 0);
        return true;
    }
    size_t lon = columns_first(columns, TRAIT_LON);
    /* A lone latitude or longitude means that the other is misspelt, but "long" may just be a word. */
    bool half = lat != NO_COLUMN ||
                (lon != NO_COLUMN && !name_has_word(span_of(column_name(columns, lon).text), "long"));
    return (!needed && !half) || find_pair(columns, found, fault);
}

bool place_find(struct columns *columns, bool needed, struct place_columns *found, struct fault *fault)
{
    *found = (struct place_columns){NO_COLUMN, NO_COLUMN, NO_COLUMN, AXES_UNKNOWN};
    const char *const *asked = columns->reading->options.columns;
    if (!asked[COLUMN_POINT]) {
        if (!columns_named(columns, COLUMN_LAT, &found->lat, fault) ||
            !columns_named(columns, COLUMN_LON, &found->lon, fault))
            return false;
        if (found->lat != NO_COLUMN || found->lon != NO_COLUMN)
            return find_pair(columns, found, fault);
    }
    if (!columns_named(columns, COLUMN_POINT, &found->point, fault) ||
        (found->point == NO_COLUMN && !find_unnamed(columns, needed, found, fault)))
        return false;
    found->axes = columns->reading->options.axes;
    if (!found->axes && found->point != NO_COLUMN && columns->header->names) {
        struct span name = columns->header->names[found->point].text;
        found->axes = name_starts_with_longitude(name)                            ? AXES_LON_LAT
                      : name_has_word(name, "lat|latitude|latlon|latlng|latlong") ? AXES_LAT_LON
                                                                                  : AXES_UNKNOWN;
    }
    return true;
}

static bool refuse_range(const struct columns *columns, const struct place_columns *at, const double place[2],
                         struct fault *fault)
{
    bool lat = fabs(place[0]) > 90;
    char text[NUMBER_TEXT_SIZE];
    size_t column = at->point != NO_COLUMN ? at->point : lat ? at->lat : at->lon;
    (void)fail_row(fault, column_name(columns, column).text, "A %s, and %s is not.",
                   lat ? "latitude is from -90 to 90" : "longitude is from -180 to 180",
                   number_format(place[!lat], text).bytes);
    if (fabs(place[0]) > 360 && fabs(place[1]) > 360)
        message_add(&fault->message, " If these are projected coordinates, convert them to WGS 84 degrees.");
    else if (lat && fabs(place[0]) <= 180 && fabs(place[1]) <= 90)
        message_add(&fault->message,
                    at->point == NO_COLUMN
                        ? " If the axes are swapped, name them with ?lat= and ?lon=."
                        : " A point has its longitude first, and for two bare numbers ?axes=lonlat says so.");
    return false;
}

static inline bool read_degrees(const struct columns *columns, const struct cell *cells, size_t column,
                                const char *what, double *degrees, struct fault *fault)
{
    enum number_status status = cell_number(&cells[column], MARK_EITHER, degrees);
    return status == NUMBER_OK || refuse_number(columns->reading, &cells[column], status,
                                                column_name(columns, column).text, what, fault);
}

static bool read_pair(const struct columns *columns, const struct place_columns *at, const struct cell *cell,
                      double place[2], struct fault *fault)
{
    struct read_report *report = &columns->reading->report;
    double numbers[2];
    enum pair form = cell_pair(cell, numbers);
    if (!form)
        return fail_row(
            fault, column_name(columns, at->point).text,
            "A point is needed: (latitude, longitude), POINT (longitude latitude) or a GeoJSON Point. Turn "
            "lines "
            "and areas into their centres first, as this does: ogr2ogr -dialect sqlite -sql \"SELECT "
            "ST_Centroid(geometry), * FROM LAYER\" points.geojson FILE");
    if (!at->axes && form == PAIR_ARRAY) {
        OFFER(report, "the longitude is first, as in GeoJSON", "axes", "lonlat");
        OFFER(report, "the latitude is", "axes", "latlon");
        return fail_file(fault, column_name(columns, at->point).text,
                         "Programs write two numbers in brackets in either order.");
    }
    if (!at->axes && !report->rows) {
        OFFER(report, "the longitude is first", "axes", "lonlat");
        report_warn(report, "The column \"%s\" was read as a latitude and then a longitude.",
                    column_name(columns, at->point).text);
    }
    place[0] = numbers[at->axes == AXES_LON_LAT];
    place[1] = numbers[at->axes != AXES_LON_LAT];
    return true;
}

bool place_read(const struct columns *columns, const struct place_columns *at, const struct cell *cells,
                double place[2], struct fault *fault)
{
    if (at->point == NO_COLUMN) {
        if (!read_degrees(columns, cells, at->lat, "the latitude", &place[0], fault) ||
            !read_degrees(columns, cells, at->lon, "the longitude", &place[1], fault))
            return false;
    } else if (!cell_point(&cells[at->point], place) &&
               !read_pair(columns, at, &cells[at->point], place, fault)) {
        return false;
    }
    return (fabs(place[0]) <= 90 && fabs(place[1]) <= 180) || refuse_range(columns, at, place, fault);
}
