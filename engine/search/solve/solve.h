/* The solve strategy, an exact relative of ordered-statistics decoding (OSD) and of guessing
 * codeword decoding (GCD). It tries the early stops, then eliminates and reprocesses. */
#ifndef SGRAND_SEARCH_SOLVE_SOLVE_H
#define SGRAND_SEARCH_SOLVE_SOLVE_H

#include "search/solve/early_stop.h"
#include "search/solve/reprocess.h"
#include "search/strategy.h"

struct sg_solve {
    struct sg_early_stop early_stop;
    struct sg_reprocessing reprocessing;
};

/* The work reported for an easy frame: the empty pattern and the codeword. Such a frame is settled
 * by few patterns, nearly all with at most two bits beside the pivots. How many were tested depends
 * on the way that it took, and its result must not. */
enum { SG_EASY_WORK = 2, SG_EASY_LIGHT_BITS = 12 };

/* The same answers, for frames that a chunk has left open: it skips an early stop that would fail.
 */
extern const struct sg_strategy sg_left_over_strategy;

#endif
