/* Loops that are written once and compiled several times: for any processor, for AVX2, and some for AVX-512.
 *
 * All builds do the same IEEE operations in the same order in each lane, so they give the same integers.
 */
#ifndef SOLVE_SIMD_H
#define SOLVE_SIMD_H

#include <stdbool.h>

/* A loop body, which takes on the instruction set of the function that calls it. */
#define SIMD_BODY static inline __attribute__((always_inline))

#if defined(__x86_64__)
#define SIMD_AVX2 __attribute__((target("avx2")))
#define simd_has_avx2() (__builtin_cpu_supports("avx2") != 0)
/* The processors that have VNNI have the other parts too, and most do not slow their clock for them. */
#define SIMD_AVX512 __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512vnni")))
#define simd_has_avx512() (__builtin_cpu_supports("avx512vnni") && __builtin_cpu_supports("avx512bw"))
#else
#define SIMD_AVX2
#define SIMD_AVX512
#define simd_has_avx2() false
#define simd_has_avx512() false
#endif

#endif
