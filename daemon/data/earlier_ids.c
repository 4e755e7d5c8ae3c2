#include "data/earlier_ids.h"

#include "base/memory.h"
#include "store/rows.h"
#include "text/id.h"
#include "text/spans.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum {
    LONGEST_PADDING = 18
};

struct search {
    const unsigned char *key;
    const struct upload *upload;
    const struct spellings *own;
    bool of_agents, is_exact;
    struct names tried; /* in the order of `hashes` */
    struct id_table hashes;
    uint32_t *origins; /* the file's id for each */
    size_t capacity;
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
    if (!search->is_exact && names_find(&search->own->ids, id) != NO_NAME)
        return true;
    uint32_t number = names_add(&search->tried, id);
    if (number == NO_NAME || !RESERVE(search->origins, search->capacity, (size_t)number + 1))
        return false;
    search->origins[number] = origin;
    return id_table_add(&search->hashes, id_hash_of(search->key, id)) == number;
}

/* With any zeros in front, signs between its thousands, or what spreadsheets and data frames add. */
static bool try_number(struct search *search, uint32_t origin, uint64_t number)
{
    static const char *const AROUND[][2] = {{"+", ""},   {"'", ""},  {"", ".0"},
                                            {"", ".00"}, {"", ",0"}, {"", ",00"}};
    static const char *const THOUSANDS[] = {",", ".", " ", "'", "\u2019", "\u202f"};
    struct clause padded = clause("%0*" PRIu64, LONGEST_PADDING, number);
    const char *digits = padded.text;
    bool done = try_spelling(search, origin, digits);
    while (done && *digits == '0' && digits[1])
        done = try_spelling(search, origin, ++digits);
    char text[64];
    for (size_t at = 0; done && at < COUNT_OF(AROUND); at++) {
        stpcpy(stpcpy(stpcpy(text, AROUND[at][0]), digits), AROUND[at][1]);
        done = try_spelling(search, origin, text);
    }
    for (size_t at = 0; done && number >= 1000 && at < COUNT_OF(THOUSANDS); at++) {
        char *end = text;
        for (size_t left = strlen(digits), next = 0; left--;) {
            *end++ = digits[next++];
            end = stpcpy(end, left && left % 3 == 0 ? THOUSANDS[at] : "");
        }
        done = try_spelling(search, origin, text);
    }
    return done;
}

enum casing {
    LOWER_CASE,
    UPPER_CASE,
    FIRST_CAPITAL,
    EACH_CAPITAL,
    CASING_COUNT
};

static bool try_casings(struct search *search, uint32_t origin, struct span id)
{
    AUTO(buffer_release) struct buffer text = {0};
    bool done = true;
    for (enum casing casing = 0; done && casing < CASING_COUNT; casing++) {
        text.length = 0;
        utf8proc_int32_t point = 0;
        for (struct span rest = id; done && rest.length;) {
            bool is_capital = casing == UPPER_CASE || (casing != LOWER_CASE && !text.length) ||
                              (casing == EACH_CAPITAL && (point == ' ' || point == '-'));
            utf8proc_ssize_t length =
                utf8proc_iterate((const uint8_t *)rest.bytes, (utf8proc_ssize_t)rest.length, &point);
            if (length < 1)
                return true;
            rest = span_after(rest, (size_t)length);
            uint8_t letter[4];
            length = utf8proc_encode_char((is_capital ? utf8proc_toupper : utf8proc_tolower)(point), letter);
            done = buffer_append(&text, letter, (size_t)length);
        }
        done = done && (!text.length || try_spelling(search, origin, text.bytes));
    }
    return done;
}

static bool try_spellings(struct search *search, uint32_t origin)
{
    struct span id = names_get(&search->own->ids, origin);
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span folded;
    uint64_t number = 0;
    if (search->is_exact)
        return try_spelling(search, origin, id.bytes);
    return id_fold(id, &scratch, &folded) &&
           (digits_parse(folded, &number)
                ? try_number(search, origin, number)
                : try_casings(search, origin, id) &&
                      (span_equal(id, folded) || try_casings(search, origin, folded)));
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
    return search->found == NO_ID;
}

static bool refuse(const struct search *search, const struct stored_dataset *dataset, struct reading *reading,
                   struct fault *fault)
{
    struct excerpt id = excerpt(names_get(&search->own->ids, search->origins[search->found]));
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
    uint32_t of_shape[ID_SHAPES] = {0};
    for (uint32_t id = 0, taken = 0; id < search->own->ids.count; id++) {
        if (!search->own->rows[id])
            continue;
        bool is_rare = of_shape[id_shape(names_get(&search->own->ids, id))]++ < IDS_OF_A_SHAPE;
        if ((taken++ < FEW_IDS || is_rare || search->is_exact) && !try_spellings(search, id))
            return fail_memory(fault);
    }
    search->found = NO_ID;
    struct row_selection rows = {.range = {dataset->id, dataset->uploads}, .named_only = search->of_agents};
    if (search->tried.count && !store_read_rows(store, rows, visit, search, fault) && search->found == NO_ID)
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
