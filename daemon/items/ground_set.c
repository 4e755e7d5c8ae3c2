#include "items/ground_set_parts.h"

#include "base/memory.h"
#include "text/number.h"
#include "text/spans.h"
#include "text/vocabulary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void ground_set_free(struct ground_set *set)
{
    if (!set)
        return;
    names_release(&set->ids);
    sheet_release(&set->attributes);
    budgets_release(&set->budgets);
    free(set->places);
    free(set);
}

uint32_t ground_set_count(const struct ground_set *set)
{
    return set->ids.count;
}

struct span ground_set_id(const struct ground_set *set, uint32_t item)
{
    return names_get(&set->ids, item);
}

uint32_t ground_set_find(const struct ground_set *set, struct span id)
{
    return names_find(&set->ids, id);
}

uint32_t ground_set_attribute_count(const struct ground_set *set)
{
    return set->attributes.names.count;
}

const char *ground_set_attribute_name(const struct ground_set *set, uint32_t attribute)
{
    return names_get(&set->attributes.names, attribute).bytes;
}

uint32_t ground_set_find_attribute(const struct ground_set *set, const char *name)
{
    const struct names *names = &set->attributes.names;
    uint32_t found = names_find(names, span_of(name));
    if (found != NO_NAME)
        return found;
    for (uint32_t at = 0; at < names->count; at++)
        if (names_alike(names_get(names, at), span_of(name))) {
            if (found != NO_NAME)
                return NO_NAME;
            found = at;
        }
    return found;
}

struct span ground_set_attribute(const struct ground_set *set, uint32_t attribute, uint32_t item)
{
    return sheet_get(&set->attributes, attribute, item);
}

uint32_t ground_set_label(const struct ground_set *set)
{
    static const char *const BEST_FIRST[] = {"name|naam|nazwa|nom|nombre|nome", "title", "label",
                                             "description|address"};
    const struct names *names = &set->attributes.names;
    uint32_t plain = ground_set_find_attribute(set, "name");
    if (plain != NO_NAME)
        return plain;
    for (size_t rank = 0; rank < COUNT_OF(BEST_FIRST); rank++)
        for (uint32_t at = 0; at < names->count; at++)
            if (name_has_word(names_get(names, at), BEST_FIRST[rank]))
                return at;
    return NO_NAME;
}

const double *ground_set_place(const struct ground_set *set, uint32_t item)
{
    const double *place = set->places ? set->places + 2 * (size_t)item : NULL;
    return place && !isnan(*place) ? place : NULL;
}

const struct budgets *ground_set_budgets(const struct ground_set *set)
{
    return &set->budgets;
}

size_t vector_parse(struct span text, double *numbers, size_t room)
{
    if (text.length < 2 || *text.bytes != '[' || text.bytes[text.length - 1] != ']')
        return 0;
    text = (struct span){text.bytes + 1, text.length - 2};
    for (size_t count = 0; count < room;) {
        const char *comma = memchr(text.bytes, ',', text.length);
        size_t length = comma ? (size_t)(comma - text.bytes) : text.length;
        if (number_parse((struct span){text.bytes, length}, MARK_POINT, &numbers[count++]) != NUMBER_OK)
            break;
        if (!comma)
            return count;
        text = span_after(text, length + 1);
    }
    return 0;
}

/* The table being filled: `dimensions` numbers for each item. */
struct positions {
    const struct ground_set *set;
    const bool *unneeded;
    size_t dimensions;
    double *numbers;
};

static bool is_needed(const struct positions *positions, uint32_t item)
{
    return !positions->unneeded || !positions->unneeded[item];
}

static bool fill_from_place(const struct positions *positions, size_t axis, size_t half, struct fault *fault)
{
    const struct ground_set *set = positions->set;
    if (!set->places)
        return fail(
            fault, ERROR_INVALID,
            "The dataset holds places, but the ground set's items have no latitude and longitude. Give each "
            "item \"lat\" and \"lon\", or upload the file again with ?lat= and ?lon= naming its columns.");
    for (uint32_t item = 0; item < set->ids.count; item++) {
        const double *place = ground_set_place(set, item);
        if (place)
            positions->numbers[item * positions->dimensions + axis] = place[half];
        else if (is_needed(positions, item))
            return fail(
                fault, ERROR_INVALID,
                "The item <<%s>> has no latitude and longitude. Give it some, or list it in `exclude`.",
                excerpt(ground_set_id(set, item)).text);
    }
    return true;
}

static bool fill_from_attribute(const struct positions *positions, size_t axis, uint32_t attribute,
                                struct fault *fault)
{
    const struct ground_set *set = positions->set;
    for (uint32_t item = 0; item < set->ids.count; item++) {
        struct span text = ground_set_attribute(set, attribute, item);
        double *number = &positions->numbers[item * positions->dimensions + axis];
        if (is_needed(positions, item) && number_parse(text, MARK_UNKNOWN, number) != NUMBER_OK)
            return fail(fault, ERROR_INVALID,
                        "The item \"%s\" has \"%s\" for the coordinate \"%s\". Give it a plain number, such "
                        "as 1234.5, "
                        "or list it in `exclude`.",
                        excerpt(ground_set_id(set, item)).text, excerpt(text).text,
                        excerpt(names_get(&set->attributes.names, attribute)).text);
    }
    return true;
}

static bool fill_from_vectors(const struct positions *positions, uint32_t attribute, struct fault *fault)
{
    const struct ground_set *set = positions->set;
    size_t count = positions->dimensions;
    for (uint32_t item = 0; item < set->ids.count; item++)
        if (is_needed(positions, item) && vector_parse(ground_set_attribute(set, attribute, item),
                                                       positions->numbers + item * count, count) != count)
            return fail(
                fault, ERROR_INVALID,
                "The \"coordinates\" of the item \"%s\" are not a list of %zu numbers, as the dataset's are.",
                excerpt(ground_set_id(set, item)).text, count);
    return true;
}

static bool fill(const struct positions *positions, const struct dataset_shape *shape, struct fault *fault)
{
    const struct ground_set *set = positions->set;
    if (!shape->coordinate_count)
        return fill_from_place(positions, 0, 0, fault) && fill_from_place(positions, 1, 1, fault);
    for (size_t axis = 0; axis < shape->coordinate_count; axis++) {
        struct span name = span_of(shape->coordinates[axis]);
        uint32_t attribute = ground_set_find_attribute(set, name.bytes);
        unsigned half = set->places ? name_traits(name) & (TRAIT_LAT | TRAIT_LON) : 0;
        if (attribute == NO_NAME && !half) {
            uint32_t vectors = ground_set_find_attribute(set, VECTOR_ATTRIBUTE);
            return vectors != NO_NAME ? fill_from_vectors(positions, vectors, fault)
                                      : fail(fault, ERROR_INVALID,
                                             "The dataset has the coordinate \"%s\", and the ground set's "
                                             "items do not. Give them that "
                                             "column, or each a list \"coordinates\" of %zu numbers.",
                                             excerpt(name).text, shape->coordinate_count);
        }
        if (attribute == NO_NAME ? !fill_from_place(positions, axis, half == TRAIT_LON, fault)
                                 : !fill_from_attribute(positions, axis, attribute, fault))
            return false;
    }
    return true;
}

double *ground_set_coordinates(const struct ground_set *set, const struct dataset_shape *shape,
                               const bool *unneeded, struct fault *fault)
{
    size_t dimensions = shape->coordinate_count ? shape->coordinate_count : 2;
    double *numbers = NEW_ARRAY(double, set->ids.count *dimensions);
    if (numbers ? fill(&(struct positions){set, unneeded, dimensions, numbers}, shape, fault)
                : fail_memory(fault))
        return numbers;
    free(numbers);
    return NULL;
}
