/* The vector kernel that sums the likelihood of all the patterns from some weight up.
 *
 * Weights are rounded to steps only to say which patterns count. The few light bits go one by one
 * into a row whose entry i sums their patterns of i steps or more. Any two heavy bits reach the
 * start, so a pattern with several always counts, and one with a single heavy bit counts if its
 * light bits make up the rest, which the row tells. Nothing is subtracted, so a faint tail keeps
 * its precision.
 */
#ifndef SGRAND_KERNELS_VECTOR_TAIL_SUM_H
#define SGRAND_KERNELS_VECTOR_TAIL_SUM_H

#include "soft.h"
#include "vector/soft_lanes.h"

_Static_assert(SG_TAIL_STEPS == 24, "row_slide has so many entries");

/* Adding this rounds to a whole number, and leaves it in the lowest bits. */
#define ROUNDER 0x1p23F

INLINE floats rough_likelihoods(vec keys)
{
    const floats exponent = (floats)keys * 1.44269504F;
    const floats octaves = exponent + ROUNDER;
    const floats x = octaves - ROUNDER - exponent;
    const floats power = 1 + x * (sg_exp2_terms[0] + x * (sg_exp2_terms[1] + x * sg_exp2_terms[2]));
    return (floats)((words)power - ((words)octaves << 23));
}

/* In the lowest bits. */
INLINE words steps_of(vec keys, float start)
{
    const floats capped = (floats)vec_min(keys, vec_splat(sg_key_of(start)));
    return (words)(capped * (SG_TAIL_STEPS / start) + ROUNDER);
}

struct row {
    floats all;            /* entry 0, in every lane */
    vec rest[ROW_VECTORS]; /* from entry 1 */
};

INLINE void add_light_bit(struct row *row, float likelihood, uint32_t steps)
{
    vec slid[ROW_VECTORS];
    row_slide(row->rest, (vec)row->all, steps, slid);
    UNROLLED
    for (size_t v = 0; v < ROW_VECTORS; v++) {
        row->rest[v] = (vec)((floats)row->rest[v] + likelihood * (floats)slid[v]);
    }
    row->all += likelihood * row->all;
}

INLINE struct row sum_light_bits(const uint32_t *keys, size_t n, float start, uint32_t *light,
                                 struct sg_tail *tail)
{
    size_t count = 0;
    for (size_t first = 0; first < n; first += SG_STRIDE) {
        UNROLLED
        for (size_t i = 0; i < SG_STRIDE; i += LANES) {
            const vec key = vec_load(keys + first + i);
            const packing kept = packing_of(vec_less(key, vec_splat(sg_key_of(start / 2))));
            vec_store(light + count, vec_pack(kept, key));
            count += packing_count(kept);
        }
    }
    struct row row = {.all = (floats)vec_splat(sg_key_of(SG_TAIL_SCALE))};
    for (size_t first = 0; first < count; first += LANES) {
        const vec key = vec_load(light + first);
        float likelihoods[LANES];
        uint32_t steps[LANES];
        vec_store(likelihoods, (vec)rough_likelihoods(key));
        vec_store(steps, (vec)(steps_of(key, start) & 31));
        const size_t bits = count - first < LANES ? count - first : LANES;
        for (size_t i = 0; i < bits; i++) {
            add_light_bit(&row, likelihoods[i], steps[i]);
            tail->light_weight += sg_value_of(light[first + i]);
        }
    }
    tail->light_count = count;
    return row;
}

/* Over the patterns on some heavy bits: those of any bits, those of several, and those of a single
 * one with the light patterns that it needs. */
struct heavy_sums {
    floats any, several, single;
};

INLINE void join(struct heavy_sums *sums, struct heavy_sums other)
{
    sums->single += other.single;
    sums->several += other.several + other.any * sums->any;
    sums->any += other.any + other.any * sums->any;
}

INLINE floats lanes_across(floats v, uint32_t distance)
{
    return (floats)vec_swap_lanes((vec)v, distance);
}

/* Each offset into a block has its own sums, which are joined by folding in half. */
INLINE void fold(struct heavy_sums sums[BLOCK_VECTORS])
{
    UNROLLED
    for (size_t half = BLOCK_VECTORS / 2; half; half /= 2) {
        UNROLLED
        for (size_t v = 0; v < half; v++) {
            join(&sums[v], sums[v + half]);
        }
    }
    UNROLLED
    for (uint32_t half = LANES / 2; half; half /= 2) {
        join(sums,
             (struct heavy_sums){lanes_across(sums->any, half), lanes_across(sums->several, half),
                                 lanes_across(sums->single, half)});
    }
}

static struct sg_tail sum_tail(const uint32_t *keys, size_t n, float start, struct sg_keyed scratch)
{
    struct sg_tail tail = {0};
    const struct row row = sum_light_bits(keys, n, start, scratch.keys, &tail);
    vec first_entries[ROW_VECTORS];
    row_slide(row.rest, (vec)row.all, 1, first_entries);

    struct heavy_sums sums[BLOCK_VECTORS] = {0};
    for (size_t first = 0; first < n; first += SG_BLOCK) {
        UNROLLED
        for (size_t v = 0; v < BLOCK_VECTORS; v++) {
            const vec key = vec_load(keys + first + v * LANES);
            const mask heavy = mask_and(vec_less(vec_splat(sg_key_of(start / 2) - 1), key),
                                        vec_less(key, vec_splat(sg_key_of(SG_TAIL_CUT_OFF))));
            const floats likelihood =
                (floats)vec_xor_where(heavy, vec_splat(0), (vec)rough_likelihoods(key));
            const vec missing = (vec)(SG_TAIL_STEPS - steps_of(key, start));
            sums[v].single += likelihood * (floats)vec_look_up(first_entries, SG_BLOCK, missing);
            sums[v].several += likelihood * sums[v].any;
            sums[v].any += likelihood + likelihood * sums[v].any;
        }
    }
    fold(sums);
    const floats last = (floats)row.rest[(SG_TAIL_STEPS - 1) / LANES];
    tail.likelihood =
        last[(SG_TAIL_STEPS - 1) % LANES] + sums->single[0] + sums->several[0] * row.all[0];
    return tail;
}

#endif
