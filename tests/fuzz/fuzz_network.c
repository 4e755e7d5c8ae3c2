/* A network's file, after a letter for its travel; or its stored form. Whatever is read can be stored, opened
 * and drawn, and does not depend on how its bytes were split. */
#include "tests/fuzz/fuzz.h"

#include "base/memory.h"
#include "ingest/reader.h"
#include "networks/candidates.h"
#include "networks/drawing.h"
#include "text/spans.h"

#include <sys/param.h>

static bool read_packed(struct span file, size_t piece, struct buffer *packed)
{
    json_auto_t *given = json_pack("{ss* ss*}", "travel",
                                   *file.bytes == 'w'   ? "walk"
                                   : *file.bytes == 'd' ? "drive"
                                                        : NULL,
                                   "layout", *file.bytes == 'm' ? "wide" : NULL);
    struct read_options options = {
        .network = NEW(struct stored_network), .given = given, .max_bytes = 1 << 18};
    struct fault fault;
    struct reader *reader = reader_open(&options, (struct row_sink){0}, &fault);
    REQUIRE(given && options.network && reader);
    bool done = true;
    for (size_t at = 1; done && at < file.length; at += piece)
        done = reader_feed(reader, file.bytes + at, MIN(piece, file.length - at), &fault);
    done = done && reader_finish(reader, &fault);
    if (done)
        REQUIRE(stored_network_pack(options.network, packed));
    else
        require_refusal(&fault);
    reader_free(reader);
    stored_network_free(options.network);
    return done;
}

static void use(const struct stored_network *network)
{
    AUTO(buffer_release) struct buffer drawing = {0};
    struct fault fault;
    REQUIRE(drawing_write(network, network_bounds(&network->graph), NULL, &drawing));
    json_auto_t *parsed = json_loadb(drawing.bytes, drawing.length, 0, NULL);
    REQUIRE(parsed);
    ground_set_free(candidates_along(network, 100000, &fault));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    struct span input = {(const char *)bytes, length};
    AUTO(buffer_release) struct buffer whole = {0};
    AUTO(buffer_release) struct buffer pieces = {0};
    struct fault fault;
    bool is_read = length && !span_starts_with(input, "HPNW") && read_packed(input, length, &whole);
    struct span stored = is_read ? (struct span){whole.bytes, whole.length} : input;
    if (is_read)
        REQUIRE(read_packed(input, 1 + length % 7, &pieces) &&
                span_equal(stored, (struct span){pieces.bytes, pieces.length}));
    struct stored_network *network = stored_network_unpack(stored, &fault);
    REQUIRE(network || (!is_read && fault.code == ERROR_STORAGE));
    if (network)
        use(network);
    stored_network_free(network);
    return 0;
}
