/* What each epsilon would buy: many private runs of one job, scored without noise. For public datasets only.
 */
#ifndef SOLVE_REHEARSAL_H
#define SOLVE_REHEARSAL_H

#include "solve/sketch/sketch.h"

/* Quality is the share of the gap from a random basis (0) to the non-private greedy (1) that an answer
 * closes. */
struct rehearsal_point {
    int64_t epsilon; /* the caller sets it, in ascending order over the points */
    double mean;
    double deviation;
    double low;  /* the 10th percentile */
    double high; /* the 90th */
};

/* Unless a rehearsal is measured, its points are all 0 and say nothing. */
enum rehearsal_verdict {
    REHEARSAL_MEASURED,
    REHEARSAL_NOTHING_SERVED, /* even greedy's answer is worth nothing */
    REHEARSAL_NO_GAP,         /* a random answer is worth as much as greedy's */
};

struct rehearsal {
    uint32_t runs;      /* for each epsilon; at least 2 */
    uint32_t resampled; /* how many agents to draw, with replacement; 0 takes the dataset as it is */
    struct rehearsal_point *points;
    size_t point_count;

    bool sketch; /* each run makes a sketch at the point's epsilon, and runs the job on that */

    enum rehearsal_verdict verdict; /* results */
    double random_value;
    double greedy_value;
};

/* Uses the request's delta, and each point's epsilon in place of its own. Every one must pass solve_check().
 * Under a knapsack, or for an objective that is not monotone, `auto` without privacy stands for greedy. */
MUST_CHECK bool solve_rehearse(const struct solve_request *request, const struct agents *agents,
                               struct solve_control *control, struct rehearsal *rehearsal,
                               struct fault *fault);

#endif
