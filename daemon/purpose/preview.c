/* A preview is a free selection that is answered at once and is not stored, for trying plans out. */
#include "purpose/choice.h"

#include "purpose/render.h"

static bool read_preview(const struct job_facts *facts, struct checked_job *job, struct fault *fault)
{
    if (!facts->sketch.bytes && !facts->declaration->is_public)
        return fail_at(fault, ERROR_INVALID, "/sketch",
                       "A preview is free, so on a private dataset it runs on a sketch. Give the id of one "
                       "as `sketch`.");
    return choice_read(facts, job, fault);
}

static bool run_preview(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    json_auto_t *whole = NULL;
    if (!choice_make(run, &run->job->request, &whole, fault))
        return false;
    json_t *more = json_pack("{sI sO}", "rank", (json_int_t)run->job->rank, "words", run->job->words);
    return (json_object_update_new(whole, more) == 0 || fail_memory(fault)) &&
           render(json_incref(whole), &answer->text, fault);
}

const struct purpose PREVIEW_PURPOSE = {
    .name = "preview",
    .schema = &JOB_REQUEST_SCHEMA,
    .read = read_preview,
    .run = run_preview,
};
