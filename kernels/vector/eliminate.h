/* Vector kernels for Gauss-Jordan elimination on columns. */
#ifndef SGRAND_KERNELS_VECTOR_ELIMINATE_H
#define SGRAND_KERNELS_VECTOR_ELIMINATE_H

#include "vector/lanes.h"

/* One step: every column that has the pivot's row gets the pivot's other rows added. */
struct pivot {
    uint64_t row_bit, others;
};

INLINE uint64_t apply_pivot(struct pivot pivot, uint64_t column)
{
    return column ^ (pivot.others & -(uint64_t)((column & pivot.row_bit) != 0));
}

INLINE struct pivot pivot_of(uint64_t column, uint64_t free_rows)
{
    const uint64_t row_bit = column & free_rows & -(column & free_rows);
    return (struct pivot){row_bit, column ^ row_bit};
}

INLINE void apply_to_vector(struct pivot pivot, bool wide, vec *low, vec *high)
{
    const bool in_high = wide && pivot.row_bit >> 32;
    const vec bit = vec_splat((uint32_t)(in_high ? pivot.row_bit >> 32 : pivot.row_bit));
    const mask has_row = vec_has_bit(in_high ? *high : *low, bit);
    *low = vec_xor_where(has_row, *low, vec_splat((uint32_t)pivot.others));
    if (wide) {
        *high = vec_xor_where(has_row, *high, vec_splat((uint32_t)(pivot.others >> 32)));
    }
}

INLINE uint64_t column_at(const uint32_t *low, const uint32_t *high, bool wide, size_t i)
{
    return low[i] | (wide ? (uint64_t)high[i] << 32 : 0);
}

/* Both eliminations read the next pivot's column before the vectors are updated and update it on
 * its own, so that the next step need not wait for their stores. */
INLINE void eliminate_planes(struct sg_planes columns, bool wide, size_t n, const uint32_t *order,
                             size_t count, struct sg_basis *basis)
{
    uint64_t free_rows = basis->free_rows;
    uint64_t syndrome = basis->syndrome;
    uint64_t next = count ? column_at(columns.low, columns.high, wide, order[0]) : 0;
    for (size_t step = 0; step < count && free_rows; step++) {
        const struct pivot pivot = pivot_of(next, free_rows);
        next = column_at(columns.low, columns.high, wide, order[step + (step + 1 < count)]);
        if (!pivot.row_bit) {
            continue;
        }
        next = apply_pivot(pivot, next);
        syndrome = apply_pivot(pivot, syndrome);
        free_rows ^= pivot.row_bit;
        basis->pivots[__builtin_ctzll(pivot.row_bit)] = order[step];
        for (size_t start = 0; start < n; start += 2 * SG_BLOCK) {
            UNROLLED
            for (size_t v = 0; v < 2 * BLOCK_VECTORS; v++) {
                const size_t i = start + v * LANES;
                vec low = vec_load(columns.low + i);
                vec high = wide ? vec_load(columns.high + i) : low;
                apply_to_vector(pivot, wide, &low, &high);
                vec_store(columns.low + i, low);
                if (wide) {
                    vec_store(columns.high + i, high);
                }
            }
        }
    }
    basis->free_rows = free_rows;
    basis->syndrome = syndrome;
}

static void eliminate(struct sg_planes columns, size_t n, const uint32_t *order, size_t count,
                      struct sg_basis *basis)
{
    if (columns.high) {
        eliminate_planes(columns, true, n, order, count, basis);
    } else {
        eliminate_planes(columns, false, n, order, count, basis);
    }
}

/* Returns more than SG_MAX_LIGHT if they do not fit. */
INLINE size_t gather_light(const uint32_t *keys, size_t n, struct sg_planes columns, bool wide,
                           uint32_t below, struct sg_light *light)
{
    vec places = vec_lane_numbers();
    size_t count = 0;
    for (size_t start = 0; start < n && count <= SG_MAX_LIGHT; start += SG_BLOCK) {
        UNROLLED
        for (size_t v = 0; v < BLOCK_VECTORS; v++) {
            const size_t i = start + v * LANES;
            const vec key = vec_load(keys + i);
            const packing kept = packing_of(vec_less(key, vec_splat(below)));
            vec_store(light->keys + count, vec_pack(kept, key));
            vec_store(light->places + count, vec_pack(kept, places));
            vec_store(light->low + count, vec_pack(kept, vec_load(columns.low + i)));
            if (wide) {
                vec_store(light->high + count, vec_pack(kept, vec_load(columns.high + i)));
            }
            count += packing_count(kept);
            places = vec_add(places, vec_splat(LANES));
        }
    }
    return count;
}

/* `width` is a constant, so that the columns stay in registers. */
INLINE bool reduce_gathered(struct sg_light *light, bool wide, size_t width, uint32_t pivot_below)
{
    vec low[SG_MAX_LIGHT / LANES];
    vec high[SG_MAX_LIGHT / LANES];
    mask masks[SG_MAX_LIGHT / LANES];
    uint64_t pivots = 0;
    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        low[v] = vec_load(light->low + v * LANES);
        high[v] = wide ? vec_load(light->high + v * LANES) : low[v];
        masks[v] = vec_less(vec_load(light->keys + v * LANES), vec_splat(pivot_below));
    }
    UNROLLED
    for (size_t start = 0; start < width; start += SG_BLOCK) {
        pivots |= (uint64_t)block_bits(masks + start / LANES) << start;
    }
    const uint64_t present = light->count ? UINT64_MAX >> (64 - light->count) : 0;
    pivots &= present;
    light->pivot_count = (size_t)__builtin_popcountll(pivots);

    const uint64_t last = (uint64_t)1 << 63; /* keeps the count of trailing zeros defined */
    uint64_t free_rows = light->basis.free_rows;
    uint64_t syndrome = light->basis.syndrome;
    uint64_t next = column_at(light->low, light->high, wide, __builtin_ctzll(pivots | last));
    for (uint64_t rest = pivots; rest;) {
        const struct pivot pivot = pivot_of(next, free_rows);
        if (!pivot.row_bit) {
            return false;
        }
        light->basis.pivots[__builtin_ctzll(pivot.row_bit)] = (uint32_t)__builtin_ctzll(rest);
        rest &= rest - 1;
        next = column_at(light->low, light->high, wide, __builtin_ctzll(rest | last));
        next = apply_pivot(pivot, next);
        syndrome = apply_pivot(pivot, syndrome);
        free_rows ^= pivot.row_bit;
        UNROLLED
        for (size_t v = 0; v < width / LANES; v++) {
            apply_to_vector(pivot, wide, &low[v], &high[v]);
            vec_store(light->low + v * LANES, low[v]);
            if (wide) {
                vec_store(light->high + v * LANES, high[v]);
            }
        }
    }

    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        vec difference =
            vec_and(vec_xor(low[v], vec_splat((uint32_t)syndrome)), vec_splat((uint32_t)free_rows));
        if (wide) {
            const vec above = vec_xor(high[v], vec_splat((uint32_t)(syndrome >> 32)));
            difference = vec_or(difference, vec_and(above, vec_splat((uint32_t)(free_rows >> 32))));
        }
        masks[v] = vec_equal(difference, vec_splat(0));
    }
    uint64_t matches = 0;
    UNROLLED
    for (size_t start = 0; start < width; start += SG_BLOCK) {
        matches |= (uint64_t)block_bits(masks + start / LANES) << start;
    }
    light->matches = matches & present & ~pivots;
    light->basis.free_rows = free_rows;
    light->basis.syndrome = syndrome;
    return true;
}

INLINE bool reduce_planes(const uint32_t *keys, size_t n, struct sg_planes columns, bool wide,
                          uint32_t below, uint32_t pivot_below, struct sg_light *light)
{
    light->count = gather_light(keys, n, columns, wide, below, light);
    if (light->count <= SG_MAX_LIGHT / 2) {
        return reduce_gathered(light, wide, SG_MAX_LIGHT / 2, pivot_below);
    }
    return light->count <= SG_MAX_LIGHT && reduce_gathered(light, wide, SG_MAX_LIGHT, pivot_below);
}

static bool reduce_light(const uint32_t *keys, size_t n, struct sg_planes columns, uint32_t below,
                         uint32_t pivot_below, struct sg_light *light)
{
    return columns.high ? reduce_planes(keys, n, columns, true, below, pivot_below, light)
                        : reduce_planes(keys, n, columns, false, below, pivot_below, light);
}

#endif
