/* The AVX-512 set. It uses the compiler's intrinsics, because SIMDe 0.7 lacks several of them. */
#ifndef SGRAND_KERNELS_AVX512_LANES_H
#define SGRAND_KERNELS_AVX512_LANES_H

#include <immintrin.h>

#define KERNELS(family) sg_avx512_##family
#define LANES 16
typedef __m512i vec;
typedef __mmask16 mask;
typedef __mmask16 packing;
typedef __m512i bytes;

#include "vector/lanes.h"

INLINE vec vec_load(const void *from)
{
    return _mm512_loadu_si512(from);
}

INLINE void vec_store(void *to, vec v)
{
    _mm512_storeu_si512(to, v);
}

INLINE void copy_partial_block(void *block, const void *from, size_t count)
{
    vec_store(block, _mm512_maskz_loadu_epi32(mask_of_first(count), from));
}

INLINE vec vec_splat(uint32_t value)
{
    return _mm512_set1_epi32((int)value);
}

INLINE vec vec_splat_lane(const vec *vectors, size_t lanes, size_t lane)
{
    const vec index = vec_splat((uint32_t)lane);
    const vec first = _mm512_permutex2var_epi32(vectors[0], index, vectors[1]);
    if (lanes == 2 * LANES) {
        return first;
    }
    return _mm512_mask_mov_epi32(first, _mm512_test_epi32_mask(index, vec_splat(2 * LANES)),
                                 _mm512_permutex2var_epi32(vectors[2], index, vectors[3]));
}

INLINE vec vec_lane_numbers(void)
{
    return _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

INLINE vec vec_look_up(const vec table[BLOCK_VECTORS], size_t entries, vec index)
{
    (void)entries;
    return _mm512_permutexvar_epi32(index, table[0]);
}

INLINE vec vec_load_i8_as_floats(const int8_t *from)
{
    const vec integers = _mm512_cvtepi8_epi32(_mm_loadu_si128((const void *)from));
    return _mm512_castps_si512(_mm512_cvtepi32_ps(integers));
}

INLINE vec vec_and(vec a, vec b)
{
    return _mm512_and_si512(a, b);
}

INLINE vec vec_or(vec a, vec b)
{
    return _mm512_or_si512(a, b);
}

INLINE vec vec_xor(vec a, vec b)
{
    return _mm512_xor_si512(a, b);
}

INLINE vec vec_add(vec a, vec b)
{
    return _mm512_add_epi32(a, b);
}

INLINE vec vec_subtract(vec a, vec b)
{
    return _mm512_sub_epi32(a, b);
}

INLINE vec vec_min(vec a, vec b)
{
    return _mm512_min_epu32(a, b);
}

INLINE vec vec_max(vec a, vec b)
{
    return _mm512_max_epu32(a, b);
}

INLINE vec vec_shift_right(vec v, unsigned bits)
{
    return _mm512_srlv_epi32(v, vec_splat(bits));
}

INLINE vec vec_add_floats(vec a, vec b)
{
    return _mm512_castps_si512(_mm512_add_ps(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b)));
}

INLINE vec vec_multiply_floats(vec a, vec b)
{
    return _mm512_castps_si512(_mm512_mul_ps(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b)));
}

INLINE vec vec_truncate_floats(vec v)
{
    return _mm512_cvttps_epi32(_mm512_castsi512_ps(v));
}

INLINE uint32_t vec_first(vec v)
{
    return (uint32_t)_mm_cvtsi128_si32(_mm512_castsi512_si128(v));
}

INLINE uint32_t vec_sum_across(vec v)
{
    return (uint32_t)_mm512_reduce_add_epi32(v);
}

INLINE uint32_t vec_xor_across(vec v)
{
    const __m256i eight =
        _mm256_xor_si256(_mm512_castsi512_si256(v), _mm512_extracti64x4_epi64(v, 1));
    const __m128i four =
        _mm_xor_si128(_mm256_castsi256_si128(eight), _mm256_extracti128_si256(eight, 1));
    const uint64_t two = (uint64_t)_mm_cvtsi128_si64(_mm_xor_si128(four, _mm_srli_si128(four, 8)));
    return (uint32_t)(two ^ two >> 32);
}

INLINE uint32_t vec_max_across(vec v)
{
    return _mm512_reduce_max_epu32(v);
}

INLINE float vec_sum_floats_across(vec v)
{
    const __m512 all = _mm512_castsi512_ps(v);
    const __m256 eight = _mm256_add_ps(_mm512_castps512_ps256(all), _mm512_extractf32x8_ps(all, 1));
    const __m128 four = _mm_add_ps(_mm256_castps256_ps128(eight), _mm256_extractf128_ps(eight, 1));
    const __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}

INLINE mask vec_less(vec a, vec b)
{
    return _mm512_cmplt_epi32_mask(a, b);
}

INLINE mask vec_equal(vec a, vec b)
{
    return _mm512_cmpeq_epi32_mask(a, b);
}

INLINE mask mask_and(mask a, mask b)
{
    return a & b;
}

INLINE uint32_t mask_bits(mask m)
{
    return _cvtmask16_u32(m);
}

INLINE uint32_t block_bits(const mask m[BLOCK_VECTORS])
{
    return mask_bits(m[0]);
}

/* Given the intrinsic, gcc copies the register before and after it. */
INLINE vec vec_xor_where(mask m, vec a, vec b)
{
    __asm__("vpxord %2, %0, %0%{%1%}" : "+v"(a) : "Yk"(m), "vm"(b));
    return a;
}

INLINE vec vec_xor_where_set(vec tested, vec bit, vec a, vec b)
{
    return vec_xor_where(_mm512_test_epi32_mask(tested, bit), a, b);
}

INLINE vec vec_increment_where(mask m, vec v)
{
    __asm__("vpaddd %2, %0, %0%{%1%}" : "+v"(v) : "Yk"(m), "v"(vec_splat(1)));
    return v;
}

INLINE packing packing_of(mask m)
{
    return m;
}

INLINE size_t packing_count(packing p)
{
    return (size_t)__builtin_popcount(mask_bits(p));
}

INLINE vec vec_pack(packing p, vec v)
{
    /* The zeroing form waits for its destination register on Zen 4 and 5. */
    return _mm512_mask_compress_epi32(v, p, v);
}

INLINE bytes bytes_load(const uint8_t *from)
{
    return vec_load(from);
}

INLINE bytes bytes_splat(uint8_t value)
{
    return _mm512_set1_epi8((char)value);
}

INLINE bytes bytes_xor(bytes a, bytes b)
{
    return vec_xor(a, b);
}

INLINE bytes bytes_add_saturating(bytes a, bytes b)
{
    return _mm512_adds_epu8(a, b);
}

INLINE bytes bytes_table(const uint8_t table[16])
{
    return _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table));
}

INLINE bytes bytes_look_up(bytes table, bytes nibbles)
{
    return _mm512_shuffle_epi8(table, nibbles);
}

INLINE bytes bytes_look_up_high(bytes table, bytes v)
{
    return bytes_look_up_low(table, _mm512_srli_epi16(v, 4));
}

INLINE size_t bytes_first_at_most(bytes v, bytes limit)
{
    const uint64_t lanes = _mm512_cmple_epu8_mask(v, limit);
    return lanes ? (size_t)__builtin_ctzll(lanes) : BYTE_LANES;
}

INLINE bool bytes_any_at_most(bytes v, bytes limit)
{
    return _mm512_cmple_epu8_mask(v, limit);
}

INLINE void bytes_store_bits(uint8_t *to, uint64_t bits)
{
    vec_store(to, _mm512_maskz_mov_epi8(bits, bytes_splat(1)));
}

INLINE uint64_t reverse_each_byte(uint64_t word)
{
    const __m128i reversed = _mm_setr_epi8(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
    const uint64_t low = word & 0x0F0F0F0F0F0F0F0FU;
    const __m128i highs = _mm_shuffle_epi8(reversed, _mm_cvtsi64_si128((int64_t)low));
    const __m128i lows =
        _mm_shuffle_epi8(reversed, _mm_cvtsi64_si128((int64_t)((word ^ low) >> 4)));
    return (uint64_t)_mm_cvtsi128_si64(_mm_or_si128(_mm_slli_epi16(highs, 4), lows));
}

#endif
