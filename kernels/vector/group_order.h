/* Puts a group's bits in order of reliability, in every lane at once. A lane's key for a bit is its
 * cost and, below that, its position, so that both move together. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_ORDER_H
#define SGRAND_KERNELS_VECTOR_GROUP_ORDER_H

#include "batch.h"
#include "vector/sorting_networks.h"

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

/* Writes the keys of all positions, and the least 16 or 32 of them in order. */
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
        sort_block(block, false);
        sg_prefetch_lines(ahead, start + SG_BLOCK / 2, SG_BLOCK / 2);
        keep_least(block, kept, false, sorted);
    }
}

#endif
