/* A preview is a free selection that is answered at once and is not stored, for trying plans out. */
#include "purpose/choice.h"

#include "base/memory.h"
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
    AUTO(choice_release) struct choice choice = {0};
    if (!choice_make(run, &choice, fault))
        return false;
    json_auto_t *whole = json_pack("{sO sI sO}", "selected", choice.selected, "rank",
                                   (json_int_t)run->job->rank, "words", run->job->words);
    return (json_object_update(whole, choice.details) == 0 || fail_memory(fault)) &&
           render(json_incref(whole), &answer->text, fault);
}

const struct purpose PREVIEW_PURPOSE = {
    .name = "preview",
    .schema = &JOB_REQUEST_SCHEMA,
    .read = read_preview,
    .run = run_preview,
};
