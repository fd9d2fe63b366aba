/* Elimination on up to 32 rows. The steps are linear, so they need only be done on the pivots' own
 * columns, which also shows what they make of each row alone. Every column then takes a look-up for
 * four rows, in place of four steps. */
#ifndef SGRAND_KERNELS_VECTOR_ELIMINATE_BY_TABLES_H
#define SGRAND_KERNELS_VECTOR_ELIMINATE_BY_TABLES_H

#include "elimination.h"
#include "vector/column_bytes.h"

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

/* For each byte of a column, what each value of four rows adds to it. */
INLINE void tabulate_added(const uint32_t added[4], uint8_t tables[4 * 16])
{
#define HAS(row, value, byte) ((value) >> (row)&1 ? (byte) : ZERO_INDEX)
#define FOUR(row, from, byte)                                                                      \
    HAS(row, from, byte), HAS(row, (from) + 1, byte), HAS(row, (from) + 2, byte),                  \
        HAS(row, (from) + 3, byte)
#define SIXTEEN(row, byte)                                                                         \
    FOUR(row, 0, byte), FOUR(row, 4, byte), FOUR(row, 8, byte), FOUR(row, 12, byte)
#define ALL_BYTES(row) SIXTEEN(row, 0), SIXTEEN(row, 1), SIXTEEN(row, 2), SIXTEEN(row, 3)
    static const uint8_t own_byte[4][64] = {
        {ALL_BYTES(0)}, {ALL_BYTES(1)}, {ALL_BYTES(2)}, {ALL_BYTES(3)}};
    UNROLLED
    for (size_t at = 0; at < 64; at += BYTE_LANES) {
        bytes sums = bytes_splat(0);
        UNROLLED
        for (size_t row = 0; row < 4; row++) {
            sums = bytes_xor(
                sums, bytes_look_up((bytes)vec_splat(added[row]), bytes_load(own_byte[row] + at)));
        }
        vec_store(tables + at, (vec)sums);
    }
}

/* `width` is a constant: the bytes of the plane that have rows. */
INLINE void apply_steps(const uint32_t *added, size_t width, uint32_t *plane, size_t n)
{
    uint8_t tables[8][4 * 16];
    for (size_t nibble = 0; nibble < 2 * width; nibble++) {
        tabulate_added(added + 4 * nibble, tables[nibble]);
    }
    for (size_t start = 0; start < n; start += BYTE_LANES) {
        bytes parts[4];
        load_column_bytes(plane + start, parts);
        bytes sums[4] = {parts[0], parts[1], parts[2], parts[3]};
        UNROLLED
        for (size_t from = 0; from < width; from++) {
            UNROLLED
            for (size_t to = 0; to < width; to++) {
                const bytes low =
                    bytes_look_up_low(bytes_table(tables[2 * from] + 16 * to), parts[from]);
                const bytes high =
                    bytes_look_up_high(bytes_table(tables[2 * from + 1] + 16 * to), parts[from]);
                sums[to] = bytes_xor(sums[to], bytes_xor(low, high));
            }
        }
        store_column_bytes(plane + start, sums);
    }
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
            apply_steps(added, 4, plane, n);
        } else {
            apply_steps(added, 3, plane, n);
        }
    }
}

#endif
