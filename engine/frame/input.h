/* Turns the caller's values into a frame to search. */
#ifndef SGRAND_FRAME_INPUT_H
#define SGRAND_FRAME_INPUT_H

#include "frame/candidates.h"
#include "frame/frame.h"

/* Floats up to here can be added along any pattern without overflow. */
#define SG_SAFE_TO_ADD 0x1p120F

/* A frame that is all under this is scaled up, as some processors crawl on subnormal floats. */
#define SG_CLEAR_OF_SUBNORMALS 0x1p-100F

void sg_frame_init(struct sg_frame *frame, struct sg_arena *arena, const struct sg_plan *plan);

struct sg_scan sg_reserve_scan(struct sg_arena *arena, const struct sg_plan *plan);

/* The number of values that the caller gives for a frame. */
static inline size_t sg_values_in_frame(const struct sg_plan *plan)
{
    return plan->options.symbol_bits ? plan->capacity + plan->capacity / plan->group_size
                                     : plan->capacity;
}

size_t sg_input_size(sgrand_input type);

/* The sum of the caller's own |LLR| over a pattern. */
double sg_input_weigh(sgrand_input type, const void *values, const struct sg_pattern *pattern);

/* Reads numbers of any type but hard bits into frame->doubles. */
void sg_input_widen(struct sg_frame *frame, sgrand_input type, const void *values, size_t count);

/* Makes the frame from the LLRs in frame->doubles, whatever their range. */
void sg_input_scan_doubles(struct sg_frame *frame, uint32_t sign);

static inline void sg_input_scan(const struct sg_frame *frame, const void *floats,
                                 struct sg_scan *scan)
{
    frame->plan->kernels.frame.scan(floats, frame->length, frame->sign, frame->plan->columns, scan);
}

/* Whether the scan of the caller's floats is a valid frame as it is. */
static inline bool sg_input_accept(struct sg_frame *frame)
{
    frame->squeezed = false;
    return frame->scan.largest >= sg_key_of(SG_CLEAR_OF_SUBNORMALS) &&
           frame->scan.largest <= frame->largest_plain;
}

enum sg_loading {
    SG_LOADED,
    SG_INVALID,   /* a NaN, or a hard bit that is neither 0 nor 1 */
    SG_IMPOSSIBLE /* a symbol has no possible value */
};

/* Floats must have been scanned, and not accepted. */
enum sg_loading sg_input_convert(struct sg_frame *frame, sgrand_input type, const void *values);

/* Makes the frame, without the code's target. */
static inline enum sg_loading sg_input_load(struct sg_frame *frame, sgrand_input type,
                                            const void *values)
{
    if (type == SGRAND_INPUT_F32) {
        sg_input_scan(frame, values, &frame->scan);
        if (sg_input_accept(frame)) {
            return SG_LOADED;
        }
    }
    return sg_input_convert(frame, type, values);
}

static inline double sg_input_true_weight(const struct sg_frame *frame,
                                          const struct sg_pattern *pattern)
{
    if (!frame->squeezed) {
        return pattern->weight;
    }
    double weight = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        weight += fabs(frame->doubles[pattern->items[i]]);
    }
    return weight;
}

/* Makes the keys of a squeezed frame the true weights, as near as floats come. */
void sg_input_unsqueeze(struct sg_frame *frame);

#endif
