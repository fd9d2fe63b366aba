/* A round starts from the empty pattern and, for each bit, heaviest first, appends every pattern so
 * far with that bit added, if it stays under the threshold. Patterns do not depend on each other,
 * so a list that outgrows the first-level cache is cut in two, and the upper half is finished and
 * dropped first. That bounds the memory whatever the ties.
 */
#include "search/sweep.h"

enum { FIRST_BITS = 24, GROWTH = 4, OVERSHOOT = 8, SMALL_ROUND = 1024 };

void sg_sweep_init(struct sg_sweep *sweep, struct sg_memory *memory, const struct sg_search *search,
                   uint64_t budget)
{
    sweep->part_size = search->items <= 4096 ? 1024 : 256;
    sweep->budget = budget ? (double)budget : INFINITY;
    sweep->most_in_round =
        budget && budget < UINT64_MAX / 8 ? 2 * budget + SMALL_ROUND : UINT64_MAX / 2;

    /* Each bit sets aside at most one part, and a round ends within one step of its limit. */
    uint64_t capacity = (uint64_t)search->items * sweep->part_size;
    capacity = capacity < sweep->most_in_round ? capacity : sweep->most_in_round;
    capacity += 2 * sweep->part_size;
    sweep->stack.keys = sg_reserve_untouched(memory, capacity, sizeof(uint32_t));
    sweep->stack.syndromes.low = sg_reserve_untouched(memory, capacity, sizeof(uint32_t));
    if (search->columns.high) {
        sweep->stack.syndromes.high = sg_reserve_untouched(memory, capacity, sizeof(uint32_t));
    }
    sweep->starts = sg_reserve(memory, search->items, sizeof *sweep->starts);
    sweep->parts = sg_reserve(memory, search->items, sizeof *sweep->parts);
}

/* Patterns keep no links. A pattern's parent is still on the stack, and is known by its syndrome
 * and weight. `rank` is the last bit swept. */
static void trace(const struct sg_sweep *sweep, const struct sg_search *search, size_t index,
                  size_t rank, struct sg_pattern *pattern)
{
    const struct sg_patterns stack = sweep->stack;
    pattern->count = 0;
    pattern->weight = 0;
    for (; index; rank++) {
        if (sweep->starts[rank] > index) {
            continue;
        }
        const uint32_t item = search->ranking.sorted.places[rank];
        const float weight = sg_value_of(search->frame.keys[item]);
        const uint64_t syndrome =
            sg_planes_get(stack.syndromes, index) ^ sg_planes_get(search->columns, item);
        size_t parent = 0;
        for (;; parent++) {
            parent = search->kernels->find(stack.syndromes.low, parent, index, (uint32_t)syndrome);
            if (sg_planes_get(stack.syndromes, parent) == syndrome &&
                sg_key_of(sg_value_of(stack.keys[parent]) + weight) == stack.keys[index]) {
                break;
            }
        }
        pattern->items[pattern->count++] = item;
        pattern->weight += weight;
        index = parent;
    }
}

/* Offers the lightest codeword among the newest patterns, and returns its key or else `below`. */
static uint32_t take_hits(const struct sg_sweep *sweep, const struct sg_search *search, size_t rank,
                          size_t end, uint32_t below, struct sg_winners *winners)
{
    const struct sg_patterns stack = sweep->stack;
    size_t best = 0;
    for (size_t i = sweep->starts[rank];
         (i = search->kernels->find(stack.syndromes.low, i, end, 0)) < end; i++) {
        if (sg_planes_get(stack.syndromes, i) == 0 && stack.keys[i] < below) {
            below = stack.keys[i];
            best = i;
        }
    }
    if (best) {
        trace(sweep, search, best, rank, sg_winners_vacancy(winners));
        if (sg_winners_vacancy(winners)->weight < winners->bound) {
            sg_winners_admit(winners);
        }
    }
    return below;
}

enum round_end { ROUND_DONE, ROUND_OVERSHOT, ROUND_CUT };

/* Tests the patterns with keys under `below`, which falls with each codeword found. It gives up
 * after `most` patterns. *size counts the patterns. */
static enum round_end run_round(struct sg_sweep *sweep, struct sg_search *search, uint32_t below,
                                uint64_t most, struct sg_winners *winners, uint64_t *size)
{
    const uint32_t winner = sg_key_at_least(winners->bound);
    below = winner < below ? winner : below;
    const struct sg_keyed ranked = search->ranking.sorted;
    struct sg_sweep_part part = {0, sg_rank_below(search, below)};
    size_t set_aside = 0;
    size_t end = 1;
    sweep->stack.keys[0] = 0;
    sg_planes_set(sweep->stack.syndromes, 0, search->frame.syndrome);
    *size = 1;

    while (part.ranks || set_aside) {
        if (!part.ranks) {
            end = part.from;
            part = sweep->parts[--set_aside];
        } else if (end - part.from > sweep->part_size) {
            sweep->parts[set_aside++] = part;
            part.from += (end - part.from) / 2;
        }
        if (end - part.from > search->work_limit - search->work) {
            return ROUND_CUT;
        }
        const size_t rank = --part.ranks;
        const uint64_t column = sg_planes_get(search->columns, ranked.places[rank]);
        bool hit;
        sweep->starts[rank] = end;
        end = search->kernels->extend(sweep->stack, part.from, end, end, ranked.keys[rank], column,
                                      below, &hit);
        search->work += end - sweep->starts[rank];
        *size += end - sweep->starts[rank];
        if (hit) {
            below = take_hits(sweep, search, rank, end, below, winners);
        }
        if (*size > most) {
            return ROUND_OVERSHOT;
        }
    }
    return ROUND_DONE;
}

/* On noisy frames the count grows as exp(c·√T), so at a count of N as T to the power of ln(N)/2. */
static uint32_t extrapolate(uint32_t below, double size, double target)
{
    const float exponent = 0.58F * logf((float)size) + 0.5F;
    return sg_key_at_least(sg_value_of(below) * (double)powf((float)(target / size), 1 / exponent));
}

/* Whether a whole round under `below` proves the winner. */
static bool covers_winner(const struct sg_winners *winners, uint32_t below)
{
    return sg_key_at_least(winners->bound) <= below && winners->count;
}

/* A round of a counted size, for where extrapolation fails: at ties and at gaps in the weights. It
 * overshoots only when the budget ends among ties and everything lighter has been tested. */
static enum round_end run_counted_round(struct sg_sweep *sweep, struct sg_search *search,
                                        struct sg_census *census, double target, uint32_t *below,
                                        struct sg_winners *winners, uint64_t *size)
{
    const double rounding = 1 + 0x1p-20; /* rounds add in single precision, the census in double */
    const uint64_t most = sweep->most_in_round;
    const struct sg_bracket bracket = sg_bracket_place(census, search, target, 1.5);
    *below = sg_key_at_least((bracket.tied ? bracket.low : bracket.high) / rounding);
    const enum round_end end = run_round(sweep, search, *below, most, winners, size);
    if (end != ROUND_DONE) {
        return ROUND_CUT;
    }
    if (covers_winner(winners, *below) || (double)*size >= target) {
        return end;
    }
    *below = sg_key_at_least(bracket.high * rounding);
    return run_round(sweep, search, *below, most, winners, size);
}

bool sg_sweep_search(struct sg_sweep *sweep, struct sg_search *search, struct sg_census *census,
                     struct sg_winners *winners)
{
    const double budget = sweep->budget;
    uint32_t below = sg_key_of(sg_weight_guess(search, FIRST_BITS));
    double target = SMALL_ROUND;
    double last_size = 1;
    for (;;) {
        uint64_t size;
        const uint64_t most = (uint64_t)fmin(OVERSHOOT * target, (double)sweep->most_in_round);
        enum round_end end = run_round(sweep, search, below, most, winners, &size);
        const bool stalled = end == ROUND_DONE && !covers_winner(winners, below) &&
                             (double)size < fmin(budget, 1.05 * last_size);
        if (end == ROUND_OVERSHOT || stalled) {
            end = run_counted_round(sweep, search, census, fmin(target, budget), &below, winners,
                                    &size);
        }
        if (end != ROUND_DONE || covers_winner(winners, below) || (double)size >= budget) {
            return end != ROUND_CUT;
        }
        last_size = (double)size;
        target = fmax(last_size * GROWTH, SMALL_ROUND / 4.0);
        target = 1.5 * target < budget ? target : 1.1 * budget;
        below = extrapolate(below, last_size, target);
    }
}
