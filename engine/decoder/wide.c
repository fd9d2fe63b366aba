#include "decoder/wide.h"

#include "count/chernoff.h"
#include "decoder/options.h"
#include "decoder/steps.h"
#include "search/wide/wide.h"
#include "soft/wide_confidence.h"

void sg_set_up_wide(sgrand_decoder *decoder)
{
    const struct sg_plan *plan = &decoder->plan;
    sg_wide_strategy.reserve(&decoder->workspace, &decoder->arena, plan);
    if (sg_code_is_wide(plan->code)) {
        sg_wide_hard_strategy.reserve(&decoder->workspace, &decoder->arena, plan);
    }
    if (plan->options.strategy == SGRAND_STRATEGY_SOLVE) {
        decoder->strategy = &sg_wide_strategy;
    }
}

/* Hard bits have proofs of their own up to 64 checks, and the sweep leaves its lists to solve. */
static const struct sg_strategy *strategy_for(const sgrand_decoder *decoder, sgrand_input type,
                                              size_t list_size)
{
    if (type == SGRAND_INPUT_BITS) {
        return sg_code_is_wide(decoder->plan.code) ? &sg_wide_hard_strategy : &sg_hard_strategy;
    }
    return list_size > 1 && decoder->strategy == &sg_sweep_strategy ? &sg_wide_strategy
                                                                    : decoder->strategy;
}

static double chance_of_noise(const struct sg_frame *frame, const struct sg_pattern *pattern)
{
    return sg_chance_of_noise(frame->plan, sg_chernoff_of_frame(frame, pattern->weight));
}

/* Keeps the sorted candidates that noise would give seldom enough. */
static void keep_within_rate(const struct sg_frame *frame, struct sg_candidates *candidates)
{
    for (size_t kept = 0; kept < candidates->count;) {
        const size_t middle = (kept + candidates->count) / 2;
        if (chance_of_noise(frame, candidates->heap[middle]) >
            frame->plan->options.false_accept_rate) {
            candidates->count = middle;
        } else {
            kept = middle + 1;
        }
    }
}

/* On these codes nearly every frame of noise ends at the work limit. So even then no codeword is
 * given that is past the budget, and if no proof was asked for, such a frame is erased. */
static struct sg_verdict judge(sgrand_decoder *decoder, const struct sg_strategy *strategy,
                               enum sg_outcome outcome)
{
    struct sg_frame *frame = &decoder->frame;
    struct sg_candidates *candidates = &decoder->candidates;
    const sgrand_options *options = &decoder->plan.options;
    const bool cut = outcome == SG_CUT_SHORT;
    const bool has_budget = options->max_queries || options->false_accept_rate;
    sg_candidates_sort(candidates);
    /* First, as the rank of a codeword from noise takes longer than the search. */
    if (sg_rate_needs_bound(options, decoder->plan.code)) {
        keep_within_rate(frame, candidates);
    }
    struct sg_verdict verdict = sg_judge_sorted(cut && !has_budget ? SG_CUT_SHORT : SG_COMPLETE,
                                                strategy, &decoder->workspace, frame, candidates);
    if (cut) {
        const bool interrupted = frame->meter.frame_limit < options->work_limit;
        const bool given_up = verdict.status == SGRAND_STATUS_ERASED && options->near_ml > 0 &&
                              options->strategy == SGRAND_STRATEGY_SOLVE && !interrupted;
        return given_up ? verdict : (struct sg_verdict){SGRAND_STATUS_UNPROVEN, 0};
    }
    if (outcome == SG_LIKELY && verdict.status == SGRAND_STATUS_ML) {
        verdict.status = SGRAND_STATUS_LIKELY;
    }
    return verdict;
}

static struct sg_verdict load_and_search(sgrand_decoder *decoder, sgrand_input type,
                                         const void *values, size_t list_size)
{
    struct sg_frame *frame = &decoder->frame;
    struct sg_candidates *candidates = &decoder->candidates;
    sg_candidates_reset(candidates, list_size, INFINITY);
    if (sg_input_load(frame, type, values) != SG_LOADED) {
        frame->meter.work = 0;
        return (struct sg_verdict){SGRAND_STATUS_INVALID, 0};
    }
    sg_start_frame(frame, decoder->target);
    frame->long_syndrome =
        sg_long_sum(decoder->long_target, sg_code_checks_of(decoder->plan.code, frame->scan.hard));
    const struct sg_strategy *strategy = strategy_for(decoder, type, list_size);
    enum sg_outcome outcome = SG_COMPLETE;
    if (list_size == 1 && !sg_long_any(frame->long_syndrome)) {
        sg_candidates_vacancy(candidates)->count = 0;
        sg_candidates_vacancy(candidates)->weight = 0;
        sg_candidates_admit(candidates);
    } else if (strategy == &sg_wide_strategy ||
               sg_known_bits_fit_wide(&decoder->workspace, frame)) {
        outcome = strategy->search(&decoder->workspace, frame, candidates);
    }
    return judge(decoder, strategy, outcome);
}

static void add_confidence(sgrand_decoder *decoder, sgrand_input type, sgrand_result *result)
{
    if (result->status == SGRAND_STATUS_LIKELY ||
        (result->status == SGRAND_STATUS_ML && sg_code_is_wide(decoder->plan.code))) {
        result->confidence = sg_wide_confidence_of(&decoder->confidence, &decoder->workspace,
                                                   &decoder->frame, result->weight);
        result->work = decoder->frame.meter.work;
    } else {
        sg_add_confidence(decoder, type, result);
    }
}

sgrand_status sg_decode_wide(sgrand_decoder *decoder, sgrand_input type, const void *values,
                             size_t list_size, struct sg_outputs out, double *list_weights)
{
    struct sg_frame *frame = &decoder->frame;
    const struct sg_candidates *candidates = &decoder->candidates;
    const struct sg_verdict verdict = decoder->workspace.wide
                                          ? load_and_search(decoder, type, values, list_size)
                                          : sg_load_and_search(decoder, type, values, list_size);
    sg_write_answer(&decoder->writer, frame, candidates, verdict, out);
    sg_write_rest_of_list(&decoder->writer, frame, candidates, out, list_weights);
    if (decoder->plan.options.false_accept_bound && out.results && candidates->count) {
        out.results->false_accept_bound = fmin(chance_of_noise(frame, candidates->heap[0]), 1);
    }
    if (decoder->plan.options.confidence && out.results && type != SGRAND_INPUT_BITS) {
        add_confidence(decoder, type, out.results);
    }
    return verdict.status;
}
