#include "tests/unit/allocations.h"

#include <stdbool.h>

/* The linker's --wrap sends our own calls here, and so, through json_read.c, Jansson's. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");

static struct {
    size_t made;
    size_t first; /* 0 while nothing is counted */
    size_t last;
} plan;

void allocations_fail(size_t first, size_t last)
{
    plan.made = 0;
    plan.first = first;
    plan.last = last;
}

size_t allocations_restore(void)
{
    plan.first = 0;
    return plan.made;
}

static bool fails(void)
{
    return plan.first > 0 && ++plan.made >= plan.first && plan.made <= plan.last;
}

void *failing_malloc(size_t size)
{
    return fails() ? NULL : real_malloc(size);
}

void *failing_calloc(size_t count, size_t size)
{
    return fails() ? NULL : real_calloc(count, size);
}

void *failing_realloc(void *block, size_t size)
{
    return fails() ? NULL : real_realloc(block, size);
}
