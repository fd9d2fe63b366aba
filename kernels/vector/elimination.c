/* Vector kernels for Gauss-Jordan elimination on columns. */
#include "elimination.h"

#include "vector/eliminate_by_tables.h"
#include "vector/least_reliable.h"
#include "vector/pivot.h"

INLINE void apply_to_vector(struct pivot pivot, bool wide, vec *low, vec *high)
{
    const bool in_high = wide && pivot.row_bit >> 32;
    const vec bit = vec_splat((uint32_t)(in_high ? pivot.row_bit >> 32 : pivot.row_bit));
    const vec tested = in_high ? *high : *low;
    *low = vec_xor_where_set(tested, bit, *low, vec_splat((uint32_t)pivot.others));
    if (wide) {
        *high = vec_xor_where_set(tested, bit, *high, vec_splat((uint32_t)(pivot.others >> 32)));
    }
}

INLINE uint64_t column_at(const uint32_t *low, const uint32_t *high, bool wide, size_t i)
{
    return low[i] | (wide ? (uint64_t)high[i] << 32 : 0);
}

enum {
    HELD_VECTORS = LANES == 8 ? 8 : 16, /* half of the registers */
    AHEAD = 3
};

struct held_columns {
    vec low[HELD_VECTORS], high[HELD_VECTORS];
};

INLINE void load_columns(struct sg_planes columns, bool wide, size_t start, size_t vectors,
                         struct held_columns *held)
{
    UNROLLED
    for (size_t v = 0; v < vectors; v++) {
        held->low[v] = vec_load(columns.low + start + v * LANES);
        held->high[v] = wide ? vec_load(columns.high + start + v * LANES) : held->low[v];
    }
}

INLINE void apply_and_store(struct pivot pivot, struct sg_planes columns, bool wide, size_t start,
                            size_t vectors, struct held_columns *held)
{
    UNROLLED
    for (size_t v = 0; v < vectors; v++) {
        apply_to_vector(pivot, wide, &held->low[v], &held->high[v]);
        vec_store(columns.low + start + v * LANES, held->low[v]);
        if (wide) {
            vec_store(columns.high + start + v * LANES, held->high[v]);
        }
    }
}

/* The next few pivots' columns are read early and updated on their own, so that a step need not
 * wait for the vectors' stores. `vectors` is a constant: so many of each plane stay in registers,
 * or none if the columns do not fit. */
INLINE void eliminate_planes(struct sg_planes columns, bool wide, size_t n, size_t vectors,
                             const uint32_t *order, size_t count, struct sg_elimination *basis)
{
    uint64_t free_rows = basis->free_rows;
    uint64_t syndrome = basis->syndrome;
    struct held_columns held;
    load_columns(columns, wide, 0, vectors, &held);
    uint64_t next[AHEAD];
    UNROLLED
    for (size_t i = 0; i < AHEAD; i++) {
        next[i] = i < count ? column_at(columns.low, columns.high, wide, order[i]) : 0;
    }
    for (size_t step = 0; step < count && free_rows; step++) {
        const struct pivot pivot = pivot_of(next[0], free_rows);
        const uint64_t last = column_at(columns.low, columns.high, wide,
                                        order[step + AHEAD < count ? step + AHEAD : step]);
        UNROLLED
        for (size_t i = 0; i < AHEAD; i++) {
            next[i] = apply_pivot(pivot, i + 1 < AHEAD ? next[i + 1] : last);
        }
        if (!pivot.row_bit) {
            continue;
        }
        syndrome = apply_pivot(pivot, syndrome);
        free_rows ^= pivot.row_bit;
        basis->pivots[__builtin_ctzll(pivot.row_bit)] = order[step];
        apply_and_store(pivot, columns, wide, 0, vectors, &held);
        for (size_t start = 0; !vectors && start < n; start += SG_STRIDE) {
            load_columns(columns, wide, start, STRIDE_VECTORS, &held);
            apply_and_store(pivot, columns, wide, start, STRIDE_VECTORS, &held);
        }
    }
    basis->free_rows = free_rows;
    basis->syndrome = syndrome;
}

static void eliminate(struct sg_planes columns, size_t n, const uint32_t *order, size_t count,
                      struct sg_elimination *basis)
{
    const size_t vectors = (n + SG_SLACK - 1) / SG_SLACK * (SG_SLACK / LANES);
    if (columns.high && vectors == HELD_VECTORS / 2) {
        eliminate_planes(columns, true, n, HELD_VECTORS / 2, order, count, basis);
    } else if (columns.high) {
        eliminate_planes(columns, true, n, 0, order, count, basis);
    } else if (vectors == HELD_VECTORS / 4) {
        eliminate_planes(columns, false, n, HELD_VECTORS / 4, order, count, basis);
    } else if (vectors == HELD_VECTORS / 2) {
        eliminate_planes(columns, false, n, HELD_VECTORS / 2, order, count, basis);
    } else if (vectors == HELD_VECTORS) {
        eliminate_planes(columns, false, n, HELD_VECTORS, order, count, basis);
    } else {
        eliminate_by_tables(columns.low, n, order, count, basis);
    }
}

const struct sg_elimination_kernels KERNELS(elimination) = {
    .eliminate = eliminate,
    .solve_least_reliable = solve_least_reliable,
};
