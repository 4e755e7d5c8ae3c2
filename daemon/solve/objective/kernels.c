#include "solve/objective/kernels.h"

#include "solve/objective/objective.h"
#include "solve/simd.h"

#include <math.h>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

#define EACH_LANE(lane) for (size_t lane = 0; (lane) < LANES; (lane)++)

SIMD_BODY int32_t larger(int32_t one, int32_t other)
{
    return one > other ? one : other;
}

SIMD_BODY int32_t worth_after(float loss)
{
    float worth = (float)GAIN_ONE - loss;
    return (int32_t)(worth > 0 ? worth : 0);
}

SIMD_BODY void fall_off(const struct grid *grid, const float *restrict measure, int32_t *restrict worth)
{
    float first = grid->first, second = grid->second;
    switch (grid->falloff) {
    case FALLOFF_STEP:
        EACH_LANE (lane)
            worth[lane] = measure[lane] <= first ? GAIN_ONE : 0;
        break;
    case FALLOFF_LINEAR:
        EACH_LANE (lane)
            worth[lane] = worth_after(first * measure[lane]);
        break;
    case FALLOFF_ROOT:
        EACH_LANE (lane)
            worth[lane] = worth_after(sqrtf(measure[lane]) * (first + second * measure[lane]));
        break;
    default:
        EACH_LANE (lane)
            worth[lane] = worth_after((float)(first * asin(fmin(1, second * sqrt((double)measure[lane])))));
    }
}

/* `boxes` and `absolute` are constants at each call, so that each case gets a loop with no branch. */
SIMD_BODY void sum_axes(size_t dimensions, const int32_t *restrict block, const int32_t *site, bool boxes,
                        bool absolute, float *restrict measure)
{
    EACH_LANE (lane)
        measure[lane] = 0;
    for (size_t axis = 0; axis < dimensions; axis++, block += boxes ? 2 * LANES : LANES) {
        int32_t at = site[axis];
        EACH_LANE (lane) {
            int32_t apart = block[lane] - at;
            if (boxes)
                apart = larger(larger(apart, at - block[LANES + lane]), 0);
            measure[lane] += absolute ? fabsf((float)apart) : (float)apart * (float)apart;
        }
    }
}

/* The measure on a narrow grid, which is exact until it becomes a float. */
typedef void pair_summer(size_t pairs, const int32_t *block, const int32_t *site, float *measure);

static void portable_sum_pairs(size_t pairs, const int32_t *block, const int32_t *site, float *measure)
{
    int32_t sums[LANES] = {0};
    for (size_t pair = 0; pair < pairs; pair++, block += LANES) {
        EACH_LANE (lane) {
            int32_t low = (int16_t)block[lane] - (int16_t)site[pair];
            int32_t high = (block[lane] >> 16) - (site[pair] >> 16);
            sums[lane] += low * low + high * high;
        }
    }
    EACH_LANE (lane)
        measure[lane] = (float)sums[lane];
}

#if defined(__x86_64__)
/* By hand, because the compiler does not find the instruction that multiplies and adds pairs. */
static SIMD_AVX2 void avx2_sum_pairs(size_t pairs, const int32_t *block, const int32_t *site, float *measure)
{
    __m256i sums[LANES / 8] = {0};
    for (size_t pair = 0; pair < pairs; pair++, block += LANES) {
        __m256i at = _mm256_set1_epi32(site[pair]);
        for (size_t group = 0; group < LANES / 8; group++) {
            __m256i apart = _mm256_sub_epi16(_mm256_loadu_si256((const __m256i *)block + group), at);
            sums[group] = _mm256_add_epi32(sums[group], _mm256_madd_epi16(apart, apart));
        }
    }
    for (size_t group = 0; group < LANES / 8; group++)
        _mm256_storeu_ps(measure + 8 * group, _mm256_cvtepi32_ps(sums[group]));
}

enum {
    /* Each addition waits for the one before it, so the pairs take turns among so many sums. */
    CHAINS = 4
};

static inline SIMD_AVX512 void avx512_add_pair(__m512i sums[LANES / 16], const int32_t *pairs, int32_t site)
{
    for (size_t group = 0; group < LANES / 16; group++) {
        __m512i apart = _mm512_sub_epi16(_mm512_loadu_si512(pairs + 16 * group), _mm512_set1_epi32(site));
        sums[group] = _mm512_dpwssd_epi32(sums[group], apart, apart);
    }
}

static SIMD_AVX512 void avx512_sum_pairs(size_t pairs, const int32_t *block, const int32_t *site,
                                         float *measure)
{
    __m512i sums[CHAINS][LANES / 16] = {0};
    size_t pair = 0;
    for (; pair + CHAINS <= pairs; pair += CHAINS)
        for (size_t chain = 0; chain < CHAINS; chain++)
            avx512_add_pair(sums[chain], block + (pair + chain) * LANES, site[pair + chain]);
    for (; pair < pairs; pair++)
        avx512_add_pair(sums[0], block + pair * LANES, site[pair]);
    for (size_t group = 0; group < LANES / 16; group++) {
        for (size_t chain = 1; chain < CHAINS; chain++)
            sums[0][group] = _mm512_add_epi32(sums[0][group], sums[chain][group]);
        _mm512_storeu_ps(measure + 16 * group, _mm512_cvtepi32_ps(sums[0][group]));
    }
}
#else
#define avx2_sum_pairs portable_sum_pairs
#define avx512_sum_pairs portable_sum_pairs
#endif

/* `sum_pairs` is NULL for a block of boxes. */
SIMD_BODY void worths(const struct grid *grid, const int32_t *block, const int32_t *site,
                      pair_summer *sum_pairs, int32_t *restrict worth)
{
    float measure[LANES];
    bool boxes = !sum_pairs;
    if (grid->narrow && boxes)
        EACH_LANE (lane)
            measure[lane] = 0;
    else if (grid->narrow)
        sum_pairs(grid->dimensions, block, site, measure);
    else if (grid->absolute)
        sum_axes(grid->dimensions, block, site, boxes, true, measure);
    else
        sum_axes(grid->dimensions, block, site, boxes, false, measure);
    fall_off(grid, measure, worth);
}

#define FOUR_BITS(from) 1U << (from), 2U << (from), 4U << (from), 8U << (from)

SIMD_BODY uint32_t boxes_on(const struct grid *grid, const int32_t *boxes, const int32_t *floors,
                            const int32_t *site)
{
    static const uint32_t BITS[LANES] = {FOUR_BITS(0),  FOUR_BITS(4),  FOUR_BITS(8),  FOUR_BITS(12),
                                         FOUR_BITS(16), FOUR_BITS(20), FOUR_BITS(24), FOUR_BITS(28)};
    int32_t ceiling[LANES];
    worths(grid, boxes, site, NULL, ceiling);
    uint32_t above = 0;
    EACH_LANE (lane)
        above |= -(uint32_t)(ceiling[lane] > floors[lane]) & BITS[lane];
    return above;
}

SIMD_BODY void gains_on(pair_summer *sum_pairs, const struct grid *grid, const int32_t *points,
                        const int32_t *restrict have, size_t blocks, const int32_t *site,
                        int32_t *restrict out)
{
    for (size_t block = 0; block < blocks; block++, have += LANES, out += LANES) {
        int32_t worth[LANES];
        worths(grid, points + block * grid->dimensions * LANES, site, sum_pairs, worth);
        EACH_LANE (lane)
            out[lane] = larger(worth[lane] - have[lane], 0);
    }
}

/* Places under `facility` are the usual job. With its shape as constants, the loops stay in registers. */
SIMD_BODY bool is_usual(const struct grid *grid)
{
    return grid->dimensions == 3 && grid->falloff == FALLOFF_ROOT;
}

#define USUAL(grid) (&(const struct grid){3, false, FALLOFF_ROOT, (grid)->first, .second = (grid)->second})

SIMD_BODY uint32_t boxes_above(const struct grid *grid, const int32_t *boxes, const int32_t *floors,
                               const int32_t *site)
{
    return is_usual(grid) ? boxes_on(USUAL(grid), boxes, floors, site) : boxes_on(grid, boxes, floors, site);
}

SIMD_BODY void gains(pair_summer *sum_pairs, const struct grid *grid, const int32_t *points,
                     const int32_t *have, size_t blocks, const int32_t *site, int32_t *out)
{
    if (is_usual(grid))
        gains_on(sum_pairs, USUAL(grid), points, have, blocks, (const int32_t[]){site[0], site[1], site[2]},
                 out);
    else
        gains_on(sum_pairs, grid, points, have, blocks, site, out);
}

SIMD_BODY void expected_gains(pair_summer *sum_pairs, const struct grid *grid, const int32_t *points,
                              const struct layer *layers, size_t count, const int32_t *site, float share,
                              int32_t *restrict out)
{
    int32_t fine[LANES];
    uint16_t worth[LANES];
    uint32_t excess[LANES] = {0};
    if (is_usual(grid))
        worths(USUAL(grid), points, site, sum_pairs, fine);
    else
        worths(grid, points, site, sum_pairs, fine);
    uint16_t most = 0;
    EACH_LANE (lane) {
        worth[lane] = (uint16_t)(fine[lane] >> LAYER_SHIFT);
        most = worth[lane] > most ? worth[lane] : most;
    }
    for (const struct layer *layer = layers; layer < layers + count && layer->least < most; layer++) {
        EACH_LANE (lane) {
            uint16_t lower = worth[lane] < layer->worth[lane] ? worth[lane] : layer->worth[lane];
            excess[lane] += (uint32_t)(uint16_t)(worth[lane] - lower) * layer->chance[lane];
        }
    }
    float to_gain = share * ((float)GAIN_ONE / LAYER_ONE / LAYER_ONE);
    EACH_LANE (lane)
        out[lane] = (int32_t)((float)(int32_t)excess[lane] * to_gain);
}

/* Chance only ever moves to a higher worth, and none is lost, so expected gains fall exactly, whatever the
 * rounding. At least one unit moves, so that the remote layers empty and can be dropped. */
SIMD_BODY void promote(struct layer *layers, size_t count, struct layer *target, uint16_t kept)
{
    struct layer raised = *target;
    for (struct layer *layer = layers; layer < layers + count; layer++) {
        EACH_LANE (lane) {
            uint16_t chance = (uint16_t)(layer->chance[lane] & -(layer->worth[lane] < raised.worth[lane]));
            uint16_t leaving = (uint16_t)(chance - (((uint32_t)chance * kept + LAYER_ONE / 2) / LAYER_ONE));
            leaving = (uint16_t)(leaving + ((leaving == 0) & (chance > 0)));
            layer->chance[lane] = (uint16_t)(layer->chance[lane] - leaving);
            raised.chance[lane] = (uint16_t)(raised.chance[lane] + leaving);
        }
    }
    *target = raised;
}

#define TARGET_portable
#define TARGET_avx2 SIMD_AVX2
#define TARGET_avx512 SIMD_AVX512

#define DEFINE_KERNELS(build)                                                                                \
    static TARGET_##build uint32_t build##_boxes_above(const struct grid *grid, const int32_t *boxes,        \
                                                       const int32_t *floors, const int32_t *site)           \
    {                                                                                                        \
        return boxes_above(grid, boxes, floors, site);                                                       \
    }                                                                                                        \
    static TARGET_##build void build##_gains(const struct grid *grid, const int32_t *points,                 \
                                             const int32_t *have, size_t blocks, const int32_t *site,        \
                                             int32_t *out)                                                   \
    {                                                                                                        \
        gains(build##_sum_pairs, grid, points, have, blocks, site, out);                                     \
    }                                                                                                        \
    static TARGET_##build void build##_expected_gains(const struct grid *grid, const int32_t *points,        \
                                                      const struct layer *layers, size_t count,              \
                                                      const int32_t *site, float share, int32_t *out)        \
    {                                                                                                        \
        expected_gains(build##_sum_pairs, grid, points, layers, count, site, share, out);                    \
    }                                                                                                        \
    static TARGET_##build void build##_promote(struct layer *layers, size_t count, struct layer *target,     \
                                               uint16_t kept)                                                \
    {                                                                                                        \
        promote(layers, count, target, kept);                                                                \
    }

DEFINE_KERNELS(portable)
DEFINE_KERNELS(avx2)
DEFINE_KERNELS(avx512)

#define KERNELS_OF(build)                                                                                    \
    {                                                                                                        \
        .name = #build, build##_boxes_above, build##_gains, build##_expected_gains, build##_promote          \
    }

const struct kernels KERNEL_BUILDS[] = {KERNELS_OF(portable), KERNELS_OF(avx2), KERNELS_OF(avx512)};

const struct kernels *fastest_kernels(void)
{
    return &KERNEL_BUILDS[simd_has_avx512() ? 2 : simd_has_avx2()];
}
