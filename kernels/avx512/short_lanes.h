/* The operations of vector/short_lanes.h in AVX-512. */
#ifndef SGRAND_KERNELS_AVX512_SHORT_LANES_H
#define SGRAND_KERNELS_AVX512_SHORT_LANES_H

INLINE shorts shorts_add_saturating(shorts a, shorts b)
{
    return (shorts)_mm512_adds_epu16((vec)a, (vec)b);
}

INLINE shorts shorts_min(shorts a, shorts b)
{
    return (shorts)_mm512_min_epu16((vec)a, (vec)b);
}

/* Only one of Skylake's two ports has the minimum and maximum, so the other gets a XOR of three.
 * Given the intrinsic, gcc copies a register for nearly each. */
INLINE void shorts_sort(shorts *low, shorts *high)
{
    const shorts least = shorts_min(*low, *high);
    __asm__("vpternlogd $0x96, %2, %1, %0" : "+v"(*high) : "v"(*low), "v"(least));
    *low = least;
}

INLINE short_mask shorts_overlap(shorts a, shorts b)
{
    return _mm512_test_epi16_mask((vec)a, (vec)b);
}

INLINE short_mask shorts_less(shorts a, shorts b)
{
    return _mm512_cmplt_epu16_mask((vec)a, (vec)b);
}

INLINE shorts shorts_select(short_mask m, shorts where_true, shorts where_false)
{
    return (shorts)_mm512_mask_mov_epi16((vec)where_false, m, (vec)where_true);
}

INLINE shorts shorts_keep(short_mask m, shorts v)
{
    return (shorts)_mm512_maskz_mov_epi16(m, (vec)v);
}

INLINE shorts shorts_ready_for(shorts bit, shorts term)
{
    (void)bit;
    return term;
}

/* No XOR takes a mask of 16-bit lanes. */
INLINE shorts shorts_xor_where_set(shorts tested, shorts bit, shorts a, shorts ready_term)
{
    return shorts_select(shorts_overlap(tested, bit), a ^ ready_term, a);
}

INLINE shorts shorts_add_where(short_mask m, shorts a, shorts b)
{
    return (shorts)_mm512_mask_adds_epu16((vec)a, m, (vec)a, (vec)b);
}

INLINE shorts shorts_add_where_equal(shorts x, shorts y, shorts a, shorts b)
{
    return shorts_add_where(_mm512_cmpeq_epi16_mask((vec)x, (vec)y), a, b);
}

INLINE shorts look_up_128(const uint16_t *table, shorts index)
{
    const vec low = _mm512_permutex2var_epi16(vec_load(table), (vec)index, vec_load(table + 32));
    const vec high =
        _mm512_permutex2var_epi16(vec_load(table + 64), (vec)index, vec_load(table + 96));
    return shorts_select(shorts_overlap(index, shorts_splat(64)), (shorts)high, (shorts)low);
}

/* By the low byte of each lane, which is under `n` or else gives any entry. */
INLINE shorts shorts_look_up(const uint16_t table[256], size_t n, shorts index)
{
    const shorts low = look_up_128(table, index);
    return n <= 128 ? low
                    : shorts_select(shorts_overlap(index, shorts_splat(128)),
                                    look_up_128(table + 128, index), low);
}

INLINE bytes bytes_load_apart(const uint8_t *from, size_t stride)
{
    bytes all = bytes_table(from);
    UNROLLED
    for (size_t part = 1; part < 4; part++) {
        all = _mm512_mask_broadcast_i32x4(all, (mask)(15 << 4 * part),
                                          _mm_loadu_si128((const void *)(from + part * stride)));
    }
    return all;
}

INLINE void bytes_zip(size_t unit, bytes a, bytes b, bytes *low, bytes *high)
{
    *low = unit == 1   ? _mm512_unpacklo_epi8(a, b)
           : unit == 2 ? _mm512_unpacklo_epi16(a, b)
                       : _mm512_unpacklo_epi32(a, b);
    *high = unit == 1   ? _mm512_unpackhi_epi8(a, b)
            : unit == 2 ? _mm512_unpackhi_epi16(a, b)
                        : _mm512_unpackhi_epi32(a, b);
}

INLINE mask vec_negative_floats(vec v)
{
    return _mm512_cmplt_epu32_mask(vec_splat(SG_SIGN_BIT), v);
}

INLINE mask mask_and_ordered(mask m, vec a, vec b)
{
    return _mm512_mask_cmp_ps_mask(m, (__m512)a, (__m512)b, _CMP_ORD_Q);
}

INLINE vec vec_load_i8(const char *from)
{
    return _mm512_cvtepi8_epi32(_mm_loadu_si128((const void *)from));
}

INLINE bytes packed_in_order(bytes packed)
{
    return _mm512_permutexvar_epi32(
        _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15), packed);
}

INLINE bytes bytes_of_integers(const vec integers[4])
{
    return packed_in_order(_mm512_packs_epi16(_mm512_packs_epi32(integers[0], integers[1]),
                                              _mm512_packs_epi32(integers[2], integers[3])));
}

INLINE bytes bytes_of_small_integers(const vec integers[4])
{
    return packed_in_order(_mm512_packus_epi16(_mm512_packs_epi32(integers[0], integers[1]),
                                               _mm512_packs_epi32(integers[2], integers[3])));
}

INLINE bytes bytes_absolute(bytes v)
{
    return _mm512_abs_epi8(v);
}

INLINE uint64_t bytes_less_bits(bytes a, bytes b)
{
    return _mm512_cmplt_epi8_mask(a, b);
}

#endif
