/* Holds what a search found against the budget. */
#ifndef SGRAND_DECODER_VERDICT_H
#define SGRAND_DECODER_VERDICT_H

#include "search/strategy.h"

/* What became of a frame. Its codewords are the candidates, lightest first. */
struct sg_verdict {
    sgrand_status status;
    uint64_t queries;
};

static inline struct sg_verdict sg_erase(const struct sg_plan *plan,
                                         struct sg_candidates *candidates)
{
    candidates->count = 0;
    return (struct sg_verdict){SGRAND_STATUS_ERASED, plan->options.max_queries};
}

/* Keeps the sorted candidates that the budget reaches, and ranks the first if that is asked for. */
struct sg_verdict sg_rank_candidates(const struct sg_strategy *strategy,
                                     const struct sg_workspace *workspace, struct sg_frame *frame,
                                     struct sg_candidates *candidates);

static inline struct sg_verdict sg_judge_sorted(enum sg_outcome outcome,
                                                const struct sg_strategy *strategy,
                                                const struct sg_workspace *workspace,
                                                struct sg_frame *frame,
                                                struct sg_candidates *candidates)
{
    const struct sg_plan *plan = frame->plan;
    if (outcome == SG_CUT_SHORT) {
        return (struct sg_verdict){SGRAND_STATUS_UNPROVEN, 0};
    }
    /* Only the budget's ceiling takes the bound below the lightest candidate. */
    if (!candidates->count || candidates->heap[0]->weight > candidates->bound) {
        return sg_erase(plan, candidates);
    }
    return plan->options.max_queries || plan->counts_queries
               ? sg_rank_candidates(strategy, workspace, frame, candidates)
               : (struct sg_verdict){SGRAND_STATUS_ML, 0};
}

static inline struct sg_verdict sg_judge(enum sg_outcome outcome,
                                         const struct sg_strategy *strategy,
                                         const struct sg_workspace *workspace,
                                         struct sg_frame *frame, struct sg_candidates *candidates)
{
    sg_candidates_sort(candidates);
    return sg_judge_sorted(outcome, strategy, workspace, frame, candidates);
}

#endif
