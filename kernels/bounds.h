/* Kernels that bound the number of patterns under a weight. Keys are padded. */
#ifndef SGRAND_KERNELS_BOUNDS_H
#define SGRAND_KERNELS_BOUNDS_H

#include "arrays.h"

enum { SG_CHORDS = 7, SG_FEWEST_BINS = 16, SG_FEW_BINS = 64, SG_MANY_BINS = 256 };

/* A function that is a straight line between whole numbers. It is 0 from SG_CHORDS on, as are
 * the last entries. */
struct sg_chords {
    float intercepts[SG_BLOCK], slopes[SG_BLOCK];
};

/* Patterns are counted by the sum of their bits' bins. A bit's bin is its key times `scale`,
 * rounded down, or if `round_up` is set, the next after that unless the key is zero. */
struct sg_binning {
    size_t bins; /* one of those three; the fewest only for under UINT16_MAX patterns */
    float scale;
    bool round_up;
};

struct sg_bounds_kernels {
    /* Sums the function of each key times `scale`, with each term rounded down. */
    uint32_t (*sum_chords)(const uint32_t *keys, size_t n, float scale,
                           const struct sg_chords *chords);

    /* The number of bins up to which there are at most `most` patterns, counted in floats. */
    size_t (*bins_within)(const uint32_t *keys, size_t n, struct sg_binning binning, float most,
                          struct sg_keyed scratch);
};

#endif
