/* The first of two steps in reading a job: which dataset and ground set does it ask for?
 *
 * The caller then checks the token's grant, fetches those two, and hands them to job_check().
 */
#ifndef PURPOSE_JOB_BODY_H
#define PURPOSE_JOB_BODY_H

#include "items/ground_set.h"
#include "purpose/purpose.h"
#include "request/declaration.h"

#define INLINE_AGENTS_POINTER "/dataset/agents"

struct job_body {
    enum job_purpose purpose;
    const char *dataset;    /* a valid name */
    const char *ground_set; /* a valid name, or NULL if the items are inline */

    const char *sketch; /* the id of the sketch to run on, or NULL */
    const char *label;  /* or NULL */

    bool declares_dataset; /* it is inline, which only the owner may send; then the next two are set */
    struct declaration declaration;
    const json_t *agents; /* a list of rows for read_inline_agents(), at INLINE_AGENTS_POINTER; or NULL */

    struct body body; /* keeps all of the above alive */
};

/* For an estimate: the paid purpose that the body's fields show. */
#define PURPOSE_AS_SHOWN PURPOSE_COUNT

/* Also reads what job_body_write() wrote. On failure there is nothing to release. */
MUST_CHECK bool job_body_parse(struct span text, enum job_purpose purpose, struct job_body *job,
                               struct fault *fault);

/* Reads the inline items into a ground set, which the caller then owns. */
MUST_CHECK struct ground_set *job_body_ground_set(const struct job_body *job, struct fault *fault);

/* Appends the form to store: the body as it was written, with only the name of an inline dataset. */
MUST_CHECK bool job_body_write(const struct job_body *job, struct buffer *out, struct fault *fault);

/* Appends the `objective` or `matroid` of a checked job as compact JSON, for its answer to repeat; nothing
 * if it has none. */
MUST_CHECK bool job_body_write_member(const struct job_body *job, const char *key, struct buffer *out,
                                      struct fault *fault);

/* Does nothing to a zeroed body. */
void job_body_release(struct job_body *job);

#endif
