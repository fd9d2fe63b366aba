/* Vector kernels for the reliability sort. */
#ifndef SGRAND_KERNELS_VECTOR_SORT_H
#define SGRAND_KERNELS_VECTOR_SORT_H

#include "vector/lanes.h"

static size_t count_keys(const uint32_t *keys, size_t n, uint32_t below)
{
    vec counts = vec_splat(0);
    for (size_t start = 0; start < n; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            counts = vec_increment_where(
                vec_less(vec_load(keys + start + v * LANES), vec_splat(below)), counts);
        }
    }
    return vec_sum_across(counts);
}

static size_t select_keys(const uint32_t *keys, size_t n, uint32_t from, uint32_t below,
                          struct sg_keyed out)
{
    const vec before = vec_splat(from - 1);
    const vec after = vec_splat(below);
    vec places = vec_lane_numbers();
    size_t count = 0;
    for (size_t i = 0; i < n; i += LANES) {
        const vec key = vec_load(keys + i);
        const packing kept = packing_of(mask_and(vec_less(before, key), vec_less(key, after)));
        vec_store(out.keys + count, vec_pack(kept, key));
        vec_store(out.places + count, vec_pack(kept, places));
        count += packing_count(kept);
        places = vec_add(places, vec_splat(LANES));
    }
    return count;
}

/* A key's rank is the number of smaller ones. Counting takes no branch that depends on the keys,
 * which beats a comparison sort at these sizes. */
static void rank(struct sg_keyed in, size_t count, struct sg_keyed out)
{
    uint32_t ranks[SG_MAX_RANKED];
    for (size_t start = 0; start < count; start += SG_STRIDE) {
        vec keys[STRIDE_VECTORS];
        vec smaller[STRIDE_VECTORS];
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            keys[v] = vec_load(in.keys + start + v * LANES);
            smaller[v] = vec_splat(0);
        }
        for (size_t other = 0; other < count; other++) {
            const vec rival = vec_splat(in.keys[other]);
            UNROLLED
            for (size_t v = 0; v < STRIDE_VECTORS; v++) {
                smaller[v] = vec_increment_where(vec_less(rival, keys[v]), smaller[v]);
            }
        }
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            vec_store(ranks + start + v * LANES, smaller[v]);
        }
    }
    uint8_t ties[SG_MAX_RANKED] = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t slot = ranks[i] + ties[ranks[i]]++;
        out.keys[slot] = in.keys[i];
        out.places[slot] = in.places[i];
    }
}

#endif
