/* A checked request with all that it needs to run, and the running of it. */
#ifndef PURPOSE_TASK_H
#define PURPOSE_TASK_H

#include "data/agent_view.h"
#include "data/item_view.h"
#include "data/network_view.h"
#include "purpose/job_check.h"
#include "store/datasets.h"
#include "store/rows.h"

struct task {
    struct checked_job checked;
    struct item_view items;
    struct network_view network;
    struct agent_source agents;
    bool is_private;        /* it is on a private dataset, and not on a sketch of it */
    bool holds_jobs;        /* as the dataset declares */
    double release_seconds; /* likewise, if they apply to this task; or 0 */
};

/* These two read no agents. */
MUST_CHECK struct task *task_new(struct catalogue *catalogue, const struct job_body *body,
                                 const struct stored_dataset *dataset, const struct declaration *declaration,
                                 struct fault *fault);
MUST_CHECK struct task *task_restore(struct catalogue *catalogue, const struct stored_job *job,
                                     struct fault *fault);

/* Accepts NULL. */
void task_free(struct task *task);

/* The most that its answer, or its sketch, can count against a quota. */
size_t task_answer_bytes(const struct task *task);

/* Appends the job's `terms`, as store/job_records.h has them; or nothing if there are none. */
MUST_CHECK bool task_write_terms(const struct task *task, struct buffer *out, struct fault *fault);

/* The purpose's stand-in, which the caller releases. It reads no agents. */
MUST_CHECK bool task_stand_in(struct task *task, struct job_answer *answer, struct fault *fault);

/* The items that a job selected, or that a figure is of. ERROR_CONFLICT unless it is done; ERROR_INVALID for
 * other purposes. */
MUST_CHECK bool selection_view_open(struct catalogue *catalogue, const struct stored_job *job,
                                    struct item_view *view, struct fault *fault);

/* The one place where agents are loaded; a task that reads none leaves the view zeroed. On a private dataset,
 * the faults of this and of task_run() depend on the agents, and must not be shown. */
MUST_CHECK bool task_open_agents(struct catalogue *catalogue, const struct task *task, struct row_range range,
                                 const atomic_bool *stop, struct agent_view *view, struct fault *fault);

/* Buys a census from the task's charge, and leaves the rest for task_run(). Only the first may be used. */
struct census task_take_census(struct task *task, const struct agent_view *view);

/* That census may miss so many agents of one length. */
double task_census_threshold(const struct task *task);

MUST_CHECK bool task_run(struct task *task, const struct agent_view *view, struct solve_control *control,
                         struct job_answer *answer, struct fault *fault);

#endif
