/* Kernels that count the patterns under a weight. Weights are whole units, as in walk.h. */
#ifndef SGRAND_KERNELS_COUNT_H
#define SGRAND_KERNELS_COUNT_H

#include "arrays.h"

enum { SG_FEW_BITS = 31, SG_FEW_LIGHT_BITS = 8 };

/* Weights in order of their bands, `weight >> shift`, but in any order within one. They are
 * followed by SG_BLOCK weights of SG_MAX_UNITS. */
struct sg_bands {
    uint32_t *weights;
    uint16_t *starts; /* of each band */
    unsigned shift;
    uint32_t count; /* of bands: `starts` has two more entries, which are both the end */
};

struct sg_count_kernels {
    /* Counts the patterns under `below` on the padded keys under `key_below`. A key weighs its
     * value times `scale`, rounded down. Returns 0 if there are more than SG_FEW_BITS such keys,
     * or if more than SG_FEW_LIGHT_BITS of them weigh under half of `below`. */
    uint32_t (*few)(const uint32_t *keys, size_t n, uint32_t key_below, float scale,
                    uint32_t below);

    /* Counts the pairs of a light and a heavy weight whose sum is under `below`. `light_count` is
     * a multiple of SG_BLOCK. */
    uint32_t (*pairs)(const uint32_t *light, size_t light_count, const uint32_t *heavy,
                      size_t heavy_count, uint32_t below);

    /* The same, for heavy weights that are all under `below`. *compared is the sum of the sizes of
     * the bands of more than SG_BLOCK that were searched, a measure of the time. */
    uint32_t (*banded_pairs)(const struct sg_bands *light, const uint32_t *heavy,
                             size_t heavy_count, uint32_t below, uint32_t *compared);

    /* Counts the patterns of each weight under `bins`, a multiple of SG_BLOCK, but for the empty
     * one. The bits' weights rise from 1 or more, and are under `bins`. `counts` starts as zeros,
     * with SG_BLOCK more before it. */
    void (*histogram)(const uint32_t *weights, size_t count, size_t bins, float *counts);
};

#endif
