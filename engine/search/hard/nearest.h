/* The nearest codeword to a word of hard bits, by the cheapest method at each weight. */
#ifndef SGRAND_SEARCH_HARD_NEAREST_H
#define SGRAND_SEARCH_HARD_NEAREST_H

#include "frame/frame.h"
#include "search/hard/guessing.h"
#include "search/hard/stern.h"

/* With more message bits, and at most 64 checks, guessing is the cheaper at every weight in reach.
 */
enum { SG_MAX_WEIGHED_K = 64 };

/* Most decoders never see hard bits, so all that is not reserved is worked out at first use. */
struct sg_nearest {
    const struct sg_plan *plan;
    struct sg_filter singles, pairs; /* the pairs only for a short code */
    struct sg_bch bch;
    struct sg_information_set set; /* its columns are kept only for a small k, in: */
    sg_syndrome set_columns[SG_MAX_WEIGHED_K];
    uint16_t set_positions[SG_MAX_WEIGHED_K];
    bool prepared;

    size_t distance;       /* the code's bound, or a better one */
    size_t most_flips;     /* in a pattern of the budget, or else r */
    size_t first_below;    /* no pattern of the budget with that many starts here or later */
    sg_syndrome lone_rows; /* the reduced rows that only their pivots have */

    /* The work of guessing all the patterns of a weight, in the cheaper way. */
    double guessing_costs[SG_MAX_NEAREST_FLIPS + 1];
    bool by_bch[SG_MAX_NEAREST_FLIPS + 1];
    double costs_below_order[SG_MAX_NEAREST_FLIPS + 2]; /* on the information set */
};

/* NULL if memory is short. */
struct sg_nearest *sg_nearest_reserve(struct sg_arena *arena, const struct sg_plan *plan);

/* Does nothing the second time. It is not charged, so that a frame's work never depends on the
 * frames before it. */
void sg_nearest_prepare(struct sg_nearest *nearest, const struct sg_frame *frame);

/* For a frame whose syndrome is not zero, until its work and overhead reach `work_limit`.
 *  - SG_FOUND: `best` is a lightest pattern. If it is past the budget, so are all the others.
 *  - SG_NONE_EXISTS: no pattern of the budget has the syndrome.
 *  - SG_OUT_OF_WORK: `best` is the lightest seen, perhaps past the budget. */
enum sg_finding sg_find_nearest(struct sg_nearest *nearest, struct sg_frame *frame,
                                struct sg_flips *best, uint64_t work_limit);

#endif
