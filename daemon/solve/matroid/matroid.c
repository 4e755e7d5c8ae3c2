#include "solve/matroid/oracle.h"

#include <stdlib.h>

void matroid_free(struct matroid *matroid)
{
    if (matroid && matroid->release)
        matroid->release(matroid);
    free(matroid);
}

bool matroid_has_costs(struct matroid *matroid)
{
    for (size_t at = 0; at < matroid_member_count(matroid); at++)
        if (matroid_member(matroid, at)->knapsack)
            return true;
    return false;
}
