/* The operations of vector/short_lanes.h in AVX2, which compares 16-bit lanes only for equality or
 * with a sign. So a mask is kept inverted: its lanes are all ones for false. */
#ifndef SGRAND_KERNELS_AVX2_SHORT_LANES_H
#define SGRAND_KERNELS_AVX2_SHORT_LANES_H

INLINE shorts shorts_add_saturating(shorts a, shorts b)
{
    return (shorts)simde_mm256_adds_epu16((vec)a, (vec)b);
}

INLINE shorts shorts_min(shorts a, shorts b)
{
    return (shorts)simde_mm256_min_epu16((vec)a, (vec)b);
}

INLINE void shorts_sort(shorts *low, shorts *high)
{
    const shorts least = shorts_min(*low, *high);
    *high = (shorts)simde_mm256_max_epu16((vec)*low, (vec)*high);
    *low = least;
}

INLINE short_mask shorts_overlap(shorts a, shorts b)
{
    return (shorts)((a & b) == 0);
}

INLINE short_mask shorts_less(shorts a, shorts b)
{
    return (shorts)(shorts_min(a, b) == b);
}

INLINE shorts shorts_select(short_mask m, shorts where_true, shorts where_false)
{
    return (shorts)simde_mm256_blendv_epi8((vec)where_true, (vec)where_false, (vec)m);
}

INLINE shorts shorts_keep(short_mask m, shorts v)
{
    return (shorts)simde_mm256_andnot_si256((vec)m, (vec)v);
}

/* As vec_xor_where_set, with the negation for the top bit done once for many columns. */
INLINE shorts shorts_ready_for(shorts bit, shorts term)
{
#ifdef SIMDE_X86_AVX2_NATIVE
    return (shorts)simde_mm256_sign_epi16((vec)term, (vec)bit);
#else
    return shorts_keep(shorts_overlap(bit, bit), term);
#endif
}

INLINE shorts shorts_xor_where_set(shorts tested, shorts bit, shorts a, shorts ready_term)
{
    return a ^ shorts_ready_for(tested & bit, ready_term);
}

INLINE shorts shorts_add_where(short_mask m, shorts a, shorts b)
{
    return shorts_add_saturating(a, shorts_keep(m, b));
}

INLINE shorts shorts_add_where_equal(shorts x, shorts y, shorts a, shorts b)
{
    return shorts_add_saturating(a, (shorts)(x == y) & b);
}

INLINE bytes bytes_load_apart(const uint8_t *from, size_t stride)
{
    return simde_mm256_set_m128i(simde_mm_loadu_si128((const void *)(from + stride)),
                                 simde_mm_loadu_si128((const void *)from));
}

INLINE void bytes_zip(size_t unit, bytes a, bytes b, bytes *low, bytes *high)
{
    *low = unit == 1   ? simde_mm256_unpacklo_epi8(a, b)
           : unit == 2 ? simde_mm256_unpacklo_epi16(a, b)
                       : simde_mm256_unpacklo_epi32(a, b);
    *high = unit == 1   ? simde_mm256_unpackhi_epi8(a, b)
            : unit == 2 ? simde_mm256_unpackhi_epi16(a, b)
                        : simde_mm256_unpackhi_epi32(a, b);
}

INLINE mask vec_negative_floats(vec v)
{
    return vec_less(vec_splat(0), vec_xor(v, vec_splat(SG_SIGN_BIT)));
}

INLINE mask mask_and_ordered(mask m, vec a, vec b)
{
    return vec_and(m, (vec)simde_mm256_cmp_ps((simde__m256)a, (simde__m256)b, SIMDE_CMP_ORD_Q));
}

INLINE vec vec_load_i8(const char *from)
{
    int64_t eight;
    memcpy(&eight, from, sizeof eight);
    return simde_mm256_cvtepi8_epi32(simde_mm_cvtsi64_si128(eight));
}

INLINE bytes packed_in_order(bytes packed)
{
    return simde_mm256_permutevar8x32_epi32(packed, simde_mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

INLINE bytes bytes_of_integers(const vec integers[4])
{
    return packed_in_order(
        simde_mm256_packs_epi16(simde_mm256_packs_epi32(integers[0], integers[1]),
                                simde_mm256_packs_epi32(integers[2], integers[3])));
}

INLINE bytes bytes_of_small_integers(const vec integers[4])
{
    return packed_in_order(
        simde_mm256_packus_epi16(simde_mm256_packs_epi32(integers[0], integers[1]),
                                 simde_mm256_packs_epi32(integers[2], integers[3])));
}

INLINE bytes bytes_absolute(bytes v)
{
    return simde_mm256_abs_epi8(v);
}

INLINE uint64_t bytes_less_bits(bytes a, bytes b)
{
    return (uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpgt_epi8(b, a));
}

#endif
