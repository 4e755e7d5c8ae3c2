/* How close the gains kernel comes to the processor's limit. Each gain of `facility` needs one square root,
 * and the square-root unit is the narrowest, so a loop of nothing else is the peak. */
#include "base/memory.h"
#include "solve/objective/cloud.h"
#include "solve/simd.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    POINTS = LANES * LANES,
    REPEATS = 20000,
    TRIES = 15,
};

struct workload {
    const struct kernels *kernels;
    const struct cloud *cloud;
};

static int32_t have[POINTS], gains[POINTS];
static float squares[POINTS], roots[POINTS];

static void compute_gains(const struct workload *work)
{
    work->kernels->gains(&work->cloud->grid, work->cloud->points, have, LANES, work->cloud->grid.sites,
                         gains);
}

static SIMD_AVX2 void compute_roots(const struct workload *work)
{
    (void)work;
    for (size_t at = 0; at < POINTS; at++)
        roots[at] = sqrtf(squares[at]);
    __asm__ volatile("" : : "r"(roots), "r"(squares) : "memory");
}

static double nanoseconds_each(void (*compute)(const struct workload *), struct workload work)
{
    double best = INFINITY;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        clock_t start = clock();
        for (int repeat = 0; repeat < REPEATS; repeat++)
            compute(&work);
        best = fmin(best, (double)(clock() - start) * 1e9 / CLOCKS_PER_SEC / REPEATS / POINTS);
    }
    return best;
}

int main(void)
{
    static double places[2 * POINTS];
    if (sodium_init() < 0 || !simd_has_avx2()) {
        fputs("This benchmark needs AVX2.\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t at = 0; at < COUNT_OF(places); at++) {
        places[at] = 45 + randombytes_uniform(30000) * 1e-6;
        squares[at / 2] = (float)places[at];
    }
    struct objective_spec spec = {OBJECTIVE_FACILITY,   KIND_POINTS, 2, METRIC_HAVERSINE, 2000, 2,
                                  .coordinates = places};
    struct agents agents = {.count = POINTS, .coordinates = places};
    AUTO(cloud_release) struct cloud cloud;
    if (!cloud_init(&cloud, &(struct objective_source){&spec, .cohort = {&agents, NULL, POINTS}}))
        return EXIT_FAILURE;
    double portable = nanoseconds_each(compute_gains, (struct workload){&PORTABLE_KERNELS, &cloud});
    double vector = nanoseconds_each(compute_gains, (struct workload){fastest_kernels(), &cloud});
    double peak = nanoseconds_each(compute_roots, (struct workload){0});
    printf("portable kernel  %.3f ns a gain\n", portable);
    printf("AVX2 kernel      %.3f ns a gain, %.1f times as fast\n", vector, portable / vector);
    printf("square roots     %.3f ns each, so the kernel runs at %.0f%% of the peak\n", peak,
           100 * peak / vector);
    return EXIT_SUCCESS;
}
