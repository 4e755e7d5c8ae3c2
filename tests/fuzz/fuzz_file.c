/* The whole pipeline: parameters, gzip, encodings, tables, JSON, Pabulib, WKT, and every kind's rows.
 *
 * An input's first line is what to read, such as "points", and then its query; the rest is the file. */
#include "tests/fuzz/fuzz.h"

#include "base/memory.h"
#include "ingest/text/spans.h"
#include "ingest/writer.h"
#include "tests/unit/ingest/transcript.h"

#include <string.h>

static const char *const AXES[] = {"x", "y"};

static const struct {
    const char *name;
    struct dataset_shape shape;
} DATASETS[] = {
    {"points", {.kind = KIND_POINTS}},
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
    json_auto_t *before = write_items_json(set, NULL, ground_set_count(set));
    json_auto_t *after = write_items_json(again, NULL, ground_set_count(again));
    json_auto_t *features = write_items_geojson(set, NULL, ground_set_count(set));
    REQUIRE(features && json_equal(before, after));
    ground_set_free(again);
    for (size_t at = 0; at < COUNT_OF(DATASETS); at++)
        free(ground_set_coordinates(set, &DATASETS[at].shape, NULL, &fault));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span input = {(const char *)bytes, length};
    const char *end = length ? memchr(bytes, '\n', length) : NULL;
    if (!end)
        return 0;
    AUTO_FREE char *first = strndup(input.bytes, (size_t)(end - input.bytes));
    REQUIRE(first);
    const char *query = strchr(first, ' ') ? strchr(first, ' ') + 1 : "";
    struct read_options options = {.max_bytes = 1 << 18};
    for (size_t at = 0; at < COUNT_OF(DATASETS); at++)
        if (span_starts_with(input, DATASETS[at].name))
            options.dataset = &DATASETS[at].shape;

    struct span file = span_after(input, (size_t)(end + 1 - input.bytes));
    AUTO(transcript_release) struct transcript whole = transcribe(options, query, file, length);
    AUTO(transcript_release) struct transcript pieces = transcribe(options, query, file, 1 + length % 7);
    /* Where a size limit cuts in does depend on the pieces. */
    REQUIRE(transcripts_equal(&whole, &pieces) || (!pieces.read && whole.fault.code == ERROR_TOO_LARGE));
    if (!whole.read)
        require_refusal(&whole.fault);
    if (whole.set)
        check_ground_set(whole.set);
    return 0;
}
