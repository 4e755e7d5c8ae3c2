#include "ingest/typed/place.h"

#include <math.h>
#include <string.h>

static bool offer_place(const struct columns *columns, size_t lat, size_t lon)
{
    bool are_degrees =
        column_profile(columns, lat).largest <= 90 && column_profile(columns, lon).largest <= 180;
    if (are_degrees)
        OFFER(columns->reading,
              clause("\"%s\" is the latitude, and \"%s\" the longitude", column_name(columns, lat).text,
                     column_name(columns, lon).text)
                  .text,
              "lat", column_key(columns, lat).text, "lon", column_key(columns, lon).text);
    return are_degrees;
}

/* Of several longitudes, the one that goes with a latitude; and the other way round. */
static size_t partner_of(const struct columns *columns, size_t chosen, enum trait trait)
{
    size_t at = columns_next(columns, trait, 0);
    while (at != NO_COLUMN && !names_pair_up(column_title(columns, trait == TRAIT_LAT ? at : chosen),
                                             column_title(columns, trait == TRAIT_LAT ? chosen : at)))
        at = columns_next(columns, trait, at + 1);
    return at;
}

static void offer_pairs(const struct columns *columns)
{
    struct clause all = {""};
    size_t count = 0;
    for (size_t lat = 0; (lat = columns_next(columns, TRAIT_LAT, lat)) < LISTED_COLUMNS; lat++) {
        size_t lon = partner_of(columns, lat, TRAIT_LON);
        if (lon != NO_COLUMN && offer_place(columns, lat, lon))
            all = clause("%s%s%s,%s", all.text, count++ ? "," : "", column_key(columns, lat).text,
                         column_key(columns, lon).text);
    }
    if (columns->reading->options.dataset && count > 1 && count <= MOST_PLACES &&
        strlen(all.text) + 1 < sizeof all.text)
        OFFER(columns->reading,
              count == 2 ? "both are places of the same person, as a trip's start and end are"
                         : "all are places of the same person",
              "places", all.text);
}

static bool find_pair(struct columns *columns, struct place_columns *found, struct fault *fault)
{
    if (found->lat == NO_COLUMN && found->lon == NO_COLUMN && columns_count(columns, TRAIT_LAT) > 1 &&
        columns_count(columns, TRAIT_LON) > 1) {
        offer_pairs(columns);
        return fail_file(fault, NULL, "More than one pair of columns could be the place: %s.",
                         columns_list(columns, TRAIT_LAT | TRAIT_LON).text);
    }
    if (found->lat == NO_COLUMN && found->lon != NO_COLUMN)
        found->lat = columns_take(columns, COLUMN_LAT, partner_of(columns, found->lon, TRAIT_LAT));
    if (found->lat == NO_COLUMN && !columns_find(columns, COLUMN_LAT, TRAIT_LAT, &found->lat, fault))
        return false;
    if (found->lat != NO_COLUMN && found->lon == NO_COLUMN)
        found->lon = columns_take(columns, COLUMN_LON, partner_of(columns, found->lat, TRAIT_LON));
    if (found->lon == NO_COLUMN && !columns_find(columns, COLUMN_LON, TRAIT_LON, &found->lon, fault))
        return false;
    return (found->lat != NO_COLUMN && found->lon != NO_COLUMN) ||
           columns_refuse_missing(columns, found->lat == NO_COLUMN ? COLUMN_LAT : COLUMN_LON, fault);
}

/* PostGIS writes a point as its bytes in hexadecimal, unless it is told otherwise. */
static bool is_hex_point(struct span text)
{
    return text.length >= 42 && (span_starts_with(text, "01010000") || span_starts_with(text, "0000000001"));
}

/* A column is a geometry by what it holds; by its name only where there is nothing to look at. Two bare
 * numbers need a name too, and in a ground set [1.5, 2.5] may be any vector. */
static void mark_geometries(struct columns *columns)
{
    bool of_agents = columns->reading->options.dataset;
    for (size_t at = 0; (at = columns_next(columns, 0, at)) != NO_COLUMN; at++) {
        const struct cell *example = column_example(columns, at);
        double pair[2];
        bool is_pair = (columns->traits[at] & TRAIT_PLACE) && cell_pair(example, pair) &&
                       pair[0] != floor(pair[0]) && fmax(fabs(pair[0]), fabs(pair[1])) <= 180 &&
                       (of_agents || !span_starts_with(example->text, "["));
        if (is_pair || cell_point(example, pair) || is_hex_point(example->text))
            columns->traits[at] |= TRAIT_GEOMETRY;
        else if (!cell_is_empty(example) && !of_agents)
            columns->traits[at] &= ~(unsigned)TRAIT_GEOMETRY;
    }
}

static bool refuse_axes(const struct columns *columns, size_t lat, size_t lon, struct fault *fault)
{
    struct reading *reading = columns->reading;
    offer_place(columns, lat, lon);
    offer_place(columns, lon, lat);
    if (!reading->options.dataset)
        OFFER(reading, "they are plain numbers, and no place", "coordinates",
              clause("%s,%s", column_key(columns, lat).text, column_key(columns, lon).text).text);
    return fail_file(
        fault, NULL, "Nothing says which of the columns \"%s\" and \"%s\" is the latitude: files differ.%s",
        column_name(columns, lon < lat ? lon : lat).text, column_name(columns, lon < lat ? lat : lon).text,
        reading->options.dataset ? " If they are not degrees, declare a dataset with them as its coordinates."
                                 : "");
}

/* With no header, the place is the last two neighbours that hold degrees. The latitude is first only if the
 * other cannot be one, or if a ground set will show a mistake. */
static bool find_by_position(struct columns *columns, struct place_columns *found, struct fault *fault)
{
    const struct reading *reading = columns->reading;
    size_t lat = NO_COLUMN;
    size_t pairs = 0;
    for (size_t at = 0; at + 1 < columns->header->count && at < LISTED_COLUMNS; at++) {
        struct profile first = column_profile(columns, at);
        struct profile second = column_profile(columns, at + 1);
        bool is_all = reading->options.dataset && columns_count(columns, 0) == 2;
        if (!columns->uses[at] && !columns->uses[at + 1] &&
            (is_all || (first.fractions && second.fractions && fmax(first.largest, second.largest) <= 180))) {
            lat = at;
            pairs++;
        }
    }
    if (pairs != 1)
        return !reading->options.dataset || columns_refuse_missing(columns, COLUMN_LAT, fault);
    if (!reading->pointer && !reading->options.items && column_profile(columns, lat + 1).largest <= 90)
        return refuse_axes(columns, lat, lat + 1, fault);
    found->lat = columns_take(columns, COLUMN_LAT, lat);
    found->lon = columns_take(columns, COLUMN_LON, lat + 1);
    return true;
}

static bool find_unnamed(struct columns *columns, struct place_columns *found, struct fault *fault)
{
    const struct reading *reading = columns->reading;
    bool needed = reading->options.dataset;
    size_t lat = columns_next(columns, TRAIT_LAT, 0);
    size_t lon = columns_next(columns, TRAIT_LON, 0);
    if (lat != NO_COLUMN && lon != NO_COLUMN)
        return find_pair(columns, found, fault);
    mark_geometries(columns);
    if (!columns_find(columns, COLUMN_POINT, TRAIT_GEOMETRY, &found->point, fault))
        return false;
    if (found->point != NO_COLUMN || (!needed && given(reading, "coordinates")))
        return true;
    if (!columns->header->names)
        return find_by_position(columns, found, fault);
    /* A request has no parameters to settle a doubt with, and a job that needs places will say so. */
    if (!needed && reading->pointer)
        return true;
    size_t bare = columns_next(columns, TRAIT_BARE_AXIS, 0);
    struct profile profile = bare == NO_COLUMN ? (struct profile){0} : column_profile(columns, bare);
    bool could_be_degrees = profile.fractions && profile.largest <= 180;
    unsigned axes = needed || could_be_degrees ? TRAIT_AXIS | TRAIT_BARE_AXIS : TRAIT_AXIS;
    size_t x = columns_next(columns, axes, 0);
    if (columns_count(columns, axes) >= 2)
        return refuse_axes(columns, columns_next(columns, axes, x + 1), x, fault);
    /* A lone latitude or longitude means that the other is misspelt, but "long" may just be a word. */
    bool half = lat != NO_COLUMN || (lon != NO_COLUMN && !name_has_word(column_title(columns, lon), "long"));
    return (!needed && !half) || find_pair(columns, found, fault);
}

/* The order of two bare numbers, by the column's name or the last upload. In round brackets they
 * are a latitude and a longitude, as maps and open-data portals write them. */
static const char *axes_of(const struct columns *columns, size_t point)
{
    const struct reading *reading = columns->reading;
    struct excerpt name = excerpt(column_title(columns, point));
    const char *lat = strcasestr(name.text, "lat");
    const char *lon =
        strcasestr(name.text, "lon") ? strcasestr(name.text, "lon") : strcasestr(name.text, "lng");
    if (lat && lon)
        return lon < lat ? "lonlat" : "latlon";
    if (plan_says(reading->options.earlier, "point", column_key(columns, point).text) &&
        plan_text(reading->options.earlier, "axes"))
        return plan_text(reading->options.earlier, "axes");
    return span_starts_with(column_example(columns, point)->text, "(") ? "latlon" : NULL;
}

bool place_find(struct columns *columns, struct place_columns *found, struct fault *fault)
{
    *found = (struct place_columns){NO_COLUMN, NO_COLUMN, .point = NO_COLUMN};
    if (!given(columns->reading, "point") && (!columns_named(columns, COLUMN_LAT, &found->lat, fault) ||
                                              !columns_named(columns, COLUMN_LON, &found->lon, fault)))
        return false;
    if (found->lat != NO_COLUMN || found->lon != NO_COLUMN)
        return find_pair(columns, found, fault);
    if (!columns_named(columns, COLUMN_POINT, &found->point, fault) ||
        (found->point == NO_COLUMN && !find_unnamed(columns, found, fault)))
        return false;
    settle(columns->reading, "axes",
           found->point == NO_COLUMN || given(columns->reading, "axes") ? NULL
                                                                        : axes_of(columns, found->point));
    return true;
}

/* By the request, the declaration or the last upload, in that order. */
bool places_find(struct columns *columns, struct place_columns found[MOST_PLACES], size_t *count,
                 struct fault *fault)
{
    struct reading *reading = columns->reading;
    const char *const *declared = reading->options.dataset->places;
    const char *listed = given(reading, "places");
    bool names_one = given(reading, "lat") || given(reading, "lon") || given(reading, "point");
    if (listed && names_one)
        return fail(fault, ERROR_INVALID, "Give either ?places= or the columns of one place, and not both.");
    listed = listed || *declared ? listed : plan_text(reading->options.earlier, "places");
    *count = 1;
    if (names_one || (!listed && !*declared))
        return place_find(columns, found, fault);
    AUTO(buffer_release) struct buffer keys = {0};
    struct span rest = span_of(listed ? listed : "");
    size_t at = 0;
    for (; at / 2 < MOST_PLACES && (listed ? rest.length > 0 : declared[at] != NULL); at++) {
        size_t *column = at % 2 ? &found[at / 2].lon : &found[at / 2].lat;
        found[at / 2].point = NO_COLUMN;
        if (!columns_listed(columns, listed ? span_cut(&rest, ',') : span_of(declared[at]),
                            COLUMN_ROLE_NAMES[COLUMN_LAT + at % 2], column, fault))
            return false;
        if (!buffer_print(&keys, "%s%s", at ? "," : "", column_key(columns, *column).text))
            return fail_memory(fault);
    }
    *count = at / 2;
    settle(reading, "places", keys.bytes);
    reading_set(reading, reading->roles, "places", json_string(keys.bytes));
    return (at % 2 == 0 && !rest.length) ||
           fail(fault, ERROR_INVALID,
                "?places= takes a latitude's column and a longitude's for each of up to %d places.",
                MOST_PLACES);
}

static bool refuse_range(const struct columns *columns, const struct place_columns *at, const double place[2],
                         struct fault *fault)
{
    bool lat = fabs(place[0]) > 90;
    bool could_swap = lat && fabs(place[0]) <= 180 && fabs(place[1]) <= 90;
    size_t column = at->point != NO_COLUMN ? at->point : lat ? at->lat : at->lon;
    if (could_swap && !columns->reading->rows)
        offer_swapped_axes(columns->reading);
    return fail_cell(fault, columns, column, "A %s, and %.15g is not.%s",
                     lat ? "latitude is from -90 to 90" : "longitude is from -180 to 180", place[!lat],
                     fabs(place[0]) > 360 && fabs(place[1]) > 360
                         ? " If these are projected coordinates, convert them to WGS 84 degrees."
                         : "");
}

static inline bool read_degrees(const struct columns *columns, const struct cell *cells, size_t column,
                                const char *what, double *degrees, struct fault *fault)
{
    enum number_status status = cell_number(&cells[column], MARK_EITHER, degrees);
    return status == NUMBER_OK || refuse_number(columns, column, &cells[column], status, what, fault);
}

static bool read_pair(const struct columns *columns, const struct place_columns *at, const struct cell *cell,
                      double place[2], struct fault *fault)
{
    double numbers[2];
    if (is_hex_point(cell->text))
        return fail_column(fault, columns, at->point,
                           "This is PostGIS's hex geometry, which is not read. Export "
                           "ST_AsText(ST_Transform(geom, 4326)) in its place.");
    if (!cell_pair(cell, numbers))
        return fail_cell(
            fault, columns, at->point,
            "A point is needed: (latitude, longitude), POINT (longitude latitude) or a GeoJSON Point. Turn "
            "lines and areas into their centres first, as this does: ogr2ogr -dialect sqlite -sql \"SELECT "
            "ST_Centroid(geometry), * FROM LAYER\" points.geojson FILE");
    if (!plan_text(columns->reading->plan, "axes")) {
        if (fabs(numbers[0]) <= 90)
            OFFER(columns->reading, "the latitude is first", "axes", "latlon");
        if (fabs(numbers[1]) <= 90)
            OFFER(columns->reading, "the longitude is first, as in GeoJSON", "axes", "lonlat");
        return fail_column(fault, columns, at->point, "Programs write two such numbers in either order.");
    }
    bool is_lon_first = plan_says(columns->reading->plan, "axes", "lonlat");
    place[0] = numbers[is_lon_first];
    place[1] = numbers[!is_lon_first];
    return true;
}

/* Programs fill both cells with one whole number, such as 0 or -1, where they have no place. But 1,1 is also
 * what people try first, so any but 0 is doubted only among places that have fractions. */
static bool check_filler(struct reading *reading, const double place[2], struct fault *fault)
{
    bool is_whole = place[0] == (int)place[0] && place[1] == (int)place[1];
    bool is_filler = is_whole && place[0] == place[1];
    reading->fine_places += !is_whole;
    double filler = is_filler ? place[0] : reading->filler;
    if (filler ? reading->fine_places < 3 || !is_most(reading->fine_places, reading->rows) : !is_filler) {
        reading->filler = filler;
        return true;
    }
    /* An earlier row has been taken, and can no longer be skipped. */
    return accepts(reading, "zero_place", "it is really there") ||
           fail(fault, is_filler ? ERROR_BAD_ROW : ERROR_BAD_FILE,
                "%s place is %g,%g, which often stands for one that is not known.",
                is_filler ? "The" : "An earlier", filler, filler);
}

bool place_read(const struct columns *columns, const struct place_columns *at, const struct cell *cells,
                double place[2], struct fault *fault)
{
    if (at->point == NO_COLUMN ? !read_degrees(columns, cells, at->lat, "the latitude", &place[0], fault) ||
                                     !read_degrees(columns, cells, at->lon, "the longitude", &place[1], fault)
                               : !cell_point(&cells[at->point], place) &&
                                     !read_pair(columns, at, &cells[at->point], place, fault))
        return false;
    return fabs(place[0]) > 90 || fabs(place[1]) > 180 ? refuse_range(columns, at, place, fault)
                                                       : check_filler(columns->reading, place, fault);
}
