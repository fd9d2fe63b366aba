/* The sweep runs rounds under a rising threshold, until one finds a codeword or has covered the
 * budget. Each threshold is a guess from the size of the last round. Where ties or gaps in the
 * weights spoil that guess, counting finds the threshold.
 */
#include "frame/all_checks.h"
#include "frame/known_bits.h"
#include "search/strategy.h"
#include "search/sweep/round.h"

struct sg_sweep {
    struct sg_round round;
    double budget; /* infinite for none */
};

/* The fastest on [128,105] from 3 to 6 dB. */
enum {
    FIRST_BITS = 14,   /* under the first threshold */
    SMALL_ROUND = 512, /* a round of fewer patterns takes no less time */
    GROWTH = 10,
    CEILING_MARGIN = 8, /* the budget's ceiling is sought among about so many times its patterns */
    OVERSHOOT = 6       /* a round is given up when it passes its target by this factor */
};

static void reserve(struct sg_workspace *workspace, struct sg_arena *arena,
                    const struct sg_plan *plan)
{
    sg_solve_strategy.reserve(workspace, arena, plan);
    sg_reserve_counting(workspace, arena, plan);
    struct sg_sweep *sweep = workspace->sweep = SG_RESERVE_ONE(arena, struct sg_sweep);
    if (arena->failed) {
        return;
    }
    sg_round_init(&sweep->round, arena, plan);
    sweep->budget = plan->options.max_queries ? (double)plan->options.max_queries : INFINITY;
    workspace->ranker->counter.max_effort = SG_MIN_COUNT_EFFORT + sweep->round.max_cycles;
}

/* One frame's search. */
struct search {
    struct sg_round *round;
    struct sg_ranker *ranker;
    struct sg_frame *frame;
    struct sg_candidates *candidates;
    double budget;
    double target;  /* the patterns wanted in this round */
    double cleared; /* no codeword is under this weight */
    double ceiling; /* every pattern within the budget is under this one */
};

static enum sg_round_end run(struct search *search, double threshold, double most)
{
    threshold = threshold < search->candidates->bound ? threshold : search->candidates->bound;
    const enum sg_round_end end =
        sg_run_round(search->round, search->frame, threshold, search->target,
                     most < 0x1p63 ? (uint64_t)most : UINT64_MAX, search->candidates);
    if (end == SG_ROUND_EMPTY && threshold > search->cleared) {
        search->cleared = threshold;
    }
    return end;
}

/* A round for a threshold that no pair is under. It needs no sort. */
static enum sg_round_end run_singles(struct search *search, double threshold)
{
    struct sg_frame *frame = search->frame;
    struct sg_candidates *candidates = search->candidates;
    const uint32_t *keys = frame->scan.keys;
    uint32_t below = sg_key_at_least(threshold);
    const size_t singles = frame->plan->kernels.order.count(keys, frame->length, below);
    if (candidates->count || singles > sg_work_left(&frame->meter)) {
        return run(search, threshold, INFINITY);
    }
    const uint64_t *columns = frame->plan->code->columns;
    const uint64_t syndrome = frame->scan.syndrome;
    for (size_t bit = 0, length = frame->length; bit < length; bit++) {
        if (columns[bit] == syndrome && keys[bit] < below) {
            struct sg_pattern *pattern = sg_candidates_vacancy(candidates);
            pattern->count = 1;
            pattern->items[0] = (uint32_t)bit;
            pattern->weight = sg_item_weight(frame, bit);
            if (sg_passes_all_checks(frame, pattern)) {
                below = keys[bit];
                sg_candidates_admit(candidates);
            }
        }
    }
    search->round->tested = singles;
    const bool go_on = sg_round_charge(search->round, &frame->meter, singles, frame->length);
    if (candidates->count) {
        return SG_ROUND_PROVEN;
    }
    search->cleared = threshold;
    return go_on ? SG_ROUND_EMPTY : SG_ROUND_CUT;
}

/* NaN if the search must end. */
static double count_under(struct search *search, double weight, double enough)
{
    struct sg_pattern_count *counter = &search->ranker->counter;
    struct sg_round *round = search->round;
    if (!sg_round_pay_for_sort(round, search->frame, sg_key_at_least(weight))) {
        return NAN;
    }
    const uint64_t max_effort = counter->max_effort;
    counter->max_effort = round->max_cycles > round->cycles ? round->max_cycles - round->cycles : 0;
    const double count = sg_count_patterns_under(counter, search->frame, weight, enough);
    counter->max_effort = max_effort;
    return sg_round_charge(round, &search->frame->meter, 0, counter->effort) ? count : NAN;
}

/* For when too few bits are finite to reach a target: a weight above every pattern's. */
static double weight_above_all(const struct sg_frame *frame)
{
    double weight = 0;
    for (size_t rank = 0; rank < frame->order.count; rank++) {
        weight += sg_value_of(frame->order.sorted.keys[rank]);
    }
    return 2 * weight + 0x1p-150;
}

/* Sweeps a crowd of ties between `low` and `high`, after all that is lighter. */
static enum sg_round_end run_crowd(struct search *search, double low, double high)
{
    const enum sg_round_end before =
        low > search->cleared ? run(search, low, INFINITY) : SG_ROUND_EMPTY;
    if (before != SG_ROUND_EMPTY) {
        return before;
    }
    if (low == 0) {
        /* The patterns on erased bits are countless, and one in 2^r gives a codeword. */
        search->target = fmin(search->budget, ldexp(1, (int)search->frame->plan->code->r));
    }
    /* A pattern comes last among its ties, so none of a crowd that passes the budget is within it.
     * The crowd gets the budget's worth of tests all the same. */
    const bool past_budget =
        search->budget < INFINITY && count_under(search, high, search->budget + 1) > search->budget;
    const enum sg_round_end end = run(search, high, past_budget ? search->budget : INFINITY);
    if (end == SG_ROUND_OVERSHOT) {
        search->ceiling = search->cleared;
        return SG_ROUND_EMPTY;
    }
    return end;
}

/* Finds a round by bisection, which ends at one of about the target's size or else at a crowd of
 * ties. Fewer than `least` patterns are under `low`. A round under `overshot` was too large. */
static enum sg_round_end run_counted(struct search *search, double overshot)
{
    struct sg_frame *frame = search->frame;
    const bool last = search->target >= search->budget;
    const double least = last ? search->budget : search->target / 3;
    double high = sg_weight_above_rank(frame, least);
    if (isinf(high)) {
        search->ceiling = weight_above_all(frame);
        return run(search, search->ceiling, INFINITY);
    }
    /* A pattern under the heaviest of those bits has only the others, which give too few. */
    const uint32_t *keys = frame->order.sorted.keys;
    double low = sg_value_of(keys[sg_bits_for(least) - 1]);

    /* Under the lightest pair are only single bits, which are quicker to test than to count. */
    const double pair = least > 2 ? (double)sg_value_of(keys[0]) + sg_value_of(keys[1]) : 0;
    if (pair > low && pair > search->cleared) {
        return run_singles(search, pair);
    }
    /* The last round's `high` must be known to cover the budget, and its `low` not to. */
    if (!last) {
        low = fmax(low, search->cleared);
        high = overshot > low ? fmin(high, overshot) : high;
    }
    bool crowd = true;
    while (crowd && low > 0 && high > low * (1 + 0x1p-19)) {
        const double middle = sqrt(low * high);
        const double count = count_under(search, middle, 3 * least);
        if (isnan(count)) {
            return SG_ROUND_CUT;
        }
        *(count < least ? &low : &high) = middle;
        crowd = count < least || count >= 3 * least;
    }
    if (last) {
        search->ceiling = fmin(search->ceiling, high);
    }
    return crowd ? run_crowd(search, low, high) : run(search, high, INFINITY);
}

/* On noisy frames the count grows as exp(c·√T), so at a count of N as T to the power of ln(N)/2. */
static double extrapolate(double threshold, double size, double target)
{
    const float exponent = 0.29F * logf((float)(size * target)) + 0.5F;
    return threshold * powf((float)(target / size), 1 / exponent);
}

/* Under a budget, the targets are that divided by powers of the growth. */
static double next_target(double size, double budget)
{
    const double least = fmax(size * GROWTH / 3, SMALL_ROUND);
    if (isinf(budget)) {
        return fmax(size * GROWTH, SMALL_ROUND);
    }
    double target = budget;
    while (target / GROWTH >= least) {
        target /= GROWTH;
    }
    return target;
}

/* A weight under `range` that the budget's patterns are all under, or else infinity. Each bit is
 * rounded up to whole bins, so the patterns up to a bin are surely under its weight. */
static double find_ceiling(struct search *search, double range)
{
    enum { MAX_BINS = 512, MAX_BITS = 512 };
    struct sg_frame *frame = search->frame;
    /* A small budget's round is quick, and does not repay a close ceiling. */
    const size_t bins = search->budget < 1 << 13 ? 64 : search->budget < 1 << 18 ? 192 : MAX_BINS;
    const double bins_per_weight = (double)bins / range;
    const uint32_t below = sg_key_at_least(range * (1 - 2 / (double)bins));
    if (!sg_round_pay_for_sort(search->round, frame, below)) {
        return INFINITY;
    }
    size_t bits = sg_sort_below(frame, below);
    bits = bits < MAX_BITS ? bits : MAX_BITS;
    uint32_t weights[MAX_BITS];
    for (size_t rank = 0; rank < bits; rank++) {
        weights[rank] = (int)(sg_value_of(frame->order.sorted.keys[rank]) * bins_per_weight) + 1;
    }
    float padded[SG_BLOCK + MAX_BINS] = {0};
    float *const counts = padded + SG_BLOCK;
    frame->plan->kernels.count.histogram(weights, bits, bins, counts);
    sg_round_charge(search->round, &frame->meter, 0, bins + bits * bins / SG_BLOCK);

    double missing = search->budget * (1 + MAX_BITS * 0x1p-23); /* single precision loses less */
    size_t bin = 0;
    for (; bin < bins; bin += 4) {
        const float four = (counts[bin] + counts[bin + 1]) + (counts[bin + 2] + counts[bin + 3]);
        if (four >= missing) {
            break;
        }
        missing -= four;
    }
    for (; bin < bins && counts[bin] < missing; bin++) {
        missing -= counts[bin];
    }
    return bin < bins ? ((double)bin + 0.01) / bins_per_weight : INFINITY;
}

static enum sg_outcome sweep_rounds(struct search *search)
{
    struct sg_candidates *candidates = search->candidates;
    double threshold = sg_weight_guess(search->frame, FIRST_BITS);
    if (isinf(threshold)) { /* a short frame, or one with many known bits */
        threshold = sg_weight_above_rank(search->frame, FIRST_BITS);
    }
    search->target = fmin(SMALL_ROUND, search->budget);
    double size = 1;
    for (;;) {
        const bool rises = threshold > search->cleared && threshold < INFINITY;
        enum sg_round_end end =
            rises ? run(search, threshold, OVERSHOOT * search->target) : SG_ROUND_OVERSHOT;
        const bool stalled = end == SG_ROUND_EMPTY && search->cleared < search->ceiling &&
                             (double)search->round->tested < 1.2 * size;
        if (end == SG_ROUND_OVERSHOT || stalled) {
            end = run_counted(search, rises && !stalled ? threshold : INFINITY);
        }
        if (end == SG_ROUND_PROVEN || end == SG_ROUND_CUT) {
            return end == SG_ROUND_PROVEN ? SG_COMPLETE : SG_CUT_SHORT;
        }
        if (end == SG_ROUND_COARSE) {
            threshold = candidates->bound;
            continue;
        }

        size = fmax(size, (double)search->round->tested);
        search->target = next_target(size, search->budget);
        if (search->target < search->budget) {
            threshold = extrapolate(search->cleared, size, search->target);
        } else {
            const double beyond = CEILING_MARGIN * fmax(size, search->budget);
            threshold = extrapolate(search->cleared, size, beyond);
            if (isinf(search->ceiling)) {
                search->ceiling = find_ceiling(search, threshold);
            }
            threshold = fmin(threshold, search->ceiling);
        }
        if (search->cleared >= search->ceiling) {
            candidates->bound = fmin(candidates->bound, search->ceiling);
            return SG_COMPLETE;
        }
    }
}

static enum sg_outcome search_frame(const struct sg_workspace *workspace, struct sg_frame *frame,
                                    struct sg_candidates *candidates)
{
    if (candidates->capacity > 1) {
        sg_lower_sweep_limit(frame);
        return sg_solve_strategy.search(workspace, frame, candidates);
    }
    struct search search = {.round = &workspace->sweep->round,
                            .ranker = workspace->ranker,
                            .frame = frame,
                            .candidates = candidates,
                            .budget = workspace->sweep->budget,
                            .ceiling = INFINITY};
    sg_round_start_frame(search.round, frame);
    return sg_known_bits_fit(frame) ? sweep_rounds(&search) : SG_COMPLETE;
}

const struct sg_strategy sg_sweep_strategy = {reserve, search_frame, sg_rank_by_counting};
