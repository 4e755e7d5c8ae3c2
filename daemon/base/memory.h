/* Arrays whose size product is checked. NULL always means failure, also for a count of zero. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include "base/attributes.h"

#include <stdbool.h>
#include <stddef.h>

/* A zeroed array, released with free(). */
MUST_CHECK void *array_new(size_t count, size_t size);
#define NEW_ARRAY(type, count) ((type *)array_new(count, sizeof(type)))
#define NEW(type) NEW_ARRAY(type, 1)

MUST_CHECK void *array_copy(const void *from, size_t count, size_t size);

/* Makes room for `needed` elements in the array that `array_address` points to, growing it geometrically.
 * New elements are not zeroed. On failure the array is as it was. */
MUST_CHECK bool array_reserve(void *array_address, size_t *capacity, size_t needed, size_t size);
#define RESERVE(array, capacity, needed)                                                                     \
    array_reserve(&(array), &(capacity), needed, sizeof(__typeof__(*(array))))

/* Frees a local pointer when it goes out of scope. */
void free_indirect(void *pointer_address);
#define AUTO_FREE AUTO(free_indirect)

#endif
