/* A selection chooses a set of items, and answers with their ids. */
#include "purpose/choice.h"

#include "base/memory.h"
#include "purpose/render.h"

static bool render_choice(const struct choice *choice, struct job_answer *answer, struct fault *fault)
{
    return render(json_incref(choice->selected), &answer->text, fault) &&
           (json_object_size(choice->details) == 0 ||
            render(json_incref(choice->details), &answer->details, fault));
}

static bool run_selection(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    AUTO(choice_release) struct choice choice = {0};
    return choice_make(run, &choice, fault) && render_choice(&choice, answer, fault);
}

static bool select_at_random(const struct job_run *run, struct job_answer *answer, struct fault *fault)
{
    AUTO(choice_release) struct choice choice = {0};
    return choice_make_at_random(run, &choice, fault) && render_choice(&choice, answer, fault);
}

const struct purpose SELECTION_PURPOSE = {
    .name = "selection",
    .answer_member = "selected",
    .fields = FIELD_NAMES(CHOICE_FIELDS),
    .misplaced = CHOICE_MISPLACED,
    .read = choice_read,
    .run = run_selection,
    .stand_in = select_at_random,
};
