#include "data/number_ids.h"

bool number_ids_check(struct reading *reading, struct fault *fault)
{
    const struct ground_set *set = reading->set;
    const struct names *named = &reading->item_ids.ids;
    struct excerpt written = {""};
    struct excerpt plain = {""};
    for (uint32_t item = 0; item < (set ? ground_set_count(set) : named->count); item++) {
        struct span id = set ? ground_set_id(set, item) : names_get(named, item);
        struct span folded;
        if (!id_fold(id, &reading->scratch, &folded))
            return fail_memory(fault);
        /* Among 1.5 and 1.6, or among words, 2.0 is a code like the others. */
        if (!digits_parse(folded, &(uint64_t){0}))
            return true;
        if (!*written.text && !digits_parse(id, &(uint64_t){0})) {
            written = excerpt(id);
            plain = excerpt(folded);
        }
    }
    return !*written.text || accepts(reading, "spellings", "they spell it just so") ||
           fail(fault, ERROR_BAD_FILE,
                "The item \"%s\" would not match \"%s\" in %s. Write such ids as plain digits.", written.text,
                plain.text, set ? "the people's files" : "a ground set") ||
           report_refuse(reading, fault);
}
