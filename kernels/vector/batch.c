/* Vector kernels for batches. They take a frame 64 values at a time, which give a word of bits. */
#include "batch.h"

#include "vector/group_bases.h"
#include "vector/group_solve.h"
#include "vector/word_map.h"

enum { WORD = 64 };

_Static_assert((int)WORD == SG_SLACK, "frames can be read in whole words");

INLINE uint64_t last_word_mask(size_t n)
{
    return UINT64_MAX >> (-n % WORD);
}

typedef uint16_t __attribute__((may_alias)) quarter_word;

struct decision {
    vec low, high;
    mask numbers; /* the lanes that have had only plain ones */
};

INLINE void add_columns(struct decision *decision, mask ones, struct sg_planes columns, bool wide,
                        size_t position)
{
    decision->low = vec_xor_where(ones, decision->low, vec_load(columns.low + position));
    if (wide) {
        decision->high = vec_xor_where(ones, decision->high, vec_load(columns.high + position));
    }
}

INLINE void decide_floats(const char *llrs, size_t size, size_t start, bool positive_is_one,
                          struct sg_planes columns, bool wide, struct decision *decision,
                          uint64_t *hard)
{
    vec previous = vec_splat(0);
    UNROLLED
    for (size_t block = 0; block < WORD / SG_BLOCK; block++) {
        mask ones[BLOCK_VECTORS];
        UNROLLED
        for (size_t v = 0; v < BLOCK_VECTORS; v++) {
            const size_t position = start + block * SG_BLOCK + v * LANES;
            const vec llr = load_llrs(llrs, size, position);
            ones[v] = positive_is_one ? vec_less(vec_splat(0), llr) : vec_negative_floats(llr);
            if (size == sizeof(double)) {
                const vec key = vec_and(llr, vec_splat(~SG_SIGN_BIT));
                decision->numbers =
                    mask_and(decision->numbers,
                             mask_and(vec_less(vec_splat(sg_key_of(SG_LEAST_DOUBLE)), key),
                                      vec_less(key, vec_splat(sg_key_of(1 / SG_LEAST_DOUBLE)))));
            } else if ((block * BLOCK_VECTORS + v) % 2) {
                decision->numbers = mask_and_ordered(decision->numbers, previous, llr);
            }
            previous = llr;
            add_columns(decision, ones[v], columns, wide, position);
        }
        /* Volatile, or gcc would join the four stores, which takes longer. */
        ((volatile quarter_word *)hard)[block] = (uint16_t)block_bits(ones);
    }
}

INLINE void decide_bytes(const char *llrs, size_t start, bool positive_is_one,
                         struct sg_planes columns, bool wide, struct decision *decision,
                         uint64_t *hard)
{
    uint64_t word = 0;
    UNROLLED
    for (size_t offset = 0; offset < WORD; offset += BYTE_LANES) {
        const bytes llr = bytes_load((const uint8_t *)llrs + start + offset);
        word |= (positive_is_one ? bytes_less_bits(bytes_splat(0), llr)
                                 : bytes_less_bits(llr, bytes_splat(0)))
                << offset;
    }
    *hard = word;
    UNROLLED
    for (size_t offset = 0; offset < WORD; offset += LANES) {
        const vec llr = vec_load_i8(llrs + start + offset);
        add_columns(decision,
                    positive_is_one ? vec_less(vec_splat(0), llr) : vec_less(llr, vec_splat(0)),
                    columns, wide, start + offset);
    }
}

INLINE bool decide_frames(const struct sg_frames *frames, size_t size, size_t count,
                          bool positive_is_one, struct sg_planes columns, bool wide, uint64_t *hard,
                          uint64_t *syndromes, struct sg_span wanted)
{
    const size_t n = frames->n;
    const size_t stride = frames->stride;
    const char *llrs = frames->values;
    const size_t words = (n + WORD - 1) / WORD;
    const char *ahead = wanted.start;
    const size_t step = wanted.size / (count * words);
    struct decision decision = {.numbers = mask_of_first(LANES)};
    for (size_t frame = 0; frame < count; frame++, llrs += stride) {
        decision.low = decision.high = vec_splat(0);
        for (size_t start = 0; start < n; start += WORD, hard++) {
            sg_prefetch_from(ahead, size);
            ahead += step;
            if (size > 1) {
                decide_floats(llrs, size, start, positive_is_one, columns, wide, &decision, hard);
            } else {
                decide_bytes(llrs, start, positive_is_one, columns, wide, &decision, hard);
            }
        }
        syndromes[frame] = vec_xor_across(decision.low) |
                           (wide ? (uint64_t)vec_xor_across(decision.high) << 32 : 0);
    }
    /* In a pass of its own, as a load just after the narrow stores would wait for them. */
    for (size_t frame = 0; frame < count && n % WORD; frame++) {
        (hard - frame * words)[-1] &= last_word_mask(n);
    }
    return mask_bits(decision.numbers) == (1U << LANES) - 1;
}

INLINE bool decide_by_sign(const struct sg_frames *frames, size_t count, bool positive_is_one,
                           struct sg_planes columns, uint64_t *hard, uint64_t *syndromes,
                           struct sg_span wanted)
{
    if (frames->size == 1) {
        return decide_frames(frames, 1, count, positive_is_one, columns, columns.high, hard,
                             syndromes, wanted);
    }
    return columns.high ? decide_frames(frames, sizeof(float), count, positive_is_one, columns,
                                        true, hard, syndromes, wanted)
                        : decide_frames(frames, sizeof(float), count, positive_is_one, columns,
                                        false, hard, syndromes, wanted);
}

static bool decide(const struct sg_frames *frames, size_t count, bool positive_is_one,
                   struct sg_planes columns, uint64_t *hard, uint64_t *syndromes,
                   struct sg_span wanted)
{
    if (frames->size == sizeof(int16_t) || frames->size == sizeof(double)) {
        return decide_frames(frames, frames->size, count, positive_is_one, columns, columns.high,
                             hard, syndromes, wanted);
    }
    return positive_is_one ? decide_by_sign(frames, count, true, columns, hard, syndromes, wanted)
                           : decide_by_sign(frames, count, false, columns, hard, syndromes, wanted);
}

INLINE size_t count_lighter_floats(const char *llrs, size_t size, size_t n, uint32_t below)
{
    const vec key = vec_splat(below);
    vec counts = vec_splat(0);
    size_t start = 0;
    for (; start + SG_STRIDE <= n; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            counts = vec_increment_where(vec_less(load_weights(llrs, size, start + v * LANES), key),
                                         counts);
        }
    }
    for (; start < n; start += LANES) {
        const mask lighter = vec_less(load_weights(llrs, size, start), key);
        counts = vec_increment_where(mask_and(lighter, mask_of_first(n - start)), counts);
    }
    return vec_sum_across(counts);
}

INLINE size_t count_lighter_bytes(const uint8_t *llrs, size_t n, uint32_t below)
{
    const bytes key = bytes_splat((uint8_t)sg_value_of(below));
    size_t count = 0;
    for (size_t start = 0; start < n; start += BYTE_LANES) {
        const bytes keys = bytes_absolute(bytes_load(llrs + start)); /* -128 stays below zero */
        const uint64_t lighter =
            bytes_less_bits(keys, key) & ~bytes_less_bits(keys, bytes_splat(0));
        count += (size_t)__builtin_popcountll(
            lighter & (n - start < WORD ? last_word_mask(n - start) : UINT64_MAX));
    }
    return count;
}

static void count_lighter(const struct sg_frames *frames, const uint16_t *list,
                          const uint32_t *keys, size_t count, uint16_t *counts)
{
    const struct sg_frames own = *frames;
    for (size_t i = 0; i < count; i++) {
        const char *llrs = sg_values_of(&own, list[i]);
        counts[i] =
            (uint16_t)(own.size == sizeof(float)
                           ? count_lighter_floats(llrs, sizeof(float), own.n, keys[i])
                       : own.size > 1 ? count_lighter_floats(llrs, own.size, own.n, keys[i])
                                      : count_lighter_bytes((const uint8_t *)llrs, own.n, keys[i]));
    }
}

INLINE float sum_capped_floats(const char *llrs, size_t size, size_t n, float cap)
{
    const vec caps = vec_splat(sg_key_of(cap));
    vec sums[STRIDE_VECTORS] = {0};
    size_t start = 0;
    for (; start + SG_STRIDE <= n; start += SG_STRIDE) {
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            sums[v] =
                vec_add_floats(sums[v], vec_min(load_weights(llrs, size, start + v * LANES), caps));
        }
    }
    for (; start < n; start += LANES) {
        const vec capped = vec_min(load_weights(llrs, size, start), caps);
        sums[0] =
            vec_add_floats(sums[0], vec_xor_where(mask_of_first(n - start), vec_splat(0), capped));
    }
    UNROLLED
    for (size_t half = STRIDE_VECTORS / 2; half; half /= 2) {
        UNROLLED
        for (size_t v = 0; v < half; v++) {
            sums[v] = vec_add_floats(sums[v], sums[v + half]);
        }
    }
    return vec_sum_floats_across(sums[0]);
}

/* Raising the weights until the cap saturates, and inverting them, leaves what each lacks of it. */
INLINE float sum_capped_bytes(const uint8_t *llrs, size_t n, uint8_t cap)
{
    shorts lacking = shorts_splat(0);
    for (size_t start = 0; start < n; start += BYTE_LANES) {
        shorts lacks = ~(shorts)bytes_add_saturating(bytes_absolute(bytes_load(llrs + start)),
                                                     bytes_splat(UINT8_MAX - cap));
        if (n - start < BYTE_LANES) {
            lacks &= (shorts)first_bytes(n - start);
        }
        lacking += (lacks & 255) + (lacks >> 8);
    }
    const uint32_t halves = vec_sum_across((vec)lacking); /* neither reaches 2^16 */
    return (float)(int)(n * cap - (halves & UINT16_MAX) - (halves >> 16));
}

static void sum_capped(const struct sg_frames *frames, const uint16_t *list, const float *caps,
                       size_t count, float *sums, struct sg_prefetch *prefetch)
{
    enum { LINES = 3 };
    const struct sg_frames own = *frames;
    const char *ahead = sg_take_lines(prefetch, LINES * count);
    for (size_t i = 0; i < count; i++) {
        sg_prefetch_lines(ahead, i * LINES, LINES);
        const char *llrs = sg_values_of(&own, list[i]);
        sums[i] = own.size == sizeof(float) ? sum_capped_floats(llrs, sizeof(float), own.n, caps[i])
                  : own.size > 1            ? sum_capped_floats(llrs, own.size, own.n, caps[i])
                                 : sum_capped_bytes((const uint8_t *)llrs, own.n, (uint8_t)caps[i]);
    }
}

const struct sg_batch_kernels KERNELS(batch) = {
    .group_size = SHORT_LANES,
    .decide = decide,
    .count_lighter = count_lighter,
    .sum_capped = sum_capped,
    .solve_group = solve_group,
    .find_bases = find_bases,
    .apply_basis = apply_basis,
    .map_words = LANES >= 8 ? map_words : NULL,
};
