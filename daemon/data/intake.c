#include "data/intake.h"

#include "base/memory.h"
#include "data/earlier_ids.h"
#include "data/item_view.h"
#include "data/network_view.h"
#include "data/number_ids.h"
#include "data/removal.h"
#include "data/tallies.h"
#include "data/uploads.h"
#include "ingest/match.h"
#include "ingest/preview.h"
#include "ingest/reader.h"
#include "request/field.h"
#include "text/spans.h"

#include <inttypes.h>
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
    json_t *query; /* the intake's own parameters */
    struct read_options options;
    struct reader *reader;

    /* Agents only. */
    struct stored_dataset dataset;
    struct declaration declaration;
    json_t *earlier_plan;
    struct upload *upload;
    struct item_view matched;
    struct match match;       /* in use if the options have its items */
    struct fault unmatchable; /* why the dataset's usual ground set could not be tried */
    struct preview preview;   /* of a dry run */
};

static bool read_parameter(struct intake *intake, const struct schema *query, struct parameter parameter,
                           struct fault *fault)
{
    const char *name = parameter.name;
    const char *value = !*parameter.value && strcmp(name, "dry_run") == 0 ? "1" : parameter.value;
    json_t *into = list_has("dry_run,batch,label,period,replace,ground_set,unmatched", span_of(name))
                       ? intake->query
                       : intake->options.given;
    if (!schema_member(query, name))
        return parameter_check(query, name, value, fault);
    return plan_take(into, intake->options.dataset, name, value, fault) &&
           parameter_check(query, name, plan_text(into, name), fault);
}

static bool read_query(struct intake *intake, const struct intake_request *request, struct fault *fault)
{
    static const char *const ROUTES[] = {[INTAKE_AGENTS] = "POST /v1/datasets/{name}/agents",
                                         [INTAKE_GROUND_SET] = "PUT /v1/groundsets/{name}",
                                         [INTAKE_NETWORK] = "PUT /v1/networks/{name}"};
    struct read_options *options = &intake->options;
    options->max_bytes = intake->catalogue->upload_bytes;
    if (!options->dataset && !options->network && options->max_bytes > MOST_GROUND_SET_BYTES)
        options->max_bytes = MOST_GROUND_SET_BYTES;
    options->quota_bytes = (uint64_t)request->caller->quota_bytes;
    options->gzip = request->gzip;
    options->given = json_object();
    intake->query = json_object();
    bool done = (options->given && intake->query) || fail_memory(fault);
    for (size_t at = 0; done && at < request->parameter_count; at++)
        done = read_parameter(intake, operation_of(ROUTES[request->kind])->query, request->parameters[at],
                              fault);
    intake->dry_run = span_is_one_of(plan_span(intake->query, "dry_run"), "1|true");
    return done;
}

/* The usual ground set may not have been uploaded yet, which is no reason to refuse people's rows. */
static bool open_checks(struct intake *intake, struct fault *fault)
{
    const char *asked = plan_text(intake->query, "ground_set");
    struct match *match = &intake->match;
    match->name = asked ? asked : intake->declaration.ground_set;
    if (*match->name && item_view_open(intake->catalogue, match->name, &intake->matched, fault)) {
        match->set = intake->matched.set;
        intake->options.items = match_prepare(match, &intake->declaration.shape, fault) ? match->set : NULL;
    }
    if (!*match->name || intake->options.items)
        return true;
    intake->unmatchable = *fault;
    return !asked && (fault->code == ERROR_NOT_FOUND || fault->code == ERROR_INVALID);
}

static bool accept_row(void *context, const struct agent_row *row, struct fault *fault)
{
    struct intake *intake = context;
    struct row_sink sink = upload_sink(intake->upload);
    if (intake->options.items)
        match_note(&intake->match, row);
    if (intake->dry_run)
        preview_note(&intake->preview, reader_reading(intake->reader), row);
    return sink.accept(sink.context, row, fault);
}

static bool open_agents(struct intake *intake, const struct intake_request *request, struct fault *fault)
{
    struct store *store = intake->catalogue->store;
    struct stored_dataset *dataset = &intake->dataset;
    struct read_options *options = &intake->options;
    struct upload_terms terms;
    struct row_extent kept;
    options->dataset = &intake->declaration.shape;
    if (!store_read_dataset(store, request->caller, request->name, dataset, fault) ||
        !declaration_parse(span_of(dataset->declaration), &intake->declaration, fault) ||
        !read_query(intake, request, fault) || !upload_terms_read(intake->query, dataset, &terms, fault) ||
        !open_checks(intake, fault) || !upload_last_plan(store, dataset->id, &intake->earlier_plan, fault))
        return false;
    intake->upload = upload_begin(store, dataset, intake->dry_run ? UPLOAD_DRY_RUN : UPLOAD_STREAMED,
                                  plan_text(intake->query, "batch"), fault);
    if (!intake->upload || !upload_set_terms(intake->upload, terms, &kept, fault))
        return false;
    options->earlier = intake->earlier_plan;
    options->has_named = kept.named_rows > 0;
    options->has_unnamed = kept.named_rows < kept.rows;
    options->counts_every_row = !dataset->is_public && intake->declaration.neighbours == NEIGHBOURS_REPLACE;
    return true;
}

static bool open_network(struct intake *intake, const struct intake_request *request, struct fault *fault)
{
    intake->options.network = NEW(struct stored_network);
    if (intake->options.network ? !read_query(intake, request, fault) : !fail_memory(fault))
        return false;
    const char *zones = plan_text(intake->options.given, "zones");
    bool opened = !zones || item_view_open(intake->catalogue, zones, &intake->matched, fault);
    intake->options.items = intake->matched.set;
    return opened;
}

struct intake *intake_open(struct catalogue *catalogue, const struct intake_request *request,
                           struct fault *fault)
{
    struct intake *intake = NEW(struct intake);
    if (!intake) {
        (void)fail_memory(fault);
        return NULL;
    }
    intake->catalogue = catalogue;
    intake->caller = *request->caller;
    snprintf(intake->name, sizeof intake->name, "%s", request->name);
    if (request->kind == INTAKE_AGENTS    ? open_agents(intake, request, fault)
        : request->kind == INTAKE_NETWORK ? open_network(intake, request, fault)
                                          : read_query(intake, request, fault))
        intake->reader = reader_open(&intake->options, (struct row_sink){accept_row, intake}, fault);
    if (intake->reader)
        return intake;
    intake_free(intake);
    return NULL;
}

bool intake_feed(struct intake *intake, const void *bytes, size_t length, struct fault *fault)
{
    return reader_feed(intake->reader, bytes, length, fault);
}

/* Holds the file, once it has been read, against the earlier uploads and against the ground set. */
static bool check_agents(struct intake *intake, struct fault *fault)
{
    struct reading *reading = reader_reading(intake->reader);
    bool is_duplicate = false;
    int64_t begins_with = 0;
    if (intake->unmatchable.code)
        reading_warn(reading, "The file was not checked against the ground set \"%s\". %s",
                     intake->match.name, intake->unmatchable.detail);
    if (!reading->rows)
        return !plan_text(intake->query, "replace") ||
               fail(fault, ERROR_BAD_FILE,
                    "The file has no rows to put in the place of others. To remove an upload, delete it.");
    AUTO_FREE char *plan = json_dumps(reading->plan, JSON_COMPACT);
    if (plan ? !upload_keep_reading(intake->upload, plan, fault) ||
                   !upload_compare(intake->upload, &is_duplicate, &begins_with, fault)
             : !fail_memory(fault))
        return false;
    if (begins_with && !is_duplicate) {
        if (!plan_text(intake->query, "replace"))
            OFFER(reading, "it takes the place of that upload", "replace",
                  clause("%" PRId64, begins_with).text);
        OFFER(reading, "its rows are other people's", "batch",
              clause("after-%" PRId64, intake->dataset.uploads).text);
        fault_set(fault, ERROR_BAD_FILE, NULL,
                  "This file begins with the rows of upload %" PRId64 ", whose people would count twice.",
                  begins_with);
        return report_refuse(reading, fault);
    }
    if (is_duplicate)
        return true;
    if (!earlier_ids_check(intake->catalogue->store, &intake->dataset, intake->upload, reading, fault))
        return false;
    if (!intake->options.items)
        return intake->dataset.uploads || number_ids_check(reading, fault);
    return (intake->dataset.is_public || tallies_check(reading, intake->match.name, fault)) &&
           (intake->dry_run || plan_says(intake->query, "unmatched", "keep") ||
            match_check(&intake->match, reading, fault));
}

static bool commit_agents(struct intake *intake, json_t *answer, struct fault *fault)
{
    bool duplicate = false;
    if (intake->options.items &&
        !match_describe(&intake->match, !plan_says(intake->query, "unmatched", "keep"), answer))
        return fail_memory(fault);
    if (!upload_commit(intake->upload, &intake->caller, &duplicate, fault) ||
        (plan_text(intake->query, "replace") && !intake->dry_run &&
         !removal_finish(intake->catalogue, &intake->dataset, fault)))
        return false;
    int64_t number = upload_number(intake->upload);
    return (json_object_set_new(answer, "upload", number ? upload_id_json(number) : json_null()) == 0 &&
            json_object_set_new(answer, "duplicate", json_boolean(duplicate)) == 0) ||
           fail_memory(fault);
}

/* A name that holds the same items is no conflict, in whichever version they were stored. */
static bool put_ground_set(struct intake *intake, const struct ground_set *set, bool *created,
                           struct fault *fault)
{
    AUTO(buffer_release) struct buffer packed = {0};
    AUTO(buffer_release) struct buffer stored = {0};
    struct fault unread;
    if (!ground_set_pack(set, &packed))
        return fail_memory(fault);
    struct span bytes = {packed.bytes, packed.length};
    return store_put_ground_set(intake->catalogue->store, &intake->caller, intake->name,
                                ground_set_count(set), bytes, created, fault) ||
           (fault->code == ERROR_CONFLICT &&
            item_view_open(intake->catalogue, intake->name, &intake->matched, &unread) &&
            ground_set_pack(intake->matched.set, &stored) &&
            span_equal(bytes, (struct span){stored.bytes, stored.length}));
}

static bool commit_ground_set(struct intake *intake, json_t *answer, bool *created, struct fault *fault)
{
    return json_object_set_new(answer, "name", json_string(intake->name)) == 0
               ? intake->dry_run ||
                     put_ground_set(intake, reader_reading(intake->reader)->set, created, fault)
               : fail_memory(fault);
}

/* The answer is built before the commit, so that a failure always means that nothing was stored. */
json_t *intake_finish(struct intake *intake, bool *created, struct fault *fault)
{
    *created = false;
    struct reading *reading = reader_reading(intake->reader);
    if (!reader_finish(intake->reader, fault) || (intake->upload && !check_agents(intake, fault)) ||
        (reading->set && !number_ids_check(reading, fault)))
        return NULL;
    const struct stored_network *network = intake->options.network;
    json_auto_t *answer = network ? json_copy(reading->answer) : report_to_json(reading);
    if (json_object_set_new(answer, "dry_run", json_boolean(intake->dry_run)) != 0 ||
        (intake->dry_run && !network &&
         json_object_set_new(answer, "understood", preview_to_json(&intake->preview, reading)) != 0)) {
        (void)fail_memory(fault);
        return NULL;
    }
    bool stored = network ? network_store(intake->catalogue, &intake->caller, intake->name, network, answer,
                                          intake->dry_run ? NULL : created, fault)
                  : intake->upload ? commit_agents(intake, answer, fault)
                                   : commit_ground_set(intake, answer, created, fault);
    return stored ? json_incref(answer) : NULL;
}

bool intake_explain(const struct intake *intake, json_t *problem)
{
    return report_explain(reader_reading(intake->reader), problem);
}

void intake_free(struct intake *intake)
{
    if (!intake)
        return;
    reader_free(intake->reader);
    stored_network_free(intake->options.network);
    match_release(&intake->match);
    item_view_release(&intake->matched);
    json_decref(intake->query);
    json_decref(intake->options.given);
    json_decref(intake->earlier_plan);
    stored_dataset_release(&intake->dataset);
    upload_free(intake->upload);
    declaration_release(&intake->declaration);
    free(intake);
}
