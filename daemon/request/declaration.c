#include "request/declaration.h"

#include "request/answer.h"
#include "request/columns.h"

#include <stdlib.h>

#define SHORTEST_RELEASE_SECONDS 0.001
#define MOST_EXPECTED_AGENTS UINT64_C(1000000000000)

#define FIXED_FIELDS "kind", "public", "columns", "neighbours", "max_value", "monotone"
#define CHANGEABLE_FIELDS "budget", "release_seconds", "min_epsilon", "expected_agents"

static bool read_kind(const struct field *field, enum dataset_kind *kind, struct fault *fault)
{
    const char *names[KIND_COUNT];
    for (enum dataset_kind each = 0; each < KIND_COUNT; each++)
        names[each] = kind_name(each);
    unsigned choice = 0;
    if (!field_choice(field, names, KIND_COUNT, &choice, fault))
        return false;
    *kind = (enum dataset_kind)choice;
    return true;
}

static bool read_budget(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct field is_public = field_member(object, "public");
    struct field budget = field_member(object, "budget");
    if (is_public.value && !field_flag(&is_public, &declaration->is_public, fault))
        return false;
    if (declaration->is_public)
        return !budget.value ||
               field_fail(
                   &budget, fault,
                   "A public dataset has no budget, since nothing in it is protected. For people's data keep "
                   "`budget` and leave out `public`; for open data leave out `budget`.");
    if (!budget.value)
        return field_fail(
            &budget, fault,
            "A dataset needs a privacy budget, such as \"budget\": {\"epsilon\": 5}. Data that needs no "
            "privacy is declared \"public\": true instead.");
    return field_amount(&budget, AMOUNT_BUDGET, &declaration->budget, fault);
}

static bool read_neighbours(const struct field *object, enum neighbours *neighbours, struct fault *fault)
{
    struct field field = field_member(object, "neighbours");
    unsigned choice = NEIGHBOURS_ADD_REMOVE;
    if (field.value && !field_choice(&field, NEIGHBOURS_NAMES, NEIGHBOURS_COUNT, &choice, fault))
        return false;
    *neighbours = (enum neighbours)choice;
    return true;
}

static bool is_null(const struct field *object, const char *key)
{
    return json_is_null(json_object_get(object->value, key));
}

/* Leaves an absent setting as it is, and clears a null one. */
static bool read_settings(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct field least = field_member(object, "min_epsilon");
    struct field release = field_member(object, "release_seconds");
    struct field expected = field_member(object, "expected_agents");
    if (is_null(object, least.key))
        declaration->min_epsilon = DEFAULT_MIN_EPSILON;
    if (is_null(object, release.key))
        declaration->release_seconds = 0;
    if (is_null(object, expected.key))
        declaration->expected_agents = 0;
    return (!least.value || field_epsilon(&least, AMOUNT_CHARGE, &declaration->min_epsilon, fault)) &&
           (!release.value || field_number(&release, SHORTEST_RELEASE_SECONDS, LONGEST_RELEASE_SECONDS,
                                           &declaration->release_seconds, fault)) &&
           (!expected.value ||
            field_count(&expected, 1, MOST_EXPECTED_AGENTS, &declaration->expected_agents, fault));
}

static bool check_kind(const struct field *field, enum dataset_kind kind, enum dataset_kind needed,
                       struct fault *fault)
{
    return kind == needed || field_fail(field, fault, "%s is only for a dataset of %s. Leave it out for %s.",
                                        field_label(field).text, kind_name(needed), kind_name(kind));
}

static bool read_shape(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct dataset_shape *shape = &declaration->shape;
    struct field kind = field_member(object, "kind");
    struct field max_value = field_member(object, "max_value");
    struct field monotone = field_member(object, "monotone");
    struct field columns = field_member(object, "columns");
    return read_kind(&kind, &shape->kind, fault) &&
           (!max_value.value || (check_kind(&max_value, shape->kind, KIND_RATINGS, fault) &&
                                 field_positive(&max_value, &shape->max_value, fault))) &&
           (!monotone.value || (check_kind(&monotone, shape->kind, KIND_TABLES, fault) &&
                                field_flag(&monotone, &shape->monotone, fault))) &&
           (!columns.value || columns_read(&columns, declaration, fault));
}

static bool read_declaration(const struct field *object, const char *const *known,
                             struct declaration *declaration, struct fault *fault)
{
    *declaration = (struct declaration){.shape.max_value = 1, .min_epsilon = DEFAULT_MIN_EPSILON};
    if (field_object(object, known, fault) && read_shape(object, declaration, fault) &&
        read_budget(object, declaration, fault) && read_neighbours(object, &declaration->neighbours, fault) &&
        read_settings(object, declaration, fault))
        return true;
    declaration_release(declaration);
    return false;
}

bool declaration_parse(struct span text, struct declaration *declaration, struct fault *fault)
{
    *declaration = (struct declaration){0};
    AUTO(body_release) struct body body = {0};
    if (!body_parse(text, &body, fault))
        return false;
    struct field root = field_root(&body);
    return read_declaration(&root, FIELD_NAMES(FIXED_FIELDS, CHANGEABLE_FIELDS), declaration, fault);
}

bool declaration_read_inline(const struct field *field, struct declaration *declaration, struct fault *fault)
{
    return read_declaration(field, FIELD_NAMES("name", "agents", FIXED_FIELDS, CHANGEABLE_FIELDS),
                            declaration, fault);
}

static bool check_changeable(const struct field *patch, struct fault *fault)
{
    static const char *const FIXED[] = {FIXED_FIELDS};
    for (size_t i = 0; i < COUNT_OF(FIXED); i++) {
        struct field field = field_member(patch, FIXED[i]);
        if (field.value)
            return field_fail(
                &field, fault,
                "%s is fixed once a dataset is declared. Declare another dataset, or change only "
                "`budget`, `release_seconds`, `min_epsilon` and `expected_agents`.",
                field_label(&field).text);
    }
    if (json_object_size(patch->value) == 0)
        return field_fail(patch, fault,
                          "The body changes nothing. Send, say, {\"budget\": {\"epsilon\": 10}}.");
    return field_object(patch, FIELD_NAMES(CHANGEABLE_FIELDS), fault);
}

static bool patch_budget(const struct field *patch, struct declaration *declaration, struct fault *fault)
{
    struct field budget = field_member(patch, "budget");
    struct field epsilon = field_member(&budget, "epsilon");
    struct field delta = field_member(&budget, "delta");
    if (!json_object_get(patch->value, budget.key))
        return true;
    if (declaration->is_public)
        return field_fail(
            &budget, fault,
            "A public dataset has no budget, and never becomes private. Declare another dataset.");
    return field_object(&budget, FIELD_NAMES("epsilon", "delta"), fault) &&
           ((!epsilon.value && delta.value) ||
            field_epsilon(&epsilon, AMOUNT_BUDGET, &declaration->budget.epsilon, fault)) &&
           (!delta.value || field_delta(&delta, AMOUNT_BUDGET, &declaration->budget.delta, fault));
}

bool declaration_patch(struct declaration *declaration, struct span text, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    if (!body_parse(text, &body, fault))
        return false;
    struct field patch = field_root(&body);
    struct declaration changed = *declaration;
    if (!check_changeable(&patch, fault) || !patch_budget(&patch, &changed, fault) ||
        !read_settings(&patch, &changed, fault))
        return false;
    *declaration = changed;
    return true;
}

static bool set(json_t *object, const char *key, json_t *value)
{
    return json_object_set_new(object, key, value) == 0;
}

json_t *declaration_json(const struct declaration *declaration)
{
    const struct dataset_shape *shape = &declaration->shape;
    json_auto_t *object = json_object();
    bool whole = set(object, "kind", json_string(kind_name(shape->kind))) &&
                 set(object, "public", json_boolean(declaration->is_public)) &&
                 (declaration->is_public || set(object, "budget", answer_amount(declaration->budget))) &&
                 set(object, "neighbours", json_string(NEIGHBOURS_NAMES[declaration->neighbours])) &&
                 set(object, "min_epsilon", answer_epsilon(declaration->min_epsilon)) &&
                 (declaration->release_seconds == 0 ||
                  set(object, "release_seconds", json_real(declaration->release_seconds))) &&
                 (declaration->expected_agents == 0 ||
                  set(object, "expected_agents", json_integer((json_int_t)declaration->expected_agents))) &&
                 (shape->kind != KIND_RATINGS || set(object, "max_value", json_real(shape->max_value))) &&
                 (shape->kind != KIND_TABLES || set(object, "monotone", json_boolean(shape->monotone))) &&
                 set(object, "columns", columns_json(shape));
    return whole ? json_incref(object) : NULL;
}

bool declaration_write(const struct declaration *declaration, struct buffer *out, struct fault *fault)
{
    json_auto_t *object = declaration_json(declaration);
    return answer_write(object, out) || fail_memory(fault);
}

const char *declaration_difference(const struct declaration *one, const struct declaration *other)
{
    const struct {
        const char *name;
        bool same;
    } fields[] = {
        {"kind", one->shape.kind == other->shape.kind},
        {"public", one->is_public == other->is_public},
        {"columns", columns_equal(&one->shape, &other->shape)},
        {"neighbours", one->neighbours == other->neighbours},
        {"max_value", one->shape.max_value == other->shape.max_value},
        {"monotone", one->shape.monotone == other->shape.monotone},
        {"budget", amount_equal(one->budget, other->budget)},
        {"release_seconds", one->release_seconds == other->release_seconds},
        {"min_epsilon", one->min_epsilon == other->min_epsilon},
        {"expected_agents", one->expected_agents == other->expected_agents},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (!fields[i].same)
            return fields[i].name;
    return NULL;
}

uint32_t declaration_dimensions(const struct declaration *declaration)
{
    if (declaration->shape.kind != KIND_POINTS)
        return 0;
    return declaration->shape.coordinate_count > 0 ? (uint32_t)declaration->shape.coordinate_count : 2;
}

void declaration_release(struct declaration *declaration)
{
    json_decref(declaration->columns);
    free(declaration->coordinates);
    *declaration = (struct declaration){0};
}
