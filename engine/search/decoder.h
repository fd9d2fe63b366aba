/* The inside of a decoder. */
#ifndef SGRAND_SEARCH_DECODER_H
#define SGRAND_SEARCH_DECODER_H

#include "search/budget.h"
#include "search/census.h"
#include "search/heap.h"
#include "search/input.h"
#include "search/shortcut.h"
#include "search/solve.h"
#include "search/sweep.h"
#include "sgrand/decoder.h"

/* The confidence weighs this many codewords one by one, if it finds them within its own limits. */
enum {
    SG_CONFIDENCE_RIVALS = 16,
    SG_CONFIDENCE_WORK = 1 << 22,
    SG_SYMBOL_CONFIDENCE_QUERIES = 1 << 14
};

struct sgrand_decoder {
    sgrand_options options; /* as in force */
    struct sg_search search;
    struct sg_scan next_frame; /* of a batch */
    struct sg_input input;
    struct sg_winners winners;
    uint64_t target;
    uint64_t *message_offset, *message; /* packed */
    bool counts_queries;
    sgrand_result clean_result; /* for a frame that is a codeword */
    size_t most_hard_flips;     /* under the budget */

    struct sg_shortcut shortcut;
    struct sg_solve solve;
    struct sg_budget budget;
    struct sg_census census;
    struct sg_sweep sweep;
    struct sg_heap heap;
    struct sg_memory memory;
};

/* Checks the options and settles what they leave open. */
sgrand_errc sg_settle_options(sgrand_options *options, const sgrand_code *code,
                              sgrand_error *error);

const struct sg_kernels *sg_kernels_for(sgrand_kernel kernel);

/* What a search made of a frame. Its codewords are the decoder's winners, lightest first. */
struct sg_verdict {
    sgrand_status status;
    uint64_t queries;
};

static inline struct sg_verdict sg_erased(sgrand_decoder *decoder)
{
    decoder->winners.count = 0;
    return (struct sg_verdict){SGRAND_STATUS_ERASED, decoder->options.max_queries};
}

/* Finds up to `wanted` codewords of the loaded frame.  */
struct sg_verdict sg_search_frame(sgrand_decoder *decoder, bool hard, size_t wanted);

/* Goes on from sg_shortcut_search or sg_hard_look_up, which wrote to the first of the winners and
 * returned `best`. */
struct sg_verdict sg_after_shortcut(sgrand_decoder *decoder, bool hard, bool best);

/* The probability that the loaded frame's lightest codeword, of this true weight, was sent. It
 * overwrites the winners and the hard decision. */
double sg_confidence(sgrand_decoder *decoder, double weight);

#endif
