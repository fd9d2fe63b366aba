/* Finds the least reliable basis of a frame in each 32-bit lane. In a frame alone, each step of
 * that would wait for the one before. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_BASES_H
#define SGRAND_KERNELS_VECTOR_GROUP_BASES_H

#include "vector/group_costs.h"
#include "vector/row_tables.h"
#include "vector/sorting_networks.h"

/* Positions from n on get the largest key. */
INLINE void write_block_keys(const char *values, size_t size, size_t start, size_t n,
                             uint32_t keys[SG_BLOCK])
{
    UNROLLED
    for (size_t offset = 0; offset < SG_BLOCK; offset += LANES) {
        const size_t at = start + offset;
        const vec llrs = size > 1 ? load_llrs(values, size, at)
                                  : vec_load_i8_as_floats((const int8_t *)values + at);
        const vec positions = vec_add(vec_lane_numbers(), vec_splat((uint32_t)at));
        const vec tags = vec_xor_where(vec_less(positions, vec_splat((uint32_t)n)),
                                       vec_splat(UINT32_MAX), ~positions);
        vec_store(keys + offset,
                  vec_or(vec_and(llrs, vec_splat(~(SG_SIGN_BIT | SG_POSITION_BYTE))), tags));
    }
}

/* Gives a vector for each position. */
INLINE void transpose_block(const uint32_t *by_frame, shorts keys[SG_BLOCK])
{
    UNROLLED
    for (size_t at = 0; at < SG_BLOCK; at += 4) {
        bytes rows[4];
        UNROLLED
        for (size_t row = 0; row < 4; row++) {
            rows[row] = bytes_load_apart((const uint8_t *)(by_frame + row * SG_BLOCK + at),
                                         sizeof *by_frame * 4 * SG_BLOCK);
        }
        shuffle_twice(4, rows);
        UNROLLED
        for (size_t i = 0; i < 4; i++) {
            keys[at + i] = (shorts)rows[i];
        }
    }
}

INLINE void sort_frames(const struct sg_frames *frames, const uint16_t *list, size_t count,
                        struct sg_lane_bases *bases)
{
    const struct sg_frames own = *frames;
    const char *values[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        values[lane] = sg_values_of(&own, list[lane < count ? lane : 0]);
    }
    shorts sorted[SG_BASIS_RANKS];
    memset(sorted, UINT8_MAX, sizeof sorted);
    for (size_t start = 0; start < own.n; start += SG_BLOCK) {
        _Alignas(vec) uint32_t by_frame[LANES * SG_BLOCK];
        for (size_t lane = 0; lane < LANES && own.size == sizeof(float); lane++) {
            write_block_keys(values[lane], sizeof(float), start, own.n, by_frame + lane * SG_BLOCK);
        }
        for (size_t lane = 0; lane < LANES && own.size != sizeof(float); lane++) {
            write_block_keys(values[lane], own.size, start, own.n, by_frame + lane * SG_BLOCK);
        }
        shorts block[SG_BLOCK];
        transpose_block(by_frame, block);
        sort_block(block, true);
        keep_least(block, SG_BASIS_RANKS, true, sorted);
    }
    for (size_t rank = 0; rank < SG_BASIS_RANKS; rank++) {
        vec_store(bases->keys[rank], (vec)sorted[rank]);
    }
}

enum { TOGETHER = 8 }; /* columns, which hides the latency of a step */

/* A step adds its `others` to each column that has its row. */
INLINE void take_steps(const struct sg_lane_bases *bases, const vec *others, size_t count,
                       vec columns[TOGETHER])
{
    for (size_t step = 0; step < count; step++) {
        const vec row = vec_load(bases->rows[step]);
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            columns[i] = vec_xor_where_set(columns[i], row, columns[i], others[step]);
        }
    }
}

static void find_bases(const struct sg_frames *frames, const uint16_t *list, size_t count,
                       const uint32_t *columns, struct sg_lane_bases *bases)
{
    sort_frames(frames, list, count, bases);
    /* A column waits in the place of its row. */
    for (size_t rank = 0; rank < SG_BASIS_RANKS; rank++) {
        for (size_t lane = 0; lane < LANES; lane++) {
            bases->rows[rank][lane] = columns[bases->keys[rank][lane] & SG_POSITION_BYTE];
        }
    }
    vec others[SG_BASIS_RANKS];
    vec free_rows = vec_splat(UINT32_MAX);
    vec next[TOGETHER];
    for (size_t first = 0; first < SG_BASIS_RANKS; first += TOGETHER) {
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            next[i] = vec_load(bases->rows[first + i]);
        }
        take_steps(bases, others, first, next);
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            const vec open = vec_and(next[i], free_rows);
            const vec row = vec_and(open, vec_subtract(vec_splat(0), open));
            free_rows = vec_xor(free_rows, row);
            vec_store(bases->rows[first + i], row);
            others[first + i] = vec_xor(next[i], row);
            UNROLLED
            for (size_t later = i + 1; later < TOGETHER; later++) {
                next[later] = vec_xor_where_set(next[later], row, next[later], others[first + i]);
            }
        }
    }
    for (size_t first = 0; first < SG_BASIS_CHECKS; first += TOGETHER) {
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            next[i] = vec_splat(1U << (first + i));
        }
        take_steps(bases, others, SG_BASIS_RANKS, next);
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            vec_store(bases->added[first + i], vec_xor(next[i], vec_splat(1U << (first + i))));
        }
    }
}

static uint32_t apply_basis(struct sg_lane_basis basis, uint32_t syndrome, const uint32_t *columns,
                            size_t n, uint32_t *reduced)
{
    uint32_t added[SG_BASIS_CHECKS];
    uint32_t left = syndrome;
    for (size_t first = 0; first < SG_BASIS_CHECKS; first += TOGETHER) {
        UNROLLED
        for (size_t i = 0; i < TOGETHER; i++) {
            added[first + i] = basis.bases->added[first + i][basis.lane];
            left ^= added[first + i] & -(syndrome >> (first + i) & 1);
        }
    }
    add_for_rows(added, SG_BASIS_CHECKS / 8, columns, n, reduced);
    return left;
}

#endif
