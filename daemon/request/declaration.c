#include "request/declaration.h"

#include "base/nearest.h"
#include "request/answer.h"
#include "request/columns.h"
#include "text/spans.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHORTEST_RELEASE_SECONDS 0.001
#define MOST_KEEP_DAYS 36500
#define MOST_EXPECTED_AGENTS UINT64_C(1000000000000)

#define FIXED_FIELDS                                                                                         \
    "kind", "public", "columns", "neighbours", "max_value", "monotone", "max_weight", "budget_per", "unit"
#define CHANGEABLE_FIELDS                                                                                    \
    "budget", "release_seconds", "min_epsilon", "expected_agents", "figures", "keep_days", "ground_set",     \
        "noun"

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
            "A dataset needs a privacy budget, such as `\"budget\": {\"epsilon\": 5}`. Data that needs no "
            "privacy is declared `\"public\": true` instead.");
    return field_amount(&budget, AMOUNT_BUDGET, &declaration->budget, fault);
}

static bool read_budget_scope(const struct field *object, struct declaration *declaration,
                              struct fault *fault)
{
    static const char *const SCOPES[] = {"dataset", "period"};
    struct field field = field_member(object, "budget_per");
    unsigned choice = 0;
    if (field.value && !field_choice(&field, SCOPES, COUNT_OF(SCOPES), &choice, fault))
        return false;
    declaration->budget_per_period = choice == 1;
    return !declaration->budget_per_period || !declaration->is_public ||
           field_fail(&field, fault,
                      "A public dataset has no budget to give to each period. Leave out `budget_per`.");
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

static bool read_release(const struct field *field, struct declaration *declaration, struct fault *fault)
{
    declaration->holds_jobs = !json_is_number(field->value) || json_number_value(field->value) != 0;
    declaration->release_seconds = 0;
    return !field->value || !declaration->holds_jobs ||
           field_number(field, SHORTEST_RELEASE_SECONDS, LONGEST_RELEASE_SECONDS,
                        &declaration->release_seconds, fault);
}

static bool read_usual_ground_set(const struct field *field, struct declaration *declaration,
                                  struct fault *fault)
{
    const char *name = "";
    if (field->value && !field_name(field, &name, fault))
        return false;
    snprintf(declaration->ground_set, sizeof declaration->ground_set, "%s", name);
    return true;
}

static bool read_noun(const struct field *field, struct declaration *declaration, struct fault *fault)
{
    struct span noun =
        text_trim(span_of(json_is_string(field->value) ? json_string_value(field->value) : ""));
    if (field->value && (!noun.length || noun.length >= sizeof declaration->noun || !span_is_line(noun)))
        return field_refuse(field, "a plural of up to 40 bytes, such as \"trips\"", fault);
    snprintf(declaration->noun, sizeof declaration->noun, "%.*s", (int)noun.length, noun.bytes);
    return true;
}

static bool read_unit(const struct field *object, struct dataset_shape *shape, struct fault *fault)
{
    struct field unit = field_member(object, "unit");
    shape->unit_is_row = unit.value != NULL;
    if (unit.value && (!json_is_string(unit.value) || strcmp(json_string_value(unit.value), "row") != 0))
        return field_refuse(&unit, "\"row\"", fault);
    return !unit.value || !(shape->columns[COLUMN_AGENT] || shape->columns[COLUMN_COUNT]) ||
           field_fail(&unit, fault, "Say what a person is in one way: by `unit`, or by `columns`.");
}

static bool is_named(const struct field *field)
{
    return json_object_get(field->parent->value, field->key) != NULL;
}

/* Leaves an absent setting as it is, and clears a null one. */
static bool read_settings(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct field least = field_member(object, "min_epsilon");
    struct field release = field_member(object, "release_seconds");
    struct field expected = field_member(object, "expected_agents");
    struct field keep = field_member(object, "keep_days");
    struct field figures = field_member(object, "figures");
    struct field usual = field_member(object, "ground_set");
    struct field noun = field_member(object, "noun");
    if (is_named(&least))
        declaration->min_epsilon = DEFAULT_MIN_EPSILON;
    if (is_named(&expected))
        declaration->expected_agents = 0;
    if (is_named(&keep))
        declaration->keep_days = 0;
    if (is_named(&figures))
        declaration->figures = false;
    return (!least.value || field_epsilon(&least, AMOUNT_CHARGE, &declaration->min_epsilon, fault)) &&
           (!is_named(&release) || read_release(&release, declaration, fault)) &&
           (!expected.value ||
            field_count(&expected, 1, MOST_EXPECTED_AGENTS, &declaration->expected_agents, fault)) &&
           (!keep.value || field_count(&keep, 1, MOST_KEEP_DAYS, &declaration->keep_days, fault)) &&
           (!figures.value || field_flag(&figures, &declaration->figures, fault)) &&
           (!is_named(&noun) || read_noun(&noun, declaration, fault)) &&
           (!is_named(&usual) || read_usual_ground_set(&usual, declaration, fault));
}

static bool check_kind(const struct field *field, enum dataset_kind kind, enum dataset_kind needed,
                       struct fault *fault)
{
    return kind == needed ||
           field_fail(field, fault, "`%s` is only for a dataset of %s. Leave it out for %s.",
                      field_label(field).text, kind_name(needed), kind_name(kind));
}

static bool read_shape(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct dataset_shape *shape = &declaration->shape;
    struct field kind = field_member(object, "kind");
    struct field max_value = field_member(object, "max_value");
    struct field monotone = field_member(object, "monotone");
    struct field columns = field_member(object, "columns");
    struct field max_weight = field_member(object, "max_weight");
    /* Generated clients send every default, so a default is accepted for any kind. */
    return read_kind(&kind, &shape->kind, fault) &&
           (!max_value.value || field_positive(&max_value, &shape->max_value, fault)) &&
           (shape->max_value == 1 || check_kind(&max_value, shape->kind, KIND_RATINGS, fault)) &&
           (!monotone.value || field_flag(&monotone, &shape->monotone, fault)) &&
           (!shape->monotone || check_kind(&monotone, shape->kind, KIND_TABLES, fault)) &&
           (!columns.value || columns_read(&columns, declaration, fault)) &&
           read_unit(object, shape, fault) &&
           (!max_weight.value || field_positive(&max_weight, &shape->max_weight, fault)) &&
           (max_weight.value || !shape->columns[COLUMN_WEIGHT] ||
            field_fail(
                &max_weight, fault,
                "A `weight` column needs `max_weight`, the weight at which a person counts in full. Larger "
                "weights are cut to it. Choose it without looking at the private data."));
}

static bool read_declaration(const struct field *object, const char *const *known,
                             struct declaration *declaration, struct fault *fault)
{
    *declaration =
        (struct declaration){.shape.max_value = 1, .min_epsilon = DEFAULT_MIN_EPSILON, .holds_jobs = true};
    if (field_object(object, known, fault) && read_shape(object, declaration, fault) &&
        read_budget(object, declaration, fault) && read_budget_scope(object, declaration, fault) &&
        read_neighbours(object, &declaration->neighbours, fault) && read_settings(object, declaration, fault))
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
    static const char *const CHANGEABLE[] = {CHANGEABLE_FIELDS};
    for (size_t i = 0; i < COUNT_OF(FIXED); i++) {
        struct field field = field_member(patch, FIXED[i]);
        if (field.value)
            return field_fail(
                &field, fault,
                "`%s` is fixed once a dataset is declared. Declare another dataset, or change only %s.",
                field_label(&field).text, phrase_of_words(CHANGEABLE, COUNT_OF(CHANGEABLE), "and").text);
    }
    if (json_object_size(patch->value) == 0)
        return field_fail(patch, fault,
                          "The body changes nothing. Give it, say, `\"budget\": {\"epsilon\": 10}`.");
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
    bool whole =
        set(object, "kind", json_string(kind_name(shape->kind))) &&
        set(object, "public", json_boolean(declaration->is_public)) &&
        (declaration->is_public || set(object, "budget", answer_amount(declaration->budget))) &&
        set(object, "neighbours", json_string(NEIGHBOURS_NAMES[declaration->neighbours])) &&
        set(object, "min_epsilon", answer_epsilon(declaration->min_epsilon)) &&
        ((declaration->release_seconds == 0 && declaration->holds_jobs) ||
         set(object, "release_seconds", json_real(declaration->release_seconds))) &&
        (declaration->expected_agents == 0 ||
         set(object, "expected_agents", json_integer((json_int_t)declaration->expected_agents))) &&
        (shape->kind != KIND_RATINGS || set(object, "max_value", json_real(shape->max_value))) &&
        (shape->kind != KIND_TABLES || set(object, "monotone", json_boolean(shape->monotone))) &&
        (shape->max_weight == 0 || set(object, "max_weight", json_real(shape->max_weight))) &&
        (!declaration->budget_per_period || set(object, "budget_per", json_string("period"))) &&
        (declaration->keep_days == 0 ||
         set(object, "keep_days", json_integer((json_int_t)declaration->keep_days))) &&
        (!declaration->figures || set(object, "figures", json_true())) &&
        (!declaration->ground_set[0] || set(object, "ground_set", json_string(declaration->ground_set))) &&
        (!shape->unit_is_row || set(object, "unit", json_string("row"))) &&
        (!declaration->noun[0] || set(object, "noun", json_string(declaration->noun))) &&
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
        {"unit", one->shape.unit_is_row == other->shape.unit_is_row},
        {"noun", strcmp(one->noun, other->noun) == 0},
        {"neighbours", one->neighbours == other->neighbours},
        {"max_value", one->shape.max_value == other->shape.max_value},
        {"monotone", one->shape.monotone == other->shape.monotone},
        {"max_weight", one->shape.max_weight == other->shape.max_weight},
        {"budget_per", one->budget_per_period == other->budget_per_period},
        {"budget", amount_equal(one->budget, other->budget)},
        {"release_seconds",
         one->release_seconds == other->release_seconds && one->holds_jobs == other->holds_jobs},
        {"min_epsilon", one->min_epsilon == other->min_epsilon},
        {"expected_agents", one->expected_agents == other->expected_agents},
        {"keep_days", one->keep_days == other->keep_days},
        {"figures", one->figures == other->figures},
        {"ground_set", strcmp(one->ground_set, other->ground_set) == 0},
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
