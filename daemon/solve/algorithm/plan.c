#include "solve/algorithm/plan.h"

struct wish plan_named_sample(struct run *run, struct wish wish)
{
    (void)run;
    return wish;
}
