/* How close the kernels come to the processor's limit, on one core and with their data in its cache. Each is
 * timed beside a loop of nothing but its narrowest step: a square root for a place, the arithmetic on a pair
 * of coordinates for a vector, and for a vote the reading of a gain and a cap. */
#include "base/memory.h"
#include "solve/objective/cloud.h"
#include "solve/privacy/wallets.h"
#include "solve/simd.h"

#include <math.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    POINTS = SHARD_POINTS,
    VECTOR_LENGTH = 127, /* cosine adds an axis */
    PAIRS = 64,
    TRIES = 25,
    REPEATS = 1000,
};

struct workload {
    const struct kernels *kernels;
    const struct cloud *cloud;
    const struct wallets *wallets;
};

typedef void loop(const struct workload *work);

static int32_t have[POINTS], gains[POINTS];
static float squares[POINTS], roots[POINTS];
static int16_t halves[2 * POINTS];
static volatile int64_t result;

#define KEEP(array) __asm__ volatile("" : : "r"(array) : "memory")

static void compute_gains(const struct workload *work)
{
    work->kernels->gains(&work->cloud->grid, work->cloud->points, have, LANES, work->cloud->grid.sites,
                         gains);
}

/* As in a job, one block of vectors serves several items in a row. */
static void compute_block_gains(const struct workload *work)
{
    const struct cloud *cloud = work->cloud;
    for (size_t call = 0; call < POINTS / LANES; call++)
        work->kernels->gains(&cloud->grid, cloud_points(cloud, call / 8), have, 1, cloud->grid.sites, gains);
}

static void test_boxes(const struct workload *work)
{
    const struct cloud *cloud = work->cloud;
    for (size_t call = 0; call < POINTS / LANES; call++)
        result = work->kernels->boxes_above(&cloud->grid, cloud->block_boxes, have, cloud->grid.sites);
}

static void add_votes(const struct workload *work)
{
    result = wallets_votes(work->wallets, &(struct gains){.count = POINTS, .values = gains});
}

SIMD_BODY void take_roots(void)
{
    for (size_t at = 0; at < POINTS; at++)
        roots[at] = sqrtf(squares[at]);
    KEEP(roots);
    KEEP(squares);
}

SIMD_BODY void square_pairs(void)
{
    /* Four sums, so that none waits for the one before. */
    for (int pair = 0; pair < PAIRS / 4; pair++) {
        int32_t sums[4] = {0};
        for (size_t at = 0; at < COUNT_OF(halves); at++) {
            for (int turn = 0; turn < 4; turn++) {
                int16_t apart = (int16_t)(halves[at] - (int16_t)(4 * pair + turn));
                sums[turn] += apart * apart;
            }
        }
        result = sums[0] ^ sums[1] ^ sums[2] ^ sums[3];
        KEEP(halves);
    }
}

/* A limit uses the same instructions as the fastest kernels do. */
#define DEFINE_LIMIT(name, body)                                                                             \
    static SIMD_AVX2 void name##_avx2(void)                                                                  \
    {                                                                                                        \
        body();                                                                                              \
    }                                                                                                        \
    static SIMD_AVX512 void name##_avx512(void)                                                              \
    {                                                                                                        \
        body();                                                                                              \
    }                                                                                                        \
    static void name(const struct workload *work)                                                            \
    {                                                                                                        \
        (void)work;                                                                                          \
        (simd_has_avx512() ? name##_avx512 : name##_avx2)();                                                 \
    }

DEFINE_LIMIT(only_roots, take_roots)
DEFINE_LIMIT(only_pairs, square_pairs)

static SIMD_AVX2 void only_reads(const struct workload *work)
{
    int32_t sum = 0;
#pragma GCC unroll 8
    for (size_t at = 0; at < POINTS; at++)
        sum += gains[at] & work->wallets->caps[at];
    result = sum;
    KEEP(gains);
}

static double nanoseconds_each(loop *compute, struct workload work)
{
    double best = INFINITY;
    for (int attempt = 0; attempt < TRIES; attempt++) {
        struct timespec start, end;
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
        for (int repeat = 0; repeat < REPEATS; repeat++)
            compute(&work);
        clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
        best = fmin(best, (double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec));
    }
    return best / REPEATS / POINTS;
}

static void report(const char *name, loop *kernel, loop *peak, struct workload work)
{
    work.kernels = fastest_kernels();
    double time = nanoseconds_each(kernel, work), least = nanoseconds_each(peak, work);
    printf("%-22s %.3f ns each; the limit is %.3f ns, so it runs at %.0f%%", name, time, least,
           100 * least / time);
    while (work.cloud && work.kernels != KERNEL_BUILDS) {
        work.kernels--;
        printf("; %s takes %.3f ns", work.kernels->name, nanoseconds_each(kernel, work));
    }
    putchar('\n');
}

static bool open_cloud(struct cloud *cloud, enum metric metric, double reach, uint32_t dimensions)
{
    static double coordinates[POINTS * VECTOR_LENGTH];
    for (size_t at = 0; at < (size_t)POINTS * dimensions; at++)
        coordinates[at] = randombytes_uniform(30000) * 1e-6;
    struct objective_spec spec = {OBJECTIVE_FACILITY,        KIND_POINTS, 2, metric, reach, dimensions,
                                  .coordinates = coordinates};
    struct agents agents = {.count = POINTS, .coordinates = coordinates};
    return cloud_init(cloud, &(struct objective_source){&spec, .cohort = cohort_of(&agents)});
}

int main(void)
{
    if (!simd_has_avx2() || sodium_init() < 0) {
        fputs("This benchmark needs AVX2.\n", stderr);
        return EXIT_FAILURE;
    }
    for (size_t at = 0; at < POINTS; at++)
        squares[at] = (float)randombytes_random();
    AUTO(cloud_release) struct cloud places = {0};
    AUTO(cloud_release) struct cloud vectors = {0};
    AUTO(wallets_release) struct wallets wallets = {0};
    if (!open_cloud(&places, METRIC_HAVERSINE, 2000, 2) ||
        !open_cloud(&vectors, METRIC_COSINE, 1, VECTOR_LENGTH) ||
        !wallets_open(&wallets, &(struct terms){.has_wallets = true}, &(struct voters){.rows.count = POINTS},
                      NULL))
        return EXIT_FAILURE;
    report("the gain of a place", compute_gains, only_roots, (struct workload){.cloud = &places});
    report("the test of a box", test_boxes, only_roots, (struct workload){.cloud = &places});
    report("the gain of a vector", compute_block_gains, only_pairs, (struct workload){.cloud = &vectors});
    report("a vote", add_votes, only_reads, (struct workload){.wallets = &wallets});
    return EXIT_SUCCESS;
}
