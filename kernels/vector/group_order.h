/* Puts a group's bits in order of reliability, in every lane at once. A lane's key for a bit is its
 * cost and, below that, its position. Sorting networks need no branch, and move both together. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_ORDER_H
#define SGRAND_KERNELS_VECTOR_GROUP_ORDER_H

#include "batch.h"
#include "vector/short_lanes.h"

/* Turns a block of each frame's costs into a vector of keys for each position. Three perfect
 * shuffles transpose eight rows, and a fourth brings in the positions. */
INLINE void load_keys(const struct sg_lane_group *group, size_t start, shorts keys[SG_BLOCK])
{
    bytes rows[8];
    UNROLLED
    for (size_t row = 0; row < 8; row++) {
        rows[row] = bytes_load_apart(group->costs + row * SG_LANE_MAX_N + start, 8 * SG_LANE_MAX_N);
    }
    UNROLLED
    for (size_t unit = 1; unit <= 4; unit *= 2) {
        bytes zipped[8];
        UNROLLED
        for (size_t pair = 0; pair < 4; pair++) {
            const size_t first = pair / unit * 2 * unit + pair % unit;
            bytes_zip(unit, rows[first], rows[first + unit], &zipped[2 * pair],
                      &zipped[2 * pair + 1]);
        }
        UNROLLED
        for (size_t row = 0; row < 8; row++) {
            rows[row] = zipped[row];
        }
    }
    static const uint8_t odd_half[16] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    shorts positions = (shorts)bytes_xor(bytes_splat((uint8_t)start), bytes_table(odd_half));
    UNROLLED
    for (size_t row = 0; row < 8; row++, positions += 0x0202) {
        bytes even;
        bytes odd;
        bytes_zip(1, (bytes)positions, rows[row], &even, &odd);
        keys[2 * row] = (shorts)even;
        keys[2 * row + 1] = (shorts)odd;
    }
}

/* A network of 60 comparators, the fewest known. Each pair of hex digits is one. */
INLINE void sort_block(shorts keys[SG_BLOCK])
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
            shorts_sort(&keys[comparators[line][i] >> 4], &keys[comparators[line][i] & 15]);
        }
    }
}

/* Sorts a block that rises and then falls, or the reverse, into `sorted`. */
INLINE void sort_bitonic(shorts keys[SG_BLOCK], shorts *sorted)
{
    UNROLLED
    for (size_t gap = SG_BLOCK / 2; gap; gap /= 2) {
        UNROLLED
        for (size_t i = 0; i < SG_BLOCK; i++) {
            if (!(i & gap)) {
                shorts_sort(&keys[i], &keys[i + gap]);
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < SG_BLOCK; i++) {
        sorted[i] = keys[i];
    }
}

/* Writes the keys of all positions, and the least 16 or 32 of them in order. Of two sorted blocks,
 * the lesser of each key and its mirror image in the other are the least half of both. */
INLINE void order_group(const struct sg_lane_group *group, size_t n, size_t kept, shorts *keys,
                        shorts *sorted, const char *ahead)
{
    for (size_t i = 0; i < kept; i++) {
        sorted[i] = shorts_splat(UINT16_MAX);
    }
    for (size_t start = 0; start < n; start += SG_BLOCK) {
        shorts block[SG_BLOCK];
        sg_prefetch_lines(ahead, start, SG_BLOCK / 2);
        load_keys(group, start, block);
        UNROLLED
        for (size_t i = 0; i < SG_BLOCK; i++) {
            keys[start + i] = block[i];
        }
        sort_block(block);
        sg_prefetch_lines(ahead, start + SG_BLOCK / 2, SG_BLOCK / 2);
        UNROLLED
        for (size_t i = 0; i < SG_BLOCK; i++) {
            block[i] = shorts_min(block[i], sorted[kept - 1 - i]);
        }
        if (kept > SG_BLOCK) {
            shorts lower[SG_BLOCK];
            UNROLLED
            for (size_t i = 0; i < SG_BLOCK; i++) {
                lower[i] = sorted[SG_BLOCK - 1 - i];
                shorts_sort(&lower[i], &block[i]);
            }
            sort_bitonic(lower, sorted);
        }
        sort_bitonic(block, sorted + kept - SG_BLOCK);
    }
}

#endif
