/* The confidence is the winner's likelihood over that of all codewords. A short trellis gives the
 * sum exactly. Otherwise the near rivals are found one by one, and of the patterns beyond them one
 * in 2^r is taken to give a codeword. It is worked out the same way under every strategy.
 */
#include "search/decoder.h"
#include "search/posterior.h"

#define RIVAL_MARGIN 5.0     /* a codeword this much heavier has under 1% of the likelihood */
#define MAX_PLAIN_WEIGHT 500 /* e^-weight is still far from underflow */

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Returns whether the winners are all the codewords under their bound. */
static bool find_rivals(sgrand_decoder *decoder, double bound)
{
    struct sg_search *search = &decoder->search;
    struct sg_winners *winners = &decoder->winners;
    const uint64_t work_left = search->work_limit - search->work;
    sg_winners_reset(winners, SG_CONFIDENCE_RIVALS, bound);
    if (decoder->options.symbol_bits) {
        return sg_heap_search(&decoder->heap, search, winners,
                              least(work_left, SG_SYMBOL_CONFIDENCE_QUERIES - 1) + 1);
    }
    sg_solve_eliminate(&decoder->solve, search);
    sg_solve_restart(&decoder->solve, search, winners);
    return sg_solve_search(&decoder->solve, search, winners,
                           search->work + least(work_left, SG_CONFIDENCE_WORK));
}

/* The likelihood of the codewords from `reached` up, over that of the winner. */
static double unseen_odds(const struct sg_search *search, double reached, double weight)
{
    const double likelihood = ldexp(sg_likelihood_from(search, reached), -(int)search->code->r);
    return likelihood > 0 ? exp(log(likelihood) + weight) : 0;
}

double sg_confidence(sgrand_decoder *decoder, double weight)
{
    struct sg_search *search = &decoder->search;
    if (decoder->input.squeezed) {
        sg_input_unsqueeze(&decoder->input, search);
    }
    if (search->code->r <= SG_MAX_TRELLIS_ROWS && weight < MAX_PLAIN_WEIGHT) {
        return fmin(exp(-weight) / sg_likelihood_of_codewords(search), 1);
    }

    const struct sg_winners *winners = &decoder->winners;
    const bool complete = find_rivals(decoder, weight * (1 + 1e-6) + RIVAL_MARGIN);
    double lightest = INFINITY;
    for (size_t i = 0; i < winners->count; i++) {
        lightest = fmin(lightest, winners->heap[i]->weight);
    }
    double odds = 0;
    for (size_t i = 0; i < winners->count; i++) {
        odds += exp(lightest - winners->heap[i]->weight);
    }
    if (complete) {
        return 1 / fmax(odds + unseen_odds(search, winners->bound, weight), 1);
    }
    return 1 / fmax(odds, 1 + unseen_odds(search, weight, weight));
}
