/* Loops that are written once and compiled twice: for AVX2, and for any processor.
 *
 * Both builds do the same IEEE operations in the same order in each lane, so they give the same integers.
 */
#ifndef SOLVE_SIMD_H
#define SOLVE_SIMD_H

#include <stdbool.h>

/* A loop body, which takes on the instruction set of the function that calls it. */
#define SIMD_BODY static inline __attribute__((always_inline))

#if defined(__x86_64__)
#define SIMD_AVX2 __attribute__((target("avx2")))
#define simd_has_avx2() (__builtin_cpu_supports("avx2") != 0)
#else
#define SIMD_AVX2
#define simd_has_avx2() false
#endif

#endif
