/* Early stops: proofs that settle most frames from their few least reliable bits. */
#ifndef SGRAND_SEARCH_SOLVE_EARLY_STOP_H
#define SGRAND_SEARCH_SOLVE_EARLY_STOP_H

#include "count/bounds.h"
#include "frame/candidates.h"

struct sg_early_stop {
    struct sg_least_reliable chosen; /* first, so that its vectors lie on cache lines */
    float first_pivots, most_pivots; /* for sg_weight_guess */
    double ceiling;                  /* of the budget, if a stop that failed has found one */
};

void sg_early_stop_init(struct sg_early_stop *stop, const sgrand_code *code);

/* Say that one bit gives a codeword. A lighter pattern that does lacks that bit, so it has at least
 * d - 1 others, and each of them is lighter. With no more lighter bits than this, there is none. */
static inline size_t sg_most_lighter_bits(const sgrand_code *code)
{
    return code->distance > 2 ? code->distance - 2 : 0;
}

/* The stops take a syndrome that is not zero, and an empty list of one. They return true if the
 * list then has the lightest codeword. This one comes first, and leaves any codeword that it saw in
 * the list's vacancy, or else an infinite weight. */
static inline bool sg_stop_on_one_bit(const struct sg_frame *frame,
                                      struct sg_candidates *candidates)
{
    const struct sg_plan *plan = frame->plan;
    struct sg_pattern *best = candidates->heap[0];
    const size_t bit = sg_position_of_column(plan, frame->scan.syndrome);
    if (bit >= frame->length) {
        best->weight = INFINITY;
        return false;
    }
    const uint32_t key = frame->scan.keys[bit];
    best->weight = sg_value_of(key);
    best->count = 1;
    best->items[0] = (uint32_t)bit;
    if (key == SG_KEY_INFINITY || plan->kernels.order.count(frame->scan.keys, frame->length, key) >
                                      sg_most_lighter_bits(plan->code)) {
        return false;
    }
    candidates->count = 1;
    candidates->bound = best->weight;
    return true;
}

/* Also true if the list stays empty because nothing is within the budget, which may be NULL. Ties
 * are left to the full search, so without a budget this changes nothing but the time. */
bool sg_stop_with_pivots(struct sg_early_stop *stop, struct sg_frame *frame,
                         const struct sg_rank_bounds *budget, struct sg_candidates *candidates);

#endif
