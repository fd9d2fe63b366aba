/* Vector kernels that bound the number of patterns under a weight. */
#include "bounds.h"

#include "vector/column_bytes.h"

static uint32_t sum_chords(const uint32_t *keys, size_t n, float scale,
                           const struct sg_chords *chords)
{
    vec intercepts[BLOCK_VECTORS];
    vec slopes[BLOCK_VECTORS];
    UNROLLED
    for (size_t v = 0; v < BLOCK_VECTORS; v++) {
        intercepts[v] = vec_load(chords->intercepts + v * LANES);
        slopes[v] = vec_load(chords->slopes + v * LANES);
    }
    vec sum = vec_splat(0);
    for (size_t i = 0; i < n; i += LANES) {
        const vec at = vec_min(vec_multiply_floats(vec_load(keys + i), vec_splat(sg_key_of(scale))),
                               vec_splat(sg_key_of(SG_CHORDS)));
        const vec chord = vec_truncate_floats(at);
        sum =
            vec_add(sum, vec_truncate_floats(vec_add_floats(
                             vec_look_up(intercepts, SG_CHORDS + 1, chord),
                             vec_multiply_floats(vec_look_up(slopes, SG_CHORDS + 1, chord), at))));
    }
    return vec_sum_across(sum);
}

/* Lists the bins of the light bits, which are in the lower half, and of the heavy ones. */
INLINE void list_bins(const uint32_t *keys, size_t n, struct sg_binning binning,
                      uint32_t *const lists[2], size_t counts[2])
{
    const vec scale = vec_splat(sg_key_of(binning.scale));
    const vec cap = vec_splat(sg_key_of((float)binning.bins));
    const vec raise = vec_splat(binning.round_up);
    const vec half = vec_splat((uint32_t)binning.bins / 2);
    counts[0] = counts[1] = 0;
    for (size_t i = 0; i < n; i += LANES) {
        const vec key = vec_load(keys + i);
        const vec bin = vec_add(vec_truncate_floats(vec_min(vec_multiply_floats(key, scale), cap)),
                                vec_min(key, raise));
        const packing kept[2] = {packing_of(vec_less(bin, half)),
                                 packing_of(vec_less(vec_xor(bin, half), half))};
        UNROLLED
        for (size_t list = 0; list < 2; list++) {
            vec_store(lists[list] + counts[list], vec_pack(kept[list], bin));
            counts[list] += packing_count(kept[list]);
        }
    }
}

/* Totals are floats, or under a small budget, 16-bit numbers that saturate. `size` is a constant
 * that tells which. */
INLINE vec add_totals(vec totals, const char *more, size_t size)
{
    return size == sizeof(float)
               ? vec_add_floats(totals, vec_load(more))
               : (vec)shorts_add_saturating((shorts)totals, (shorts)vec_load(more));
}

INLINE vec count_within(vec counts, vec totals, float most, size_t size)
{
    if (size == sizeof(float)) {
        return vec_increment_where(vec_less(totals, vec_splat(sg_key_of(most) + 1)), counts);
    }
    return (vec)shorts_add_where(shorts_less((shorts)totals, shorts_splat((unsigned)most + 1)),
                                 (shorts)counts, shorts_splat(1));
}

INLINE size_t sum_counts(vec counts)
{
    const uint32_t halves = vec_sum_across(counts);
    return (halves & UINT16_MAX) + (halves >> 16);
}

/* Each light bit adds to the running totals a copy of them moved up by its bin, and has to wait for
 * the bit before. A pattern has at most one heavy bit, so those all add copies of the same totals.
 */
INLINE size_t count_in_bins(uint32_t *const lists[2], const size_t counts[2], size_t bins,
                            float most, size_t size)
{
    vec padded[3 * SG_MANY_BINS / 2 / LANES];
    const size_t half = bins / 2 * size / sizeof(vec);
    const vec ones = size == sizeof(float) ? vec_splat(sg_key_of(1)) : (vec)shorts_splat(1);
    vec *const totals = padded + half;
    for (size_t v = 0; v < 3 * half; v++) {
        padded[v] = v < half ? vec_splat(0) : ones;
    }
    for (size_t i = 0; i < counts[0]; i++) {
        const char *lighter = (const char *)totals - lists[0][i] * size;
        UNROLLED
        for (size_t v = 2 * half - 1; v < 2 * half; v--) {
            totals[v] = add_totals(totals[v], lighter + v * sizeof(vec), size);
        }
    }
    vec upper[SG_MANY_BINS / 2 / LANES];
    UNROLLED
    for (size_t v = 0; v < half; v++) {
        upper[v] = totals[half + v];
    }
    for (size_t i = 0; i < counts[1]; i++) {
        const char *lighter = (const char *)(totals + half) - lists[1][i] * size;
        UNROLLED
        for (size_t v = 0; v < half; v++) {
            upper[v] = add_totals(upper[v], lighter + v * sizeof(vec), size);
        }
    }
    vec within = vec_splat(0);
    UNROLLED
    for (size_t v = 0; v < half; v++) {
        within = count_within(count_within(within, totals[v], most, size), upper[v], most, size);
    }
    return sum_counts(within);
}

/* Moves eight short totals up by `lanes`, from -8 to 8. Zeros come in. */
INLINE shorts moved_up(shorts totals, ptrdiff_t lanes)
{
#define ZEROS ZERO_INDEX, ZERO_INDEX, ZERO_INDEX, ZERO_INDEX
    static const uint8_t indexes[48] = {ZEROS, ZEROS, ZEROS, ZEROS, 0,     1,     2,     3,
                                        4,     5,     6,     7,     8,     9,     10,    11,
                                        12,    13,    14,    15,    ZEROS, ZEROS, ZEROS, ZEROS};
    return (shorts)bytes_look_up((bytes)totals, bytes_table(indexes + 16 - 2 * lanes));
}

/* The same for the fewest bins. Each half is 16 bytes, which a shuffle can move, so no bit waits
 * for a load that straddles the stores of the one before. */
INLINE size_t count_in_registers(uint32_t *const lists[2], const size_t counts[2], float most)
{
    enum { HALF = SG_FEWEST_BINS / 2, COPIES = SHORT_LANES / HALF };
    shorts lower = shorts_splat(1);
    shorts upper = lower;
    for (size_t i = 0; i < counts[0]; i++) {
        const ptrdiff_t bin = (ptrdiff_t)lists[0][i];
        upper = shorts_add_saturating(upper, moved_up(upper, bin) | moved_up(lower, bin - HALF));
        lower = shorts_add_saturating(lower, moved_up(lower, bin));
    }
    for (size_t i = 0; i < counts[1]; i++) {
        upper = shorts_add_saturating(upper, moved_up(lower, (ptrdiff_t)lists[1][i] - HALF));
    }
    const vec within = count_within(vec_splat(0), (vec)lower, most, sizeof(uint16_t));
    return sum_counts(count_within(within, (vec)upper, most, sizeof(uint16_t))) / COPIES;
}

INLINE size_t count_for_budget(uint32_t *const lists[2], const size_t counts[2], size_t bins,
                               float most)
{
    return most < UINT16_MAX ? count_in_bins(lists, counts, bins, most, sizeof(uint16_t))
                             : count_in_bins(lists, counts, bins, most, sizeof(float));
}

static size_t bins_within(const uint32_t *keys, size_t n, struct sg_binning binning, float most,
                          struct sg_keyed scratch)
{
    uint32_t *const lists[2] = {scratch.keys, scratch.positions};
    size_t counts[2];
    list_bins(keys, n, binning, lists, counts);
    if (binning.bins == SG_FEWEST_BINS) {
        return count_in_registers(lists, counts, most);
    }
    return binning.bins == SG_FEW_BINS ? count_for_budget(lists, counts, SG_FEW_BINS, most)
                                       : count_for_budget(lists, counts, SG_MANY_BINS, most);
}

const struct sg_bounds_kernels KERNELS(bounds) = {
    .sum_chords = sum_chords,
    .bins_within = bins_within,
};
