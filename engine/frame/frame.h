/* One received frame, as items that can be flipped, each with a weight. */
#ifndef SGRAND_FRAME_FRAME_H
#define SGRAND_FRAME_FRAME_H

#include "frame/meter.h"
#include "frame/plan.h"

#include <math.h>

/* The reliability order so far: the items with keys under `below`, least reliable first. */
struct sg_order {
    struct sg_keyed sorted;
    size_t count;
    uint32_t below;
};

struct sg_frame {
    const struct sg_plan *plan;
    size_t length;       /* in items */
    struct sg_scan scan; /* its syndrome has the target added: what the flips must sum to */
    struct sg_order order;
    struct sg_keyed scratch; /* for any one step; sorting overwrites it */
    struct sg_meter meter;

    float *floats; /* for input of another type or range */
    double *doubles;
    uint32_t sign;          /* XORed onto each LLR */
    uint32_t largest_plain; /* a frame of floats with a larger key goes through `doubles` */
    bool squeezed;          /* the keys are not the true weights, which are in `doubles` */

    sg_long_syndrome long_syndrome; /* with the target added; set only for a wide search */
};

static inline double sg_item_weight(const struct sg_frame *frame, size_t item)
{
    return sg_value_of(frame->scan.keys[item]);
}

/* The least key that is not under `weight`: comparing keys with it is comparing with `weight`. */
static inline uint32_t sg_key_at_least(double weight)
{
    const uint32_t nearest = sg_key_of((float)weight);
    return nearest + (sg_value_of(nearest) < weight);
}

/* A weight that about `count` items are under, if the LLRs are those of a noisy channel: the mean
 * of the 16 least keys in least_sum has about 14 under it. It steers the work, never the answer. */
static inline float sg_weight_guess(const struct sg_frame *frame, float count)
{
    return frame->scan.least_sum * (count * (1.0F / (14 * SG_BLOCK)));
}

static inline void sg_forget_order(struct sg_frame *frame)
{
    frame->order.count = 0;
    frame->order.below = 0;
}

/* Follows the scan. */
static inline void sg_start_frame(struct sg_frame *frame, sg_syndrome target)
{
    frame->scan.syndrome ^= target;
    sg_meter_start_frame(&frame->meter);
    sg_forget_order(frame);
}

#endif
