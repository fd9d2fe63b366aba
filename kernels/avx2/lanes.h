/* The AVX2 set. */
#ifndef SGRAND_KERNELS_AVX2_LANES_H
#define SGRAND_KERNELS_AVX2_LANES_H

#include "avx2/packed_orders.h"

#include <simde/x86/avx2.h>

#define KERNELS(family) sg_avx2_##family
#define LANES 8
typedef simde__m256i vec;
typedef simde__m256i mask;
typedef uint32_t packing;
typedef simde__m256i bytes;

#include "vector/lanes.h"

INLINE vec vec_load(const void *from)
{
    return simde_mm256_loadu_si256(from);
}

INLINE void vec_store(void *to, vec v)
{
    simde_mm256_storeu_si256(to, v);
}

INLINE void copy_partial_block(void *block, const void *from, size_t count)
{
    /* A masked load would do, but SIMDe and some emulators read its masked lanes too. */
    memset(block, 0, SG_BLOCK * sizeof(float));
    memcpy(block, from, count * sizeof(float));
}

INLINE vec vec_splat(uint32_t value)
{
    return simde_mm256_set1_epi32((int32_t)value);
}

INLINE vec vec_splat_lane(const vec *vectors, size_t lanes, size_t lane)
{
    return splat_lane_from_memory(vectors, lanes, lane);
}

INLINE vec vec_lane_numbers(void)
{
    return simde_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
}

INLINE vec vec_look_up(const vec table[BLOCK_VECTORS], size_t entries, vec index)
{
    if (entries == LANES) {
        return simde_mm256_permutevar8x32_epi32(table[0], index);
    }
    return (vec)simde_mm256_blendv_ps(
        (simde__m256)simde_mm256_permutevar8x32_epi32(table[0], index),
        (simde__m256)simde_mm256_permutevar8x32_epi32(table[1], index),
        (simde__m256)simde_mm256_slli_epi32(index, 28));
}

INLINE vec vec_load_i8_as_floats(const int8_t *from)
{
    int64_t eight;
    memcpy(&eight, from, sizeof eight);
    const vec integers = simde_mm256_cvtepi8_epi32(simde_mm_cvtsi64_si128(eight));
    return simde_mm256_castps_si256(simde_mm256_cvtepi32_ps(integers));
}

INLINE vec vec_and(vec a, vec b)
{
    return simde_mm256_and_si256(a, b);
}

INLINE vec vec_or(vec a, vec b)
{
    return simde_mm256_or_si256(a, b);
}

INLINE vec vec_xor(vec a, vec b)
{
    return simde_mm256_xor_si256(a, b);
}

INLINE vec vec_add(vec a, vec b)
{
    return simde_mm256_add_epi32(a, b);
}

INLINE vec vec_subtract(vec a, vec b)
{
    return simde_mm256_sub_epi32(a, b);
}

INLINE vec vec_min(vec a, vec b)
{
    return simde_mm256_min_epu32(a, b);
}

INLINE vec vec_max(vec a, vec b)
{
    return simde_mm256_max_epu32(a, b);
}

INLINE vec vec_shift_right(vec v, unsigned bits)
{
    return simde_mm256_srlv_epi32(v, vec_splat(bits));
}

INLINE vec vec_add_floats(vec a, vec b)
{
    return simde_mm256_castps_si256(
        simde_mm256_add_ps(simde_mm256_castsi256_ps(a), simde_mm256_castsi256_ps(b)));
}

INLINE vec vec_multiply_floats(vec a, vec b)
{
    return simde_mm256_castps_si256(
        simde_mm256_mul_ps(simde_mm256_castsi256_ps(a), simde_mm256_castsi256_ps(b)));
}

INLINE vec vec_truncate_floats(vec v)
{
    return simde_mm256_cvttps_epi32(simde_mm256_castsi256_ps(v));
}

INLINE uint32_t vec_first(vec v)
{
    return (uint32_t)simde_mm_cvtsi128_si32(simde_mm256_castsi256_si128(v));
}

INLINE uint32_t vec_sum_across(vec v)
{
    const simde__m128i four =
        simde_mm_add_epi32(simde_mm256_castsi256_si128(v), simde_mm256_extracti128_si256(v, 1));
    const uint64_t two = (uint64_t)simde_mm_cvtsi128_si64(
        simde_mm_add_epi32(four, simde_mm_shuffle_epi32(four, 0x4E)));
    return (uint32_t)(two + (two >> 32));
}

INLINE uint32_t vec_xor_across(vec v)
{
    const simde__m128i four =
        simde_mm_xor_si128(simde_mm256_castsi256_si128(v), simde_mm256_extracti128_si256(v, 1));
    const simde__m128i two = simde_mm_xor_si128(four, simde_mm_shuffle_epi32(four, 0x4E));
    return (uint32_t)simde_mm_cvtsi128_si32(
        simde_mm_xor_si128(two, simde_mm_shuffle_epi32(two, 0xB1)));
}

INLINE uint32_t vec_max_across(vec v)
{
    const simde__m128i four =
        simde_mm_max_epu32(simde_mm256_castsi256_si128(v), simde_mm256_extracti128_si256(v, 1));
    const simde__m128i two = simde_mm_max_epu32(four, simde_mm_shuffle_epi32(four, 0x4E));
    return (uint32_t)simde_mm_cvtsi128_si32(
        simde_mm_max_epu32(two, simde_mm_shuffle_epi32(two, 0xB1)));
}

INLINE float vec_sum_floats_across(vec v)
{
    const simde__m256 eight = simde_mm256_castsi256_ps(v);
    const simde__m128 four =
        simde_mm_add_ps(simde_mm256_castps256_ps128(eight), simde_mm256_extractf128_ps(eight, 1));
    const simde__m128 two = simde_mm_add_ps(four, simde_mm_movehl_ps(four, four));
    return simde_mm_cvtss_f32(simde_mm_add_ss(two, simde_mm_movehdup_ps(two)));
}

INLINE mask vec_less(vec a, vec b)
{
    return simde_mm256_cmpgt_epi32(b, a);
}

INLINE mask vec_equal(vec a, vec b)
{
    return simde_mm256_cmpeq_epi32(a, b);
}

INLINE mask mask_and(mask a, mask b)
{
    return vec_and(a, b);
}

INLINE uint32_t mask_bits(mask m)
{
    return (uint32_t)simde_mm256_movemask_ps(simde_mm256_castsi256_ps(m));
}

INLINE uint32_t block_bits(const mask m[BLOCK_VECTORS])
{
    return mask_bits(m[0]) | mask_bits(m[1]) << LANES;
}

INLINE vec vec_xor_where(mask m, vec a, vec b)
{
    return vec_xor(a, vec_and(m, b));
}

INLINE vec vec_xor_where_set(vec tested, vec bit, vec a, vec b)
{
#ifdef SIMDE_X86_AVX2_NATIVE
    /* One instruction masks b by the sign of the tested bit. The top bit would negate b, so b is
     * negated beforehand for that one. */
    const vec signed_b = simde_mm256_sign_epi32(b, bit);
    return vec_xor(a, simde_mm256_sign_epi32(signed_b, vec_and(tested, bit)));
#else
    /* SIMDe 0.7.4's translation of that instruction does not give zero for a sign of zero. */
    return vec_xor(a, simde_mm256_andnot_si256(vec_equal(vec_and(tested, bit), vec_splat(0)), b));
#endif
}

INLINE vec vec_increment_where(mask m, vec v)
{
    return simde_mm256_sub_epi32(v, m);
}

INLINE packing packing_of(mask m)
{
    return mask_bits(m);
}

INLINE size_t packing_count(packing p)
{
    return (size_t)__builtin_popcount(p);
}

INLINE vec vec_pack(packing p, vec v)
{
    return simde_mm256_permutevar8x32_epi32(v, vec_load(sg_packed_orders[p]));
}

INLINE bytes bytes_load(const uint8_t *from)
{
    return vec_load(from);
}

INLINE bytes bytes_splat(uint8_t value)
{
    return simde_mm256_set1_epi8((int8_t)value);
}

INLINE bytes bytes_xor(bytes a, bytes b)
{
    return vec_xor(a, b);
}

INLINE bytes bytes_add_saturating(bytes a, bytes b)
{
    return simde_mm256_adds_epu8(a, b);
}

INLINE bytes bytes_table(const uint8_t table[16])
{
    return simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128((const void *)table));
}

INLINE bytes bytes_look_up(bytes table, bytes nibbles)
{
    return simde_mm256_shuffle_epi8(table, nibbles);
}

INLINE bytes bytes_look_up_high(bytes table, bytes v)
{
    return bytes_look_up_low(table, simde_mm256_srli_epi16(v, 4));
}

INLINE size_t bytes_first_at_most(bytes v, bytes limit)
{
    const uint32_t lanes = (uint32_t)simde_mm256_movemask_epi8(
        simde_mm256_cmpeq_epi8(simde_mm256_min_epu8(v, limit), v));
    return lanes ? (size_t)__builtin_ctz(lanes) : BYTE_LANES;
}

INLINE bool bytes_any_at_most(bytes v, bytes limit)
{
    return simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(simde_mm256_min_epu8(v, limit), v));
}

INLINE void bytes_store_bits(uint8_t *to, uint64_t bits)
{
    const vec source_bytes =
        simde_mm256_setr_epi64x(0, 0x0101010101010101, 0x0202020202020202, 0x0303030303030303);
    const vec spread = simde_mm256_shuffle_epi8(vec_splat((uint32_t)bits), source_bytes);
    const vec own_bit = vec_and(spread, simde_mm256_set1_epi64x((int64_t)0x8040201008040201U));
    vec_store(to, simde_mm256_min_epu8(own_bit, bytes_splat(1)));
}

INLINE uint64_t reverse_each_byte(uint64_t word)
{
    const simde__m128i reversed =
        simde_mm_setr_epi8(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
    const uint64_t low = word & 0x0F0F0F0F0F0F0F0FU;
    const simde__m128i highs =
        simde_mm_shuffle_epi8(reversed, simde_mm_cvtsi64_si128((int64_t)low));
    const simde__m128i lows =
        simde_mm_shuffle_epi8(reversed, simde_mm_cvtsi64_si128((int64_t)((word ^ low) >> 4)));
    return (uint64_t)simde_mm_cvtsi128_si64(simde_mm_or_si128(simde_mm_slli_epi16(highs, 4), lows));
}

#endif
