#include "tests/unit/ingest/transcript.h"

#include "base/memory.h"
#include "items/writer.h"
#include "request/field.h"
#include "text/id.h"
#include "text/number.h"

#include <math.h>
#include <string.h>
#include <utf8proc.h>

/* These two give the benefit of the doubt when their own memory runs out. */
static bool is_normal_id(struct span id)
{
    AUTO(buffer_release) struct buffer scratch = {0};
    struct span again;
    bool valid = id.length &&
                 utf8proc_decompose((const uint8_t *)id.bytes, (utf8proc_ssize_t)id.length, NULL, 0, 0) > 0;
    return valid && (!id_normalise(id, &scratch, &again) || span_equal(id, again));
}

static bool keeps_promises(const struct agent_row *row)
{
    AUTO(names_release) struct names seen = {0};
    for (size_t at = 0; at < row->item_count; at++) {
        uint32_t next = seen.count;
        if (!is_normal_id(row->items[at]) || names_add(&seen, row->items[at]) < next)
            return false;
    }
    for (size_t at = 0; at < row->number_count; at++)
        if (!isfinite(row->numbers[at]))
            return false;
    return !row->agent.length || is_normal_id(row->agent);
}

static bool write_row(void *context, const struct agent_row *row, struct fault *fault)
{
    struct buffer *rows = context;
    char text[NUMBER_TEXT_SIZE];
    if (!keeps_promises(row))
        return fail(fault, ERROR_INTERNAL, "A row breaks the promises of row.h.");
    bool done = !row->agent.length || buffer_print(rows, "%.*s: ", (int)row->agent.length, row->agent.bytes);
    done = done && (!row->count || buffer_print(rows, "%u x ", (unsigned)row->count)) &&
           (!row->has_weight || buffer_print(rows, "(%s) ", number_format(row->weight, text).bytes));
    for (size_t at = 0; done && at < row->item_count; at++)
        done = buffer_print(rows, "%s%.*s", at ? "+" : "", (int)row->items[at].length, row->items[at].bytes);
    for (size_t at = 0; done && at < row->number_count; at++)
        done = buffer_print(rows, "%s%s",
                            at                ? " "
                            : row->item_count ? " = "
                                              : "",
                            number_format(row->numbers[at], text).bytes);
    return (done && buffer_append(rows, "\n", 1)) || fail_memory(fault);
}

struct row_sink transcript_sink(struct buffer *rows)
{
    return (struct row_sink){write_row, rows};
}

static struct reader *open_with(struct read_options *options, const char *query, struct transcript *into)
{
    AUTO_FREE char *copy = strdup(query);
    const struct schema *contract =
        operation_of(options->dataset ? "POST /v1/datasets/{name}/agents" : "PUT /v1/groundsets/{name}")
            ->query;
    char *rest = NULL;
    if ((!copy || !options->given) && !fail_memory(&into->fault))
        return NULL;
    for (char *pair = strtok_r(copy, "&", &rest); pair; pair = strtok_r(NULL, "&", &rest)) {
        char *name = strsep(&pair, "=");
        if (!schema_member(contract, name)
                ? !parameter_check(contract, name, "", &into->fault)
                : !plan_take(options->given, options->dataset, name, pair ? pair : "", &into->fault) ||
                      !parameter_check(contract, name, plan_text(options->given, name), &into->fault))
            return NULL;
    }
    return reader_open(options, transcript_sink(&into->rows), &into->fault);
}

static bool write_set(struct transcript *transcript)
{
    struct buffer *rows = &transcript->rows;
    if (!write_items_csv(
            (struct item_table){transcript->set, NULL, .count = ground_set_count(transcript->set)}, rows))
        return false;
    size_t kept = 0;
    for (size_t at = 0; at <= rows->length; at++)
        if (rows->bytes[at] != '\r')
            rows->bytes[kept++] = rows->bytes[at];
    rows->length = kept - 1;
    return true;
}

struct transcript transcribe(struct read_options options, const char *query, struct span file, size_t piece)
{
    struct transcript transcript = {0};
    json_auto_t *given = options.given = json_object();
    struct reader *reader = open_with(&options, query, &transcript);
    transcript.read = reader && (buffer_append(&transcript.rows, "", 0) || fail_memory(&transcript.fault));
    for (size_t at = 0; transcript.read && at < file.length; at += piece)
        transcript.read = reader_feed(reader, file.bytes + at,
                                      file.length - at < piece ? file.length - at : piece, &transcript.fault);
    transcript.read = transcript.read && reader_finish(reader, &transcript.fault);
    if (transcript.read) {
        transcript.report = report_to_json(reader_reading(reader));
        transcript.set = reader_reading(reader)->set;
        reader_reading(reader)->set = NULL;
        transcript.read = (transcript.report && (!transcript.set || write_set(&transcript))) ||
                          fail_memory(&transcript.fault);
    }
    if (reader && !transcript.report) {
        transcript.report = json_object();
        if (!report_explain(reader_reading(reader), transcript.report))
            (void)fail_memory(&transcript.fault);
    }
    reader_free(reader);
    return transcript;
}

bool transcripts_equal(const struct transcript *one, const struct transcript *other)
{
    if (!one->read || !other->read)
        return one->read == other->read && one->fault.code == other->fault.code &&
               one->fault.line == other->fault.line;
    return strcmp(one->rows.bytes, other->rows.bytes) == 0 && json_equal(one->report, other->report);
}

void transcript_release(struct transcript *transcript)
{
    buffer_release(&transcript->rows);
    json_decref(transcript->report);
    ground_set_free(transcript->set);
}
