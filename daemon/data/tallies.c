#include "data/tallies.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    FEWEST_MATCHES = 3,
    LEAST_TELLING_COUNT = 5 /* smaller ones may equal a rank or a size by chance */
};

/* Whether it has the very number of rows for most of the items that have more than a few. */
static bool is_tally(const struct ground_set *set, uint32_t attribute, const uint32_t *rows)
{
    size_t telling = 0;
    size_t matches = 0;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        if (rows[item] < LEAST_TELLING_COUNT)
            continue;
        struct span text = ground_set_attribute(set, attribute, item);
        double by_point = 0;
        double by_comma = 0;
        telling++;
        matches += (number_parse(text, MARK_POINT, &by_point) == NUMBER_OK && by_point == rows[item]) ||
                   (number_parse(text, MARK_COMMA, &by_comma) == NUMBER_OK && by_comma == rows[item]);
    }
    return matches >= FEWEST_MATCHES && 2 * matches > telling;
}

bool tallies_check(struct reading *reading, const char *ground_set, struct fault *fault)
{
    const struct ground_set *set = reading->options.items;
    const struct spellings *items = &reading->item_ids;
    if (!items->ids.count || is_dismissed(reading, "tallies"))
        return true;
    AUTO_FREE uint32_t *rows = NEW_ARRAY(uint32_t, ground_set_count(set));
    if (!rows)
        return fail_memory(fault);
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        uint32_t number = names_find(&items->ids, ground_set_id(set, item));
        rows[item] = number == NO_NAME ? 0 : items->rows[number];
    }
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++)
        if (is_tally(set, attribute, rows))
            return accepts(reading, "tallies", "everyone may see that column") ||
                   fail(fault, ERROR_BAD_FILE,
                        "The column \"%s\" of the ground set \"%s\" says how often this file names each "
                        "item, and "
                        "every token can read a ground set. Delete it, and upload it without that column.",
                        excerpt(span_of(ground_set_attribute_name(set, attribute))).text, ground_set) ||
                   report_refuse(reading, fault);
    return true;
}
