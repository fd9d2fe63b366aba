/* One round of the sweep: a test of every pattern under a threshold. */
#ifndef SGRAND_SEARCH_SWEEP_ROUND_H
#define SGRAND_SEARCH_SWEEP_ROUND_H

#include "count/walk.h"
#include "frame/candidates.h"

struct sg_round {
    struct sg_walk walk;
    struct sg_units units;
    size_t light_bits;
    uint32_t *subsets;     /* the light table's tagged words, by their masks */
    struct sg_bands bands; /* the same by weight, once `banded` */
    bool banded;
    uint32_t *kept;  /* the batch's words that leave room for the light words still to come */
    uint64_t tested; /* in the last round, with some patterns that are over its threshold */
    uint64_t cycles, max_cycles; /* of a frame's time that is not spent on testing in bulk */
    uint64_t known_bit_cycles;
};

enum sg_round_end {
    SG_ROUND_EMPTY,    /* no codeword is under the threshold */
    SG_ROUND_PROVEN,   /* the candidate is the lightest codeword */
    SG_ROUND_COARSE,   /* the candidate is too far under the threshold for the round's units */
    SG_ROUND_OVERSHOT, /* there were too many patterns */
    SG_ROUND_CUT       /* by the work limit or an interrupt */
};

void sg_round_init(struct sg_round *round, struct sg_arena *arena, const struct sg_plan *plan);

/* Starts the frame's time, with that of a check of any known bits. */
static inline void sg_round_start_frame(struct sg_round *round, const struct sg_frame *frame)
{
    round->cycles = frame->scan.largest < SG_KEY_INFINITY ? 0 : round->known_bit_cycles;
}

/* The threshold is above zero, and not above the weight of a candidate. It falls to the weight of
 * each codeword found. `size` is a guess of the patterns under it, which steers the work. The round
 * gives up once it has tested more than `most` patterns, or with a `most`, if it cannot be sorted.
 */
enum sg_round_end sg_run_round(struct sg_round *round, struct sg_frame *frame, double threshold,
                               double size, uint64_t most, struct sg_candidates *candidates);

/* Charges beforehand for sorting the bits with keys under `below`, which on a flat frame are all of
 * them. Returns false, and charges nothing, if the time for that is not left. */
bool sg_round_pay_for_sort(struct sg_round *round, const struct sg_frame *frame, uint32_t below);

/* Charges the patterns tested, and the clock cycles spent on other things. Returns false if the
 * search must end because of those or an interrupt. */
bool sg_round_charge(struct sg_round *round, struct sg_meter *meter, uint64_t tested,
                     uint64_t cycles);

#endif
