#include "purpose/task.h"

#include "base/memory.h"
#include "data/job_periods.h"
#include "request/answer.h"
#include "solve/privacy/census.h"
#include "store/sketches.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

static bool open_items_of(struct catalogue *catalogue, const struct job_body *body, struct item_view *view,
                          struct fault *fault)
{
    if (body->ground_set)
        return item_view_open(catalogue, body->ground_set, view, fault) ||
               fault_point(fault, fault->code == ERROR_NOT_FOUND ? "/ground_set" : NULL);
    *view = (struct item_view){.owned = job_body_ground_set(body, fault)};
    if (!view->owned)
        return false;
    view->set = view->owned;
    view->count = ground_set_count(view->set);
    return true;
}

static bool restore_body(struct catalogue *catalogue, const struct stored_job *job, struct job_body *body,
                         struct fault *fault)
{
    AUTO(buffer_release) struct buffer text = {0};
    enum job_purpose purpose = purpose_named(job->purpose);
    return store_read_job_body(catalogue->store, job->id, &text, fault) &&
           (text.length > 0 || fail(fault, ERROR_NOT_FOUND, "The job's request was cleared.")) &&
           job_body_parse((struct span){text.bytes, text.length}, purpose, body, fault);
}

static bool read_sketch(struct store *store, const struct job_body *body, int64_t dataset,
                        struct buffer *bytes, struct fault *fault)
{
    return !body->sketch || store_read_sketch(store, dataset, body->sketch, bytes, fault) ||
           fault_point(fault, fault->code == ERROR_NOT_FOUND ? "/sketch" : NULL);
}

static bool open_network(struct catalogue *catalogue, const struct job_body *body, struct network_view *view,
                         struct fault *fault)
{
    struct field root = field_root(&body->body);
    struct field holders[] = {root, field_member(&root, "objective"), field_member(&root, "measure")};
    const char *opened = NULL;
    for (size_t at = 0; at < COUNT_OF(holders); at++) {
        struct field field = field_member(&holders[at], "network");
        const char *name = json_string_value(field.value);
        if (name && opened && strcmp(name, opened) != 0)
            return field_fail(&field, fault, "One request can use only one network, and this has %s too.",
                              opened);
        if (name && !opened && !network_view_open(catalogue, opened = name, view, fault))
            return fault_point(fault, fault->code == ERROR_NOT_FOUND ? field_pointer(&field).text : NULL);
    }
    return true;
}

static bool read_periods(const struct job_body *body, const struct stored_dataset *dataset, struct task *task,
                         struct fault *fault)
{
    struct field root = field_root(&body->body);
    struct field periods = field_member(&root, "periods");
    if (body->sketch && periods.value)
        return field_fail(&periods, fault,
                          "A sketch holds the periods that it was made from. Leave `periods` out.");
    return job_periods_read(&periods, dataset, task->checked.reads_agents, &task->agents.periods, fault);
}

struct task *task_new(struct catalogue *catalogue, const struct job_body *body,
                      const struct stored_dataset *dataset, const struct declaration *declaration,
                      struct fault *fault)
{
    struct task *task = NEW(struct task);
    if (!task) {
        (void)fail_memory(fault);
        return NULL;
    }
    task->agents = agent_source_of(dataset, declaration);
    task->agents.division = &task->checked.request.division;
    task->is_private = !dataset->is_public && !body->sketch;
    if (purpose_of(body->purpose)->stand_in && !body->sketch)
        task->release_seconds = declaration->release_seconds;
    task->holds_jobs = declaration->holds_jobs;
    AUTO(buffer_release) struct buffer sketch = {0};
    if (open_items_of(catalogue, body, &task->items, fault) &&
        read_sketch(catalogue->store, body, dataset->id, &sketch, fault) &&
        open_network(catalogue, body, &task->network, fault) &&
        job_check(body, declaration, task->items.set, (struct span){sketch.bytes, sketch.length},
                  task->network.network, &task->checked, fault) &&
        read_periods(body, dataset, task, fault))
        return task;
    task_free(task);
    return NULL;
}

struct task *task_restore(struct catalogue *catalogue, const struct stored_job *job, struct fault *fault)
{
    AUTO(job_body_release) struct job_body body = {0};
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!restore_body(catalogue, job, &body, fault) ||
        !store_read_dataset(catalogue->store, NULL, job->dataset, &dataset, fault) ||
        !declaration_parse(span_of(dataset.declaration), &declaration, fault))
        return NULL;
    struct task *task = task_new(catalogue, &body, &dataset, &declaration, fault);
    /* After an upgrade the same body might be quoted a higher price. It must never run at more than it paid.
     */
    if (!task || (dataset.id == job->dataset_id && amount_fits(task->checked.charge, job->charged)))
        return task;
    task_free(task);
    fault_set(fault, ERROR_CONFLICT, NULL,
              "The job can no longer run on the terms on which it was accepted.");
    return NULL;
}

void task_free(struct task *task)
{
    if (!task)
        return;
    checked_job_release(&task->checked);
    item_view_release(&task->items);
    network_view_release(&task->network);
    agent_source_release(&task->agents);
    free(task);
}

/* The most that `count` ids, or values of an attribute, take in JSON with a few numbers beside each. */
static size_t most_bytes(const struct ground_set *set, uint32_t attribute, size_t count)
{
    enum {
        NUMBERS_BYTES = 80
    };
    size_t longest = 0, all = 0;
    for (uint32_t item = 0; item < ground_set_count(set); item++) {
        struct span text =
            attribute == NO_NAME ? ground_set_id(set, item) : ground_set_attribute(set, attribute, item);
        size_t bytes = answer_text_bytes(text) + NUMBERS_BYTES;
        longest = MAX(longest, bytes);
        all += bytes;
    }
    return MIN(all, longest * count);
}

size_t task_answer_bytes(const struct task *task)
{
    enum {
        WARNINGS_BYTES = 2048,
        PART_BYTES = 400,
        MOST_ESCAPED = 6 /* bytes of JSON for one of text */
    };
    const struct checked_job *job = &task->checked;
    const struct ground_set *set = task->items.set;
    /* A sketch of long vectors holds its anchors, with a few more numbers for each. */
    size_t anchor_bytes = (job->request.objective.dimensions + 4) * sizeof(double);
    if (job->purpose == PURPOSE_SKETCH)
        return MAX(SKETCH_QUOTA_BYTES, (size_t)job->quote.workload.anchors * anchor_bytes);
    /* The set comes again in the changes, the phases and the loads. The other lists come once. */
    size_t copies = 1U + (job->baseline.items != NULL) + (job->request.phases.count > 0) +
                    (job->by_item || (job->sketch && job->shows_mean));
    size_t bytes = WARNINGS_BYTES + copies * most_bytes(set, NO_NAME, job->rank);
    bytes += (size_t)PART_BYTES * job->part_names.count + MOST_ESCAPED * job->part_names.text.length;
    const size_t lists[] = {job->baseline.count, job->included_by_hand, job->excluded_by_hand};
    for (size_t at = 0; at < COUNT_OF(lists); at++)
        bytes += lists[at] ? most_bytes(set, NO_NAME, MIN(lists[at], LIMIT_RANK)) : 0;
    for (size_t at = 0; at < MOST_MEMBERS; at++)
        if (job->costs.has_parts[at])
            bytes += most_bytes(set, job->costs.per[at], MAX(job->rank, MOST_PARTS_SHOWN));
    return bytes;
}

bool task_write_terms(const struct task *task, struct buffer *out, struct fault *fault)
{
    const struct stored_network *network = task->network.network;
    json_auto_t *terms =
        network ? json_pack("{ss ss}", "network", task->network.name, "network_unit", network->unit)
                : json_object();
    return (terms && (!task->checked.terms || json_object_update(terms, task->checked.terms) == 0) &&
            (json_object_size(terms) == 0 || answer_write(terms, out))) ||
           fail_memory(fault);
}

bool task_stand_in(struct task *task, struct job_answer *answer, struct fault *fault)
{
    struct solve_control control = {0};
    struct job_run run = {&task->checked, task->items.set, NULL, &control};
    if (purpose_of(task->checked.purpose)->stand_in(&run, answer, fault))
        return true;
    job_answer_release(answer);
    return false;
}

/* Leaves the view zeroed if the job's ground set was deleted since, or was inline and is cleared. */
static bool open_items_as_they_were(struct catalogue *catalogue, const struct stored_job *job,
                                    struct item_view *view, struct fault *fault)
{
    AUTO(job_body_release) struct job_body body = {.ground_set = job->ground_set[0] ? job->ground_set : NULL};
    if (!(body.ground_set || restore_body(catalogue, job, &body, fault)) ||
        !open_items_of(catalogue, &body, view, fault))
        return fault->code == ERROR_NOT_FOUND;
    if (view->generation != job->ground_set_generation)
        item_view_release(view);
    return true;
}

bool selection_view_open(struct catalogue *catalogue, const struct stored_job *job, struct item_view *view,
                         struct fault *fault)
{
    *view = (struct item_view){0};
    enum job_purpose purpose = purpose_named(job->purpose);
    if (purpose != PURPOSE_SELECTION && purpose != PURPOSE_FIGURE)
        return fail(fault, ERROR_INVALID, "A %s selects no items. Ask for it without ?format=.",
                    job->purpose);
    if (job->state != JOB_DONE)
        return fail(fault, ERROR_CONFLICT, "The job is %s, and only a job that is done has items.%s",
                    JOB_STATE_NAMES[job->state], job_has_ended(job->state) ? "" : " Wait for it to end.");
    if (open_items_as_they_were(catalogue, job, view, fault) &&
        item_view_select(view, job->answer, job->details, fault))
        return true;
    item_view_release(view);
    return false;
}

bool task_open_agents(struct catalogue *catalogue, const struct task *task, struct row_range range,
                      const atomic_bool *stop, struct agent_view *view, struct fault *fault)
{
    return !task->checked.reads_agents ||
           agent_view_open(catalogue, &task->agents, range, task->items.set, stop, view, fault);
}

struct census task_take_census(struct task *task, const struct agent_view *view)
{
    struct checked_job *job = &task->checked;
    int64_t price = census_price(job->charge.epsilon);
    job->request.privacy = (struct amount){job->charge.epsilon - price, job->charge.delta};
    AUTO(random_wipe) struct random random;
    random_init(&random);
    return census_take(view->agents_by_length, price, job->request.neighbours, &random);
}

double task_census_threshold(const struct task *task)
{
    return census_threshold(census_price(task->checked.charge.epsilon), task->checked.request.neighbours);
}

bool task_run(struct task *task, const struct agent_view *view, struct solve_control *control,
              struct job_answer *answer, struct fault *fault)
{
    struct job_run run = {&task->checked, task->items.set, task->checked.reads_agents ? &view->agents : NULL,
                          control};
    if (purpose_of(task->checked.purpose)->run(&run, answer, fault))
        return true;
    job_answer_release(answer);
    return false;
}
