#include "ingest/reader.h"

#include "base/memory.h"
#include "ingest/archive/archive.h"
#include "ingest/format/format.h"
#include "ingest/format/npy.h"
#include "ingest/network/osm.h"
#include "ingest/network/zones.h"
#include "ingest/text/decode.h"
#include "ingest/text/gzip.h"
#include "ingest/typed/agents.h"
#include "ingest/typed/draft.h"

#include <stdlib.h>

/* The stages are in the order in which the bytes pass them; the last is `agents`, `draft` or `zones`. */
struct reader {
    struct reading reading;
    struct opening packed;
    struct gzip gzip;
    struct opening inflated;
    struct osm osm;
    struct npy npy;
    struct archive archive;
    struct decoder decoder;
    struct format_switch formats;
    struct agent_reader agents;
    struct draft draft;
    struct zones zones;
};

static bool choose_zip(void *context, struct span *start, struct stage *next, struct fault *fault)
{
    struct reader *reader = context;
    bool is_zip = span_starts_with(*start, "PK\3\4") || span_starts_with(*start, "PK\5\6");
    *next = is_zip                                ? archive_stage(&reader->archive)
            : span_starts_with(*start, NPY_MAGIC) ? npy_stage(&reader->npy)
                                                  : reader->archive.text;
    return !reader->reading.options.network || osm_choose(&reader->osm, *start, next, fault);
}

static bool choose_gzip(void *context, struct span *start, struct stage *next, struct fault *fault)
{
    struct reader *reader = context;
    if (span_starts_with(*start, "\x1f\x8b"))
        return gzip_open(&reader->gzip, next, fault);
    return reader->reading.options.gzip ? fail(fault, ERROR_BAD_FILE,
                                               "The request says Content-Encoding: gzip, but the body is not "
                                               "gzip. Leave the header out.")
                                        : choose_zip(reader, start, next, fault);
}

struct reader *reader_open(const struct read_options *options, struct row_sink sink, struct fault *fault)
{
    struct reader *reader = NEW(struct reader);
    if (reader)
        reader->reading.options = *options;
    if (reader ? !reading_begin(&reader->reading, fault) : !fail_memory(fault)) {
        reader_free(reader);
        return NULL;
    }
    struct reading *reading = &reader->reading;
    reader->gzip.reading = reader->archive.zip.reading = reader->decoder.reading = reading;
    reader->formats.reading = reader->agents.columns.reading = reader->draft.reading = reading;
    reader->osm.reading = reader->zones.columns.reading = reading;
    reader->packed = (struct opening){.choose = choose_gzip, .context = reader};
    reader->inflated = (struct opening){.choose = choose_zip, .context = reader};
    reader->gzip.next = opening_stage(&reader->inflated);
    reader->archive.text = decoder_stage(&reader->decoder);
    reader->decoder.next = format_stage(&reader->formats);
    reader->archive.consumer = reader->formats.consumer = options->dataset   ? agent_consumer(&reader->agents)
                                                          : options->network ? zones_consumer(&reader->zones)
                                                                             : items_consumer(&reader->draft);
    reader->npy.rows = (struct json_rows){.reading = reading, .consumer = reader->formats.consumer};
    reader->agents.sink = sink;
    return reader;
}

bool reader_feed(struct reader *reader, const void *bytes, size_t length, struct fault *fault)
{
    struct reading *reading = &reader->reading;
    reading->received += length;
    return (reading_check_growth(reading, reading->received, reading->received, fault) &&
            stage_feed(opening_stage(&reader->packed), (struct span){bytes, length}, fault)) ||
           report_refuse(reading, fault);
}

bool reader_finish(struct reader *reader, struct fault *fault)
{
    return stage_finish(opening_stage(&reader->packed), fault) || report_refuse(&reader->reading, fault);
}

struct reading *reader_reading(struct reader *reader)
{
    return &reader->reading;
}

const struct spellings *reader_agent_ids(const struct reader *reader)
{
    return &reader->agents.person.ids;
}

const struct spellings *reader_item_ids(const struct reader *reader)
{
    return &reader->agents.entries.ids;
}

static struct ground_set *take_set(struct draft *draft)
{
    struct ground_set *set = draft->set;
    draft->set = NULL;
    return set;
}

struct ground_set *reader_take_ground_set(struct reader *reader)
{
    return take_set(&reader->draft);
}

void reader_free(struct reader *reader)
{
    if (!reader)
        return;
    gzip_release(&reader->gzip);
    zip_reader_release(&reader->archive.zip);
    charset_release(&reader->decoder.charset);
    format_release(&reader->formats);
    agent_reader_release(&reader->agents);
    draft_release(&reader->draft);
    npy_release(&reader->npy);
    osm_release(&reader->osm);
    zones_release(&reader->zones);
    reading_release(&reader->reading);
    free(reader);
}

static bool read_inline(struct reading *reading, const json_t *array, struct consumer consumer,
                        struct fault *fault)
{
    AUTO(json_rows_release) struct json_rows rows = {.reading = reading, .consumer = consumer};
    bool done = json_is_array(array)
                    ? reading_begin(reading, fault)
                    : fail_at(fault, ERROR_INVALID, reading->pointer, "%s must be a list.", reading->pointer);
    for (size_t at = 0; done && at < json_array_size(array); at++)
        done = json_rows_take(&rows, json_array_get(array, at), at + 1, fault);
    done = done && consumer.finish(consumer.context, fault);
    reading_release(reading);
    return done;
}

bool read_inline_agents(const json_t *rows, const char *pointer, const struct dataset_shape *shape,
                        struct row_sink sink, struct fault *fault)
{
    struct reading reading = {.options.dataset = shape, .pointer = pointer};
    AUTO(agent_reader_release) struct agent_reader agents = {.columns.reading = &reading, .sink = sink};
    return read_inline(&reading, rows, agent_consumer(&agents), fault);
}

struct ground_set *read_inline_ground_set(const json_t *items, const char *pointer, struct fault *fault)
{
    struct reading reading = {.pointer = pointer};
    AUTO(draft_release) struct draft draft = {.reading = &reading};
    return read_inline(&reading, items, items_consumer(&draft), fault) ? take_set(&draft) : NULL;
}
