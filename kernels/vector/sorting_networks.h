/* Sorts keys in every lane at once, without a branch. `wide` is a constant: the keys have 32 bits,
 * and not 16. */
#ifndef SGRAND_KERNELS_VECTOR_SORTING_NETWORKS_H
#define SGRAND_KERNELS_VECTOR_SORTING_NETWORKS_H

#include "vector/short_lanes.h"

INLINE void sort_pair(shorts *low, shorts *high, bool wide)
{
    if (wide) {
        const vec least = vec_min((vec)*low, (vec)*high);
        *high = (shorts)vec_max((vec)*low, (vec)*high);
        *low = (shorts)least;
    } else {
        shorts_sort(low, high);
    }
}

/* A network of 60 comparators, the fewest known. Each pair of hex digits is one. */
INLINE void sort_block(shorts keys[SG_BLOCK], bool wide)
{
    static const uint8_t comparators[4][15] = {
        {0x0D, 0x1C, 0x2F, 0x3E, 0x48, 0x56, 0x7B, 0x9A, 0x05, 0x17, 0x29, 0x34, 0x6D, 0x8E, 0xAF},
        {0xBC, 0x01, 0x23, 0x45, 0x68, 0x79, 0xAB, 0xCD, 0xEF, 0x02, 0x13, 0x4A, 0x5B, 0x67, 0x89},
        {0xCE, 0xDF, 0x12, 0x3C, 0x46, 0x57, 0x8A, 0x9B, 0xDE, 0x14, 0x26, 0x58, 0x7A, 0x9D, 0xBE},
        {0x24, 0x36, 0x9C, 0xBD, 0x35, 0x68, 0x79, 0xAC, 0x34, 0x56, 0x78, 0x9A, 0xBC, 0x67, 0x89}};
    UNROLLED
    for (size_t line = 0; line < 4; line++) {
        UNROLLED
        for (size_t i = 0; i < 15; i++) {
            sort_pair(&keys[comparators[line][i] >> 4], &keys[comparators[line][i] & 15], wide);
        }
    }
}

/* Sorts a block that rises and then falls, or the reverse, into `sorted`. */
INLINE void sort_bitonic(shorts keys[SG_BLOCK], bool wide, shorts *sorted)
{
    UNROLLED
    for (size_t gap = SG_BLOCK / 2; gap; gap /= 2) {
        UNROLLED
        for (size_t i = 0; i < SG_BLOCK; i++) {
            if (!(i & gap)) {
                sort_pair(&keys[i], &keys[i + gap], wide);
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < SG_BLOCK; i++) {
        sorted[i] = keys[i];
    }
}

/* Merges a sorted block into the least 16 or 32 keys so far. Of two sorted blocks, the lesser of
 * each key and its mirror image in the other are the least half of both. */
INLINE void keep_least(shorts block[SG_BLOCK], size_t kept, bool wide, shorts *sorted)
{
    UNROLLED
    for (size_t i = 0; i < SG_BLOCK; i++) {
        const shorts mirror = sorted[kept - 1 - i];
        block[i] =
            wide ? (shorts)vec_min((vec)block[i], (vec)mirror) : shorts_min(block[i], mirror);
    }
    if (kept > SG_BLOCK) {
        shorts lower[SG_BLOCK];
        UNROLLED
        for (size_t i = 0; i < SG_BLOCK; i++) {
            lower[i] = sorted[SG_BLOCK - 1 - i];
            sort_pair(&lower[i], &block[i], wide);
        }
        sort_bitonic(lower, wide, sorted);
    }
    sort_bitonic(block, wide, sorted + kept - SG_BLOCK);
}

#endif
