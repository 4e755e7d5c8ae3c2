/* A checked request with all that it needs to run, and the running of it. */
#ifndef JOBS_TASK_H
#define JOBS_TASK_H

#include "jobs/jobs.h"
#include "request/job_check.h"
#include "store/datasets.h"
#include "store/rows.h"

struct task {
    struct checked_job checked;
    struct item_loan items;
    char dataset[NAME_SIZE];
    unsigned char key[DATASET_KEY_BYTES];
    uint32_t dimensions;
    bool is_private;
    bool needs_stand_in;
    int64_t release_after; /* the dataset's release_seconds in milliseconds, or 0 */
};

/* These two read no agents. */
MUST_CHECK struct task *task_new(struct jobs *jobs, const struct job_body *body,
                                 const struct stored_dataset *dataset, const struct declaration *declaration,
                                 struct fault *fault);
MUST_CHECK struct task *task_restore(struct jobs *jobs, const struct stored_job *job, struct fault *fault);

/* Accepts NULL. */
void task_free(struct task *task);

/* A random independent set, as an answer that the caller frees. It reads no agents. */
MUST_CHECK char *task_stand_in(const struct task *task, struct fault *fault);

struct task_result {
    char *answer; /* JSON, for a selection or a rehearsal; the caller frees it */
    double value; /* for an evaluation */
};

/* The one place where agents are read. On a private dataset the fault depends on them: it must not be shown.
 */
MUST_CHECK bool task_run(struct jobs *jobs, struct task *task, struct row_range range,
                         struct solve_control *control, struct task_result *result, struct fault *fault);

#endif
