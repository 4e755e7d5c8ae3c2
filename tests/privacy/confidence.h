/* What counts of events on two neighbours prove about a mechanism. */
#ifndef TESTS_PRIVACY_CONFIDENCE_H
#define TESTS_PRIVACY_CONFIDENCE_H

#include <stddef.h>
#include <stdint.h>

/* A lower confidence bound on its epsilon at that delta, from each event's hits in `runs` on each side. */
double least_log_ratio(const uint32_t *one, const uint32_t *other, size_t events, uint32_t runs,
                       double delta);

#endif
