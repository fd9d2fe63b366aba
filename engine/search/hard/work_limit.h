/* A unit of work on hard bits takes about 3 ns, and the sweep and solve test soft patterns much
 * faster. So that a work limit means a like time for any input, hard bits get a part of it. */
#ifndef SGRAND_SEARCH_HARD_WORK_LIMIT_H
#define SGRAND_SEARCH_HARD_WORK_LIMIT_H

#include "frame/frame.h"

/* Of work and overhead together. The parts are measured to take about twice the time of Gaussian
 * noise, on which solve gets faster with k: for a short message they are more than the limit, which
 * still holds for the work alone. Except under the sweep, one that ends within about ten
 * microseconds is left whole. */
static inline uint64_t sg_hard_work_limit(const struct sg_frame *frame)
{
    enum { START = 1 << 13, SWEEP_PART = 32, SWEEP_START = 24 };
    enum { SHORT_MESSAGE = 24, LONG_MESSAGE = 208 };
    enum { CACHED_LENGTH = 4096 }; /* beyond it, look-ups miss the first-level cache */
    const sgrand_code *code = frame->plan->code;
    const sgrand_strategy strategy = frame->plan->options.strategy;
    const uint64_t limit = frame->meter.limit;
    if (strategy == SGRAND_STRATEGY_SWEEP) { /* its time on noise starts as the root of the limit */
        const double start = fmin(SWEEP_START * sqrt((double)limit), START);
        return (uint64_t)fmin((double)limit / SWEEP_PART + start, (double)limit);
    }
    uint64_t part = limit;
    if (strategy == SGRAND_STRATEGY_SOLVE && !sg_code_is_wide(code)) {
        /* With 33 to 56 checks noise can reach a high limit, and the sieve is at its fastest. */
        const uint64_t even_message = code->r > 32 && code->r <= 56 ? 32 : 52;
        if (code->k > even_message) {
            part = limit / (code->k < LONG_MESSAGE ? code->k : LONG_MESSAGE) * even_message;
        } else if (code->k <= SHORT_MESSAGE && limit < UINT64_MAX / 2) {
            part = 2 * limit;
        }
        part -= code->n > CACHED_LENGTH ? part / 4 : 0;
    }
    const uint64_t most = part > limit ? part : limit;
    const uint64_t whole = START + code->n; /* two errors take a look-up for each bit */
    return most - part > whole ? part + whole : most;
}

#endif
