/* The operations on 16-bit lanes, from which the batch kernels are built. */
#ifndef SGRAND_KERNELS_VECTOR_SHORT_LANES_H
#define SGRAND_KERNELS_VECTOR_SHORT_LANES_H

#include SG_CPU_LANES

/* The compiler's vector type has the plain operators. A cast keeps the bits. */
typedef uint16_t shorts __attribute__((vector_size(sizeof(vec))));

enum { SHORT_LANES = 2 * LANES };

#if LANES == 16
typedef uint32_t short_mask;
#else
typedef shorts short_mask; /* a set may keep it inverted */
#endif

INLINE shorts shorts_add_saturating(shorts a, shorts b);
INLINE shorts shorts_min(shorts a, shorts b);
INLINE void shorts_sort(shorts *low, shorts *high);

INLINE short_mask shorts_overlap(shorts a, shorts b); /* they share a bit */
INLINE short_mask shorts_less(shorts a, shorts b);
INLINE shorts shorts_select(short_mask m, shorts where_true, shorts where_false);
INLINE shorts shorts_keep(short_mask m, shorts v);                /* zero elsewhere */
INLINE shorts shorts_add_where(short_mask m, shorts a, shorts b); /* saturating */

INLINE shorts shorts_add_where_equal(shorts x, shorts y, shorts a, shorts b);

/* XORs a term onto `a` where `tested` has `bit`, which has one bit or none. The term must have been
 * made ready for that bit. */
INLINE shorts shorts_ready_for(shorts bit, shorts term);
INLINE shorts shorts_xor_where_set(shorts tested, shorts bit, shorts a, shorts ready_term);

/* Gives each 16 bytes of a vector from memory `stride` further on. */
INLINE bytes bytes_load_apart(const uint8_t *from, size_t stride);

/* Within each 16 bytes, interleaves the low and the high halves, in units of 1, 2 or 4 bytes. */
INLINE void bytes_zip(size_t unit, bytes a, bytes b, bytes *low, bytes *high);

INLINE mask vec_negative_floats(vec v); /* by the bits, so that no subnormal is taken for zero */
INLINE mask mask_and_ordered(mask m, vec a, vec b); /* neither float is a NaN */
INLINE vec vec_load_i8(const char *from);
INLINE bytes bytes_of_integers(const vec integers[4]);       /* signed, saturating */
INLINE bytes bytes_of_small_integers(const vec integers[4]); /* from 0 to 255 */
INLINE bytes packed_in_order(bytes packed); /* of four vectors, packed within each 16 bytes */
INLINE bytes bytes_absolute(bytes v);
INLINE uint64_t bytes_less_bits(bytes a, bytes b); /* signed */

INLINE shorts shorts_splat(unsigned value)
{
    return (shorts){0} + (uint16_t)value;
}

#if LANES == 16
#include "avx512/short_lanes.h"
#elif LANES == 8
#include "avx2/short_lanes.h"
#else
#include "neon/short_lanes.h"
#endif

#endif
