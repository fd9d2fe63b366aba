/* Applies many steps of elimination at once, given what they add to a column for each row that it
 * has. That takes a look-up for four rows, in place of four steps. */
#ifndef SGRAND_KERNELS_VECTOR_ROW_TABLES_H
#define SGRAND_KERNELS_VECTOR_ROW_TABLES_H

#include "vector/column_bytes.h"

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
INLINE void add_for_rows(const uint32_t *added, size_t width, const uint32_t *plane, size_t n,
                         uint32_t *reduced)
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
        store_column_bytes(reduced + start, sums);
    }
}

#endif
