/* What the owner says about a dataset before any agent arrives. All of it is public.
 *
 * Two declarations mean the same exactly when their canonical texts are equal, and that text parses back to
 * the same declaration, so it is what the store keeps.
 */
#ifndef REQUEST_DECLARATION_H
#define REQUEST_DECLARATION_H

#include "base/shape.h"
#include "proto/limits.h"
#include "request/field.h"
#include "solve/request.h"

struct declaration {
    struct dataset_shape shape; /* a `max_value` is 1 unless declared */
    bool is_public;
    struct amount budget;   /* zero if it is public */
    bool budget_per_period; /* each period has the whole budget to itself */
    enum neighbours neighbours;
    int64_t min_epsilon;
    double release_seconds;                 /* 0 if it is not set */
    bool holds_jobs;                        /* false only if release_seconds is declared as 0 */
    uint64_t expected_agents;               /* 0 if it is not set */
    uint64_t keep_days;                     /* likewise */
    bool figures;                           /* numbers may leave the daemon, and not only sets */
    char ground_set[LIMIT_NAME_LENGTH + 1]; /* the usual one, against which uploads are checked; or empty */
    char noun[41];                          /* what reports call its agents, such as "trips"; or empty */

    json_t *columns, *groups; /* these three own what `shape` points to */
    const char **coordinates;
};

/* Reads the body of a PUT, or a canonical text. On failure there is nothing to release. */
MUST_CHECK bool declaration_parse(struct span text, struct declaration *declaration, struct fault *fault);

/* The same inside a job, where it may also hold `name` and `agents`. */
MUST_CHECK bool declaration_read(const struct field *field, struct declaration *declaration,
                                 struct fault *fault);

/* Applies the body of a PATCH, wholly or not at all. What it leaves out stays, also within `budget`, and null
 * clears a setting. Whether the budget still covers what is spent is for the ledger to say. */
MUST_CHECK bool declaration_patch(struct declaration *declaration, struct span text, struct fault *fault);

/* Appends the canonical text. */
MUST_CHECK bool declaration_write(const struct declaration *declaration, struct buffer *out,
                                  struct fault *fault);

/* The same members as a new object for answer_write(): all of a dataset's answer but `name`, `spent` and
 * `remaining`. NULL when memory runs out. */
json_t *declaration_json(const struct declaration *declaration);

/* Sets `difference` to the name of the first field in which they differ, or to NULL if they mean the same. */
MUST_CHECK bool declaration_compare(const struct declaration *one, const struct declaration *other,
                                    const char **difference, struct fault *fault);

/* How many numbers a row of points has; 0 for the other kinds. */
uint32_t declaration_dimensions(const struct declaration *declaration);

/* Does nothing to a zeroed declaration. */
void declaration_release(struct declaration *declaration);

#endif
