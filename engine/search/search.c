/* The lazy reliability sort (most frames need only their lightest few items in order), and the
 * check of the known bits. */
#include "search/search.h"

/* Stable. The result is in `from`. */
static void radix_sort(struct sg_keyed from, struct sg_keyed spare, size_t count)
{
    for (unsigned shift = 0; shift < 32; shift += 8) {
        uint32_t starts[257] = {0};
        for (size_t i = 0; i < count; i++) {
            starts[(from.keys[i] >> shift & 255) + 1]++;
        }
        for (size_t digit = 1; digit < 256; digit++) {
            starts[digit] += starts[digit - 1];
        }
        for (size_t i = 0; i < count; i++) {
            const uint32_t slot = starts[from.keys[i] >> shift & 255]++;
            spare.keys[slot] = from.keys[i];
            spare.places[slot] = from.places[i];
        }
        const struct sg_keyed sorted = spare;
        spare = from;
        from = sorted;
    }
}

static void rank_band(struct sg_search *search, uint32_t below)
{
    struct sg_ranking *ranking = &search->ranking;
    const struct sg_keyed band = search->scratch;
    const struct sg_keyed end = {ranking->sorted.keys + ranking->count,
                                 ranking->sorted.places + ranking->count};
    const size_t count =
        search->kernels->select(search->frame.keys, search->items, ranking->below, below, band);
    if (count <= SG_MAX_RANKED) {
        search->kernels->rank(band, count, end);
    } else {
        radix_sort(band, end, count);
        memcpy(end.keys, band.keys, count * sizeof *end.keys);
        memcpy(end.places, band.places, count * sizeof *end.places);
    }
    ranking->count += count;
    ranking->below = below;
}

bool sg_rank_at_least(struct sg_search *search, size_t count)
{
    enum { GUESSES = 3 };
    const struct sg_ranking *ranking = &search->ranking;
    for (int guess = 0; ranking->count < count && ranking->below < SG_KEY_INFINITY; guess++) {
        const float hoped = sg_weight_guess(search, (float)count);
        const float grown = 1.5F * sg_value_of(ranking->below);
        const uint32_t below = sg_key_of(hoped > grown ? hoped : grown);
        rank_band(search, guess < GUESSES && below > ranking->below ? below : SG_KEY_INFINITY);
    }
    return ranking->count >= count;
}

size_t sg_rank_below(struct sg_search *search, uint32_t below)
{
    const struct sg_ranking *ranking = &search->ranking;
    if (below > ranking->below) {
        rank_band(search, below);
    }
    size_t count = ranking->count;
    while (count && ranking->sorted.keys[count - 1] >= below) {
        count--;
    }
    return count;
}

double sg_weight_above_place(struct sg_search *search, double place)
{
    const size_t bits = sg_bits_for(place);
    if (!sg_rank_at_least(search, bits)) {
        return INFINITY;
    }
    double weight = 0;
    for (size_t i = 0; i < bits; i++) {
        weight += sg_value_of(search->ranking.sorted.keys[i]);
    }
    return weight * (1 + 0x1p-20) + 0x1p-150;
}

/* Clears the rows of `column` that have a basis vector, until it meets one that has none. */
static uint64_t reduce(const uint64_t basis[64], uint64_t column)
{
    while (column && basis[__builtin_ctzll(column)]) {
        column ^= basis[__builtin_ctzll(column)];
    }
    return column;
}

bool sg_known_bits_fit(const struct sg_search *search)
{
    if (search->frame.heaviest < SG_KEY_INFINITY) {
        return true;
    }
    uint64_t basis[64] = {0};
    size_t rank = 0;
    for (size_t item = 0; item < search->items && rank < search->code->r; item++) {
        if (search->frame.keys[item] < SG_KEY_INFINITY) {
            const uint64_t rest = reduce(basis, sg_planes_get(search->columns, item));
            if (rest) {
                basis[__builtin_ctzll(rest)] = rest;
                rank++;
            }
        }
    }
    return reduce(basis, search->frame.syndrome) == 0;
}
