#include "solve/survey/survey.h"

#include "solve/survey/region.h"

bool survey_subject_of(const struct objective_spec *objective, struct survey_subject *subject)
{
    *subject = (struct survey_subject){objective->kind,
                                       objective->items,
                                       objective->dimensions,
                                       objective->coordinates,
                                       objective->metric == METRIC_HAVERSINE,
                                       objective->reach,
                                       objective->max_value};
    if (objective->kind != KIND_POINTS)
        return objective->kind == KIND_BASKETS || objective->kind == KIND_RATINGS;
    /* Under cosine, a point is not further from the sites for being far away. */
    if (objective->dimensions > FRAME_AXES || objective->metric == METRIC_COSINE)
        return false;
    struct region region =
        region_of(subject->coordinates, subject->items, subject->dimensions, subject->geographic);
    return region_frame(&region, subject->reach, &(struct frame){0});
}

struct survey *survey_begin(const struct survey_subject *subject, struct curator *curator)
{
    return subject->kind == KIND_POINTS ? survey_points(subject, curator) : survey_items(subject, curator);
}

void survey_end(struct survey **survey)
{
    if (*survey)
        (*survey)->release(*survey);
}
