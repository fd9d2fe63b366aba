/* Guessing runs on the folded checks. Every codeword passes those, so if the first pattern that
 * does is a codeword, it is the nearest. */
#include "search/wide/few_errors.h"

#include "frame/all_checks.h"

void sg_few_errors_init(struct sg_few_errors *state, struct sg_arena *arena,
                        const sgrand_code *code)
{
    sg_bch_reserve(&state->bch, arena, code);
    sg_filter_reserve(&state->singles, arena, code, 1);
    if (sg_can_filter_pairs(code)) {
        sg_filter_reserve(&state->pairs, arena, code, 2);
    }
}

static void prepare(struct sg_few_errors *state, const sgrand_code *code)
{
    state->prepared = true;
    sg_bch_recognise(&state->bch);
    sg_filter_fill(&state->singles);
    if (sg_can_filter_pairs(code)) {
        sg_filter_fill(&state->pairs);
    }
}

/* Takes the weights that cost about n²/2 look-ups at most, and two thirds of the work. */
static bool guess(const struct sg_few_errors *state, const struct sg_frame *frame,
                  struct sg_flips *flips, struct sg_allowance allowance)
{
    const sgrand_code *code = frame->plan->code;
    const bool paired = sg_can_filter_pairs(code);
    const uint64_t units = sg_allowance_left(allowance) / 3 * 2;
    const struct sg_allowance share = sg_allowance_part(allowance, units);
    const size_t most = paired ? 4 : (uint64_t)code->n * code->n / 2 < units ? 3 : 2;
    struct sg_guessing guessing = {.plan = frame->plan,
                                   .first_below = code->n,
                                   .singles = &state->singles,
                                   .pairs = paired ? &state->pairs : NULL};
    enum sg_finding finding = SG_NONE_EXISTS;
    while (frame->scan.syndrome && finding == SG_NONE_EXISTS && guessing.weight++ < most) {
        finding = sg_guess(&guessing, frame->scan.syndrome, flips, share);
    }
    return finding == SG_FOUND;
}

bool sg_correct_few_errors(struct sg_few_errors *state, struct sg_frame *frame,
                           struct sg_candidates *candidates)
{
    if (!state->prepared) {
        prepare(state, frame->plan->code);
    }
    struct sg_flips flips = {0};
    const struct sg_allowance allowance = {&frame->meter, frame->meter.limit};
    const bool found = state->bch.t ? sg_bch_decode(&state->bch, frame->long_syndrome, &flips,
                                                    allowance) == SG_FOUND
                                    : guess(state, frame, &flips, allowance);
    struct sg_pattern *pattern = sg_candidates_vacancy(candidates);
    sg_flips_to_pattern(&flips, pattern);
    if (!found || !sg_passes_all_checks(frame, pattern)) {
        return false;
    }
    sg_candidates_admit(candidates);
    return true;
}
