/* The NEON set. NEON has no instruction that gathers a mask's bits, so masks are narrowed or summed
 * across lanes, and lanes are packed by a table lookup. */
#ifndef SGRAND_KERNELS_NEON_LANES_H
#define SGRAND_KERNELS_NEON_LANES_H

#include <simde/arm/neon/add.h>
#include <simde/arm/neon/addv.h>
#include <simde/arm/neon/and.h>
#include <simde/arm/neon/ceq.h>
#include <simde/arm/neon/cle.h>
#include <simde/arm/neon/clt.h>
#include <simde/arm/neon/combine.h>
#include <simde/arm/neon/cvt.h>
#include <simde/arm/neon/dup_n.h>
#include <simde/arm/neon/eor.h>
#include <simde/arm/neon/get_high.h>
#include <simde/arm/neon/get_lane.h>
#include <simde/arm/neon/get_low.h>
#include <simde/arm/neon/ld1.h>
#include <simde/arm/neon/max.h>
#include <simde/arm/neon/maxv.h>
#include <simde/arm/neon/min.h>
#include <simde/arm/neon/movl.h>
#include <simde/arm/neon/movn.h>
#include <simde/arm/neon/mul.h>
#include <simde/arm/neon/orr.h>
#include <simde/arm/neon/qadd.h>
#include <simde/arm/neon/qtbl.h>
#include <simde/arm/neon/rbit.h>
#include <simde/arm/neon/reinterpret.h>
#include <simde/arm/neon/shl.h>
#include <simde/arm/neon/shr_n.h>
#include <simde/arm/neon/shrn_n.h>
#include <simde/arm/neon/st1.h>
#include <simde/arm/neon/sub.h>
#include <simde/arm/neon/tst.h>
#include <simde/arm/neon/uzp1.h>

#if defined(__arm__) && defined(__ARM_NEON)
#include "neon/armv7.h"
#endif

#define KERNELS(family) sg_neon_##family
#define LANES 4
typedef simde_uint32x4_t vec;
typedef simde_uint32x4_t mask;
typedef uint32_t packing;
typedef simde_uint8x16_t bytes;

#include "vector/lanes.h"

/* For each 4-bit mask, the bytes of its set lanes. */
#define LANE(i) 4 * (i), 4 * (i) + 1, 4 * (i) + 2, 4 * (i) + 3
static const uint8_t packed_orders[16][16] = {
    {0},
    {LANE(0)},
    {LANE(1)},
    {LANE(0), LANE(1)},
    {LANE(2)},
    {LANE(0), LANE(2)},
    {LANE(1), LANE(2)},
    {LANE(0), LANE(1), LANE(2)},
    {LANE(3)},
    {LANE(0), LANE(3)},
    {LANE(1), LANE(3)},
    {LANE(0), LANE(1), LANE(3)},
    {LANE(2), LANE(3)},
    {LANE(0), LANE(2), LANE(3)},
    {LANE(1), LANE(2), LANE(3)},
    {LANE(0), LANE(1), LANE(2), LANE(3)},
};

static const uint8_t bit_of_byte[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};

INLINE vec vec_load(const void *from)
{
    return simde_vreinterpretq_u32_u8(bytes_load(from));
}

INLINE void vec_store(void *to, vec v)
{
    simde_vst1q_u8(to, simde_vreinterpretq_u8_u32(v));
}

INLINE void copy_partial_block(void *block, const void *from, size_t count)
{
    memset(block, 0, SG_BLOCK * sizeof(float));
    memcpy(block, from, count * sizeof(float));
}

INLINE vec vec_splat(uint32_t value)
{
    return simde_vdupq_n_u32(value);
}

INLINE vec vec_splat_lane(const vec *vectors, size_t lanes, size_t lane)
{
    return splat_lane_from_memory(vectors, lanes, lane);
}

INLINE vec vec_lane_numbers(void)
{
    static const uint32_t numbers[LANES] = {0, 1, 2, 3};
    return vec_load(numbers);
}

/* Only AArch64 has a look-up in so many registers, and it goes by bytes. */
INLINE vec vec_look_up(const vec table[BLOCK_VECTORS], size_t entries, vec index)
{
    const vec at = entries == SG_BLOCK ? vec_and(index, vec_splat(15)) : index;
#ifdef __aarch64__
    const bytes indexes = (bytes)(at * 0x04040404 + 0x03020100);
    if (entries < SG_BLOCK) {
        return (vec)simde_vqtbl2q_u8((simde_uint8x16x2_t){{(bytes)table[0], (bytes)table[1]}},
                                     indexes);
    }
    const simde_uint8x16x4_t all = {
        {(bytes)table[0], (bytes)table[1], (bytes)table[2], (bytes)table[3]}};
    return (vec)simde_vqtbl4q_u8(all, indexes);
#else
    uint32_t values[SG_BLOCK];
    uint32_t lanes[LANES];
    memcpy(values, table, sizeof values);
    vec_store(lanes, at);
    for (size_t lane = 0; lane < LANES; lane++) {
        lanes[lane] = values[lanes[lane]];
    }
    return vec_load(lanes);
#endif
}

INLINE vec vec_load_i8_as_floats(const int8_t *from)
{
    uint32_t four;
    memcpy(&four, from, sizeof four);
    const simde_int16x8_t shorts =
        simde_vmovl_s8(simde_vreinterpret_s8_u32(simde_vdup_n_u32(four)));
    return simde_vreinterpretq_u32_f32(
        simde_vcvtq_f32_s32(simde_vmovl_s16(simde_vget_low_s16(shorts))));
}

INLINE vec vec_and(vec a, vec b)
{
    return simde_vandq_u32(a, b);
}

INLINE vec vec_or(vec a, vec b)
{
    return simde_vorrq_u32(a, b);
}

INLINE vec vec_xor(vec a, vec b)
{
    return simde_veorq_u32(a, b);
}

INLINE vec vec_add(vec a, vec b)
{
    return simde_vaddq_u32(a, b);
}

INLINE vec vec_subtract(vec a, vec b)
{
    return simde_vsubq_u32(a, b);
}

INLINE vec vec_min(vec a, vec b)
{
    return simde_vminq_u32(a, b);
}

INLINE vec vec_max(vec a, vec b)
{
    return simde_vmaxq_u32(a, b);
}

INLINE vec vec_shift_right(vec v, unsigned bits)
{
    return simde_vshlq_u32(v, simde_vdupq_n_s32(-(int32_t)bits));
}

INLINE vec vec_add_floats(vec a, vec b)
{
    return simde_vreinterpretq_u32_f32(
        simde_vaddq_f32(simde_vreinterpretq_f32_u32(a), simde_vreinterpretq_f32_u32(b)));
}

INLINE vec vec_multiply_floats(vec a, vec b)
{
    return simde_vreinterpretq_u32_f32(
        simde_vmulq_f32(simde_vreinterpretq_f32_u32(a), simde_vreinterpretq_f32_u32(b)));
}

INLINE vec vec_truncate_floats(vec v)
{
    return simde_vreinterpretq_u32_s32(simde_vcvtq_s32_f32(simde_vreinterpretq_f32_u32(v)));
}

INLINE uint32_t vec_first(vec v)
{
    return simde_vgetq_lane_u32(v, 0);
}

INLINE uint32_t vec_sum_across(vec v)
{
    return simde_vaddvq_u32(v);
}

INLINE uint32_t vec_xor_across(vec v)
{
    const simde_uint32x2_t two = simde_veor_u32(simde_vget_low_u32(v), simde_vget_high_u32(v));
    return simde_vget_lane_u32(two, 0) ^ simde_vget_lane_u32(two, 1);
}

INLINE uint32_t vec_max_across(vec v)
{
    return simde_vmaxvq_u32(v);
}

INLINE float vec_sum_floats_across(vec v)
{
    const simde_float32x4_t four = simde_vreinterpretq_f32_u32(v);
    return simde_vaddv_f32(simde_vadd_f32(simde_vget_low_f32(four), simde_vget_high_f32(four)));
}

INLINE mask vec_less(vec a, vec b)
{
    return simde_vcltq_s32(simde_vreinterpretq_s32_u32(a), simde_vreinterpretq_s32_u32(b));
}

INLINE mask vec_equal(vec a, vec b)
{
    return simde_vceqq_u32(a, b);
}

INLINE mask mask_and(mask a, mask b)
{
    return vec_and(a, b);
}

INLINE uint32_t mask_bits(mask m)
{
    static const uint32_t bit_of_lane[LANES] = {1, 2, 4, 8};
    return simde_vaddvq_u32(vec_and(m, vec_load(bit_of_lane)));
}

INLINE uint32_t block_bits(const mask m[BLOCK_VECTORS])
{
    const simde_uint16x8_t first =
        simde_vuzp1q_u16(simde_vreinterpretq_u16_u32(m[0]), simde_vreinterpretq_u16_u32(m[1]));
    const simde_uint16x8_t second =
        simde_vuzp1q_u16(simde_vreinterpretq_u16_u32(m[2]), simde_vreinterpretq_u16_u32(m[3]));
    const bytes all =
        simde_vuzp1q_u8(simde_vreinterpretq_u8_u16(first), simde_vreinterpretq_u8_u16(second));
    const bytes bits = simde_vandq_u8(all, bytes_load(bit_of_byte));
    return simde_vaddv_u8(simde_vget_low_u8(bits)) |
           (uint32_t)simde_vaddv_u8(simde_vget_high_u8(bits)) << 8;
}

INLINE vec vec_xor_where(mask m, vec a, vec b)
{
    return vec_xor(a, vec_and(m, b));
}

INLINE vec vec_xor_where_set(vec tested, vec bit, vec a, vec b)
{
    return vec_xor_where(simde_vtstq_u32(tested, bit), a, b);
}

INLINE vec vec_increment_where(mask m, vec v)
{
    return simde_vsubq_u32(v, m);
}

INLINE packing packing_of(mask m)
{
    return mask_bits(m);
}

INLINE size_t packing_count(packing p)
{
    /* A nibble for each mask: counting bits would go back through a vector register. */
    return 0x4332322132212110U >> 4 * p & 7;
}

INLINE vec vec_pack(packing p, vec v)
{
    return simde_vreinterpretq_u32_u8(
        simde_vqtbl1q_u8(simde_vreinterpretq_u8_u32(v), bytes_load(packed_orders[p])));
}

INLINE bytes bytes_load(const uint8_t *from)
{
    return simde_vld1q_u8(from);
}

INLINE bytes bytes_splat(uint8_t value)
{
    return simde_vdupq_n_u8(value);
}

INLINE bytes bytes_xor(bytes a, bytes b)
{
    return simde_veorq_u8(a, b);
}

INLINE bytes bytes_add_saturating(bytes a, bytes b)
{
    return simde_vqaddq_u8(a, b);
}

INLINE bytes bytes_table(const uint8_t table[16])
{
    return bytes_load(table);
}

INLINE bytes bytes_look_up(bytes table, bytes nibbles)
{
    return simde_vqtbl1q_u8(table, nibbles);
}

INLINE bytes bytes_look_up_high(bytes table, bytes v)
{
    return simde_vqtbl1q_u8(table, simde_vshrq_n_u8(v, 4));
}

INLINE size_t bytes_first_at_most(bytes v, bytes limit)
{
    const simde_uint16x8_t pairs = simde_vreinterpretq_u16_u8(simde_vcleq_u8(v, limit));
    const uint64_t nibbles =
        simde_vget_lane_u64(simde_vreinterpret_u64_u8(simde_vshrn_n_u16(pairs, 4)), 0);
    return nibbles ? (size_t)__builtin_ctzll(nibbles) / 4 : BYTE_LANES;
}

INLINE bool bytes_any_at_most(bytes v, bytes limit)
{
    return bytes_first_at_most(v, limit) < BYTE_LANES;
}

INLINE void bytes_store_bits(uint8_t *to, uint64_t bits)
{
    const bytes spread =
        simde_vcombine_u8(simde_vdup_n_u8((uint8_t)bits), simde_vdup_n_u8((uint8_t)(bits >> 8)));
    simde_vst1q_u8(to, simde_vshrq_n_u8(simde_vtstq_u8(spread, bytes_load(bit_of_byte)), 7));
}

INLINE uint64_t reverse_each_byte(uint64_t word)
{
    const simde_uint8x8_t eight = simde_vreinterpret_u8_u64(simde_vdup_n_u64(word));
    return simde_vget_lane_u64(simde_vreinterpret_u64_u8(simde_vrbit_u8(eight)), 0);
}

#endif
