#include "jobs/task.h"

#include "base/memory.h"
#include "jobs/population.h"
#include "jobs/runtime.h"
#include "request/answer.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>

struct task *task_new(struct jobs *jobs, const struct job_body *body, const struct stored_dataset *dataset,
                      const struct declaration *declaration, struct fault *fault)
{
    struct task *task = NEW(struct task);
    if (!task) {
        (void)fail_memory(fault);
        return NULL;
    }
    memcpy(task->dataset, dataset->name, sizeof task->dataset);
    memcpy(task->key, dataset->key, sizeof task->key);
    task->dimensions = declaration_dimensions(declaration);
    task->is_private = !dataset->is_public;
    if (body->purpose == PURPOSE_SELECTION)
        task->release_after = llround(declaration->release_seconds * 1000);
    task->needs_stand_in = task->is_private || task->release_after;
    if (borrow_items_of(jobs, body, &task->items, fault) &&
        job_check(body, declaration, task->items.set, &task->checked, fault))
        return task;
    task_free(task);
    return NULL;
}

struct task *task_restore(struct jobs *jobs, const struct stored_job *job, struct fault *fault)
{
    AUTO(job_body_release) struct job_body body = {0};
    AUTO(stored_dataset_release) struct stored_dataset dataset = {0};
    AUTO(declaration_release) struct declaration declaration = {0};
    if (!restore_body(jobs, job, &body, fault) ||
        !store_read_dataset(jobs->store, NULL, job->dataset, &dataset, fault) ||
        !declaration_parse(span_of(dataset.declaration), &declaration, fault))
        return NULL;
    struct task *task = task_new(jobs, &body, &dataset, &declaration, fault);
    if (task && job->release_at)
        task->needs_stand_in = true; /* the setting may have been cleared since */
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
    item_loan_release(&task->items);
    sodium_memzero(task->key, sizeof task->key);
    free(task);
}

static char *write_selection(const struct ground_set *set, struct selection selection, struct fault *fault)
{
    json_auto_t *ids = json_array();
    bool whole = ids != NULL;
    for (uint32_t at = 0; whole && at < selection.count; at++) {
        struct span id = ground_set_id(set, selection.items[at]);
        whole = json_array_append_new(ids, json_stringn(id.bytes, id.length)) == 0;
    }
    struct buffer text = {0};
    if (whole && answer_write(ids, &text))
        return text.bytes;
    buffer_release(&text);
    (void)fail_memory(fault);
    return NULL;
}

static char *select_items(const struct task *task, const struct solve_request *request,
                          const struct agents *agents, struct solve_control *control, struct fault *fault)
{
    struct selection selection = {0};
    if (!solve_run(request, agents, control, &selection, fault))
        return NULL;
    char *answer = write_selection(task->items.set, selection, fault);
    free(selection.items);
    return answer;
}

char *task_stand_in(const struct task *task, struct fault *fault)
{
    const struct solve_request *asked = &task->checked.request;
    const struct solve_request random = {
        .objective = asked->objective,
        .matroid = asked->matroid,
        .include = asked->include,
        .exclude = asked->exclude,
        .algorithm = ALGORITHM_RANDOM,
    };
    struct solve_control control = {0};
    return select_items(task, &random, NULL, &control, fault);
}

static char *rehearse(struct checked_job *checked, const struct agents *agents, struct solve_control *control,
                      struct fault *fault)
{
    struct buffer text = {0};
    if (!solve_rehearse(&checked->request, agents, control, &checked->rehearsal, fault) ||
        !job_write_rehearsal(checked, &text, fault))
        buffer_release(&text);
    return text.bytes;
}

static bool solve(struct task *task, const struct agents *agents, struct solve_control *control,
                  struct task_result *result, struct fault *fault)
{
    struct checked_job *checked = &task->checked;
    if (checked->purpose == PURPOSE_EVALUATION)
        return solve_evaluate(&checked->request.objective, agents, checked->selected, control, &result->value,
                              fault);
    result->answer = checked->purpose == PURPOSE_REHEARSAL
                         ? rehearse(checked, agents, control, fault)
                         : select_items(task, &checked->request, agents, control, fault);
    return result->answer != NULL;
}

static void *load_population(void *source, size_t *bytes, struct fault *fault)
{
    struct population *population = population_load(source, fault);
    *bytes = population ? population_bytes(population) : 0;
    return population;
}

/* A private job that paid nothing, because it has no pick to make, must not even load the rows: the time that
 * takes would be a free measure of their number. */
static bool reads_agents(const struct task *task)
{
    const struct checked_job *checked = &task->checked;
    if (task->is_private)
        return checked->charge.epsilon > 0;
    return checked->purpose != PURPOSE_SELECTION || checked->request.algorithm != ALGORITHM_RANDOM;
}

bool task_run(struct jobs *jobs, struct task *task, struct row_range range, struct solve_control *control,
              struct task_result *result, struct fault *fault)
{
    const struct solve_request *request = &task->checked.request;
    if (!reads_agents(task))
        return solve(task, NULL, control, result, fault);
    struct population_source source = {jobs->store, range, request->objective.kind, task->dimensions,
                                       &control->stop};
    struct cache_key key = {task->dataset, range.dataset, range.uploads};
    struct cache_entry *entry = cache_hold(&jobs->populations, key, load_population, &source, fault);
    struct agents agents = {0};
    bool solved = entry && population_view(cache_value(entry), task->key, task->items.set, &agents, fault) &&
                  solve(task, &agents, control, result, fault);
    free((void *)agents.item_of_name);
    cache_let_go(entry);
    return solved;
}
