/* Privacy amounts as exact integers, and their decimal form on the wire. No step goes through a double. */
#ifndef PROTO_AMOUNT_H
#define PROTO_AMOUNT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EPSILON_ONE INT64_C(1000000000)
#define DELTA_ONE INT64_C(1000000000000000000)

struct amount {
    int64_t epsilon; /* in units of 1 / EPSILON_ONE */
    int64_t delta;   /* in units of 1 / DELTA_ONE */
};

/* A charge rounds up and a budget rounds down. */
enum rounding {
    ROUND_DOWN,
    ROUND_UP
};

enum decimal_status {
    DECIMAL_OK,
    DECIMAL_MALFORMED,
    DECIMAL_NEGATIVE,
    DECIMAL_TOO_LARGE
};

/* Reads a decimal of any length, such as 0.1, .5 or 1e-6, into units of 1 / `one`, which is a power
 * of ten. `units` is set only on success. */
enum decimal_status decimal_parse(const char *text, size_t length, int64_t one, enum rounding rounding,
                                  int64_t *units);

/* Returned by value, so that `epsilon_text(units).text` can be an argument of printf. */
struct decimal {
    char text[24];
};

/* Exact and plain: no exponent and no trailing zero. `units` may be negative. */
struct decimal decimal_text(int64_t units, uint64_t one);
struct decimal epsilon_text(int64_t units);
struct decimal delta_text(int64_t units);

/* Returns false, and leaves the sum alone, on overflow. */
__attribute__((warn_unused_result)) bool amount_add(struct amount one, struct amount other,
                                                    struct amount *sum);

/* Are both parts of `amount` at most those of `limit`? */
bool amount_fits(struct amount amount, struct amount limit);

bool amount_equal(struct amount one, struct amount other);
bool amount_is_zero(struct amount amount);

#endif
