/* The vector kernel that solves for a syndrome on the least reliable columns, all in registers. */
#ifndef SGRAND_KERNELS_VECTOR_LEAST_RELIABLE_H
#define SGRAND_KERNELS_VECTOR_LEAST_RELIABLE_H

#include "elimination.h"

#include SG_CPU_LANES

enum { CHOSEN_VECTORS = SG_MAX_LEAST_RELIABLE / LANES };

/* Returns more than SG_MAX_LEAST_RELIABLE if they do not fit. */
INLINE size_t gather_chosen(const uint32_t *keys, size_t n, struct sg_planes columns, bool wide,
                            uint32_t below, uint32_t pivot_below, struct sg_least_reliable *chosen)
{
    vec positions = vec_lane_numbers();
    size_t count = 0;
    for (size_t start = 0; start < n && count <= SG_MAX_LEAST_RELIABLE; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            const size_t i = start + v * LANES;
            const vec key = vec_load(keys + i);
            const packing kept = packing_of(vec_less(key, vec_splat(below)));
            const mask pivots = vec_less(key, vec_splat(pivot_below));
            const vec flagged = vec_xor_where(pivots, positions, vec_splat(SG_PIVOT_FLAG));
            vec_store(chosen->positions + count, vec_pack(kept, flagged));
            vec_store(chosen->low + count, vec_pack(kept, vec_load(columns.low + i)));
            if (wide) {
                vec_store(chosen->high + count, vec_pack(kept, vec_load(columns.high + i)));
            }
            count += packing_count(kept);
            positions = vec_add(positions, vec_splat(LANES));
        }
    }
    return count;
}

INLINE uint64_t bits_of_masks(const mask masks[CHOSEN_VECTORS], size_t width)
{
    uint64_t bits = 0;
    UNROLLED
    for (size_t start = 0; start < width; start += SG_BLOCK) {
        bits |= (uint64_t)block_bits(masks + start / LANES) << start;
    }
    return bits;
}

/* The columns and, with the same value in every lane, the syndrome and the free rows. */
struct chosen_system {
    vec low[CHOSEN_VECTORS], high[CHOSEN_VECTORS];
    vec syndrome_low, syndrome_high, free_rows;
};

/* A column, in every lane. */
struct spread_column {
    vec low, high;
};

INLINE struct spread_column column_in_lane(const struct chosen_system *system, bool wide,
                                           size_t width, size_t lane)
{
    return (struct spread_column){vec_splat_lane(system->low, width, lane),
                                  wide ? vec_splat_lane(system->high, width, lane) : vec_splat(0)};
}

/* A dependent column takes no row, and leaves the system undefined. The next pivot is read first
 * and takes the step on its own, so that it need not wait for the others and be picked out. */
INLINE struct spread_column pivot_on(struct chosen_system *system, bool wide, size_t width,
                                     struct spread_column pivot, size_t next_lane)
{
    struct spread_column next = column_in_lane(system, wide, width, next_lane);
    const vec column = pivot.low;
    const vec others_high = pivot.high;
    const vec open = vec_and(column, system->free_rows);
    const vec row = vec_and(open, vec_subtract(vec_splat(0), open));
    const vec others = vec_xor(column, row);
    system->free_rows = vec_xor(system->free_rows, row);
    next.high = vec_xor_where_set(next.low, row, next.high, others_high);
    next.low = vec_xor_where_set(next.low, row, next.low, others);
    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        const vec tested = system->low[v];
        system->low[v] = vec_xor_where_set(tested, row, system->low[v], others);
        if (wide) {
            system->high[v] = vec_xor_where_set(tested, row, system->high[v], others_high);
        }
    }
    const vec tested = system->syndrome_low;
    system->syndrome_low = vec_xor_where_set(tested, row, system->syndrome_low, others);
    system->syndrome_high = vec_xor_where_set(tested, row, system->syndrome_high, others_high);
    return next;
}

/* The lanes that have none of these rows. */
INLINE uint64_t lanes_without(const struct chosen_system *system, size_t width, vec rows)
{
    mask clear[CHOSEN_VECTORS] = {0};
    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        clear[v] = vec_equal(vec_and(system->low[v], rows), vec_splat(0));
    }
    return bits_of_masks(clear, width);
}

/* The lanes that equal the syndrome on the free rows. */
INLINE uint64_t lanes_matching(const struct chosen_system *system, bool wide, size_t width)
{
    mask equal[CHOSEN_VECTORS];
    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        const vec low = vec_and(vec_xor(system->low[v], system->syndrome_low), system->free_rows);
        const vec any = wide ? vec_or(low, vec_xor(system->high[v], system->syndrome_high)) : low;
        equal[v] = vec_equal(any, vec_splat(0));
    }
    return bits_of_masks(equal, width);
}

/* `width` is a constant, so that the columns stay in registers. In NEON, gcc spills at 64. */
INLINE bool solve_gathered(struct sg_least_reliable *chosen, size_t count, bool wide, size_t width,
                           uint64_t syndrome)
{
    struct chosen_system system;
    mask flagged[CHOSEN_VECTORS];
    UNROLLED
    for (size_t v = 0; v < width / LANES; v++) {
        system.low[v] = vec_load(chosen->low + v * LANES);
        system.high[v] = wide ? vec_load(chosen->high + v * LANES) : system.low[v];
        flagged[v] = vec_less(vec_load(chosen->positions + v * LANES), vec_splat(0));
    }
    system.syndrome_low = vec_splat((uint32_t)syndrome);
    system.syndrome_high = vec_splat((uint32_t)(syndrome >> 32));
    system.free_rows = vec_splat(UINT32_MAX);

    const uint64_t present = count ? UINT64_MAX >> (64 - count) : 0;
    const uint64_t pivots = bits_of_masks(flagged, width) & present;
    const uint64_t last_lane = (uint64_t)1 << (width - 1);
    struct spread_column pivot =
        column_in_lane(&system, wide, width, (size_t)__builtin_ctzll(pivots | last_lane));
    for (uint64_t rest = pivots; rest;) {
        rest &= rest - 1;
        pivot = pivot_on(&system, wide, width, pivot, (size_t)__builtin_ctzll(rest | last_lane));
    }
    const uint32_t free_rows = vec_first(system.free_rows);
    if (__builtin_popcount(~free_rows) != __builtin_popcountll(pivots)) {
        return false;
    }

    /* A pivot's column is now its row alone, so the rows left to cancel pick out their pivots. */
    size_t found = 0;
    chosen->solutions[0] = pivots & ~lanes_without(&system, width, system.syndrome_low);
    found += !((vec_first(system.syndrome_low) & free_rows) |
               (wide ? vec_first(system.syndrome_high) : 0));
    for (uint64_t rest = lanes_matching(&system, wide, width) & present & ~pivots; rest;
         rest &= rest - 1) {
        const vec rows = vec_xor(system.syndrome_low,
                                 vec_splat_lane(system.low, width, (size_t)__builtin_ctzll(rest)));
        chosen->solutions[found++] =
            (pivots & ~lanes_without(&system, width, rows)) | (rest & -rest);
    }
    chosen->solution_count = found;
    chosen->others = (size_t)__builtin_popcountll(present & ~pivots);
    return true;
}

INLINE bool solve_planes(const uint32_t *keys, size_t n, struct sg_planes columns, bool wide,
                         uint32_t below, uint32_t pivot_below, uint64_t syndrome,
                         struct sg_least_reliable *chosen)
{
    const size_t count = gather_chosen(keys, n, columns, wide, below, pivot_below, chosen);
    if (count <= SG_MAX_LEAST_RELIABLE / 2) {
        return solve_gathered(chosen, count, wide, SG_MAX_LEAST_RELIABLE / 2, syndrome);
    }
    if (LANES < SG_BLOCK && count <= 3 * SG_BLOCK) { /* narrow vectors repay a width between */
        return solve_gathered(chosen, count, wide, 3 * SG_BLOCK, syndrome);
    }
    return count <= SG_MAX_LEAST_RELIABLE &&
           solve_gathered(chosen, count, wide, SG_MAX_LEAST_RELIABLE, syndrome);
}

static bool solve_least_reliable(const uint32_t *keys, size_t n, const struct sg_planes *columns,
                                 uint32_t below, uint32_t pivot_below, uint64_t syndrome,
                                 struct sg_least_reliable *chosen)
{
    return columns->high
               ? solve_planes(keys, n, *columns, true, below, pivot_below, syndrome, chosen)
               : solve_planes(keys, n, *columns, false, below, pivot_below, syndrome, chosen);
}

#endif
