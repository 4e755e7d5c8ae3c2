#include "solve/matroid/oracle.h"

#include <stdlib.h>

void matroid_free(struct matroid *matroid)
{
    if (matroid && matroid->release)
        matroid->release(matroid);
    free(matroid);
}
