#include "request/attribute.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "request/answer.h"
#include "text/id.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_STEPS = 8000000, /* a step is one look at one item's value */
    MOST_CONDITIONS = 16,
    LONGEST_NUMBER = 15 /* so that no two whole numbers share a double */
};

static bool spend(struct attribute_index *index, size_t steps, const struct field *place, struct fault *fault)
{
    index->steps += steps;
    return index->steps <= MOST_STEPS ||
           fail_at(
               fault, ERROR_TOO_MUCH_WORK, field_pointer(place).text,
               "The limits take more than %d looks at items' attributes. Use fewer or smaller groups, or one "
               "limit for each value of an attribute.",
               MOST_STEPS);
}

/* Empty for text that spells neither a number nor a boolean. A code such as "007" is not a number. */
static struct number_text meaning_of(struct span text)
{
    struct number_text spelt = {0};
    if (text.length == 0 || text.length > LONGEST_NUMBER)
        return spelt;
    memcpy(spelt.text, text.bytes, text.length);
    if (strcasecmp(spelt.text, "true") == 0)
        return (struct number_text){"true"};
    if (strcasecmp(spelt.text, "false") == 0)
        return (struct number_text){"false"};
    char *end = NULL;
    double number = strtod(spelt.text, &end);
    bool is_code = spelt.text[0] == '0' && spelt.text[1] >= '0' && spelt.text[1] <= '9';
    if (*end != '\0' || is_code || strspn(spelt.text, "0123456789+-.eE") != text.length)
        return (struct number_text){0};
    return isfinite(number) ? number_text(number) : (struct number_text){0};
}

static bool index_meanings(struct attribute *attribute)
{
    attribute->value_of_meaning = NEW_ARRAY(uint32_t, attribute->values.count);
    if (!attribute->value_of_meaning)
        return false;
    for (uint32_t value = 0; value < attribute->values.count; value++) {
        struct number_text meaning = meaning_of(names_get(&attribute->values, value));
        if (meaning.text[0] == '\0')
            continue;
        uint32_t known = attribute->meanings.count;
        uint32_t number = names_add(&attribute->meanings, span_of(meaning.text));
        if (number == NO_NAME)
            return false;
        attribute->value_of_meaning[number] = number == known ? value : NO_NAME;
    }
    return true;
}

static bool index_twins(struct attribute *attribute)
{
    AUTO(names_release) struct names folds = {0};
    AUTO(buffer_release) struct buffer scratch = {0};
    AUTO_FREE uint32_t *first = NEW_ARRAY(uint32_t, attribute->values.count);
    attribute->twin_of = NEW_ARRAY(uint32_t, attribute->values.count);
    for (uint32_t value = 0; first && attribute->twin_of && value < attribute->values.count; value++) {
        struct span key;
        uint32_t known = folds.count;
        uint32_t fold =
            id_fold(names_get(&attribute->values, value), &scratch, &key) ? names_add(&folds, key) : NO_NAME;
        if (fold == NO_NAME)
            return false;
        attribute->twin_of[value] = fold == known ? NO_NAME : first[fold];
        if (fold == known)
            first[fold] = value;
        else
            attribute->twin_of[first[fold]] = value;
    }
    return first && attribute->twin_of;
}

/* Refuses a value that some items spell in another way, since those would escape its limit. */
static bool check_spelling(const struct attribute *attribute, uint32_t value, const struct field *place,
                           struct fault *fault)
{
    uint32_t twin = attribute->twin_of[value];
    return twin == NO_NAME || field_fail(place, fault,
                                         "The items have both %s and %s as their %s, so one would escape the "
                                         "other's limit. Spell it in one way in the ground set.",
                                         phrase_quoting(names_get(&attribute->values, value)).text,
                                         phrase_quoting(names_get(&attribute->values, twin)).text,
                                         phrase_quoting(span_of(attribute->name)).text);
}

static bool index_members(struct attribute *attribute, uint32_t items)
{
    attribute->members = NEW_ARRAY(uint32_t, items);
    attribute->first_member = NEW_ARRAY(uint32_t, (size_t)attribute->values.count + 1);
    if (!attribute->members || !attribute->first_member)
        return false;
    /* A counting sort: each entry first marks where its value ends, and moves down as the value fills. */
    for (uint32_t item = 0; item < items; item++)
        attribute->first_member[attribute->value_of[item]]++;
    for (uint32_t value = 0; value < attribute->values.count; value++)
        attribute->first_member[value + 1] += attribute->first_member[value];
    for (uint32_t item = items; item-- > 0;)
        attribute->members[--attribute->first_member[attribute->value_of[item]]] = item;
    return true;
}

static bool index_values(struct attribute *attribute, const struct ground_set *set, uint32_t number)
{
    attribute->value_of = NEW_ARRAY(uint32_t, ground_set_count(set));
    if (!attribute->value_of)
        return false;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        attribute->value_of[item] = names_add(&attribute->values, ground_set_attribute(set, number, item));
        if (attribute->value_of[item] == NO_NAME)
            return false;
    }
    return true;
}

static void attribute_free(struct attribute *attribute)
{
    if (!attribute)
        return;
    names_release(&attribute->values);
    names_release(&attribute->meanings);
    free(attribute->value_of);
    free(attribute->twin_of);
    free(attribute->members);
    free(attribute->first_member);
    free(attribute->value_of_meaning);
    free(attribute);
}

static struct attribute *attribute_new(const struct ground_set *set, uint32_t number)
{
    struct attribute *attribute = NEW(struct attribute);
    if (!attribute || !index_values(attribute, set, number) ||
        !index_members(attribute, ground_set_count(set)) || !index_meanings(attribute) ||
        !index_twins(attribute)) {
        attribute_free(attribute);
        return NULL;
    }
    attribute->name = ground_set_attribute_name(set, number);
    return attribute;
}

bool attribute_find(const struct ground_set *set, const struct field *place, const char *name,
                    uint32_t *number, struct fault *fault)
{
    *number = ground_set_find_attribute(set, name);
    if (*number != NO_NAME)
        return true;
    struct nearest nearest = {.typed = span_of(name)};
    for (uint32_t each = 0; each < ground_set_attribute_count(set); each++)
        nearest_offer(&nearest, span_of(ground_set_attribute_name(set, each)));
    if (!nearest.best.bytes)
        return field_fail(
            place, fault,
            "The ground set has no attribute %s, nor any other. Give its items a column of that name.",
            phrase_quoting(nearest.typed).text);
    return field_fail(place, fault,
                      "The ground set has no attribute %s. Did you mean %s? Its attributes are the columns "
                      "other than the id "
                      "and the place.",
                      phrase_quoting(nearest.typed).text, phrase_quoting(nearest.best).text);
}

const struct attribute *attribute_named(struct attribute_index *index, const struct field *place,
                                        const char *name, struct fault *fault)
{
    uint32_t number = 0;
    if (!attribute_find(index->set, place, name, &number, fault))
        return NULL;
    if (!index->indexed)
        index->indexed = NEW_ARRAY(struct attribute *, ground_set_attribute_count(index->set));
    if (index->indexed && !index->indexed[number]) {
        if (!spend(index, ground_set_count(index->set), place, fault))
            return NULL;
        index->indexed[number] = attribute_new(index->set, number);
    }
    if (index->indexed && index->indexed[number])
        return index->indexed[number];
    (void)fail_memory(fault);
    return NULL;
}

static bool refuse_value(const struct attribute *attribute, const struct field *place, struct span text,
                         struct fault *fault)
{
    struct nearest nearest = {.typed = text};
    for (uint32_t value = 0; value < attribute->values.count; value++)
        nearest_offer(&nearest, names_get(&attribute->values, value));
    return field_fail(place, fault, "No item has %s as its %s. Did you mean %s?", phrase_quoting(text).text,
                      phrase_quoting(span_of(attribute->name)).text, phrase_quoting(nearest.best).text);
}

/* Finds a value by its text or else by its meaning, so that 3 finds "3.0" and true finds "TRUE". */
static bool attribute_value(const struct attribute *attribute, const struct field *place,
                            const json_t *wanted, uint32_t *value, struct fault *fault)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span text = {0};
    if (!id_from_json(wanted, &scratch, &text))
        return fail_memory(fault);
    *value = names_find(&attribute->values, text);
    if (*value != NO_NAME && json_is_string(wanted))
        return true;
    uint32_t meaning = names_find(&attribute->meanings, span_of(meaning_of(text).text));
    if (meaning == NO_NAME)
        return *value != NO_NAME || refuse_value(attribute, place, text, fault);
    *value = attribute->value_of_meaning[meaning];
    return *value != NO_NAME ||
           field_fail(place, fault, "The items spell %s in several ways in %s. Spell it in one way there.",
                      phrase_quoting(text).text, phrase_quoting(span_of(attribute->name)).text);
}

struct condition {
    const struct attribute *attribute;
    uint32_t value;
};

static struct item_list items_meeting(struct condition condition)
{
    const uint32_t *first = &condition.attribute->first_member[condition.value];
    return (struct item_list){condition.attribute->members + first[0], first[1] - first[0]};
}

static bool read_condition(struct attribute_index *index, const struct field *field,
                           struct condition *condition, struct fault *fault)
{
    condition->attribute = attribute_named(index, field, field->key, fault);
    return condition->attribute &&
           attribute_value(condition->attribute, field, field->value, &condition->value, fault) &&
           check_spelling(condition->attribute, condition->value, field, fault);
}

static bool meets_all(const struct condition *conditions, size_t count, uint32_t item)
{
    for (size_t i = 0; i < count; i++)
        if (conditions[i].attribute->value_of[item] != conditions[i].value)
            return false;
    return true;
}

bool attribute_select(struct attribute_index *index, const struct field *where, struct item_list *items,
                      struct fault *fault)
{
    *items = (struct item_list){0};
    if (json_object_size(where->value) > MOST_CONDITIONS)
        return field_fail(where, fault, "`%s` can name at most %d attributes.", field_label(where).text,
                          MOST_CONDITIONS);
    struct condition conditions[MOST_CONDITIONS];
    size_t count = 0;
    struct item_list fewest = {0};
    for (void *at = json_object_iter(where->value); at; at = json_object_iter_next(where->value, at)) {
        struct field field = field_member(where, json_object_iter_key(at));
        if (!read_condition(index, &field, &conditions[count], fault))
            return false;
        struct item_list meeting = items_meeting(conditions[count++]);
        if (!fewest.items || meeting.count < fewest.count)
            fewest = meeting;
    }
    if (!spend(index, fewest.count * count, where, fault))
        return false;
    uint32_t *found = NEW_ARRAY(uint32_t, fewest.count);
    if (!found)
        return fail_memory(fault);
    items->items = found;
    for (size_t i = 0; i < fewest.count; i++)
        if (meets_all(conditions, count, fewest.items[i]))
            found[items->count++] = fewest.items[i];
    return items->count > 0 ||
           field_fail(where, fault,
                      "No item has all the values in `%s` at once. Change one, or leave it out.",
                      field_label(where).text);
}

double *attribute_limits(const struct attribute *attribute, const struct field *object, struct fault *fault)
{
    struct field by_value = field_member(object, "limits");
    bool has_limit = field_member(object, "limit").value;
    AUTO_FREE bool *named = NEW_ARRAY(bool, attribute->values.count);
    double *limits = NEW_ARRAY(double, attribute->values.count);
    bool read = (named && limits) || fail_memory(fault);
    if (!has_limit && json_object_size(by_value.value) == 0)
        read = member_fail(object, "limit", fault,
                           "Give `limit`, the most for each part, or `limits` by value, or both.");
    for (uint32_t value = 0; read && value < attribute->values.count; value++)
        limits[value] = has_limit ? field_number(object, "limit") : INFINITY;
    for (void *at = json_object_iter(by_value.value); read && at;
         at = json_object_iter_next(by_value.value, at)) {
        struct field member = field_member(&by_value, json_object_iter_key(at));
        json_auto_t *key = json_string(member.key);
        uint32_t value = 0;
        read = (key || fail_memory(fault)) && attribute_value(attribute, &member, key, &value, fault) &&
               (!named[value] || field_fail(&member, fault, "`limits` has two limits for %s. Keep one.",
                                            phrase_quoting(names_get(&attribute->values, value)).text));
        if (read) {
            named[value] = true;
            limits[value] = json_number_value(member.value);
        }
    }
    /* Two spellings that each have a limit of their own are meant to differ. */
    for (uint32_t value = 0; read && value < attribute->values.count; value++)
        if (!named[value] &&
            (has_limit || (attribute->twin_of[value] != NO_NAME && named[attribute->twin_of[value]])))
            read = check_spelling(attribute, value, object, fault);
    if (!read)
        free(limits);
    return read ? limits : NULL;
}

void attribute_index_release(struct attribute_index *index)
{
    for (uint32_t i = 0; index->indexed && i < ground_set_attribute_count(index->set); i++)
        attribute_free(index->indexed[i]);
    free(index->indexed);
    index->indexed = NULL;
}
