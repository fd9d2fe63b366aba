/* Turns the weights of a group's frames into costs of a byte. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_COSTS_H
#define SGRAND_KERNELS_VECTOR_GROUP_COSTS_H

#include "batch.h"
#include "vector/short_lanes.h"

/* As floats, from any type but bytes. */
INLINE vec load_llrs(const char *values, size_t size, size_t position)
{
    typedef float as_floats __attribute__((vector_size(sizeof(vec))));
    if (size == sizeof(float)) {
        return vec_load(values + position * size);
    }
    if (size == sizeof(double)) {
        double __attribute__((vector_size(2 * sizeof(vec)))) longer;
        memcpy(&longer, values + position * size, sizeof longer);
        return (vec) __builtin_convertvector(longer, as_floats);
    }
    typedef int32_t as_integers __attribute__((vector_size(sizeof(vec))));
    int16_t __attribute__((vector_size(sizeof(vec) / 2))) shorter;
    memcpy(&shorter, values + position * size, sizeof shorter);
    return (vec) __builtin_convertvector(__builtin_convertvector(shorter, as_integers), as_floats);
}

INLINE vec load_weights(const char *values, size_t size, size_t position)
{
    return vec_and(load_llrs(values, size, position), vec_splat(~SG_SIGN_BIT));
}

/* The mean of the least keys at each offset into a block has about 14 keys under it. */
INLINE float scale_of(const char *values, size_t size, size_t n)
{
    vec least[BLOCK_VECTORS];
    UNROLLED
    for (size_t v = 0; v < BLOCK_VECTORS; v++) {
        least[v] = load_weights(values, size, n - SG_BLOCK + v * LANES);
    }
    for (size_t start = 0; start + SG_STRIDE <= n; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            least[v % BLOCK_VECTORS] =
                vec_min(least[v % BLOCK_VECTORS], load_weights(values, size, start + v * LANES));
        }
    }
    UNROLLED
    for (size_t v = 1; v < BLOCK_VECTORS; v++) {
        least[0] = vec_add_floats(least[0], least[v]);
    }
    return SG_TYPICAL_COST * SG_BLOCK / vec_sum_floats_across(least[0]);
}

/* On a steady channel one scale suits all. So if the first few frames agree, the others
 * take their mean. A scale changes only the time. */
INLINE void choose_scales(struct sg_lane_group *group, size_t size, size_t n, bool may_share)
{
    enum { SAMPLES = 4 };
    float *const scales = group->scales;
    for (size_t lane = 0; lane < group->count; lane++) {
        if (lane == SAMPLES && may_share) {
            const float mean = (scales[0] + scales[1] + scales[2] + scales[3]) / SAMPLES;
            bool agree = true;
            for (size_t i = 0; i < SAMPLES; i++) {
                agree &= scales[i] > 0.65F * mean && scales[i] < 1.4F * mean;
            }
            for (; agree && lane < SG_MAX_GROUP; lane++) {
                scales[lane] = mean;
            }
            if (agree) {
                return;
            }
        }
        scales[lane] = scale_of(group->values[lane], size, n);
    }
}

INLINE bytes load_scaled(const char *values, size_t size, size_t position, float scale)
{
    if (size == 1) {
        return bytes_load((const uint8_t *)values + position);
    }
    vec scaled[4];
    UNROLLED
    for (size_t v = 0; v < 4; v++) {
        scaled[v] = vec_truncate_floats(vec_multiply_floats(
            load_llrs(values, size, position + v * LANES), vec_splat(sg_key_of(scale))));
    }
    return bytes_of_integers(scaled);
}

INLINE void make_costs_of(struct sg_lane_group *group, size_t size, size_t n, bool may_share,
                          struct sg_prefetch *prefetch)
{
    enum { LINES = 3 };
    const size_t count = group->count;
    const char *ahead = sg_take_lines(prefetch, LINES * count);
    if (size > 1) {
        choose_scales(group, size, n, may_share);
    }
    for (size_t lane = 0; lane < count; lane++) {
        sg_prefetch_lines(ahead, lane * LINES, LINES);
        const char *values = group->values[lane];
        const float scale = size > 1 ? group->scales[lane] : (group->scales[lane] = 1);
        uint8_t *costs = group->costs + lane * SG_LANE_MAX_N;
        for (size_t start = 0; start < n; start += BYTE_LANES) {
            vec_store(costs + start, (vec)bytes_absolute(load_scaled(values, size, start, scale)));
        }
        memset(costs + n, UINT8_MAX, SG_BLOCK);
    }
}

static void make_costs(struct sg_lane_group *group, size_t n, bool may_share,
                       struct sg_prefetch *prefetch)
{
    if (group->size == sizeof(float)) {
        make_costs_of(group, sizeof(float), n, may_share, prefetch);
    } else {
        make_costs_of(group, group->size, n, may_share, prefetch);
    }
}

#endif
