#include "request/declaration.h"

#include "request/answer.h"
#include "request/columns.h"
#include "request/groups.h"
#include "text/spans.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHORTEST_RELEASE_SECONDS 0.001

static bool read_budget(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    bool has_budget = field_member(object, "budget").value;
    declaration->is_public = field_flag(object, "public");
    declaration->budget = field_amount(object, "budget", ROUND_DOWN);
    declaration->budget_per_period = strcmp(field_text(object, "budget_per"), "period") == 0;
    if (declaration->is_public && has_budget)
        return member_fail(
            object, "budget", fault,
            "A public dataset has no budget, since nothing in it is protected. For people's data keep "
            "`budget` and leave out `public`; for open data leave out `budget`.");
    if (!declaration->is_public && !has_budget)
        return member_fail(
            object, "budget", fault,
            "A dataset needs a privacy budget, such as `\"budget\": {\"epsilon\": 5}`. Data that needs no "
            "privacy is declared `\"public\": true` instead.");
    return !declaration->budget_per_period || !declaration->is_public ||
           member_fail(object, "budget_per", fault,
                       "A public dataset has no budget to give to each period. Leave out `budget_per`.");
}

/* A patch leaves a setting that it does not name as it is, and puts a null one back to its default. */
static bool sets(const struct field *object, const char *key)
{
    return object->schema != &DATASET_PATCH_SCHEMA || json_object_get(object->value, key);
}

static bool read_noun(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct field field = field_member(object, "noun");
    struct span noun = text_trim(span_of(field.value ? json_string_value(field.value) : ""));
    snprintf(declaration->noun, sizeof declaration->noun, "%.*s", (int)noun.length, noun.bytes);
    return !field.value || (noun.length > 0 && span_is_line(noun)) ||
           field_refuse(&field, field.schema->expected, fault);
}

static bool read_settings(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct field release = field_member(object, "release_seconds");
    const char *usual = field_text(object, "ground_set");
    if (sets(object, "min_epsilon"))
        declaration->min_epsilon = field_units(field_member(object, "min_epsilon"), ROUND_UP);
    if (sets(object, "expected_agents"))
        declaration->expected_agents = field_count(object, "expected_agents");
    if (sets(object, "keep_days"))
        declaration->keep_days = field_count(object, "keep_days");
    if (sets(object, "figures"))
        declaration->figures = field_flag(object, "figures");
    if (sets(object, "ground_set"))
        snprintf(declaration->ground_set, sizeof declaration->ground_set, "%s", usual ? usual : "");
    if (sets(object, "release_seconds")) {
        declaration->release_seconds = json_number_value(release.value);
        declaration->holds_jobs = !release.value || declaration->release_seconds > 0;
    }
    return (declaration->release_seconds == 0 || declaration->release_seconds >= SHORTEST_RELEASE_SECONDS ||
            field_refuse(&release, release.schema->expected, fault)) &&
           (!sets(object, "noun") || read_noun(object, declaration, fault));
}

static bool check_kind(const struct field *object, const char *key, enum dataset_kind kind,
                       enum dataset_kind needed, struct fault *fault)
{
    return kind == needed ||
           member_fail(object, key, fault, "`%s` is only for a dataset of %s. Leave it out for %s.", key,
                       KIND_NAMES[needed], KIND_NAMES[kind]);
}

static bool read_shape(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    struct dataset_shape *shape = &declaration->shape;
    struct field columns = field_member(object, "columns"), groups = field_member(object, "groups");
    shape->kind = field_choice(object, "kind");
    shape->max_value = field_number(object, "max_value");
    shape->monotone = field_flag(object, "monotone");
    shape->max_weight = field_number(object, "max_weight");
    shape->unit_is_row = field_text(object, "unit") != NULL;
    /* Generated clients send every default, so a default is accepted for any kind. */
    return (shape->max_value == 1 || check_kind(object, "max_value", shape->kind, KIND_RATINGS, fault)) &&
           (!shape->monotone || check_kind(object, "monotone", shape->kind, KIND_TABLES, fault)) &&
           columns_read(&columns, declaration, fault) && groups_read(&groups, declaration, fault) &&
           (!shape->unit_is_row || !(shape->columns[COLUMN_AGENT] || shape->columns[COLUMN_COUNT]) ||
            member_fail(object, "unit", fault,
                        "Say what a person is in one way: by `unit`, or by `columns`.")) &&
           (shape->max_weight > 0 || !shape->columns[COLUMN_WEIGHT] ||
            member_fail(object, "max_weight", fault,
                        "A `columns.weight` column needs `max_weight`, the weight at which a person counts "
                        "in full. Larger "
                        "weights are cut to it. Choose it without looking at the private data."));
}

bool declaration_read(const struct field *object, struct declaration *declaration, struct fault *fault)
{
    *declaration = (struct declaration){.neighbours = field_choice(object, "neighbours")};
    if (read_shape(object, declaration, fault) && read_budget(object, declaration, fault) &&
        read_settings(object, declaration, fault))
        return true;
    declaration_release(declaration);
    return false;
}

bool declaration_parse(struct span text, struct declaration *declaration, struct fault *fault)
{
    *declaration = (struct declaration){0};
    AUTO(body_release) struct body body = {0};
    if (!body_read(text, &DECLARATION_SCHEMA, &body, fault))
        return false;
    struct field root = field_root(&body);
    return declaration_read(&root, declaration, fault);
}

static bool patch_budget(const struct field *patch, struct declaration *declaration, struct fault *fault)
{
    struct field budget = field_member(patch, "budget");
    struct amount asked = field_amount(patch, "budget", ROUND_DOWN);
    bool has_delta = field_member(&budget, "delta").value;
    if (!sets(patch, "budget"))
        return true;
    if (declaration->is_public)
        return field_fail(
            &budget, fault,
            "A public dataset has no budget, and never becomes private. Declare another dataset.");
    if (asked.epsilon > 0)
        declaration->budget.epsilon = asked.epsilon;
    if (has_delta)
        declaration->budget.delta = asked.delta;
    return asked.epsilon > 0 || has_delta || field_refuse(&budget, "an epsilon, a delta or both", fault);
}

bool declaration_patch(struct declaration *declaration, struct span text, struct fault *fault)
{
    AUTO(body_release) struct body body = {0};
    if (!body_read(text, &DATASET_PATCH_SCHEMA, &body, fault)) {
        const char *key = fault->pointer + 1;
        if (fault->code == ERROR_UNKNOWN_FIELD && schema_member(&DECLARATION_SCHEMA, key))
            fault_set(fault, ERROR_INVALID, fault->pointer,
                      "`%s` is fixed once a dataset is declared. Declare another dataset.", key);
        return false;
    }
    struct field patch = field_root(&body);
    struct declaration changed = *declaration;
    if (!patch_budget(&patch, &changed, fault) || !read_settings(&patch, &changed, fault))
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
        set(object, "kind", json_string(KIND_NAMES[shape->kind])) &&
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
        (!declaration->groups || set(object, "groups", json_incref(declaration->groups))) &&
        set(object, "columns", json_incref(declaration->columns));
    return whole ? json_incref(object) : NULL;
}

bool declaration_write(const struct declaration *declaration, struct buffer *out, struct fault *fault)
{
    json_auto_t *object = declaration_json(declaration);
    return answer_write(object, out) || fail_memory(fault);
}

bool declaration_compare(const struct declaration *one, const struct declaration *other,
                         const char **difference, struct fault *fault)
{
    json_auto_t *first = declaration_json(one);
    json_auto_t *second = declaration_json(other);
    const struct member *member = DECLARATION_SCHEMA.members;
    for (; member->name; member++) {
        const json_t *values[] = {json_object_get(first, member->name),
                                  json_object_get(second, member->name)};
        if (values[0] != values[1] && !json_equal(values[0], values[1]))
            break;
    }
    *difference = member->name;
    return (first && second) || fail_memory(fault);
}

uint32_t declaration_dimensions(const struct declaration *declaration)
{
    if (declaration->shape.kind != KIND_POINTS)
        return 0;
    return declaration->shape.coordinate_count > 0 ? (uint32_t)declaration->shape.coordinate_count : 2;
}

void declaration_release(struct declaration *declaration)
{
    for (uint32_t at = 0; at < declaration->shape.group_count; at++)
        free(declaration->shape.groups[at].names);
    json_decref(declaration->groups);
    json_decref(declaration->columns);
    free(declaration->coordinates);
    *declaration = (struct declaration){0};
}
