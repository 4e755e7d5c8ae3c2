/* Words for the values that several commands show. */
#ifndef CLIENT_DESCRIBE_H
#define CLIENT_DESCRIBE_H

#include "client/json.h"

/* Any member: "a, b" for a list, "lat: Y, lon: X" for an object, "epsilon 1" for an amount, and "1.5 MiB" if
 * its key ends in "bytes". Empty if there is none. */
const char *describe(const json_t *object, const char *key);

/* "a, b and 3 more". */
const char *describe_first(const json_t *list, size_t most);

/* "nothing", or "epsilon 1", with " in each of 2026-04, 2026-05" where there are periods. */
const char *describe_charge(const json_t *charge, const json_t *periods);

/* "1,011,308.5", from a member that is a number. */
const char *describe_number(const json_t *object, const char *key);

/* "65,535 rows", from a member that is a whole number. */
const char *describe_count(const json_t *object, const char *key, const char *noun);

/* "38.5% of people are within 500 m of a chosen site": a mean, in the `words` of an answer. */
const char *describe_mean(const json_t *answer, double mean);

#define ESTIMATE_CAVEAT "rough, and tends to be optimistic. `hushpick figure` measures it."

#endif
