#include "data/earlier_ids.h"

#include "base/memory.h"
#include "store/rows.h"
#include "text/id.h"
#include "text/spans.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_IDS = 2000,
    MOST_BLOCKS = 16,
    LONGEST_PADDING = 13
};

struct search {
    const unsigned char *key;
    const struct upload *upload;
    const struct spellings *own;
    bool of_agents, is_exact;
    struct names tried; /* in the order of `hashes` */
    struct id_table hashes;
    uint32_t *origins; /* the file's id for each */
    size_t capacity, blocks;
    uint32_t found;
};

static void search_release(struct search *search)
{
    names_release(&search->tried);
    id_table_release(&search->hashes);
    free(search->origins);
}

static bool try_spelling(struct search *search, uint32_t origin, const char *text)
{
    struct span id = span_of(text);
    if (!search->is_exact && spellings_find(search->own, id) < search->own->count)
        return true;
    uint32_t number = names_add(&search->tried, id);
    if (number == NO_NAME || !RESERVE(search->origins, search->capacity, (size_t)number + 1))
        return false;
    search->origins[number] = origin;
    return id_table_add(&search->hashes, id_hash_of(search->key, id)) == number;
}

/* A number with any zeros in front, a .0 behind or signs between its thousands, and a word in lower case, in
 * upper case or with a capital.
 */
static bool try_spellings(struct search *search, uint32_t origin)
{
    struct span id = spellings_id(search->own, origin);
    struct clause text = clause("%s", id.bytes);
    uint64_t number = 0;
    bool done = true;
    if (search->is_exact)
        return try_spelling(search, origin, id.bytes);
    AUTO(buffer_release) struct buffer scratch = {0};
    if (!id_fold(id, &scratch, &id))
        return false;
    if (digits_parse(id, &number)) {
        for (const char *sign = ",. "; done && *sign; sign++)
            done = try_spelling(search, origin, with_thousands(number, *sign).text);
        for (int width = 1; done && width <= LONGEST_PADDING; width++)
            done = try_spelling(search, origin, clause("%0*" PRIu64, width, number).text);
        return done && try_spelling(search, origin, clause("%" PRIu64 ".0", number).text);
    }
    for (int way = 0; done && way < 3; way++) {
        for (char *at = text.text; *at; at++)
            *at = (char)(way == 1 || (way == 2 && at == text.text) ? toupper((unsigned char)*at)
                                                                   : tolower((unsigned char)*at));
        done = try_spelling(search, origin, text.text);
    }
    return done;
}

/* Failing is the way to stop the reading. */
static bool visit(void *context, const struct block_place *place, const struct block *block,
                  struct fault *fault)
{
    (void)fault;
    struct search *search = context;
    uint32_t count = search->of_agents ? block->agent_count : block->name_count;
    /* In another period the same id is another agent anyway. */
    if (upload_replaces(search->upload, place) ||
        (search->is_exact && strcmp(place->period, upload_period(search->upload)) != 0))
        count = 0;
    for (uint32_t at = 0; at < count && search->found == NO_ID; at++)
        search->found =
            id_table_find(&search->hashes, search->of_agents ? block->agents[at] : block->names[at]);
    search->blocks = search->found == NO_ID ? search->blocks + 1 : MOST_BLOCKS;
    return search->blocks < MOST_BLOCKS;
}

static bool refuse(const struct search *search, const struct stored_dataset *dataset, struct reading *reading,
                   struct fault *fault)
{
    struct excerpt id = excerpt(spellings_id(search->own, search->origins[search->found]));
    if (!search->is_exact)
        return accepts(reading, "spellings", "they are not the same") ||
               fail(fault, ERROR_BAD_FILE,
                    "This file has the %s \"%s\", and an earlier upload has \"%s\". If they are one, spell "
                    "it as there.",
                    search->of_agents ? "id" : "item", id.text,
                    excerpt(names_get(&search->tried, search->found)).text);
    OFFER(reading, "they are other voters", "prefix", clause("%" PRId64 ":", dataset->uploads + 1).text);
    return accepts(reading, "same_voters", "the same id is the same voter") ||
           fail(fault, ERROR_BAD_FILE,
                "An earlier upload has the voter \"%s\" too, but each election numbers its own voters.",
                id.text);
}

static bool check(struct store *store, const struct stored_dataset *dataset, struct search *search,
                  struct reading *reading, struct fault *fault)
{
    if (is_dismissed(reading, search->is_exact ? "same_voters" : "spellings"))
        return true;
    for (uint32_t id = 0, taken = 0; id < search->own->count && taken < MOST_IDS; id++) {
        taken += search->own->ids[id].rows > 0;
        if (search->own->ids[id].rows && !try_spellings(search, id))
            return fail_memory(fault);
    }
    search->found = NO_ID;
    struct row_selection rows = {.range = {dataset->id, dataset->uploads}, .named_only = search->of_agents};
    if (search->tried.count && !store_read_rows(store, rows, visit, search, fault) &&
        search->blocks < MOST_BLOCKS)
        return false;
    return search->found == NO_ID || refuse(search, dataset, reading, fault) || report_refuse(reading, fault);
}

bool earlier_ids_check(struct store *store, const struct stored_dataset *dataset, const struct upload *upload,
                       struct reading *reading, struct fault *fault)
{
    AUTO(search_release)
    struct search agents = {dataset->key, upload, &reading->agent_ids, .of_agents = true};
    AUTO(search_release) struct search voters = {dataset->key, upload, agents.own, true, .is_exact = true};
    AUTO(search_release) struct search items = {dataset->key, upload, .own = &reading->item_ids};
    return !dataset->uploads ||
           (check(store, dataset, &agents, reading, fault) && check(store, dataset, &items, reading, fault) &&
            (!plan_says(reading->plan, "format", "pabulib") ||
             check(store, dataset, &voters, reading, fault)));
}
