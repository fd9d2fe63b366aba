/* After elimination the codewords of no and one open bit are weighed, and then ever larger rounds
 * meet in the middle. The search is over when their reach is the weight of the best codeword, which
 * on a code of many checks comes long after that codeword was found. So it may also stop when a
 * lighter one has become unlikely. */
#include "search/wide/wide.h"

#include "search/hard/work_limit.h"
#include "search/wide/direct.h"
#include "search/wide/early_stop.h"
#include "search/wide/few_errors.h"
#include "search/wide/ties.h"

enum { FEW_BITS = 16 }; /* all their patterns are weighed within the default work limit */

struct sg_wide {
    struct sg_weighing weighing;
    struct sg_meeting meeting;
    struct sg_few_errors few_errors;
};

static void reserve(struct sg_workspace *workspace, struct sg_arena *arena,
                    const struct sg_plan *plan)
{
    sg_reserve_counting(workspace, arena, plan);
    if (workspace->wide) {
        return;
    }
    struct sg_wide *wide = workspace->wide = SG_RESERVE_ONE(arena, struct sg_wide);
    if (wide) {
        const size_t list_size = plan->options.list_size;
        sg_weighing_init(&wide->weighing, arena, plan,
                         list_size > SG_MAX_WIDE_RIVALS ? list_size : SG_MAX_WIDE_RIVALS);
        sg_meeting_init(&wide->meeting, arena, plan);
    }
}

static void reserve_for_hard_bits(struct sg_workspace *workspace, struct sg_arena *arena,
                                  const struct sg_plan *plan)
{
    if (workspace->wide) {
        sg_few_errors_init(&workspace->wide->few_errors, arena, plan->code);
    }
}

/* In the units of hard bits. */
static uint64_t elimination_units(const sgrand_code *code)
{
    enum { SORT_UNITS = 8 };
    return code->n * (code->r * sg_syndrome_words(code->r) / SG_BLOCK + SORT_UNITS);
}

bool sg_known_bits_fit_wide(const struct sg_workspace *workspace, struct sg_frame *frame)
{
    return frame->scan.largest < SG_KEY_INFINITY ||
           4 * elimination_units(frame->plan->code) > sg_hard_work_limit(frame) ||
           sg_wide_system_reduce(&workspace->wide->weighing.system, frame, frame->long_syndrome, 1);
}

/* A code is not random near a codeword: a polar or sparse code has others close by. */
static void settle_among_neighbours(struct sg_weighing *weighing, struct sg_allowance allowance)
{
    for (double centre = INFINITY;
         weighing->lightest.count && weighing->lightest_weight < centre;) {
        centre = weighing->lightest_weight;
        (void)sg_search_neighbours(weighing, weighing->lightest, allowance);
    }
}

/* Whether weighing every codeword fits the work limit, and takes no more than `units`. */
static bool whole_is_cheap(const struct sg_weighing *weighing, double units)
{
    const double codewords = ldexp(1, (int)weighing->system.open_count);
    return codewords <= (double)sg_work_left(&weighing->frame->meter) &&
           SG_UNITS_PER_CODEWORD * codewords <= units;
}

static enum sg_outcome search_whole(struct sg_weighing *weighing)
{
    sg_weighing_rescale(weighing);
    return sg_search_whole(weighing) ? SG_COMPLETE : SG_CUT_SHORT;
}

static enum sg_outcome search_rounds(struct sg_wide *wide, double reach,
                                     struct sg_allowance allowance)
{
    struct sg_weighing *weighing = &wide->weighing;
    struct sg_progress progress = {.reach = reach};
    for (bool going = true, shuffled = false; !sg_is_proven(weighing, progress.reach);) {
        if (progress.parts && sg_is_likely(weighing, &wide->meeting.items, progress.reach)) {
            settle_among_neighbours(weighing, allowance);
            return sg_is_proven(weighing, progress.reach) ? SG_COMPLETE : SG_LIKELY;
        }
        if (!going) {
            return SG_CUT_SHORT;
        }
        if (progress.parts && !shuffled) {
            shuffled = true;
            if (sg_try_other_pivots(&wide->meeting, weighing, &progress, allowance)) {
                continue;
            }
        }
        /* Rounds only grow dearer, so the whole is weighed while the work for it is left. */
        const double left = (double)sg_allowance_left(allowance);
        const double next_rounds = SG_ROUND_GROWTH * SG_ROUND_GROWTH * (double)progress.units;
        if (whole_is_cheap(weighing, fmin(next_rounds, left))) {
            return search_whole(weighing);
        }
        going = sg_search_round(&wide->meeting, weighing, &progress, allowance);
    }
    return SG_COMPLETE;
}

static double open_weight(const struct sg_wide_system *system, size_t bit)
{
    return bit < system->open_count ? system->open[bit].weight : INFINITY;
}

/* The system is reduced, and the bound holds any budget. */
static enum sg_outcome search_open_bits(struct sg_wide *wide, uint64_t units)
{
    struct sg_weighing *weighing = &wide->weighing;
    struct sg_meter *meter = &weighing->frame->meter;
    const struct sg_allowance allowance =
        sg_allowance_part((struct sg_allowance){meter, meter->limit}, units);
    const double lightest = open_weight(&weighing->system, 0);
    if (sg_is_proven(weighing, lightest)) {
        return SG_COMPLETE;
    }
    sg_weighing_rescale(weighing);
    if (!sg_search_neighbours(weighing, (struct sg_choice){0}, allowance)) {
        return SG_CUT_SHORT;
    }
    const double reach = lightest + open_weight(&weighing->system, 1);
    if (sg_is_proven(weighing, reach)) {
        return SG_COMPLETE;
    }
    return whole_is_cheap(weighing, SG_UNITS_PER_CODEWORD << FEW_BITS)
               ? search_whole(weighing)
               : search_rounds(wide, reach, allowance);
}

static enum sg_outcome search(const struct sg_workspace *workspace, struct sg_frame *frame,
                              struct sg_candidates *candidates)
{
    struct sg_wide *wide = workspace->wide;
    wide->weighing.hard_bits = false;
    sg_lower_sweep_limit(frame); /* the sweep's lists come here */
    if (!sg_weighing_start(&wide->weighing, frame, candidates)) {
        return SG_COMPLETE;
    }
    if (frame->plan->options.max_queries) {
        candidates->bound =
            fmin(candidates->bound, sg_budget_ceiling(&workspace->ranker->bounds, frame));
    }
    return search_open_bits(wide, UINT64_MAX);
}

bool sg_find_wide_rivals(const struct sg_workspace *workspace, struct sg_frame *frame,
                         struct sg_candidates *rivals)
{
    enum { UNITS = 1 << 15 }; /* two or three rounds */
    struct sg_wide *wide = workspace->wide;
    wide->weighing.hard_bits = false;
    return sg_weighing_start(&wide->weighing, frame, rivals) &&
           search_open_bits(wide, UNITS) == SG_COMPLETE;
}

/* For one codeword the sweep does not eliminate on noise, so on hard bits that time counts. A short
 * message is searched whole all the same. */
static bool pay_for_elimination(struct sg_frame *frame, size_t list_size)
{
    const struct sg_plan *plan = frame->plan;
    const struct sg_allowance allowance = {&frame->meter, frame->meter.limit};
    return plan->options.strategy != SGRAND_STRATEGY_SWEEP || list_size > 1 ||
           plan->code->k <= FEW_BITS || sg_spend(allowance, 0, elimination_units(plan->code));
}

static enum sg_outcome search_hard_bits(const struct sg_workspace *workspace,
                                        struct sg_frame *frame, struct sg_candidates *candidates)
{
    struct sg_wide *wide = workspace->wide;
    frame->meter.limit = sg_hard_work_limit(frame);
    if (candidates->capacity == 1 && sg_correct_few_errors(&wide->few_errors, frame, candidates)) {
        return SG_COMPLETE;
    }
    if (!pay_for_elimination(frame, candidates->capacity)) {
        return SG_CUT_SHORT;
    }
    const double budget = (double)frame->plan->options.max_queries;
    if (budget) {
        candidates->bound = (double)sg_hamming_most_flips(frame->length, budget) + 1;
    }
    wide->weighing.hard_bits = true;
    (void)sg_weighing_start(&wide->weighing, frame, candidates); /* no bit is known */
    return search_open_bits(wide, UINT64_MAX);
}

const struct sg_strategy sg_wide_strategy = {reserve, search, sg_rank_by_counting};
const struct sg_strategy sg_wide_hard_strategy = {reserve_for_hard_bits, search_hard_bits,
                                                  sg_rank_by_binomials};
