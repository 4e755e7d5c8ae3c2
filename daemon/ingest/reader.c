/* An upload's bytes are pushed, and the readers of files pull theirs. So those run on a thread of their own,
 * which takes turns with the caller: it runs only within the calls below, and nothing needs a lock. */
#include "ingest/reader.h"

#include "base/memory.h"
#include "ingest/format/format.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    TURN_BYTES = 1024 /* a turn comes at each multiple, so a shorter file needs no thread */
};

struct reader {
    struct source bytes;
    struct reading reading;
    pthread_t thread;
    pthread_barrier_t turn; /* both meet at it when the thread's turn starts, and when it ends */
    bool has_thread, is_abandoned, has_returned, succeeded;
    struct fault fault;
};

static bool await_bytes(struct source *bytes, struct fault *fault)
{
    struct reader *reader = (struct reader *)bytes;
    pthread_barrier_wait(&reader->turn);
    pthread_barrier_wait(&reader->turn);
    return !reader->is_abandoned || fail(fault, ERROR_INTERNAL, "The upload was broken off.");
}

static bool read_all(struct reader *reader, struct fault *fault)
{
    const struct read_options *options = &reader->reading.options;
    file_reader *read = options->dataset ? read_agents : options->network ? read_network : read_ground_set;
    return read(&reader->reading, &reader->bytes, fault) || report_refuse(&reader->reading, fault);
}

static void *run(void *context)
{
    struct reader *reader = context;
    pthread_barrier_wait(&reader->turn);
    reader->succeeded = read_all(reader, &reader->fault);
    reader->has_returned = true;
    pthread_barrier_wait(&reader->turn);
    return NULL;
}

static bool give_turn(struct reader *reader, struct fault *fault)
{
    if (!reader->has_thread && (pthread_barrier_init(&reader->turn, NULL, 2) != 0 ||
                                pthread_create(&reader->thread, NULL, run, reader) != 0))
        return fail_memory(fault);
    reader->has_thread = true;
    if (!reader->has_returned) {
        pthread_barrier_wait(&reader->turn);
        pthread_barrier_wait(&reader->turn);
    }
    if (!reader->has_returned || reader->succeeded)
        return true;
    *fault = reader->fault;
    return false;
}

struct reader *reader_open(const struct read_options *options, struct row_sink sink, struct fault *fault)
{
    struct reader *reader = NEW(struct reader);
    if (reader)
        *reader = (struct reader){.bytes.more = await_bytes, .reading = {*options, .sink = sink}};
    if (reader ? reading_begin(&reader->reading, fault) : fail_memory(fault))
        return reader;
    reader_free(reader);
    return NULL;
}

bool reader_feed(struct reader *reader, const void *bytes, size_t length, struct fault *fault)
{
    struct reading *reading = &reader->reading;
    reading->received += length;
    return reading_grow(reading, 0, fault) &&
           (buffer_append(&reader->bytes.held, bytes, length) || fail_memory(fault)) &&
           (reading->received % TURN_BYTES >= length || give_turn(reader, fault));
}

bool reader_finish(struct reader *reader, struct fault *fault)
{
    reader->bytes.is_whole = true;
    return reader->has_thread ? give_turn(reader, fault) : read_all(reader, fault);
}

struct reading *reader_reading(struct reader *reader)
{
    return &reader->reading;
}

void reader_free(struct reader *reader)
{
    if (!reader)
        return;
    /* A thread that still waits finds that its source fails, and releases what it holds on its way out. */
    reader->is_abandoned = true;
    while (reader->has_thread && !reader->has_returned)
        give_turn(reader, &(struct fault){0});
    if (reader->has_thread && pthread_join(reader->thread, NULL) == 0)
        pthread_barrier_destroy(&reader->turn);
    buffer_release(&reader->bytes.held);
    reading_release(&reader->reading);
    free(reader);
}

bool read_inline_agents(const json_t *rows, const char *pointer, const struct dataset_shape *shape,
                        struct row_sink sink, struct fault *fault)
{
    AUTO(reading_release)
    struct reading reading = {
        .options.dataset = shape, .pointer = pointer, .inline_rows = rows, .sink = sink};
    return reading_begin(&reading, fault) && read_agents(&reading, NULL, fault);
}

struct ground_set *read_inline_ground_set(const json_t *items, const char *pointer, struct fault *fault)
{
    AUTO(reading_release) struct reading reading = {.pointer = pointer, .inline_rows = items};
    struct ground_set *set =
        reading_begin(&reading, fault) && read_ground_set(&reading, NULL, fault) ? reading.set : NULL;
    reading.set = set ? NULL : reading.set;
    return set;
}
