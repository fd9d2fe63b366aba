#include "search/solve/solve.h"

#include "search/solve/chunk.h"

enum { WORK_PER_BIN = 8 }; /* a budget's ceiling takes as long as so many patterns for each bin */

static void reserve(struct sg_workspace *workspace, struct sg_arena *arena,
                    const struct sg_plan *plan)
{
    if (workspace->solve) {
        return;
    }
    if (plan->options.strategy == SGRAND_STRATEGY_SOLVE) {
        sg_reserve_counting(workspace, arena, plan);
        workspace->chunk_solver = sg_reserve_chunk_solver(arena, plan);
    }
    struct sg_solve *solve = workspace->solve = SG_RESERVE_ONE(arena, struct sg_solve);
    if (solve) {
        sg_early_stop_init(&solve->early_stop, plan->code);
        sg_reprocessing_init(&solve->reprocessing, arena, plan);
    }
}

/* A search for one codeword gets as long as finding the close ceiling takes to finish under the
 * rough one. On noise it usually does. */
static bool reprocess_within_budget(struct sg_solve *solve, const struct sg_rank_bounds *budget,
                                    struct sg_frame *frame, struct sg_candidates *candidates)
{
    struct sg_reprocessing *state = &solve->reprocessing;
    if (solve->early_stop.ceiling < INFINITY) {
        sg_candidates_lower_bound(candidates, solve->early_stop.ceiling);
        return sg_reprocess(state, frame, candidates, frame->meter.limit);
    }
    const uint64_t trial = frame->meter.work + frame->length + WORK_PER_BIN * budget->bins;
    const double rough = sg_rough_ceiling(budget, frame);
    sg_candidates_lower_bound(candidates, rough);
    if (candidates->capacity == 1 && trial < frame->meter.limit &&
        sg_reprocess(state, frame, candidates, trial)) {
        return true;
    }
    sg_candidates_lower_bound(candidates, sg_close_ceiling(budget, frame, rough));
    return sg_reprocess(state, frame, candidates, frame->meter.limit);
}

/* The frames that a chunk can solve are easy. Any basis leaves bits that are no heavier, one for
 * one, than the least reliable basis does, so what holds of the lanes' basis holds of this one. And
 * its early stops leave few bits that are light enough for a pattern of three. */
static bool is_easy(const struct sg_system *system, const struct sg_frame *frame, double bound)
{
    const struct sg_order_kernels *kernels = &frame->plan->kernels.order;
    const size_t n = frame->length;
    return (sg_least_open_weight(system, 3) >= bound &&
            kernels->count(system->open_keys, n, sg_key_at_least(bound / 2)) <= SG_PAIRED_BITS) ||
           (n <= SG_LANE_MAX_N &&
            kernels->count(frame->scan.keys, n, sg_key_at_least(bound / 3)) <= SG_EASY_LIGHT_BITS);
}

static __attribute__((noinline)) enum sg_outcome
search_in_full(struct sg_solve *solve, const struct sg_rank_bounds *budget,
               struct sg_lane_basis basis, struct sg_frame *frame, struct sg_candidates *candidates)
{
    struct sg_reprocessing *state = &solve->reprocessing;
    if (!sg_reprocess_start_from(state, basis, frame, candidates)) {
        return SG_COMPLETE;
    }
    if (budget ? !reprocess_within_budget(solve, budget, frame, candidates)
               : !sg_reprocess(state, frame, candidates, frame->meter.limit)) {
        return SG_CUT_SHORT;
    }
    if (frame->meter.work > SG_EASY_WORK && is_easy(&state->system, frame, candidates->bound)) {
        frame->meter.work = SG_EASY_WORK;
        frame->meter.overhead = 0;
    }
    return SG_COMPLETE;
}

static inline enum sg_outcome search_frame(const struct sg_workspace *workspace,
                                           struct sg_frame *frame, struct sg_candidates *candidates,
                                           bool was_in_lanes)
{
    const bool has_work = sg_work_left(&frame->meter);
    const bool may_stop = has_work && candidates->capacity == 1;
    frame->meter.work += has_work; /* the first codeword, however it is found */
    if (may_stop && sg_stop_on_one_bit(frame, candidates)) {
        return SG_COMPLETE;
    }
    struct sg_solve *solve = workspace->solve;
    const struct sg_rank_bounds *budget =
        frame->plan->options.max_queries ? &workspace->ranker->bounds : NULL;
    solve->early_stop.ceiling = INFINITY;
    /* Under a lower work limit the full search might not get as far as the pivots' stop. */
    if (may_stop && (budget || !was_in_lanes) && sg_work_left(&frame->meter) >= frame->length &&
        sg_stop_with_pivots(&solve->early_stop, frame, budget, candidates)) {
        return SG_COMPLETE;
    }
    const struct sg_lane_basis basis =
        was_in_lanes ? sg_basis_of_left_over(workspace->chunk_solver) : (struct sg_lane_basis){0};
    return search_in_full(solve, budget, basis, frame, candidates);
}

static enum sg_outcome search(const struct sg_workspace *workspace, struct sg_frame *frame,
                              struct sg_candidates *candidates)
{
    return search_frame(workspace, frame, candidates, false);
}

/* Floats within 2^28 of their sum add up exactly in a double, and so the same in any order. */
static bool has_exact_weight(const struct sg_frame *frame, const struct sg_pattern *pattern)
{
    const double least = pattern->weight * 0x1p-28;
    if (frame->order.count && sg_value_of(frame->order.sorted.keys[0]) >= least) {
        return true;
    }
    bool exact = true;
    for (size_t i = 0; i < pattern->count; i++) {
        const uint32_t key = frame->scan.keys[pattern->items[i]];
        exact &= (key == 0) | (sg_value_of(key) >= least);
    }
    return exact;
}

/* The early stop adds weights in another order than the full search. Where that could change the
 * last bit of the answer, the frame starts again as in a single call. */
static enum sg_outcome search_left_over(const struct sg_workspace *workspace,
                                        struct sg_frame *frame, struct sg_candidates *candidates)
{
    const enum sg_outcome outcome = search_frame(workspace, frame, candidates, true);
    if (!candidates->count || has_exact_weight(frame, candidates->heap[0])) {
        return outcome;
    }
    sg_start_frame(frame, 0);
    sg_candidates_reset(candidates, 1, INFINITY);
    return search(workspace, frame, candidates);
}

const struct sg_strategy sg_solve_strategy = {reserve, search, sg_rank_by_counting};
const struct sg_strategy sg_left_over_strategy = {reserve, search_left_over, sg_rank_by_counting};
