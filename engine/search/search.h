/* What every strategy works on: a frame as items that can be flipped, each with a weight and a
 * syndrome. An item is a bit, or in symbol decoding another value of a symbol.
 */
#ifndef SGRAND_SEARCH_SEARCH_H
#define SGRAND_SEARCH_SEARCH_H

#include "code/code.h"
#include "search/memory.h"

#include <math.h>

/* 64 pivots, and at most 64 other items: a longer pattern has 2^64 lighter parts to test first. */
enum { SG_MAX_FLIPS = 128 };

struct sg_pattern {
    double weight;
    uint32_t count;
    uint32_t items[SG_MAX_FLIPS];
};

/* The items with keys under `below`, lightest first. */
struct sg_ranking {
    struct sg_keyed sorted;
    size_t count;
    uint32_t below;
};

struct sg_search {
    const struct sg_kernels *kernels;
    const sgrand_code *code;
    size_t items;
    size_t group_size; /* items in a row that exclude each other: 1 for bits */
    struct sg_planes columns;
    struct sg_scan frame; /* its syndrome has the target added: what the flips must sum to */
    struct sg_ranking ranking;
    struct sg_keyed scratch;   /* for any one step; ranking overwrites it */
    uint64_t work, work_limit; /* patterns tested on this frame, and the most allowed */
};

static inline size_t sg_item_count(const sgrand_code *code, unsigned symbol_bits)
{
    return symbol_bits ? code->n / symbol_bits * (((size_t)1 << symbol_bits) - 1) : code->n;
}

static inline double sg_item_weight(const struct sg_search *search, size_t item)
{
    return sg_value_of(search->frame.keys[item]);
}

static inline uint64_t sg_all_rows(const sgrand_code *code)
{
    return code->r ? UINT64_MAX >> (64 - code->r) : 0;
}

/* The least key that is not under `weight`: comparing keys with it is comparing with `weight`. */
static inline uint32_t sg_key_at_least(double weight)
{
    const uint32_t nearest = sg_key_of((float)weight);
    return nearest + (sg_value_of(nearest) < weight);
}

/* A weight that about `count` items are under, if the LLRs are those of a noisy channel: the mean
 * of the 16 least keys in light_sum has about 14 under it. It steers the work, never the answer. */
static inline float sg_weight_guess(const struct sg_search *search, float count)
{
    return search->frame.light_sum * (count * (1.0F / (14 * SG_BLOCK)));
}

/* The fewest bits, at least one, that have `patterns` patterns. */
static inline size_t sg_bits_for(double patterns)
{
    return patterns > 2 ? (size_t)ilogb(nextafter(patterns, 0)) + 1 : 1;
}

static inline void sg_forget_ranking(struct sg_search *search)
{
    search->ranking.count = 0;
    search->ranking.below = 0;
}

/* Follows the scan, whose test of the empty pattern is the first work. */
static inline void sg_start_search(struct sg_search *search, uint64_t target)
{
    search->frame.syndrome ^= target;
    search->work = 1;
    sg_forget_ranking(search);
}

/* Ranks at least `count` items, or all of finite weight. Returns whether there are `count`. */
bool sg_rank_at_least(struct sg_search *search, size_t count);

/* Ranks the items with keys under `below`, and counts them. */
size_t sg_rank_below(struct sg_search *search, uint32_t below);

/* A weight that at least `place` patterns are under: that of the fewest lightest bits that have so
 * many, and a little more. Infinite if too few bits are finite. */
double sg_weight_above_place(struct sg_search *search, double place);

/* False if no items of finite weight sum to the syndrome. */
bool sg_known_bits_fit(const struct sg_search *search);

#endif
