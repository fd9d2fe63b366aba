/* A unit of work on hard bits takes about 3 ns, and the sweep and solve test soft patterns much
 * faster. So that a work limit means a like time for any input, hard bits get a part of it. */
#ifndef SGRAND_SEARCH_HARD_WORK_LIMIT_H
#define SGRAND_SEARCH_HARD_WORK_LIMIT_H

#include "frame/frame.h"

/* Of work and overhead together. The parts are measured to take about twice the time of Gaussian
 * noise, on which solve gets faster with k: for a short message they are more than the limit, which
 * still holds for the work alone. Except under the sweep, one that ends within some tens of
 * microseconds is left whole. */
static inline uint64_t sg_hard_work_limit(const struct sg_frame *frame)
{
    enum { WHOLE = 1 << 14, SWEEP_PART = 32, SWEEP_START = 28 };
    enum { SHORT_MESSAGE = 24, EVEN_MESSAGE = 52, LONG_MESSAGE = 4 * EVEN_MESSAGE };
    const sgrand_code *code = frame->plan->code;
    const sgrand_strategy strategy = frame->plan->options.strategy;
    const uint64_t limit = frame->meter.limit;
    if (strategy == SGRAND_STRATEGY_SWEEP) { /* its time on noise starts as the root of the limit */
        const double start = fmin(SWEEP_START * sqrt((double)limit), WHOLE / 2.0);
        return (uint64_t)fmin((double)limit / SWEEP_PART + start, (double)limit);
    }
    uint64_t part = limit;
    if (strategy == SGRAND_STRATEGY_SOLVE && !sg_code_is_wide(code)) {
        if (code->k > EVEN_MESSAGE) {
            part = limit / (code->k < LONG_MESSAGE ? code->k : LONG_MESSAGE) * EVEN_MESSAGE;
        } else if (code->k <= SHORT_MESSAGE && limit < UINT64_MAX / 2) {
            part = 2 * limit;
        }
    }
    const uint64_t most = part > limit ? part : limit;
    return most - part > WHOLE ? part + WHOLE : most;
}

#endif
