/* Lists jobs, with what tells them apart. */
#ifndef CLIENT_JOB_LIST_H
#define CLIENT_JOB_LIST_H

#include "client/invocation.h"

#define JOB_FILTER_OPTIONS                                                                                   \
    {"dataset", "DATASET", OPTION_TEXT, "?dataset", .help = "Only those of this dataset."},                  \
    {                                                                                                        \
        "limit", "N", OPTION_NUMBER, .help = "Only this many."                                               \
    }

/* `collection` is "jobs" or "sketches". */
void list_jobs(struct invocation *invocation, const char *collection);

#endif
