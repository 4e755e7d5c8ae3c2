#include "ingest/match.h"

#include "base/memory.h"
#include "items/nearby.h"
#include "text/spans.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Farther than anyone goes to a local site, and far less than swapped axes or a lost sign move a place. */
#define FAR_METRES 25000.0

struct match {
    const struct ground_set *set;
    uint64_t rows, missed;
    uint64_t empty; /* rows with no item, which miss but show nothing wrong */
    uint64_t near_if_swapped;
    struct excerpt example; /* an id that matched nothing */

    double far;
    struct nearby *places;
    double *low, *high; /* vectors: the box around the items */
};

/* A vector is far when it is farther from the items' box than the box is across. No tree helps with many
 * dimensions, and this takes one pass. */
static bool measure_box(struct match *match, const struct dataset_shape *shape, struct fault *fault)
{
    size_t dimensions = shape->coordinate_count;
    AUTO_FREE double *numbers = ground_set_coordinates(match->set, shape, NULL, fault);
    if (!numbers)
        return false;
    match->low = array_copy(numbers, dimensions, sizeof *numbers);
    match->high = array_copy(numbers, dimensions, sizeof *numbers);
    if (!match->low || !match->high)
        return fail_memory(fault);
    for (size_t at = 0; at < ground_set_count(match->set) * dimensions; at++) {
        match->low[at % dimensions] = fmin(match->low[at % dimensions], numbers[at]);
        match->high[at % dimensions] = fmax(match->high[at % dimensions], numbers[at]);
    }
    for (size_t axis = 0; axis < dimensions; axis++)
        match->far = fmin(hypot(match->far, match->high[axis] - match->low[axis]), DBL_MAX);
    return true;
}

static bool prepare(struct match *match, const struct dataset_shape *shape, struct fault *fault)
{
    if (shape->kind != KIND_POINTS)
        return true;
    if (shape->coordinate_count)
        return measure_box(match, shape, fault);
    uint32_t item = 0;
    while (item < ground_set_count(match->set) && !ground_set_place(match->set, item))
        item++;
    if (item == ground_set_count(match->set))
        return fail(
            fault, ERROR_INVALID,
            "The ground set's items have no latitude and longitude to compare the points with. Upload it "
            "again with ?lat= and ?lon= naming its columns.");
    match->far = FAR_METRES;
    match->places = nearby_new(match->set, FAR_METRES);
    return match->places || fail_memory(fault);
}

struct match *match_new(const struct ground_set *set, const struct dataset_shape *shape, struct fault *fault)
{
    struct match *match = NEW(struct match);
    if (match)
        match->set = set;
    if (match ? prepare(match, shape, fault) : fail_memory(fault))
        return match;
    match_free(match);
    return NULL;
}

static bool place_misses(struct match *match, const double *place)
{
    if (nearby_any(match->places, place[0], place[1]))
        return false;
    match->near_if_swapped += fabs(place[1]) <= 90 && nearby_any(match->places, place[1], place[0]);
    return true;
}

static bool vector_misses(const struct match *match, const struct agent_row *row)
{
    double distance = 0;
    for (size_t axis = 0; axis < row->number_count; axis++) {
        double gap = fmax(match->low[axis] - row->numbers[axis], row->numbers[axis] - match->high[axis]);
        if (gap > 0)
            distance = hypot(distance, gap);
    }
    return distance > match->far;
}

static bool ids_miss(struct match *match, const struct agent_row *row)
{
    for (size_t at = 0; at < row->item_count; at++)
        if (ground_set_find(match->set, row->items[at]) != NO_NAME)
            return false;
    if (row->item_count && !match->example.text[0])
        match->example = excerpt(row->items[0]);
    return true;
}

static bool accept(void *context, const struct agent_row *row, struct fault *fault)
{
    (void)fault;
    struct match *match = context;
    match->rows++;
    match->empty += !row->item_count && !row->number_count;
    match->missed += match->places ? place_misses(match, row->numbers)
                     : match->low  ? vector_misses(match, row)
                                   : ids_miss(match, row);
    return true;
}

struct row_sink match_sink(struct match *match)
{
    return (struct row_sink){accept, match};
}

/* The attribute in which the ground set has the id that matched nothing, or NULL. */
static const char *attribute_with_example(const struct match *match)
{
    const struct ground_set *set = match->set;
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++)
        for (uint32_t item = 0; item < ground_set_count(set); item++)
            if (span_equal(ground_set_attribute(set, attribute, item), span_of(match->example.text)))
                return ground_set_attribute_name(set, attribute);
    return NULL;
}

static struct message warning_of(const struct match *match, const char *name)
{
    struct message warning = {0};
    const char *attribute = match->places || match->low ? NULL : attribute_with_example(match);
    if (match->near_if_swapped * 2 > match->missed)
        message_add(
            &warning,
            "Most rows are far from every site of \"%s\", but would be near one with latitude and longitude "
            "swapped. Check ?lat= and ?lon=, here and for the ground set.",
            name);
    else if (match->places)
        message_add(
            &warning,
            "Most rows are far from every site of \"%s\": more than %g km. Check that the file is of the "
            "same area, and its coordinates' columns and signs.",
            name, FAR_METRES / 1000);
    else if (match->low)
        message_add(
            &warning,
            "Most rows are far from every site of \"%s\". Check the coordinates' columns, signs and units.",
            name);
    else if (attribute)
        message_add(&warning,
                    "Most rows match no item of \"%s\", whose column \"%s\" has ids such as this "
                    "file's \"%s\". Upload "
                    "the ground set again with ?id= naming that column.",
                    name, excerpt(span_of(attribute)).text, match->example.text);
    else
        message_add(&warning,
                    "Most rows match no item of \"%s\": this file has ids such as \"%s\", and the ground "
                    "set such as \"%s\".",
                    name, match->example.text, excerpt(ground_set_id(match->set, 0)).text);
    return warning;
}

static bool most_miss(const struct match *match)
{
    return (match->missed - match->empty) * 2 > match->rows - match->empty;
}

bool match_describe(const struct match *match, const char *ground_set_name, bool warns, json_t *answer)
{
    const struct message warning = warning_of(match, ground_set_name);
    json_int_t missed = (json_int_t)match->missed;
    json_t *counts = match->places || match->low
                         ? json_pack("{ss sI sf}", "ground_set", ground_set_name, "far_rows", missed,
                                     "far_distance", match->far)
                         : json_pack("{ss sI}", "ground_set", ground_set_name, "unmatched_rows", missed);
    return json_object_set_new(answer, "match", counts) == 0 &&
           (!match->places || json_object_set_new(counts, "far_unit", json_string("m")) == 0) &&
           (!warns || !most_miss(match) || warning_add(answer, &warning));
}

bool match_check(const struct match *match, const char *ground_set_name, struct reading *reading,
                 struct fault *fault)
{
    if (!most_miss(match))
        return true;
    *fault = (struct fault){ERROR_BAD_FILE, .message = warning_of(match, ground_set_name)};
    if (match->near_if_swapped * 2 > match->missed && plan_text(reading->plan, "lat"))
        OFFER(reading, "the axes are swapped", "lat", plan_text(reading->plan, "lon"), "lon",
              plan_text(reading->plan, "lat"));
    else if (match->near_if_swapped * 2 > match->missed && plan_text(reading->plan, "axes"))
        OFFER(reading, "the axes are swapped", "axes",
              plan_says(reading->plan, "axes", "latlon") ? "lonlat" : "latlon");
    OFFER(reading, "the file is right all the same", "unmatched", "keep");
    return report_refuse(reading, fault);
}

void match_free(struct match *match)
{
    if (!match)
        return;
    nearby_free(match->places);
    free(match->low);
    free(match->high);
    free(match);
}
