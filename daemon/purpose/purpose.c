#include "purpose/purpose.h"

#include <string.h>

static const struct purpose *const PURPOSES[PURPOSE_COUNT] = {
    [PURPOSE_SELECTION] = &SELECTION_PURPOSE,   [PURPOSE_REHEARSAL] = &REHEARSAL_PURPOSE,
    [PURPOSE_EVALUATION] = &EVALUATION_PURPOSE, [PURPOSE_SKETCH] = &SKETCH_PURPOSE,
    [PURPOSE_FIGURE] = &FIGURE_PURPOSE,         [PURPOSE_PREVIEW] = &PREVIEW_PURPOSE,
};

const struct purpose *purpose_of(enum job_purpose purpose)
{
    return PURPOSES[purpose];
}

enum job_purpose purpose_named(const char *name)
{
    enum job_purpose purpose = PURPOSE_COUNT - 1;
    while (purpose > PURPOSE_SELECTION && strcmp(PURPOSES[purpose]->name, name) != 0)
        purpose--;
    return purpose;
}
