/* e^-weight in vectors of doubles: whole octaves, and a Taylor series for the rest. */
#ifndef SGRAND_KERNELS_VECTOR_LIKELIHOODS_H
#define SGRAND_KERNELS_VECTOR_LIKELIHOODS_H

#include "soft.h"
#include "vector/soft_lanes.h"

enum { SERIES_AT_ONCE = 4, KEYS_AT_ONCE = SERIES_AT_ONCE * DOUBLE_LANES };

/* Several series take turns, as each alone would wait for its own last step. */
INLINE void store_likelihoods(double *likelihoods, const uint32_t *keys, float cap,
                              bool zero_at_cap)
{
    static const double taylor[] = {1,          1,           1. / 2,       1. / 6,
                                    1. / 24,    1. / 120,    1. / 720,     1. / 5040,
                                    1. / 40320, 1. / 362880, 1. / 3628800, 1. / 39916800};
    typedef double widened __attribute__((vector_size(2 * sizeof(vec))));
    union {
        widened pairs[SERIES_AT_ONCE / 2];
        doubles all[SERIES_AT_ONCE];
    } weights;
    UNROLLED
    for (size_t i = 0; i < SERIES_AT_ONCE / 2; i++) {
        weights.pairs[i] = __builtin_convertvector(
            (floats)vec_min(vec_load(keys + i * LANES), vec_splat(sg_key_of(cap))), widened);
    }
    doubles octaves[SERIES_AT_ONCE];
    doubles x[SERIES_AT_ONCE];
    doubles even[SERIES_AT_ONCE];
    doubles odd[SERIES_AT_ONCE];
    UNROLLED
    for (size_t i = 0; i < SERIES_AT_ONCE; i++) {
        /* Adding 2^52 rounds to a whole number, and leaves it in the lowest bits. */
        octaves[i] = weights.all[i] * 1.4426950408889634 + 0x1p52;
        x[i] = (octaves[i] - 0x1p52) * 0.69314718055994531 - weights.all[i];
        even[i] = (doubles){0} + taylor[10];
        odd[i] = (doubles){0} + taylor[11];
    }
    NOT_UNROLLED
    for (int power = 8; power >= 0; power -= 2) {
        UNROLLED
        for (size_t i = 0; i < SERIES_AT_ONCE; i++) {
            even[i] = even[i] * (x[i] * x[i]) + taylor[power];
            odd[i] = odd[i] * (x[i] * x[i]) + taylor[power + 1];
        }
    }
    UNROLLED
    for (size_t i = 0; i < SERIES_AT_ONCE; i++) {
        long_words bits = (long_words)(even[i] + x[i] * odd[i]) - ((long_words)octaves[i] << 52);
        if (zero_at_cap) {
            bits &= (long_words)(weights.all[i] < (double)cap);
        }
        memcpy(likelihoods + i * DOUBLE_LANES, &bits, sizeof bits);
    }
}

static void likelihoods_of(const uint32_t *keys, size_t n, double *likelihoods)
{
    for (size_t i = 0; i < n; i += KEYS_AT_ONCE) {
        store_likelihoods(likelihoods + i, keys + i, SG_ZERO_LIKELIHOOD, true);
    }
}

#endif
