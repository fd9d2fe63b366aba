/* Quick bounds on the number of patterns under a weight. They settle nearly every frame under a
 * budget without a count. */
#ifndef SGRAND_COUNT_BOUNDS_H
#define SGRAND_COUNT_BOUNDS_H

#include "frame/order.h"

enum sg_standing {
    SG_WITHIN_BUDGET, /* also where there is none */
    SG_BEYOND_BUDGET,
    SG_STANDING_UNKNOWN /* the count would take too long */
};

struct sg_rank_bounds {
    double queries;
    size_t few_bits;   /* the most whose patterns all fit the budget */
    size_t rough_bits; /* so many have twice the patterns of the budget */
    size_t bins; /* for a ceiling: a small budget has short patterns, which rounding moves less */
    struct sg_chords log_factors;
    double log_allowed;
};

void sg_rank_bounds_init(struct sg_rank_bounds *budget, uint64_t queries);

/* Whether so few bits are lighter than `weight` that all their patterns fit the budget. */
static inline bool sg_few_bits_under(const struct sg_rank_bounds *budget,
                                     const struct sg_frame *frame, double weight)
{
    return frame->plan->kernels.order.count(frame->scan.keys, frame->length,
                                            sg_key_at_least(weight)) <= budget->few_bits;
}

/* Whether the patterns lighter than `weight` are at most the budget, if the bounds can tell. */
enum sg_standing sg_quick_standing(const struct sg_rank_bounds *budget, struct sg_frame *frame,
                                   double weight);

/* True only if more patterns than the budget are lighter than `weight`. It tries only where that is
 * likely, and so is quick where it is false. */
bool sg_plainly_beyond(const struct sg_rank_bounds *budget, struct sg_frame *frame, double weight);

/* A ceiling is a weight, perhaps infinite, that every pattern within the budget is under. The rough
 * one is quick, and on noise about twice the least. The close one improves on a given one. */
double sg_rough_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame);
double sg_close_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame,
                        double ceiling);

/* A close one for a frame of noise, without a sort. It is infinite where its guess fails, or is
 * over `most`. */
double sg_noise_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame, double most);

static inline double sg_budget_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame)
{
    return sg_close_ceiling(budget, frame, sg_rough_ceiling(budget, frame));
}

#endif
