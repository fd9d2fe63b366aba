/* Searches the patterns on the bits that are not pivots, as ordered-statistics decoding does. */
#ifndef SGRAND_SEARCH_SOLVE_REPROCESS_H
#define SGRAND_SEARCH_SOLVE_REPROCESS_H

#include "frame/candidates.h"
#include "search/solve/sieve.h"

struct sg_reprocessing {
    struct sg_system system;
    struct sg_costs costs;
    uint32_t order; /* patterns of fewer bits are done */
};

void sg_reprocessing_init(struct sg_reprocessing *state, struct sg_arena *arena,
                          const struct sg_plan *plan);

/* Eliminates, and offers the codeword of order 0. Returns false if the known bits contradict every
 * codeword. A basis from the lanes changes only the time. */
bool sg_reprocess_start_from(struct sg_reprocessing *state, struct sg_lane_basis basis,
                             struct sg_frame *frame, struct sg_candidates *candidates);

static inline bool sg_reprocess_start(struct sg_reprocessing *state, struct sg_frame *frame,
                                      struct sg_candidates *candidates)
{
    return sg_reprocess_start_from(state, (struct sg_lane_basis){0}, frame, candidates);
}

/* Offers the list every codeword under its bound, and returns true; or returns false before the
 * frame's work would pass `work_limit`. A search for one codeword can then be called again. */
bool sg_reprocess(struct sg_reprocessing *state, struct sg_frame *frame,
                  struct sg_candidates *candidates, uint64_t work_limit);

#endif
