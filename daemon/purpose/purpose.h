/* What a request for work is for. Each purpose is one file here, and one line in the table of purpose.c.
 *
 * A purpose reads and prices its request from public facts alone. It is handed agents only in `run`, after
 * the price was paid. */
#ifndef PURPOSE_PURPOSE_H
#define PURPOSE_PURPOSE_H

#include "base/buffer.h"
#include "base/fault.h"
#include "proto/contract.h"

/* Stored with idempotency keys, so the numbers never change. */
enum job_purpose {
    PURPOSE_SELECTION,
    PURPOSE_REHEARSAL,
    PURPOSE_EVALUATION,
    PURPOSE_SKETCH,
    PURPOSE_FIGURE,
    PURPOSE_PREVIEW,
    PURPOSE_COUNT
};

struct agents;
struct checked_job;
struct ground_set;
struct job_answer;
struct job_facts;
struct solve_control;

struct job_run {
    struct checked_job *job;
    const struct ground_set *items;
    const struct agents *agents; /* NULL unless the job reads agents */
    struct solve_control *control;
};

struct purpose {
    const char *name;            /* on the wire and in the database */
    const char *answer_member;   /* under which a finished job shows its answer; or NULL */
    const struct schema *schema; /* of its request */
    const char *public_only;     /* "An evaluation", if it gives exact values and so refuses private data */

    /* Reads the request, and sets its charge, its work and whether it reads agents. */
    bool (*read)(const struct job_facts *facts, struct checked_job *job, struct fault *fault);
    /* Runs it, and renders its answer. */
    bool (*run)(const struct job_run *run, struct job_answer *answer, struct fault *fault);
    /* Renders a stand-in: an answer of the right shape that reads no agents, for a paid job that meets a
     * fault. */
    bool (*stand_in)(const struct job_run *run, struct job_answer *answer, struct fault *fault);
};

extern const struct purpose SELECTION_PURPOSE, REHEARSAL_PURPOSE, EVALUATION_PURPOSE, SKETCH_PURPOSE,
    FIGURE_PURPOSE, PREVIEW_PURPOSE;

const struct purpose *purpose_of(enum job_purpose purpose);

/* For a name that this daemon has stored. */
enum job_purpose purpose_named(const char *name);

#endif
