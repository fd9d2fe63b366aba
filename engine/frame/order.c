#include "frame/order.h"

enum { WIDEST_DIGIT = 11 };

static void sort_by_digit(struct sg_keyed from, struct sg_keyed to, size_t count, unsigned shift,
                          unsigned digit_bits)
{
    const uint32_t mask = (1U << digit_bits) - 1;
    uint32_t starts[1 << WIDEST_DIGIT];
    memset(starts, 0, sizeof *starts << digit_bits);
    for (size_t i = 0; i < count; i++) {
        starts[from.keys[i] >> shift & mask]++;
    }
    for (uint32_t digit = 0, total = 0; digit <= mask; digit++) {
        total += starts[digit];
        starts[digit] = total - starts[digit];
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t key = from.keys[i];
        const uint32_t slot = starts[key >> shift & mask]++;
        to.keys[slot] = key;
        to.positions[slot] = from.positions[i];
    }
}

/* Stable, and from `from` into `to`. The digits cover only the bits in which keys differ. */
static void radix_sort(struct sg_keyed from, struct sg_keyed to, size_t count)
{
    uint32_t differing = 0;
    for (size_t i = 0; i < count; i++) {
        differing |= from.keys[i] ^ from.keys[0];
    }
    const unsigned widest = count >> WIDEST_DIGIT ? WIDEST_DIGIT : 8;
    for (struct sg_keyed spare = to; differing;) {
        const unsigned shift = (unsigned)__builtin_ctz(differing);
        const unsigned span = 32 - (unsigned)__builtin_clz(differing) - shift;
        const unsigned passes = (span + widest - 1) / widest;
        const unsigned digit_bits = (span + passes - 1) / passes;
        sort_by_digit(from, spare, count, shift, digit_bits);
        differing &= ~(((1U << digit_bits) - 1) << shift);
        const struct sg_keyed sorted = spare;
        spare = from;
        from = sorted;
    }
    if (from.keys != to.keys) {
        memcpy(to.keys, from.keys, count * sizeof *to.keys);
        memcpy(to.positions, from.positions, count * sizeof *to.positions);
    }
}

static size_t select_band(const struct sg_frame *frame, uint32_t below)
{
    return frame->plan->kernels.order.select(frame->scan.keys, frame->length, frame->order.below,
                                             below, frame->scratch);
}

/* Takes the `count` keys that have been selected. */
static void sort_band(struct sg_frame *frame, uint32_t below, size_t count)
{
    struct sg_order *order = &frame->order;
    const struct sg_keyed band = frame->scratch;
    const struct sg_keyed end = {order->sorted.keys + order->count,
                                 order->sorted.positions + order->count};
    if (count <= SG_MAX_SORTED) {
        frame->plan->kernels.order.sort(band, count, end);
    } else {
        radix_sort(band, end, count);
    }
    order->count += count;
    order->below = below;
}

/* A guess takes in far too much where the weights are nearly equal. Bisection then finds a key that
 * `wanted` are still under, at a small part of the cost of sorting the selected band. */
static __attribute__((noinline)) uint32_t narrow_band(const struct sg_frame *frame, size_t selected,
                                                      size_t wanted, uint32_t below)
{
    enum { STEPS = 12 };
    uint32_t low = below;
    uint32_t high = 0;
    for (size_t i = 0; i < selected; i++) {
        low = frame->scratch.keys[i] < low ? frame->scratch.keys[i] : low;
        high = frame->scratch.keys[i] > high ? frame->scratch.keys[i] : high;
    }
    for (size_t step = 0; step < STEPS && low < high && selected > 2 * wanted; step++) {
        const uint32_t middle = high - (high - low) / 2;
        const size_t under =
            frame->plan->kernels.order.count(frame->scan.keys, frame->length, middle);
        if (under < wanted) {
            low = middle;
        } else {
            below = middle;
            high = middle - 1;
            selected = under;
        }
    }
    return below;
}

bool sg_sort_at_least(struct sg_frame *frame, size_t count)
{
    enum { GUESSES = 3 }; /* each grows by half; then all that is left is taken */
    const struct sg_order *order = &frame->order;
    for (int guess = 0; order->count < count && order->below < SG_KEY_INFINITY; guess++) {
        const float hoped = sg_weight_guess(frame, (float)count);
        const float grown = 1.5F * sg_value_of(order->below);
        uint32_t below = sg_key_of(hoped > grown ? hoped : grown);
        below = guess < GUESSES && below > order->below ? below : SG_KEY_INFINITY;
        size_t selected = select_band(frame, below);
        if (selected > 4 * (count + SG_MAX_SORTED)) {
            below = narrow_band(frame, selected, 2 * count, below);
            selected = select_band(frame, below);
        }
        sort_band(frame, below, selected);
    }
    return order->count >= count;
}

size_t sg_sort_below(struct sg_frame *frame, uint32_t below)
{
    const struct sg_order *order = &frame->order;
    if (below > order->below) {
        sort_band(frame, below, select_band(frame, below));
    }
    size_t count = 0;
    for (size_t end = order->count; count < end && below < order->below;) {
        const size_t middle = (count + end) / 2;
        const bool under = order->sorted.keys[middle] < below;
        count = under ? middle + 1 : count;
        end = under ? end : middle;
    }
    return below < order->below ? count : order->count;
}

double sg_weight_above_rank(struct sg_frame *frame, double rank)
{
    const size_t bits = sg_bits_for(rank);
    if (!sg_sort_at_least(frame, bits)) {
        return INFINITY;
    }
    double weight = 0;
    for (size_t i = 0; i < bits; i++) {
        weight += sg_value_of(frame->order.sorted.keys[i]);
    }
    return weight * (1 + 0x1p-20) + 0x1p-150;
}
