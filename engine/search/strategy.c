/* Runs a strategy on a loaded frame, and holds what it finds against the budget. */
#include "search/decoder.h"
#include "search/hard.h"

#define EXACT_COUNTS 0x1p53 /* a double counts one by one up to here */

enum { WORK_PER_BIN = 16 }; /* a budget's ceiling takes as long as so many patterns for each bin */

static struct sg_verdict unproven(sgrand_decoder *decoder)
{
    sg_winners_sort(&decoder->winners);
    return (struct sg_verdict){SGRAND_STATUS_UNPROVEN, 0};
}

static struct sg_verdict proven(double place)
{
    return (struct sg_verdict){SGRAND_STATUS_ML, place < EXACT_COUNTS ? (uint64_t)place : 0};
}

/* A pattern's place, or any number past the budget; NaN if that is unknown; 0 if the place is not
 * wanted and surely within the budget. A pattern comes last among its ties, so that a budget never
 * admits more patterns than it says, however many bits are erased. */
static double place_of(sgrand_decoder *decoder, const struct sg_pattern *pattern, bool hard,
                       bool wanted)
{
    struct sg_search *search = &decoder->search;
    const double budget = (double)decoder->options.max_queries;
    if (!wanted && !budget) {
        return 0;
    }
    if (hard || !pattern->count) {
        return sg_hard_place(search->items, pattern);
    }
    const double just_above = pattern->weight * (1 + 0x1p-40) + 0x1p-160;
    if (budget && sg_surely_within(&decoder->budget, search, just_above)) {
        if (!wanted) {
            return 0;
        }
    } else if (budget && sg_surely_beyond(&decoder->budget, search, just_above)) {
        return INFINITY;
    }
    return sg_count_lighter(&decoder->census, search, just_above,
                            budget ? budget + 1 : EXACT_COUNTS);
}

/* Keeps the winners that the budget reaches. */
static struct sg_verdict judge(sgrand_decoder *decoder, bool hard)
{
    const sgrand_options *options = &decoder->options;
    struct sg_winners *winners = &decoder->winners;
    const double budget = (double)options->max_queries;
    sg_winners_sort(winners);
    /* Only the budget's ceiling takes the bound below the lightest winner. */
    if (!winners->count || winners->heap[0]->weight > winners->bound) {
        return sg_erased(decoder);
    }
    const bool wanted = decoder->counts_queries;
    const double first = place_of(decoder, winners->heap[0], hard, wanted);
    if (budget && !(first <= budget)) {
        return isnan(first) ? (struct sg_verdict){SGRAND_STATUS_UNPROVEN, 0} : sg_erased(decoder);
    }

    struct sg_verdict verdict = proven(wanted ? first : 0);
    for (size_t kept = 1; budget && kept < winners->count;) {
        const size_t middle = (kept + winners->count) / 2;
        const double place = place_of(decoder, winners->heap[middle], hard, false);
        if (place > budget) {
            winners->count = middle;
        } else {
            kept = middle + 1;
        }
        verdict.status = isnan(place) ? SGRAND_STATUS_UNPROVEN : verdict.status;
    }
    return verdict;
}

static struct sg_verdict by_heap(sgrand_decoder *decoder)
{
    const uint64_t budget = decoder->options.max_queries;
    const uint64_t work_limit = decoder->options.work_limit;
    const bool budget_first = budget && budget <= work_limit;
    const bool complete = sg_heap_search(&decoder->heap, &decoder->search, &decoder->winners,
                                         budget_first ? budget : work_limit);
    if (!complete && !budget_first) {
        return unproven(decoder);
    }
    sg_winners_sort(&decoder->winners);
    return decoder->winners.count ? proven((double)decoder->heap.first_place) : sg_erased(decoder);
}

static struct sg_verdict by_sweep(sgrand_decoder *decoder)
{
    const bool complete =
        sg_sweep_search(&decoder->sweep, &decoder->search, &decoder->census, &decoder->winners);
    return complete ? judge(decoder, false) : unproven(decoder);
}

/* A weight that every pattern of the budget is under. */
static double budget_ceiling(sgrand_decoder *decoder, bool hard)
{
    if (hard) {
        return (double)decoder->most_hard_flips + 1;
    }
    return sg_budget_ceiling(&decoder->budget, &decoder->search);
}

/* A search for one winner gets as long as finding the ceiling takes to finish without it. */
static bool solve_within_budget(sgrand_decoder *decoder, bool hard)
{
    struct sg_search *search = &decoder->search;
    struct sg_winners *winners = &decoder->winners;
    if (!hard && winners->capacity == 1) {
        const uint64_t trial = search->work + WORK_PER_BIN * decoder->budget.bins;
        if (trial < search->work_limit &&
            sg_solve_search(&decoder->solve, search, winners, trial)) {
            return true;
        }
    }
    winners->bound = fmin(winners->bound, budget_ceiling(decoder, hard));
    return sg_solve_search(&decoder->solve, search, winners, search->work_limit);
}

static struct sg_verdict by_solve(sgrand_decoder *decoder, bool hard)
{
    struct sg_search *search = &decoder->search;
    if (!sg_solve_eliminate(&decoder->solve, search)) {
        return sg_erased(decoder);
    }
    sg_solve_restart(&decoder->solve, search, &decoder->winners);
    if (hard && sg_solve_code_is_even(&decoder->solve, search)) {
        decoder->solve.least_gain = 1; /* its patterns all have the same parity */
    }
    const bool complete =
        decoder->options.max_queries
            ? solve_within_budget(decoder, hard)
            : sg_solve_search(&decoder->solve, search, &decoder->winners, search->work_limit);
    return complete ? judge(decoder, hard) : unproven(decoder);
}

struct sg_verdict sg_after_shortcut(sgrand_decoder *decoder, bool hard, bool best)
{
    struct sg_winners *winners = &decoder->winners;
    sg_winners_reset(winners, 1, winners->heap[0]->weight);
    winners->count = winners->bound < INFINITY;
    return best ? judge(decoder, hard) : by_solve(decoder, hard);
}

struct sg_verdict sg_search_frame(sgrand_decoder *decoder, bool hard, size_t wanted)
{
    const sgrand_strategy strategy = decoder->options.strategy;
    struct sg_winners *winners = &decoder->winners;
    sg_winners_reset(winners, wanted, INFINITY);
    struct sg_pattern *first = winners->heap[0];
    if (wanted == 1 && decoder->search.frame.syndrome == 0) {
        winners->count = 1;
        first->count = 0;
        first->weight = 0;
        return proven(decoder->counts_queries);
    }
    if (wanted == 1 && (hard || strategy == SGRAND_STRATEGY_SOLVE)) {
        const bool best = hard ? sg_hard_look_up(&decoder->shortcut, &decoder->search, first)
                               : sg_shortcut_search(&decoder->shortcut, &decoder->search, first);
        return sg_after_shortcut(decoder, hard, best);
    }
    if (strategy == SGRAND_STRATEGY_SOLVE || hard ||
        (strategy == SGRAND_STRATEGY_SWEEP && wanted > 1)) {
        return by_solve(decoder, hard);
    }
    if (!sg_known_bits_fit(&decoder->search)) {
        return sg_erased(decoder);
    }
    return strategy == SGRAND_STRATEGY_HEAP ? by_heap(decoder) : by_sweep(decoder);
}
