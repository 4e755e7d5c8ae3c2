#include "ingest/reader.h"

#include "base/memory.h"
#include "ingest/archive/archive.h"
#include "ingest/format/format.h"
#include "ingest/format/json_rows.h"
#include "ingest/text/decode.h"
#include "ingest/text/unpack.h"
#include "ingest/typed/agents.h"
#include "ingest/typed/items.h"

#include <stdlib.h>
#include <string.h>

/* The stages are in the order in which the bytes pass them; the last is `agents` or `draft`. */
struct reader {
    struct reading reading;
    struct dataset_shape shape;
    const char **coordinates;
    char *strings; /* the options' own copies */

    struct unpacker unpacker;
    struct archive archive;
    struct unpacker entry; /* of the archive */
    struct decoder decoder;
    struct format_switch formats;
    struct agent_reader agents;
    struct draft draft;
};

/* Moves a string to `*into` or, while that is NULL, only adds up the room that it will need. */
static void copy_string(const char **string, char **into, size_t *size)
{
    if (!*string)
        return;
    size_t length = strlen(*string) + 1;
    *size += length;
    if (*into) {
        *string = memcpy(*into, *string, length);
        *into += length;
    }
}

static size_t copy_strings(struct reader *reader, char *into)
{
    struct read_options *options = &reader->reading.options;
    size_t size = 0;
    for (size_t role = 0; role < COLUMN_ROLE_COUNT; role++) {
        copy_string(&options->columns[role], &into, &size);
        copy_string(&reader->shape.columns[role], &into, &size);
    }
    for (size_t axis = 0; axis < reader->shape.coordinate_count; axis++)
        copy_string(&reader->coordinates[axis], &into, &size);
    const char **texts[] = {&options->coordinates, &options->ignore, &options->encoding, &options->format,
                            &options->sheet,       &options->entry,  &options->rows,     &options->tick};
    for (size_t at = 0; at < COUNT_OF(texts); at++)
        copy_string(texts[at], &into, &size);
    return size;
}

static bool copy_options(struct reader *reader, const struct read_options *options)
{
    reader->reading.options = *options;
    if (options->dataset) {
        reader->shape = *options->dataset;
        reader->reading.options.dataset = &reader->shape;
    }
    reader->reading.options.row_is_agent |= reader->shape.unit_is_row;
    reader->coordinates =
        array_copy(reader->shape.coordinates, reader->shape.coordinate_count, sizeof(const char *));
    reader->shape.coordinates = reader->coordinates;
    if (reader->coordinates)
        reader->strings = NEW_ARRAY(char, copy_strings(reader, NULL));
    if (reader->strings)
        copy_strings(reader, reader->strings);
    return reader->strings != NULL;
}

static bool check_options(const struct read_options *options, struct fault *fault)
{
    if (options->distances != (options->scale > 0))
        return fail(fault, ERROR_INVALID,
                    "?values=distance and ?scale= go together. The scale is the distance at which an item is "
                    "worth nothing.");
    if (options->dataset && options->columns[COLUMN_WEIGHT] && !(options->dataset->max_weight > 0))
        return fail(
            fault, ERROR_INVALID,
            "?weight= needs a dataset that is declared with `max_weight`, the weight at which a person "
            "counts in full. If a row stands for several people, pass ?count= instead.");
    if (options->dataset && options->dataset->coordinate_count > LIMIT_COORDINATES)
        return fail(fault, ERROR_TOO_LARGE, "A point has at most %d coordinates.", LIMIT_COORDINATES);
    return format_check_name(options->format, fault);
}

static struct reader *open_reader(const struct read_options *options, struct row_sink sink,
                                  struct fault *fault)
{
    if (!check_options(options, fault))
        return NULL;
    struct reader *reader = NEW(struct reader);
    if (!reader || !copy_options(reader, options)) {
        reader_free(reader);
        (void)fail_memory(fault);
        return NULL;
    }
    struct reading *reading = &reader->reading;
    reading->notation.given = options->decimal == ','   ? MARK_COMMA
                              : options->decimal == '.' ? MARK_POINT
                                                        : MARK_UNKNOWN;
    reader->unpacker.reading = reader->decoder.reading = reader->formats.reading = reading;
    reader->agents.columns.reading = reader->draft.reading = reading;
    reader->agents.sink = sink;
    reader->unpacker.next = decoder_stage(&reader->decoder);
    reader->decoder.next = format_stage(&reader->formats);
    reader->formats.consumer =
        options->dataset ? agent_consumer(&reader->agents) : items_consumer(&reader->draft);
    reader->entry = reader->unpacker;
    reader->archive = (struct archive){
        .zip.reading = reading, .text = unpacker_stage(&reader->entry), .consumer = reader->formats.consumer};
    reader->unpacker.archive = archive_stage(&reader->archive);
    return reader;
}

struct reader *reader_open_agents(const struct read_options *options, struct row_sink sink,
                                  struct fault *fault)
{
    return open_reader(options, sink, fault);
}

struct reader *reader_open_ground_set(const struct read_options *options, struct fault *fault)
{
    return open_reader(options, (struct row_sink){0}, fault);
}

bool reader_feed(struct reader *reader, const void *bytes, size_t length, struct fault *fault)
{
    struct reading *reading = &reader->reading;
    reading->received += length;
    return !length ||
           (reading_check_growth(reading, reading->received, reading->received, fault) &&
            unpacker_stage(&reader->unpacker).feed(&reader->unpacker, (struct span){bytes, length}, fault)) ||
           report_refuse(&reading->report, fault);
}

bool reader_finish(struct reader *reader, struct fault *fault)
{
    return unpacker_stage(&reader->unpacker).finish(&reader->unpacker, fault) ||
           report_refuse(&reader->reading.report, fault);
}

struct read_report *reader_report(struct reader *reader)
{
    return &reader->reading.report;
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
    unpacker_release(&reader->unpacker);
    archive_release(&reader->archive);
    decoder_release(&reader->decoder);
    format_release(&reader->formats);
    agent_reader_release(&reader->agents);
    draft_release(&reader->draft);
    reading_release(&reader->reading);
    free(reader->coordinates);
    free(reader->strings);
    free(reader);
}

static bool read_inline(struct reading *reading, const json_t *array, struct consumer consumer,
                        struct fault *fault)
{
    AUTO(json_rows_release) struct json_rows rows = {.reading = reading, .consumer = consumer};
    bool done = json_is_array(array) ||
                fail_at(fault, ERROR_INVALID, reading->pointer, "%s must be a list.", reading->pointer);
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
    return check_options(&reading.options, fault) &&
           read_inline(&reading, rows, agent_consumer(&agents), fault);
}

struct ground_set *read_inline_ground_set(const json_t *items, const char *pointer, struct fault *fault)
{
    struct reading reading = {.pointer = pointer};
    AUTO(draft_release) struct draft draft = {.reading = &reading};
    return read_inline(&reading, items, items_consumer(&draft), fault) ? take_set(&draft) : NULL;
}
