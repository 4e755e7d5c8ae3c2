/* Makes allocations fail on purpose, in a single-threaded test that has the dependency `allocations`. */
#ifndef TESTS_UNIT_ALLOCATIONS_H
#define TESTS_UNIT_ALLOCATIONS_H

#include <stddef.h>

/* Counts allocations from 1, and fails those from `first` to `last`. */
void allocations_fail(size_t first, size_t last);

/* Ends that, and returns how many were asked for. */
size_t allocations_restore(void);

#endif
