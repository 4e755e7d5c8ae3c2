#include "data/intake.h"

#include "base/json_read.h"
#include "base/memory.h"
#include "data/item_view.h"
#include "data/uploads.h"
#include "ingest/match.h"
#include "ingest/preview.h"
#include "ingest/reader.h"
#include "ingest/reading_memory.h"
#include "store/ground_sets.h"
#include "store/rows.h"
#include "store/upload.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Any token may send a ground set, and it is held in memory whole. */
#define MOST_GROUND_SET_BYTES ((uint64_t)256 << 20)

struct intake {
    struct catalogue *catalogue;
    struct caller caller;
    char name[NAME_SIZE];
    bool dry_run;
    struct reader *reader;

    /* Agents only. */
    struct declaration declaration;
    struct upload *upload;
    char matched_name[NAME_SIZE];
    struct item_view matched;
    struct match *match;
    struct fault unmatchable; /* why the dataset's usual ground set could not be tried */
    bool keeps_unmatched;
    struct preview *preview; /* of a dry run */
    json_t *given, *memory;  /* the reading's parameters, and how the first file was read */
};

struct query {
    struct read_options options;
    const char *batch;
    const char *label;
    const char *period;
    const char *ground_set;
};

static bool read_dry_run(const char *value, bool *dry_run, struct fault *fault)
{
    *dry_run = strcmp(value, "0") != 0 && strcmp(value, "false") != 0;
    return !*dry_run || !value[0] || strcmp(value, "1") == 0 || strcmp(value, "true") == 0 ||
           fail(fault, ERROR_INVALID, "?dry_run= must be 1 or 0.");
}

static bool read_parameter(struct intake *intake, struct intake_parameter parameter, struct query *query,
                           struct fault *fault)
{
    bool of_agents = query->options.dataset != NULL;
    if (strcmp(parameter.name, "dry_run") == 0)
        return read_dry_run(parameter.value, &intake->dry_run, fault);
    if (of_agents && strcmp(parameter.name, "batch") == 0) {
        query->batch = parameter.value;
        return parameter.value[0] ||
               fail(fault, ERROR_INVALID, "?batch= is empty. Give it an id, or leave it out.");
    }
    if (of_agents && strcmp(parameter.name, "label") == 0) {
        query->label = parameter.value;
        return true;
    }
    if (of_agents && strcmp(parameter.name, "period") == 0) {
        query->period = parameter.value;
        return true;
    }
    if (of_agents && strcmp(parameter.name, "ground_set") == 0) {
        query->ground_set = parameter.value;
        return name_is_valid(span_of(parameter.value)) ||
               fail(fault, ERROR_INVALID, "?ground_set= must be a ground set's name: " NAME_RULE ".");
    }
    if (of_agents && strcmp(parameter.name, "unmatched") == 0) {
        intake->keeps_unmatched = strcmp(parameter.value, "keep") == 0;
        return intake->keeps_unmatched || strcmp(parameter.value, "refuse") == 0 ||
               fail(fault, ERROR_INVALID, "?unmatched= must be refuse or keep.");
    }
    return read_options_set(&query->options, parameter.name, parameter.value, fault) &&
           (json_object_set_new(intake->given, parameter.name, json_string(parameter.value)) == 0 ||
            fail_memory(fault));
}

static bool read_query(struct intake *intake, const struct intake_request *request, struct query *query,
                       struct fault *fault)
{
    query->options.max_bytes = intake->catalogue->upload_bytes;
    if (!query->options.dataset && query->options.max_bytes > MOST_GROUND_SET_BYTES)
        query->options.max_bytes = MOST_GROUND_SET_BYTES;
    query->options.gzip = request->gzip;
    intake->given = json_object();
    if (!intake->given)
        return fail_memory(fault);
    for (size_t at = 0; at < request->parameter_count; at++)
        if (!read_parameter(intake, request->parameters[at], query, fault))
            return false;
    return true;
}

static bool open_match(struct intake *intake, const char *name, struct fault *fault)
{
    snprintf(intake->matched_name, sizeof intake->matched_name, "%s", name);
    if (item_view_open(intake->catalogue, name, &intake->matched, fault))
        intake->match = match_new(intake->matched.set, &intake->declaration.shape, fault);
    return intake->match != NULL;
}

/* The usual ground set may not have been uploaded yet, which is no reason to refuse people's rows. */
static bool open_checks(struct intake *intake, const char *asked, struct fault *fault)
{
    if (intake->dry_run) {
        intake->preview = preview_new(&intake->declaration.shape);
        if (!intake->preview)
            return fail_memory(fault);
    }
    const char *name = asked ? asked : intake->declaration.ground_set;
    if (!*name || open_match(intake, name, fault))
        return true;
    intake->unmatchable = *fault;
    return !asked && (fault->code == ERROR_NOT_FOUND || fault->code == ERROR_INVALID);
}

static bool recall(struct intake *intake, int64_t dataset, struct fault *fault)
{
    AUTO_FREE char *text = NULL;
    json_error_t error;
    bool out_of_memory = false;
    if (!store_read_reading(intake->catalogue->store, dataset, &text, fault))
        return false;
    intake->memory = text ? json_read(span_of(text), &error, &out_of_memory) : NULL;
    return !out_of_memory || fail_memory(fault);
}

static bool pass_to(struct row_sink sink, const struct agent_row *row, struct fault *fault)
{
    return sink.accept(sink.context, row, fault);
}

static bool accept_row(void *context, const struct agent_row *row, struct fault *fault)
{
    struct intake *intake = context;
    return (!intake->match || pass_to(match_sink(intake->match), row, fault)) &&
           (!intake->preview || pass_to(preview_sink(intake->preview), row, fault)) &&
           pass_to(upload_sink(intake->upload), row, fault);
}

static bool open_agents(struct intake *intake, const struct intake_request *request, struct fault *fault)
{
    struct store *store = intake->catalogue->store;
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    struct query query = {.options.dataset = &intake->declaration.shape};
    struct row_extent extent;
    if (!store_read_dataset(store, request->caller, request->name, &dataset, fault) ||
        !declaration_parse(span_of(dataset.declaration), &intake->declaration, fault) ||
        !read_query(intake, request, &query, fault) ||
        !store_measure_rows(store, (struct row_range){dataset.id, dataset.uploads}, &extent, fault) ||
        !open_checks(intake, query.ground_set, fault) || !recall(intake, dataset.id, fault))
        return false;
    query.options.has_named_agents = extent.named_rows > 0;
    query.options.has_unnamed_agents = extent.named_rows < extent.rows;
    intake->upload =
        upload_begin(store, &dataset, intake->dry_run ? UPLOAD_DRY_RUN : UPLOAD_STREAMED, query.batch, fault);
    if (!intake->upload || !upload_describe(intake->upload, &dataset, query.label, query.period, fault))
        return false;
    struct row_sink sink = intake->match || intake->preview ? (struct row_sink){accept_row, intake}
                                                            : upload_sink(intake->upload);
    intake->reader = reader_open_agents(&query.options, sink, fault);
    return intake->reader != NULL;
}

static bool open_ground_set(struct intake *intake, const struct intake_request *request, struct fault *fault)
{
    struct query query = {0};
    if (read_query(intake, request, &query, fault))
        intake->reader = reader_open_ground_set(&query.options, fault);
    return intake->reader != NULL;
}

static struct intake *open_intake(struct catalogue *catalogue, const struct intake_request *request,
                                  bool of_agents, struct fault *fault)
{
    struct intake *intake = NEW(struct intake);
    if (!intake) {
        (void)fail_memory(fault);
        return NULL;
    }
    intake->catalogue = catalogue;
    intake->caller = *request->caller;
    snprintf(intake->name, sizeof intake->name, "%s", request->name);
    if (of_agents ? open_agents(intake, request, fault) : open_ground_set(intake, request, fault))
        return intake;
    intake_free(intake);
    return NULL;
}

struct intake *intake_open_agents(struct catalogue *catalogue, const struct intake_request *request,
                                  struct fault *fault)
{
    return open_intake(catalogue, request, true, fault);
}

struct intake *intake_open_ground_set(struct catalogue *catalogue, const struct intake_request *request,
                                      struct fault *fault)
{
    return open_intake(catalogue, request, false, fault);
}

bool intake_feed(struct intake *intake, const void *bytes, size_t length, struct fault *fault)
{
    return reader_feed(intake->reader, bytes, length, fault);
}

/* Holds the file, once it has been read, against the dataset's first one and against the ground set. */
static bool check_agents(struct intake *intake, struct fault *fault)
{
    struct read_report *report = reader_report(intake->reader);
    if (intake->unmatchable.code) {
        fault_prefix(&intake->unmatchable, "The file was not checked against the ground set \"%s\". ",
                     intake->matched_name);
        report_warning(report, intake->unmatchable.message);
    }
    if (!reading_memory_check(intake->memory, intake->given, report, fault) ||
        (intake->match && !intake->dry_run && !intake->keeps_unmatched &&
         !match_check(intake->match, intake->matched_name, report, fault)))
        return false;
    AUTO_FREE char *memory = reading_memory_write(report, intake->given);
    if (!memory || report->incomplete)
        return fail_memory(fault);
    return !report->rows || upload_keep_reading(intake->upload, memory, fault);
}

static bool commit_agents(struct intake *intake, json_t *answer, struct fault *fault)
{
    bool duplicate = false;
    if (json_object_set_new(answer, "duplicate", json_false()) != 0 ||
        (intake->preview &&
         (json_object_set_new(answer, "understood", preview_to_json(intake->preview)) != 0 ||
          !preview_warn(intake->preview, answer))) ||
        (intake->match && !match_describe(intake->match, intake->matched_name, answer)))
        return fail_memory(fault);
    return upload_commit(intake->upload, &intake->caller, &duplicate, fault) &&
           (upload_report(intake->upload, answer) || fail_memory(fault)) &&
           (!duplicate || json_object_set_new(answer, "duplicate", json_true()) == 0 || fail_memory(fault));
}

static bool put_ground_set(struct intake *intake, const struct ground_set *set, bool *created,
                           struct fault *fault)
{
    AUTO(buffer_release) struct buffer packed = {0};
    return (ground_set_pack(set, &packed) || fail_memory(fault)) &&
           store_put_ground_set(intake->catalogue->store, &intake->caller, intake->name,
                                ground_set_count(set), (struct span){packed.bytes, packed.length}, created,
                                fault);
}

static bool commit_ground_set(struct intake *intake, json_t *answer, bool *created, struct fault *fault)
{
    static const char NO_BUDGETS[] = "This name holds the same items without their budgets. To use those, "
                                     "upload the file under another name.";
    AUTO(item_view_release) struct item_view view = {.owned = reader_take_ground_set(intake->reader)};
    if (json_object_set_new(answer, "name", json_string(intake->name)) != 0)
        return fail_memory(fault);
    if (intake->dry_run)
        return json_object_set_new(answer, "understood", preview_of_items(view.owned)) == 0 ||
               fail_memory(fault);
    if (put_ground_set(intake, view.owned, created, fault))
        return true;
    /* The first release kept no budgets, and the same file sent to the same name is no conflict. */
    return fault->code == ERROR_CONFLICT && ground_set_drop_budgets(view.owned) &&
           (warn_in(answer, "%s", NO_BUDGETS) || fail_memory(fault)) &&
           put_ground_set(intake, view.owned, created, fault);
}

/* The answer is built before the commit, so that a failure always means that nothing was stored. */
json_t *intake_finish(struct intake *intake, bool *created, struct fault *fault)
{
    *created = false;
    if (!reader_finish(intake->reader, fault) || (intake->upload && !check_agents(intake, fault)))
        return NULL;
    json_auto_t *answer = report_to_json(reader_report(intake->reader));
    if (json_object_set_new(answer, "dry_run", json_boolean(intake->dry_run)) != 0) {
        (void)fail_memory(fault);
        return NULL;
    }
    bool stored = intake->upload ? commit_agents(intake, answer, fault)
                                 : commit_ground_set(intake, answer, created, fault);
    return stored ? json_incref(answer) : NULL;
}

bool intake_explain(const struct intake *intake, json_t *problem)
{
    reading_memory_offer(intake->memory, intake->given, reader_report(intake->reader));
    return report_explain(reader_report(intake->reader), problem);
}

void intake_free(struct intake *intake)
{
    if (!intake)
        return;
    if (intake->reader)
        reader_free(intake->reader);
    if (intake->match)
        match_free(intake->match);
    item_view_release(&intake->matched);
    preview_free(intake->preview);
    json_decref(intake->given);
    json_decref(intake->memory);
    upload_free(intake->upload);
    declaration_release(&intake->declaration);
    free(intake);
}
