/* Elimination on up to 32 rows. The steps are linear, so they need only be done on the pivots' own
 * columns, which also shows what they make of each row alone. */
#ifndef SGRAND_KERNELS_VECTOR_ELIMINATE_BY_TABLES_H
#define SGRAND_KERNELS_VECTOR_ELIMINATE_BY_TABLES_H

#include "elimination.h"
#include "vector/row_tables.h"

/* An initialiser of this size would become a string instruction, which is slow to start. */
INLINE void clear_window(uint32_t window[SG_STRIDE + 1])
{
    UNROLLED
    for (size_t v = 0; v < STRIDE_VECTORS; v++) {
        vec_store(window + v * LANES, vec_splat(0));
    }
    window[SG_STRIDE] = 0;
}

/* Pivots on up to SG_STRIDE columns, held in registers, and writes what that adds to a column for
 * each row that it has. A step would leave the pivot as its row alone, and turn that row alone into
 * the pivot: so the pivot's lane sits the step out, and from then on stands for the row. */
INLINE void eliminate_window(const uint32_t *plane, const uint32_t *order, size_t count,
                             struct sg_elimination *basis, uint32_t added[SG_STRIDE + 1])
{
#define EIGHT -1, -1, -1, -1, -1, -1, -1, -1
    static const int32_t all_but_one[2 * SG_STRIDE + 1] = {EIGHT, EIGHT, EIGHT, EIGHT, 0,
                                                           EIGHT, EIGHT, EIGHT, EIGHT};
    uint32_t columns[SG_STRIDE + 1];
    clear_window(columns);
    for (size_t i = 0; i < count; i++) {
        columns[i] = plane[order[i]];
    }
    vec window[STRIDE_VECTORS];
    UNROLLED
    for (size_t v = 0; v < STRIDE_VECTORS; v++) {
        window[v] = vec_load(columns + v * LANES);
    }
    uint32_t rows[SG_STRIDE];
    vec free_rows = vec_splat((uint32_t)basis->free_rows);
    vec syndrome = vec_splat((uint32_t)basis->syndrome);
    vec pivot = vec_splat(columns[0]);
    size_t steps = 0;
    for (; steps < count && vec_first(free_rows); steps++) {
        const vec open = vec_and(pivot, free_rows);
        const vec row = vec_and(open, vec_subtract(vec_splat(0), open));
        const vec others = vec_xor(pivot, row);
        /* From the column as it was a step ago, so as not to wait for the window. */
        const vec next = vec_splat(columns[steps + 1]);
        pivot = vec_xor_where_set(next, row, next, others);
        syndrome = vec_xor_where_set(syndrome, row, syndrome, others);
        free_rows = vec_xor(free_rows, row);
        rows[steps] = vec_first(row);
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            const vec tested = vec_load(all_but_one + SG_STRIDE - steps + v * LANES);
            window[v] = vec_xor_where_set(vec_and(window[v], tested), row, window[v], others);
            vec_store(columns + v * LANES, window[v]);
        }
    }
    basis->free_rows = (basis->free_rows & ~(uint64_t)UINT32_MAX) | vec_first(free_rows);
    basis->syndrome = (basis->syndrome & ~(uint64_t)UINT32_MAX) | vec_first(syndrome);

    const uint32_t spare = basis->pivots[SG_STRIDE]; /* for the columns that took no row */
    for (size_t step = 0; step < steps; step++) {
        const int row = __builtin_ctzll(rows[step] | (uint64_t)1 << SG_STRIDE);
        basis->pivots[row] = order[step];
        added[row] = columns[step] ^ rows[step];
    }
    basis->pivots[SG_STRIDE] = spare;
}

static void eliminate_by_tables(uint32_t *plane, size_t n, const uint32_t *order, size_t count,
                                struct sg_elimination *basis)
{
    for (size_t done = 0; done < count && (uint32_t)basis->free_rows; done += SG_STRIDE) {
        uint32_t added[SG_STRIDE + 1];
        clear_window(added);
        const uint64_t free_before = basis->free_rows;
        eliminate_window(plane, order + done, count - done < SG_STRIDE ? count - done : SG_STRIDE,
                         basis, added);
        if (basis->free_rows == free_before) {
            continue;
        }
        uint32_t touched = (uint32_t)(free_before ^ basis->free_rows);
        for (size_t row = 0; row < SG_STRIDE; row++) {
            touched |= added[row];
        }
        if (touched >> 24) {
            add_for_rows(added, 4, plane, n, plane);
        } else {
            add_for_rows(added, 3, plane, n, plane);
        }
    }
}

#endif
