/* Takes a file of agents, of items or of a network from its first byte into the store: all of it, or nothing.
 *
 * Any thread may use an intake, one at a time. After a failure it can only be freed.
 */
#ifndef DATA_INTAKE_H
#define DATA_INTAKE_H

#include "data/catalogue.h"

#include <jansson.h>

enum intake_kind {
    INTAKE_NONE,
    INTAKE_AGENTS,
    INTAKE_GROUND_SET,
    INTAKE_NETWORK
};

struct parameter {
    const char *name;
    const char *value; /* empty if it had none */
};

/* Nothing here need outlive the call that opens the intake. */
struct intake_request {
    enum intake_kind kind;
    const struct caller *caller; /* for agents an owner: the caller checks the role */
    const char *name;            /* a valid name, of the dataset or the ground set */
    bool gzip;                   /* Content-Encoding says so */

    /* The whole query: the intake's own, such as dry_run, and those of ingest. An unknown one is refused. */
    const struct parameter *parameters;
    size_t parameter_count;
};

struct intake;

MUST_CHECK struct intake *intake_open(struct catalogue *catalogue, const struct intake_request *request,
                                      struct fault *fault);

MUST_CHECK bool intake_feed(struct intake *intake, const void *bytes, size_t length, struct fault *fault);

/* Commits, and gives the whole answer. `created` is true only for a ground set or a network that was not
 * there before. */
MUST_CHECK json_t *intake_finish(struct intake *intake, bool *created, struct fault *fault);

/* After a failure: adds to the problem's JSON what would settle it, and how far the file's columns were
 * understood. False when memory runs out. */
MUST_CHECK bool intake_explain(const struct intake *intake, json_t *problem);

/* Erases what an unfinished upload had written, which takes seconds for each gigabyte. Accepts NULL. */
void intake_free(struct intake *intake);

#endif
