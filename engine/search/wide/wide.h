/* The solve strategy for codes of more than 64 checks, and for searches that may stop without a
 * proof. The frame must have its long syndrome. */
#ifndef SGRAND_SEARCH_WIDE_WIDE_H
#define SGRAND_SEARCH_WIDE_WIDE_H

#include "search/strategy.h"

extern const struct sg_strategy sg_wide_strategy, sg_wide_hard_strategy;

/* As sg_known_bits_fit, on all the checks. True too if the work limit leaves no time to tell. */
bool sg_known_bits_fit_wide(const struct sg_workspace *workspace, struct sg_frame *frame);

enum { SG_MAX_WIDE_RIVALS = 16 };

/* Fills an empty list by a short search, whatever the budget. Returns whether it then holds every
 * codeword under its bound. */
bool sg_find_wide_rivals(const struct sg_workspace *workspace, struct sg_frame *frame,
                         struct sg_candidates *rivals);

#endif
