/* The operations that a vector set supplies, from which this folder builds its kernels.
 *
 * The build names a set's lanes.h in SG_CPU_LANES. Before including this, that header defines
 * KERNELS(family), the name of a table, LANES (32-bit lanes in a vector) and the types `vec`,
 * `mask` (a truth value for each lane), `packing` and `bytes` (4 · LANES 8-bit lanes).
 */
#ifndef SGRAND_KERNELS_VECTOR_LANES_H
#define SGRAND_KERNELS_VECTOR_LANES_H

#include "arrays.h"

/* A translated or sanitized set gains nothing by being expanded, and takes minutes to compile. */
#ifdef SG_COMPACT_KERNELS
#define INLINE static inline
#define UNROLLED
#else
#define INLINE static inline __attribute__((always_inline))
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#define NOT_UNROLLED _Pragma("GCC unroll 1")

enum {
    BLOCK_VECTORS = SG_BLOCK / LANES,
    STRIDE_VECTORS = SG_STRIDE / LANES,
    BYTE_LANES = 4 * LANES
};

INLINE vec vec_load(const void *from);
INLINE void vec_store(void *to, vec v);
INLINE void copy_partial_block(void *block, const void *from, size_t count); /* fills with 0 */
INLINE vec vec_splat(uint32_t value);
INLINE vec vec_splat_lane(const vec *vectors, size_t lanes, size_t lane); /* of 32 or 64 lanes */
INLINE vec vec_lane_numbers(void);
/* Among 8 entries, or by the low 4 bits among 16. */
INLINE vec vec_look_up(const vec table[BLOCK_VECTORS], size_t entries, vec index);
INLINE vec vec_load_i8_as_floats(const int8_t *from);

INLINE vec vec_and(vec a, vec b);
INLINE vec vec_or(vec a, vec b);
INLINE vec vec_xor(vec a, vec b);
INLINE vec vec_add(vec a, vec b);
INLINE vec vec_subtract(vec a, vec b);
INLINE vec vec_min(vec a, vec b);
INLINE vec vec_max(vec a, vec b);
INLINE vec vec_shift_right(vec v, unsigned bits);
INLINE vec vec_add_floats(vec a, vec b);
INLINE vec vec_multiply_floats(vec a, vec b);
INLINE vec vec_truncate_floats(vec v);

INLINE uint32_t vec_first(vec v);
INLINE uint32_t vec_sum_across(vec v);
INLINE uint32_t vec_xor_across(vec v);
INLINE uint32_t vec_max_across(vec v);
INLINE float vec_sum_floats_across(vec v); /* by folding in half */

INLINE mask vec_less(vec a, vec b); /* signed */
INLINE mask vec_equal(vec a, vec b);
INLINE mask mask_and(mask a, mask b);
INLINE uint32_t mask_bits(mask m);
INLINE uint32_t block_bits(const mask m[BLOCK_VECTORS]);
INLINE vec vec_xor_where(mask m, vec a, vec b);
INLINE vec vec_xor_where_set(vec tested, vec bit, vec a, vec b); /* `bit` has one bit, or none */
INLINE vec vec_increment_where(mask m, vec v);

/* A packing moves the lanes of a mask to the front, in order. */
INLINE packing packing_of(mask m);
INLINE size_t packing_count(packing p);
INLINE vec vec_pack(packing p, vec v);

INLINE bytes bytes_load(const uint8_t *from);
INLINE bytes bytes_splat(uint8_t value);
INLINE bytes bytes_xor(bytes a, bytes b);
INLINE bytes bytes_add_saturating(bytes a, bytes b);
INLINE bytes bytes_table(const uint8_t table[16]);
INLINE bytes bytes_look_up(bytes table, bytes nibbles);
INLINE bytes bytes_look_up_high(bytes table, bytes v);   /* by the high nibble */
INLINE size_t bytes_first_at_most(bytes v, bytes limit); /* BYTE_LANES if there is none */
INLINE bool bytes_any_at_most(bytes v, bytes limit);
INLINE void bytes_store_bits(uint8_t *to, uint64_t bits);

INLINE uint64_t reverse_each_byte(uint64_t word);

INLINE mask mask_of_first(size_t count)
{
    return vec_less(vec_lane_numbers(), vec_splat((uint32_t)count));
}

INLINE bytes bytes_look_up_low(bytes table, bytes v)
{
    return bytes_look_up(table, (bytes)vec_and((vec)v, vec_splat(0x0F0F0F0F)));
}

/* All ones in the first `count` bytes, and zeros in the others. */
INLINE bytes first_bytes(size_t count)
{
    static const uint64_t ones_then_zeros[16] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX,
                                                 UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    return bytes_load((const uint8_t *)ones_then_zeros + 64 - count);
}

/* vec_splat_lane for a set whose shuffles do not reach across so many registers. */
INLINE vec splat_lane_from_memory(const vec *vectors, size_t lanes, size_t lane)
{
    uint32_t values[64];
    UNROLLED
    for (size_t v = 0; v < lanes / LANES; v++) {
        vec_store(values + v * LANES, vectors[v]);
    }
    return vec_splat(values[lane]);
}

#endif
