#include "request/columns.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/nearest.h"
#include "text/spans.h"

/* Besides agent, count and weight, which are for any kind. */
static const char *const ROLES_OF_KIND[KIND_COUNT] = {
    [KIND_POINTS] = "lat|lon|point|places|coordinates",
    [KIND_BASKETS] = "item",
    [KIND_RATINGS] = "item|value",
    [KIND_EDGES] = "from|to",
    [KIND_TABLES] = "",
};

enum {
    LONGEST_COLUMN_NAME = 256
};

static bool read_column(const struct field *field, struct names *taken, const char **name,
                        struct fault *fault)
{
    if (json_string_length(field->value) == 0 || json_string_length(field->value) > LONGEST_COLUMN_NAME)
        return field_refuse(field, "the name of a column, as text of 1 to 256 bytes", fault);
    *name = json_string_value(field->value);
    if (names_find(taken, span_of(*name)) != NO_NAME)
        return field_fail(field, fault, "The column %s is named twice in `columns`. Give each role its own.",
                          phrase_quoting(span_of(*name)).text);
    return names_add(taken, span_of(*name)) != NO_NAME || fail_memory(fault);
}

static bool read_coordinates(const struct field *list, struct names *taken, struct declaration *declaration,
                             struct fault *fault)
{
    size_t count = json_array_size(list->value);
    declaration->coordinates = NEW_ARRAY(const char *, count);
    if (!declaration->coordinates)
        return fail_memory(fault);
    for (size_t i = 0; i < count; i++) {
        struct field element = field_element(list, i);
        if (!read_column(&element, taken, &declaration->coordinates[i], fault))
            return false;
    }
    declaration->shape.coordinates = declaration->coordinates;
    declaration->shape.coordinate_count = count;
    return true;
}

static bool read_places(const struct field *list, struct names *taken, struct dataset_shape *shape,
                        struct fault *fault)
{
    for (size_t at = 0; at < 2 * json_array_size(list->value); at++) {
        struct field pair = field_element(list, at / 2);
        struct field column = field_element(&pair, at % 2);
        if (!read_column(&column, taken, &shape->places[at], fault))
            return false;
    }
    return true;
}

/* A number of `dimensions` stands for columns that are named as pandas names them: 0, 1 and so on. */
static bool number_coordinates(const struct field *columns, const struct declaration *declaration,
                               struct fault *fault)
{
    size_t count = field_count(columns->parent, "dimensions");
    if (count && (declaration->shape.kind != KIND_POINTS || field_member(columns, "coordinates").value))
        return member_fail(columns->parent, "dimensions", fault,
                           "`dimensions` is for a dataset of points, in place of `columns.coordinates`.");
    json_auto_t *names = json_array();
    for (size_t at = 0; at < count; at++)
        if (json_array_append_new(names, json_sprintf("%zu", at)) != 0)
            return fail_memory(fault);
    return !count || json_object_set(declaration->columns, "coordinates", names) == 0 || fail_memory(fault);
}

static bool check_one_position(const struct field *columns, const struct dataset_shape *shape,
                               struct fault *fault)
{
    int ways = (shape->columns[COLUMN_LAT] || shape->columns[COLUMN_LON]) +
               (shape->columns[COLUMN_POINT] != NULL) + (shape->places[0] != NULL) +
               (shape->coordinate_count > 0);
    return ways <= 1 ||
           field_fail(columns, fault,
                      "`%s` gives a point's position in two ways. Keep one: `lat` and `lon`, `point` for "
                      "a WKT column, `places` for several, or `coordinates` for a vector.",
                      field_label(columns).text);
}

bool columns_read(const struct field *columns, struct declaration *declaration, struct fault *fault)
{
    struct dataset_shape *shape = &declaration->shape;
    for (void *at = json_object_iter(columns->value); at; at = json_object_iter_next(columns->value, at)) {
        struct field role = field_member(columns, json_object_iter_key(at));
        if (role.value && !span_is_one_of(span_of(role.key), "agent|count|weight") &&
            !span_is_one_of(span_of(role.key), ROLES_OF_KIND[shape->kind]))
            return fail_at(fault, ERROR_UNKNOWN_FIELD, field_pointer(&role).text,
                           "A dataset of %s has no use for `%s`. Leave it out.", KIND_NAMES[shape->kind],
                           field_label(&role).text);
    }
    /* In the contract's order and without nulls, so that the same columns make the same text. */
    declaration->columns = json_object();
    for (const struct member *role = columns->schema->members; role->name; role++) {
        json_t *name = field_member(columns, role->name).value;
        if (!declaration->columns || (name && json_object_set(declaration->columns, role->name, name) != 0))
            return fail_memory(fault);
    }

    AUTO(names_release) struct names taken = {0};
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++) {
        struct field column = field_member(columns, COLUMN_ROLE_NAMES[role]);
        if (column.value && !read_column(&column, &taken, &shape->columns[role], fault))
            return false;
    }
    struct field coordinates = field_member(columns, "coordinates");
    struct field places = field_member(columns, "places");
    if (!number_coordinates(columns, declaration, fault))
        return false;
    coordinates.value = json_object_get(declaration->columns, "coordinates");
    return read_places(&places, &taken, shape, fault) &&
           (!coordinates.value || read_coordinates(&coordinates, &taken, declaration, fault)) &&
           check_one_position(columns, shape, fault);
}
