#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20
};

/* Without huge pages, a large array costs more in page faults and TLB misses than in work. It is only advice.
 */
static void ask_for_huge_pages(char *array, size_t bytes)
{
    size_t before = -(uintptr_t)array % HUGE_PAGE;
    if (bytes >= before + HUGE_PAGE)
        (void)madvise(array + before, (bytes - before) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
}

void *array_new(size_t count, size_t size)
{
    void *array = calloc(count ? count : 1, size ? size : 1);
    if (array)
        ask_for_huge_pages(array, count * size);
    return array;
}

void *array_copy(const void *from, size_t count, size_t size)
{
    void *copy = array_new(count, size);
    if (copy && count)
        memcpy(copy, from, count * size);
    return copy;
}

bool array_reserve(void *array_address, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity)
        return true;
    size_t wanted = *capacity <= SIZE_MAX / 2 ? *capacity + *capacity / 2 : needed;
    if (wanted < needed)
        wanted = needed;
    size_t bytes = 0;
    if (__builtin_mul_overflow(wanted, size, &bytes))
        return false;
    void *array = NULL;
    memcpy(&array, array_address, sizeof array);
    array = realloc(array, bytes ? bytes : 1);
    if (!array)
        return false;
    memcpy(array_address, &array, sizeof array);
    *capacity = wanted;
    return true;
}

void free_indirect(void *pointer_address)
{
    void *pointer = NULL;
    memcpy(&pointer, pointer_address, sizeof pointer);
    free(pointer);
}
