#include "ingest/match.h"

#include "base/memory.h"
#include "items/nearby.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Farther than anyone goes to a local site, and far less than swapped axes or a lost sign move a place. */
#define FAR_METRES 25000.0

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

bool match_prepare(struct match *match, const struct dataset_shape *shape, struct fault *fault)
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

void match_note(struct match *match, const struct agent_row *row)
{
    match->rows++;
    match->empty += !row->item_count && !row->number_count;
    match->missed += match->places ? place_misses(match, row->numbers)
                     : match->low  ? vector_misses(match, row)
                                   : ids_miss(match, row);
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

static bool seems_swapped(const struct match *match)
{
    return match->near_if_swapped * 2 > match->missed;
}

static struct message warning_of(const struct match *match)
{
    struct message warning = {0};
    bool is_of_ids = !match->places && !match->low;
    const char *attribute = is_of_ids ? attribute_with_example(match) : NULL;
    message_add(&warning, "Most rows %s \"%s\"",
                is_of_ids ? "match no item of" : "are far from every site of", match->name);
    if (seems_swapped(match))
        message_add(&warning, ", but would be near one with latitude and longitude swapped. Check ?lat= and "
                              "?lon=, here and for the ground set.");
    else if (match->places)
        message_add(&warning,
                    ": more than %g km. Check that the file is of the same area, and its coordinates' "
                    "columns and signs.",
                    FAR_METRES / 1000);
    else if (match->low)
        message_add(&warning, ". Check the coordinates' columns, signs and units.");
    else if (attribute)
        message_add(&warning,
                    ", whose column \"%s\" has ids such as this file's \"%s\". Upload the ground set again "
                    "with ?id= naming that column.",
                    excerpt(span_of(attribute)).text, match->example.text);
    else
        message_add(&warning, ": this file has ids such as \"%s\", and the ground set such as \"%s\".",
                    match->example.text, excerpt(ground_set_id(match->set, 0)).text);
    return warning;
}

static bool most_miss(const struct match *match)
{
    return (match->missed - match->empty) * 2 > match->rows - match->empty;
}

bool match_describe(const struct match *match, bool warns, json_t *answer)
{
    const struct message warning = warning_of(match);
    json_int_t missed = (json_int_t)match->missed;
    json_t *counts = match->places || match->low
                         ? json_pack("{ss sI sf ss*}", "ground_set", match->name, "far_rows", missed,
                                     "far_distance", match->far, "far_unit", match->places ? "m" : NULL)
                         : json_pack("{ss sI}", "ground_set", match->name, "unmatched_rows", missed);
    return json_object_set_new(answer, "match", counts) == 0 &&
           (!warns || !most_miss(match) || warning_add(answer, &warning));
}

bool match_check(const struct match *match, struct reading *reading, struct fault *fault)
{
    if (!most_miss(match))
        return true;
    *fault = (struct fault){ERROR_BAD_FILE, .message = warning_of(match)};
    if (seems_swapped(match))
        offer_swapped_axes(reading);
    OFFER(reading, "the file is right all the same", "unmatched", "keep");
    return report_refuse(reading, fault);
}

void match_release(struct match *match)
{
    nearby_free(match->places);
    free(match->low);
    free(match->high);
}
