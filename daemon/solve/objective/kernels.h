/* The inner loops of `facility` and `radius`, over LANES points or boxes at a time. Lanes never mix.
 *
 * A block of points is LANES numbers for each axis. A block of boxes is LANES lows, then LANES highs, for
 * each axis. Every step from a difference to a worth is monotone under rounding, so a box's ceiling is never
 * below the worth of a point inside it, and skipping a box changes no gain. On a narrow grid every
 * ceiling is the highest worth.
 */
#ifndef SOLVE_OBJECTIVE_KERNELS_H
#define SOLVE_OBJECTIVE_KERNELS_H

#include "solve/objective/grid.h"

enum {
    LANES = 32,
    LAYER_ONE = 1 << 15,
    LAYER_SHIFT = 9, /* from gain units to a layer's */
};

/* For a fractional solution: the chance, for each point, that this is the best item drawn. Chances sum to
 * LAYER_ONE. */
struct layer {
    uint16_t worth[LANES];
    uint16_t chance[LANES];
    uint32_t item;
    uint16_t least; /* of the worths; layers are sorted by it */
};

struct kernels {
    const char *name;

    /* A bit for each box in which a point's worth could be above that box's floor. */
    uint32_t (*boxes_above)(const struct grid *grid, const int32_t *boxes, const int32_t *floors,
                            const int32_t *site);

    /* For `blocks` blocks in a row: each point's worth above what it has, or 0. */
    void (*gains)(const struct grid *grid, const int32_t *points, const int32_t *have, size_t blocks,
                  const int32_t *site, int32_t *gains);

    /* For one block: `share` of each point's expected worth above the best item drawn. */
    void (*expected_gains)(const struct grid *grid, const int32_t *points, const struct layer *layers,
                           size_t count, const int32_t *site, float share, int32_t *gains);

    /* Moves chance from the layers of lower worth into `target`, leaving `kept`/LAYER_ONE of it. `target` is
     * among the layers. */
    void (*promote)(struct layer *layers, size_t count, struct layer *target, uint16_t kept);
};

/* The first is portable. This processor can run those up to fastest_kernels(). */
extern const struct kernels KERNEL_BUILDS[];

const struct kernels *fastest_kernels(void);

#endif
