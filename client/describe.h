/* Words for the values that several commands show. */
#ifndef CLIENT_DESCRIBE_H
#define CLIENT_DESCRIBE_H

#include "client/text.h"

#include <jansson.h>

/* "epsilon 1", with ", delta 0.000001" where that is not 0. Empty for no amount. */
const char *describe_amount(const json_t *object, const char *key);

/* "nothing", or "epsilon 1", with " in each of 2026-04, 2026-05" where there are periods. */
const char *describe_charge(const json_t *charge, const json_t *periods);

/* "a, b" for a list, and "lat: Y, lon: X" for an object. */
const char *describe_values(const json_t *object, const char *key);

/* "a, b and 3 more". */
const char *describe_first(const json_t *list, size_t most);

/* "1,011,308.5", from a member that is a number. */
const char *describe_number(const json_t *object, const char *key);

/* "1.5 MiB", or empty if the member is absent. */
const char *describe_bytes(const json_t *object, const char *key);

/* "65,535 rows", from a member that is a whole number. */
const char *describe_count(const json_t *object, const char *key, const char *noun);

/* "38.5% of people are within 500 m of a chosen site": a mean, in the `words` of an answer. */
const char *describe_mean(const json_t *answer, double mean);

#define ESTIMATE_CAVEAT "rough, and tends to be optimistic. `hushpick figure` measures it."

#endif
