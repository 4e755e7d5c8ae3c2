/* A ground set's stored form, which every later release must read. Integers are 4 bytes and doubles 8, both
 * little-endian, and a text is its length and then its bytes.
 *
 *   "HPGS", the version, the count of items, the count of attributes, and 1 if there are places or else 0
 *   each item's id
 *   if there are places: each item's latitude and longitude, or two quiet NaNs
 *   for each attribute: its name, the count of items that have it, and then each one's number and value
 *   from version 2: the count of budgets, and for each its attribute, its group and 8 bytes of millionths
 *   in version 3: the name of the election's rule, which may be empty
 *
 * Only version 3 is written.
 */
#include "items/ground_set_parts.h"

#include "base/memory.h"
#include "items/packing.h"
#include "proto/limits.h"
#include "text/spans.h"

#include <endian.h>
#include <math.h>
#include <string.h>

static const char MAGIC[4] = {'H', 'P', 'G', 'S'};
static const uint64_t QUIET_NAN = UINT64_C(0x7ff8000000000000);

enum {
    VERSION_PLAIN = 1,
    VERSION_BUDGETS = 2,
    VERSION_RULE = 3
};

static bool put_double(struct buffer *into, double value)
{
    uint64_t bytes = QUIET_NAN;
    if (!isnan(value))
        memcpy(&bytes, &value, sizeof bytes);
    bytes = htole64(bytes);
    return buffer_append(into, &bytes, sizeof bytes);
}

static bool put_attribute(struct buffer *into, const struct sheet *sheet, uint32_t attribute)
{
    const struct sheet_column *column = &sheet->columns[attribute];
    bool done = put_text(into, names_get(&sheet->names, attribute)) && put_integer(into, column->count);
    for (size_t at = 0; done && at < column->count; at++)
        done =
            put_integer(into, column->cells[at].row) && put_text(into, sheet_text(sheet, &column->cells[at]));
    return done;
}

static bool put_budgets(struct buffer *into, const struct budgets *budgets)
{
    bool done = put_integer(into, budgets->count);
    for (size_t at = 0; done && at < budgets->count; at++) {
        const struct budget *budget = &budgets->list[at];
        uint64_t amount = htole64((uint64_t)budget->millionths);
        done = put_text(into, span_of(budget->per)) && put_text(into, span_of(budget->group)) &&
               buffer_append(into, &amount, sizeof amount);
    }
    return done;
}

bool ground_set_pack(const struct ground_set *set, struct buffer *into)
{
    uint32_t count = set->ids.count;
    bool done = buffer_append(into, MAGIC, sizeof MAGIC) && put_integer(into, VERSION_RULE) &&
                put_integer(into, count) && put_integer(into, set->attributes.names.count) &&
                put_integer(into, set->places != NULL);
    for (uint32_t item = 0; done && item < count; item++)
        done = put_text(into, ground_set_id(set, item));
    for (size_t at = 0; done && set->places && at < 2 * (size_t)count; at++)
        done = put_double(into, set->places[at]);
    for (uint32_t attribute = 0; done && attribute < set->attributes.names.count; attribute++)
        done = put_attribute(into, &set->attributes, attribute);
    return done && put_budgets(into, &set->budgets) && put_text(into, span_of(set->budgets.rule));
}

static bool take_places(struct span *from, struct ground_set *set, struct fault *fault)
{
    size_t count = 2 * (size_t)set->ids.count;
    set->places = NEW_ARRAY(double, count);
    if (!set->places)
        return fail_memory(fault);
    for (size_t at = 0; at < count; at++) {
        uint64_t bytes = 0;
        if (!take_bytes(from, &bytes, sizeof bytes, fault))
            return false;
        bytes = le64toh(bytes);
        memcpy(&set->places[at], &bytes, sizeof bytes);
        bool absent = at % 2 ? isnan(set->places[at - 1]) : bytes == QUIET_NAN;
        if (absent ? bytes != QUIET_NAN : !(fabs(set->places[at]) <= (at % 2 ? 180 : 90)))
            return refuse_stored(fault);
    }
    return true;
}

static bool take_attribute(struct span *from, struct ground_set *set, struct fault *fault)
{
    uint32_t attribute = set->attributes.names.count;
    uint32_t count = 0;
    struct span text;
    if (!take_text(from, 1, &text, fault) ||
        !check_number(sheet_column(&set->attributes, text), attribute, fault) ||
        !take_integer(from, 1, set->ids.count, &count, fault))
        return false;
    for (uint32_t item = 0; count > 0; count--, item++) {
        if (!take_integer(from, item, set->ids.count - 1, &item, fault) || !take_text(from, 1, &text, fault))
            return false;
        if (!sheet_put(&set->attributes, attribute, item, text))
            return fail_memory(fault);
    }
    return true;
}

static bool take_budgets(struct span *from, size_t least, struct budgets *budgets, struct fault *fault)
{
    uint32_t count = 0;
    if (!take_integer(from, least, BUDGETS_MOST, &count, fault))
        return false;
    while (budgets->count < count) {
        struct span per;
        struct span group;
        uint64_t amount = 0;
        if (!take_text(from, 0, &per, fault) || !take_text(from, 0, &group, fault) ||
            !take_bytes(from, &amount, sizeof amount, fault))
            return false;
        if (le64toh(amount) > INT64_MAX || memchr(per.bytes, '\0', per.length) ||
            memchr(group.bytes, '\0', group.length))
            return refuse_stored(fault);
        if (!budgets_add(budgets, per, group, (int64_t)le64toh(amount)))
            return fail_memory(fault);
    }
    return true;
}

static bool take_rule(struct span *from, struct budgets *budgets, struct fault *fault)
{
    struct span rule;
    if (!take_text(from, 0, &rule, fault))
        return false;
    if (rule.length >= sizeof budgets->rule || span_has(rule, '\0'))
        return refuse_stored(fault);
    memcpy(budgets->rule, rule.bytes, rule.length);
    return true;
}

static bool take_set(struct span from, struct ground_set *set, struct fault *fault)
{
    char magic[sizeof MAGIC];
    uint32_t version = 0;
    uint32_t count = 0;
    uint32_t attributes = 0;
    uint32_t placed = 0;
    if (!take_bytes(&from, magic, sizeof magic, fault) || memcmp(magic, MAGIC, sizeof magic) != 0 ||
        !take_integer(&from, VERSION_PLAIN, VERSION_RULE, &version, fault) ||
        !take_integer(&from, 1, LIMIT_ITEMS, &count, fault) ||
        !take_integer(&from, 0, SHEET_MOST_COLUMNS, &attributes, fault) ||
        !take_integer(&from, 0, 1, &placed, fault))
        return refuse_stored(fault);
    for (uint32_t item = 0; item < count; item++) {
        struct span id;
        if (!take_text(&from, 1, &id, fault) || !check_number(names_add(&set->ids, id), item, fault))
            return false;
    }
    if (placed && !take_places(&from, set, fault))
        return false;
    while (set->attributes.names.count < attributes)
        if (!take_attribute(&from, set, fault))
            return false;
    return (version < VERSION_BUDGETS ||
            take_budgets(&from, version == VERSION_BUDGETS, &set->budgets, fault)) &&
           (version < VERSION_RULE || take_rule(&from, &set->budgets, fault)) &&
           (from.length == 0 || refuse_stored(fault));
}

struct ground_set *ground_set_unpack(struct span bytes, struct fault *fault)
{
    struct ground_set *set = NEW(struct ground_set);
    if (set ? take_set(bytes, set, fault) : fail_memory(fault))
        return set;
    ground_set_free(set);
    return NULL;
}
