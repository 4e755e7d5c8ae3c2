/* The noisy sizes that jobs have paid for. A job has one at the most, however often it runs. */
#ifndef STORE_CENSUSES_H
#define STORE_CENSUSES_H

#include "store/store.h"

struct stored_census {
    int64_t agents;
    int64_t length;
};

/* Commits the census as the job's, unless that has one already. Gives back the one that stands. */
MUST_CHECK bool store_keep_census(struct store *store, const char *job, struct stored_census *census,
                                  struct fault *fault);

/* That of the dataset's last job that was released, or zeros. */
MUST_CHECK bool store_read_last_census(struct store *store, int64_t dataset, struct stored_census *census,
                                       struct fault *fault);

#endif
