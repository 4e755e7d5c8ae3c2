#include "tests/fuzz/reading.h"

#include "base/memory.h"
#include "items/money.h"
#include "items/writer.h"
#include "tests/unit/ingest/transcript.h"
#include "text/spans.h"

#include <string.h>

static const char *const AXES[] = {"x", "y"};

static const struct {
    const char *name;
    struct dataset_shape shape;
} DATASETS[] = {
    {"points", {.kind = KIND_POINTS, .max_weight = 5}},
    {"riders", {.kind = KIND_POINTS, .columns = {[COLUMN_AGENT] = "rider", [COLUMN_LAT] = "north"}}},
    {"vectors", {.kind = KIND_POINTS, .coordinates = AXES, .coordinate_count = COUNT_OF(AXES)}},
    {"baskets", {.kind = KIND_BASKETS}},
    {"ratings", {.kind = KIND_RATINGS, .max_value = 5}},
    {"edges", {.kind = KIND_EDGES}},
    {"tables", {.kind = KIND_TABLES, .monotone = true}},
};

static void check_ground_set(const struct ground_set *set)
{
    AUTO(buffer_release) struct buffer bytes = {0};
    struct fault fault;
    REQUIRE(ground_set_pack(set, &bytes));
    struct ground_set *again = ground_set_unpack((struct span){bytes.bytes, bytes.length}, &fault);
    REQUIRE(again);
    json_auto_t *before = write_items_json((struct item_table){set, NULL, .count = ground_set_count(set)});
    json_auto_t *after = write_items_json((struct item_table){again, NULL, .count = ground_set_count(again)});
    json_auto_t *features =
        write_items_geojson((struct item_table){set, NULL, .count = ground_set_count(set)});
    REQUIRE(features && json_equal(before, after));
    ground_set_free(again);
    AUTO_FREE int64_t *amounts = NEW_ARRAY(int64_t, ground_set_count(set));
    for (uint32_t attribute = 0; attribute < ground_set_attribute_count(set); attribute++)
        REQUIRE(amounts &&
                (ground_set_amounts(set, attribute, NULL, amounts, &fault) ? *amounts >= 0
                                                                           : fault.code == ERROR_INVALID));
    for (size_t at = 0; at < COUNT_OF(DATASETS); at++)
        free(ground_set_coordinates(set, &DATASETS[at].shape, NULL, &fault));
}

void fuzz_reading(struct span input, file_maker *make)
{
    size_t length = input.length;
    const char *end = length ? memchr(input.bytes, '\n', length) : NULL;
    if (!end)
        return;
    AUTO_FREE char *first = strndup(input.bytes, (size_t)(end - input.bytes));
    REQUIRE(first);
    const char *query = strchr(first, ' ') ? strchr(first, ' ') + 1 : "";
    struct read_options options = {.max_bytes = 1 << 18};
    for (size_t at = 0; at < COUNT_OF(DATASETS); at++)
        if (span_starts_with(input, DATASETS[at].name))
            options.dataset = &DATASETS[at].shape;
    /* After the name, + stands for earlier uploads with ids, and = for a public number of people. */
    char sign = first[strcspn(first, " +=")];
    json_auto_t *earlier = json_pack("{ss ss ss}", "agent", "rider", "item", "2", "ignore", "note");
    options.has_named = options.dataset && sign == '+';
    options.earlier = options.has_named ? earlier : NULL;
    options.counts_every_row = options.dataset && sign == '=';

    struct span file = span_after(input, (size_t)(end + 1 - input.bytes));
    AUTO(buffer_release) struct buffer made = {0};
    if (make) {
        REQUIRE(make(file, &made));
        file = (struct span){made.bytes, made.length};
    }
    AUTO(transcript_release) struct transcript whole = transcribe(options, query, file, file.length);
    AUTO(transcript_release) struct transcript pieces = transcribe(options, query, file, 1 + length % 7);
    /* Where a size limit cuts in does depend on the pieces. */
    REQUIRE(transcripts_equal(&whole, &pieces) || (!pieces.read && whole.fault.code == ERROR_TOO_LARGE));
    if (!whole.read)
        require_refusal(&whole.fault);
    if (whole.set)
        check_ground_set(whole.set);
}
