/* Vector kernels for the exact count. */
#include "count.h"

#include "vector/subsets.h"

INLINE uint32_t count_pairs(const uint32_t *light, size_t light_count, const uint32_t *heavy,
                            size_t heavy_count, uint32_t below)
{
    vec totals[2] = {vec_splat(0), vec_splat(0)};
    for (size_t h = 0; h < heavy_count; h += LANES) {
        const vec rooms = vec_xor_where(mask_of_first(heavy_count - h), vec_splat(0),
                                        vec_subtract(vec_splat(below), vec_load(heavy + h)));
        for (size_t start = 0; start < light_count; start += SG_BLOCK) {
            UNROLLED
            for (size_t l = 0; l < SG_BLOCK; l++) {
                totals[l % 2] = vec_increment_where(vec_less(vec_splat(light[start + l]), rooms),
                                                    totals[l % 2]);
            }
        }
    }
    return vec_sum_across(vec_add(totals[0], totals[1]));
}

static uint32_t pairs(const uint32_t *light, size_t light_count, const uint32_t *heavy,
                      size_t heavy_count, uint32_t below)
{
    return count_pairs(light, light_count, heavy, heavy_count, below);
}

/* Sums stop at `below`. Returns how many were written. */
INLINE size_t sum_subsets(const uint32_t *weights, size_t count, vec below, uint32_t *sums)
{
    vec lanes = vec_splat(0);
    UNROLLED
    for (size_t bit = 0; bit < LANE_BITS; bit++) {
        lanes = vec_min(vec_add(lanes, where_lane_has(bit, weights[bit])), below);
    }
    vec_store(sums, lanes);
    size_t size = LANES;
    for (size_t bit = LANE_BITS; size < SG_BLOCK || bit < count; bit++, size *= 2) {
        for (size_t i = 0; i < size; i += LANES) {
            vec_store(sums + size + i,
                      vec_min(vec_add(vec_load(sums + i), vec_splat(weights[bit])), below));
        }
    }
    return size;
}

INLINE vec weights_of(vec keys, float scale)
{
    return vec_truncate_floats(vec_multiply_floats(keys, vec_splat(sg_key_of(scale))));
}

/* For so few keys that their subsets are one block. Erased bits fill it, and each doubles the
 * count.
 */
INLINE uint32_t count_block(uint32_t *keys, size_t count, float scale, uint32_t below)
{
    vec_store(keys + count, vec_splat(0));
    mask light[BLOCK_VECTORS];
    UNROLLED
    for (size_t v = 0; v < BLOCK_VECTORS; v++) {
        const vec subsets = vec_add(vec_lane_numbers(), vec_splat((uint32_t)(v * LANES)));
        vec sums = vec_splat(0);
        UNROLLED
        for (size_t bit = 0; bit < BLOCK_BITS; bit++) {
            sums = vec_add(sums, where_set(subsets, bit, weights_of(vec_splat(keys[bit]), scale)));
        }
        light[v] = vec_less(vec_min(sums, vec_splat(below)), vec_splat(below));
    }
    return (uint32_t)__builtin_popcount(block_bits(light)) >> (BLOCK_BITS - count);
}

/* A pattern has at most one bit that weighs half of `below` or more. So it is a subset of the
 * lighter bits, with one of the others or none, and no sort is needed. */
static uint32_t few(const uint32_t *keys, size_t n, uint32_t key_below, float scale, uint32_t below)
{
    uint32_t chosen[SG_FEW_BITS + 1 + SG_STRIDE];
    size_t bits = 0;
    for (size_t start = 0; start < n; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            const vec key = vec_load(keys + start + v * LANES);
            const packing kept = packing_of(vec_less(key, vec_splat(key_below)));
            vec_store(chosen + bits, vec_pack(kept, key));
            bits += packing_count(kept);
        }
        if (bits > SG_FEW_BITS) {
            return 0;
        }
    }
    if (bits <= BLOCK_BITS) {
        return count_block(chosen, bits, scale, below);
    }

    uint32_t light[SG_FEW_BITS + 1 + SG_BLOCK];
    uint32_t heavy[SG_FEW_BITS + 1 + SG_BLOCK];
    size_t light_bits = 0;
    size_t heavy_count = 0;
    const vec half = vec_splat((below + 1) / 2);
    for (size_t i = 0; i < bits; i += LANES) {
        const mask live = mask_of_first(bits - i);
        const vec values = vec_xor_where(live, vec_splat(0), vec_load(chosen + i));
        const vec weights = weights_of(values, scale);
        const packing lighter = packing_of(mask_and(live, vec_less(weights, half)));
        const packing heavier =
            packing_of(mask_and(live, vec_less(half, vec_add(weights, vec_splat(1)))));
        vec_store(light + light_bits, vec_pack(lighter, weights));
        vec_store(heavy + heavy_count, vec_pack(heavier, weights));
        light_bits += packing_count(lighter);
        heavy_count += packing_count(heavier);
    }
    if (light_bits > SG_FEW_LIGHT_BITS) {
        return 0;
    }
    vec_store(light + light_bits, vec_splat(below));
    heavy[heavy_count++] = 0;
    uint32_t sums[1 << SG_FEW_LIGHT_BITS];
    return count_pairs(sums, sum_subsets(light, light_bits, vec_splat(below), sums), heavy,
                       heavy_count, below);
}

enum { FIRST_WEIGHTS = 8, PART = 256 };

/* Heavy weights, as the room that each leaves and the band in which that ends. */
struct look_ups {
    uint32_t rooms[PART + LANES], bands[PART + LANES];
    size_t count;
};

/* Half of the heavy weights leave room for only the first few light ones. Wide vectors count those
 * pairs here, sooner than a look-up would, and list the other heavy weights. */
INLINE vec list_look_ups(const struct sg_bands *light, uint32_t first_bands, const uint32_t *heavy,
                         size_t count, uint32_t below, struct look_ups *look_ups)
{
    vec totals[2] = {vec_splat(0), vec_splat(0)};
    size_t listed = 0;
    for (size_t h = 0; h < count; h += LANES) {
        vec room = vec_subtract(vec_splat(below), vec_load(heavy + h));
        vec band = vec_min(vec_shift_right(vec_subtract(room, vec_splat(1)), light->shift),
                           vec_splat(light->count));
        size_t kept = LANES;
        if (LANES == SG_BLOCK) {
            const mask live = mask_of_first(count - h);
            const mask is_small = mask_and(live, vec_less(band, vec_splat(first_bands)));
            const vec small = vec_xor_where(is_small, vec_splat(0), room);
            UNROLLED
            for (size_t l = 0; l < FIRST_WEIGHTS; l++) {
                totals[l % 2] = vec_increment_where(vec_less(vec_splat(light->weights[l]), small),
                                                    totals[l % 2]);
            }
            const packing large = packing_of(mask_and(live, vec_equal(small, vec_splat(0))));
            room = vec_pack(large, room);
            band = vec_pack(large, band);
            kept = packing_count(large);
        }
        vec_store(look_ups->rooms + listed, room);
        vec_store(look_ups->bands + listed, band);
        listed += kept;
    }
    look_ups->count = listed < count ? listed : count;
    return vec_add(totals[0], totals[1]);
}

enum { WINDOW = (LANES + 7) / 8 * 8 };

INLINE vec count_window(const uint32_t *weights, uint32_t room, vec totals)
{
    UNROLLED
    for (size_t v = 0; v < WINDOW; v += LANES) {
        totals = vec_increment_where(vec_less(vec_load(weights + v), vec_splat(room)), totals);
    }
    return totals;
}

/* All the earlier bands fit beside a heavy weight and none of the later ones, so a window from the
 * start of its band settles it, wherever that band ends within the window. */
static uint32_t banded_pairs(const struct sg_bands *light, const uint32_t *heavy,
                             size_t heavy_count, uint32_t below, uint32_t *compared)
{
    const struct sg_bands bands = *light;
    uint32_t first_bands = 0;
    while (first_bands < bands.count && bands.starts[first_bands + 1] <= FIRST_WEIGHTS) {
        first_bands++;
    }
    vec totals = vec_splat(0);
    uint32_t before = 0;
    *compared = 0;
    for (size_t done = 0; done < heavy_count; done += PART) {
        const size_t count = heavy_count - done < PART ? heavy_count - done : PART;
        struct look_ups look_ups;
        totals = vec_add(totals,
                         list_look_ups(&bands, first_bands, heavy + done, count, below, &look_ups));
        for (size_t h = 0; h < look_ups.count; h++) {
            const size_t start = bands.starts[look_ups.bands[h]];
            const size_t end = bands.starts[look_ups.bands[h] + (size_t)1];
            before += (uint32_t)start;
            totals = count_window(bands.weights + start, look_ups.rooms[h], totals);
            if (__builtin_expect(end - start > WINDOW, 0)) {
                *compared += end - start > SG_BLOCK ? (uint32_t)(end - start) : 0;
                for (size_t l = start + WINDOW; l < end; l += WINDOW) {
                    totals = count_window(bands.weights + l, look_ups.rooms[h], totals);
                }
            }
        }
    }
    return before + vec_sum_across(totals);
}

/* Heaviest first, so that a bit has nothing lighter to join and changes no bin under twice its
 * weight; and from the top down, so that it adds counts that it has not yet changed. */
static void histogram(const uint32_t *weights, size_t count, size_t bins, float *counts)
{
    while (count--) {
        const size_t weight = weights[count];
        for (size_t end = bins; end > 2 * weight; end -= LANES) {
            float *part = counts + end - LANES;
            vec_store(part, vec_add_floats(vec_load(part), vec_load(part - weight)));
        }
        counts[weight]++;
    }
}

const struct sg_count_kernels KERNELS(count) = {
    .few = few,
    .pairs = pairs,
    .banded_pairs = banded_pairs,
    .histogram = histogram,
};
