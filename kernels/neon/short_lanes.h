/* The operations of vector/short_lanes.h in NEON. */
#ifndef SGRAND_KERNELS_NEON_SHORT_LANES_H
#define SGRAND_KERNELS_NEON_SHORT_LANES_H

#include <simde/arm/neon/abs.h>
#include <simde/arm/neon/qmovn.h>
#include <simde/arm/neon/zip1.h>
#include <simde/arm/neon/zip2.h>

INLINE shorts shorts_add_saturating(shorts a, shorts b)
{
    return (shorts)simde_vqaddq_u16((simde_uint16x8_t)a, (simde_uint16x8_t)b);
}

INLINE shorts shorts_min(shorts a, shorts b)
{
    return (shorts)simde_vminq_u16((simde_uint16x8_t)a, (simde_uint16x8_t)b);
}

INLINE void shorts_sort(shorts *low, shorts *high)
{
    const shorts least = shorts_min(*low, *high);
    *high = (shorts)simde_vmaxq_u16((simde_uint16x8_t)*low, (simde_uint16x8_t)*high);
    *low = least;
}

INLINE short_mask shorts_overlap(shorts a, shorts b)
{
    return (shorts)simde_vtstq_u16((simde_uint16x8_t)a, (simde_uint16x8_t)b);
}

INLINE short_mask shorts_less(shorts a, shorts b)
{
    return (shorts)(a < b);
}

INLINE shorts shorts_select(short_mask m, shorts where_true, shorts where_false)
{
    return (where_true & m) | (where_false & ~m);
}

INLINE shorts shorts_keep(short_mask m, shorts v)
{
    return m & v;
}

INLINE shorts shorts_ready_for(shorts bit, shorts term)
{
    (void)bit;
    return term;
}

INLINE shorts shorts_xor_where_set(shorts tested, shorts bit, shorts a, shorts ready_term)
{
    return a ^ (shorts_overlap(tested, bit) & ready_term);
}

INLINE shorts shorts_add_where(short_mask m, shorts a, shorts b)
{
    return shorts_add_saturating(a, m & b);
}

INLINE shorts shorts_add_where_equal(shorts x, shorts y, shorts a, shorts b)
{
    return shorts_add_saturating(a, (shorts)(x == y) & b);
}

/* By the low byte of each lane. With so few lanes, loads take less time than shuffles. */
INLINE shorts shorts_look_up(const uint16_t table[256], size_t n, shorts index)
{
    (void)n;
    uint16_t entries[SHORT_LANES];
    vec_store(entries, (vec)index);
    UNROLLED
    for (size_t lane = 0; lane < SHORT_LANES; lane++) {
        entries[lane] = table[entries[lane] & 255];
    }
    return (shorts)vec_load(entries);
}

INLINE bytes bytes_load_apart(const uint8_t *from, size_t stride)
{
    (void)stride;
    return bytes_load(from);
}

INLINE void bytes_zip(size_t unit, bytes a, bytes b, bytes *low, bytes *high)
{
    const simde_uint16x8_t pairs[2] = {(simde_uint16x8_t)a, (simde_uint16x8_t)b};
    *low = unit == 1   ? simde_vzip1q_u8(a, b)
           : unit == 2 ? (bytes)simde_vzip1q_u16(pairs[0], pairs[1])
                       : (bytes)simde_vzip1q_u32((vec)a, (vec)b);
    *high = unit == 1   ? simde_vzip2q_u8(a, b)
            : unit == 2 ? (bytes)simde_vzip2q_u16(pairs[0], pairs[1])
                        : (bytes)simde_vzip2q_u32((vec)a, (vec)b);
}

INLINE mask vec_negative_floats(vec v)
{
    return simde_vcltq_u32(vec_splat(SG_SIGN_BIT), v);
}

INLINE mask mask_and_ordered(mask m, vec a, vec b)
{
    const simde_float32x4_t floats[2] = {(simde_float32x4_t)a, (simde_float32x4_t)b};
    return vec_and(
        m, vec_and(simde_vceqq_f32(floats[0], floats[0]), simde_vceqq_f32(floats[1], floats[1])));
}

INLINE vec vec_load_i8(const char *from)
{
    uint32_t four;
    memcpy(&four, from, sizeof four);
    const simde_int16x8_t wider = simde_vmovl_s8(simde_vreinterpret_s8_u32(simde_vdup_n_u32(four)));
    return (vec)simde_vmovl_s16(simde_vget_low_s16(wider));
}

INLINE simde_int8x8_t narrow_twice(const vec integers[2])
{
    return simde_vqmovn_s16(simde_vcombine_s16(simde_vqmovn_s32((simde_int32x4_t)integers[0]),
                                               simde_vqmovn_s32((simde_int32x4_t)integers[1])));
}

INLINE bytes packed_in_order(bytes packed)
{
    return packed;
}

INLINE bytes bytes_of_integers(const vec integers[4])
{
    return (bytes)simde_vcombine_s8(narrow_twice(integers), narrow_twice(integers + 2));
}

INLINE bytes bytes_of_small_integers(const vec integers[4])
{
    return simde_vuzp1q_u8(
        (bytes)simde_vuzp1q_u16((simde_uint16x8_t)integers[0], (simde_uint16x8_t)integers[1]),
        (bytes)simde_vuzp1q_u16((simde_uint16x8_t)integers[2], (simde_uint16x8_t)integers[3]));
}

INLINE bytes bytes_absolute(bytes v)
{
    return (bytes)simde_vabsq_s8((simde_int8x16_t)v);
}

INLINE uint64_t bytes_less_bits(bytes a, bytes b)
{
    const bytes less = simde_vcltq_s8((simde_int8x16_t)a, (simde_int8x16_t)b);
    const bytes bits = simde_vandq_u8(less, bytes_load(bit_of_byte));
    return simde_vaddv_u8(simde_vget_low_u8(bits)) |
           (uint32_t)simde_vaddv_u8(simde_vget_high_u8(bits)) << 8;
}

#endif
