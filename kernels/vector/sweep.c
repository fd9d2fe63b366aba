/* Vector kernels for the sweep. */
#include "sweep.h"

#include SG_CPU_LANES

/* The tags of `low` and `high` in the low and high halves of the lanes. */
INLINE vec tags_of(vec low, vec high);

/* Whether a 16-bit lane of one of the first `count` vectors equals that lane of `tag`. */
INLINE bool any_tag_equal(const vec *tags, size_t count, vec tag);

#if LANES == 16
#include "avx512/sweep_lanes.h"
#elif LANES == 8
#include "avx2/sweep_lanes.h"
#else
#include "neon/sweep_lanes.h"
#endif

enum { TAG_LANES = 2 * LANES, GROUP = 8 };

/* Past `count`, lanes repeat the first word, so that they match nothing new. */
INLINE vec load_or_repeat(const uint32_t *words, size_t from, size_t count)
{
    const vec first = vec_splat(words[0]);
    const mask live = vec_less(vec_lane_numbers(), vec_splat((uint32_t)(count - from)));
    return vec_xor_where(live, first, vec_xor(first, vec_load(words + from)));
}

/* Holds `vectors` vectors of heavy tags in registers while every light tag passes them. Only the
 * last may reach past `count`. */
INLINE uint64_t match_group(const uint32_t *heavy, size_t count, size_t vectors,
                            const uint32_t *doubled_tags, size_t light_count)
{
    vec tags[GROUP];
    const size_t last = (vectors - 1) * TAG_LANES;
    UNROLLED
    for (size_t v = 0; v + 1 < vectors; v++) {
        tags[v] = tags_of(vec_load(heavy + v * TAG_LANES), vec_load(heavy + v * TAG_LANES + LANES));
    }
    tags[vectors - 1] =
        tags_of(load_or_repeat(heavy, last, count), load_or_repeat(heavy, last + LANES, count));
    uint64_t matched = 0;
    for (size_t l = 0; l < light_count; l++) {
        const bool equal = any_tag_equal(tags, vectors, vec_splat(doubled_tags[l]));
        if (__builtin_expect_with_probability(equal, 0, 0.999)) {
            matched |= (uint64_t)1 << l;
        }
    }
    return matched;
}

static uint64_t match(const uint32_t *heavy, size_t heavy_count, const uint32_t *light,
                      size_t light_count)
{
    /* With its tag in both halves, a word is spread over all lanes by a plain load. */
    uint32_t doubled[SG_MAX_MATCHED];
    for (size_t l = 0; l < light_count; l += LANES) {
        vec_store(doubled + l, tags_of(vec_load(light + l), vec_load(light + l)));
    }
    uint64_t matched = 0;
    size_t vectors = (heavy_count + TAG_LANES - 1) / TAG_LANES;
    size_t done = 0;
    for (; vectors > GROUP; vectors -= GROUP, done += GROUP * TAG_LANES) {
        matched |= match_group(heavy + done, heavy_count - done, GROUP, doubled, light_count);
    }
    /* Each size has a loop of its own, so that its tags stay in registers. */
    UNROLLED
    for (size_t size = 1; size <= GROUP; size++) {
        if (size == vectors) {
            matched |= match_group(heavy + done, heavy_count - done, size, doubled, light_count);
        }
    }
    return matched;
}

static size_t keep_under(const uint32_t *words, size_t count, uint32_t below, uint32_t *kept)
{
    size_t end = 0;
    size_t i = 0;
    for (; i + SG_STRIDE <= count; i += SG_STRIDE) {
        vec loaded[STRIDE_VECTORS];
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            loaded[v] = vec_load(words + i + v * LANES);
        }
        UNROLLED
        for (size_t v = 0; v < STRIDE_VECTORS; v++) {
            const packing light = packing_of(vec_less(loaded[v], vec_splat(below)));
            vec_store(kept + end, vec_pack(light, loaded[v]));
            end += packing_count(light);
        }
    }
    for (; i < count; i += LANES) {
        const vec loaded = vec_load(words + i);
        const packing light =
            packing_of(mask_and(vec_less(loaded, vec_splat(below)), mask_of_first(count - i)));
        vec_store(kept + end, vec_pack(light, loaded));
        end += packing_count(light);
    }
    return end;
}

static size_t find_tag(const uint32_t *words, size_t from, size_t to, uint32_t tag)
{
    enum { VECTORS = 4, STEP = VECTORS * TAG_LANES };
    for (; from + STEP <= to; from += STEP) {
        vec tags[VECTORS];
        UNROLLED
        for (size_t v = 0; v < VECTORS; v++) {
            const uint32_t *pair = words + from + v * TAG_LANES;
            tags[v] = tags_of(vec_load(pair), vec_load(pair + LANES));
        }
        if (any_tag_equal(tags, VECTORS, vec_splat(tag << 16 | tag))) {
            break;
        }
    }
    for (; from < to; from += LANES) {
        const vec tags = vec_and(vec_load(words + from), vec_splat(SG_TAG_MASK));
        const uint32_t equal =
            mask_bits(mask_and(vec_equal(tags, vec_splat(tag)), mask_of_first(to - from)));
        if (equal) {
            return from + (size_t)__builtin_ctz(equal);
        }
    }
    return to;
}

const struct sg_sweep_kernels KERNELS(sweep) = {
    .match = match,
    .keep_under = keep_under,
    .find_tag = find_tag,
};
