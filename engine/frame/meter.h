/* Keeps a frame within the work limit, and lets the caller interrupt a long call.
 *
 * Work is the patterns really tested. They are cheap only in bulk, and tied or erased input can
 * make a search spend its time on other things, so that time is charged too, as overhead. A search
 * ends when either reaches the limit.
 */
#ifndef SGRAND_FRAME_METER_H
#define SGRAND_FRAME_METER_H

#include "frame/invariant.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    SG_FREE_OVERHEAD = 1 << 16, /* what a search needs to start, however low the limit */
    SG_POLL_INTERVAL = 1 << 19  /* of work and overhead: from 1 ms to 0.1 s, by the strategy */
};

struct sg_meter {
    uint64_t work, overhead, limit; /* of this frame; the limit falls to end it early */
    uint64_t frame_limit;           /* what the next frame starts with */
    uint64_t since_poll;
    int (*interrupted)(void *context);
    void *context;
};

/* Asks the caller, and on an interrupt leaves this frame and the rest of the call no work. */
void sg_meter_poll(struct sg_meter *meter);

static inline void sg_meter_start_call(struct sg_meter *meter, uint64_t work_limit)
{
    meter->frame_limit = work_limit;
    meter->since_poll = 0;
}

/* The test of the empty pattern is the first work. */
static inline void sg_meter_start_frame(struct sg_meter *meter)
{
    meter->work = 1;
    meter->overhead = 0;
    meter->limit = meter->frame_limit;
}

static inline uint64_t sg_work_left(const struct sg_meter *meter)
{
    return meter->limit - meter->work;
}

/* Notes time that no limit applies to, in units of work. Returns false after an interrupt. */
static inline bool sg_meter_tick(struct sg_meter *meter, uint64_t effort)
{
    meter->since_poll += effort;
    if (meter->since_poll >= SG_POLL_INTERVAL) {
        sg_meter_poll(meter);
        return meter->since_poll == 0;
    }
    return true;
}

/* Whether the overhead, less a part that is free, is within the limit. */
static inline bool sg_overhead_fits(const struct sg_meter *meter, uint64_t free_part)
{
    return meter->overhead <= free_part || meter->overhead - free_part <= meter->limit;
}

/* Charges what has been done; `work` must have been left. Returns false if the search must end
 * because of its overhead or an interrupt. */
static inline bool sg_meter_charge(struct sg_meter *meter, uint64_t work, uint64_t overhead)
{
    SG_ASSERT(work <= sg_work_left(meter));
    meter->work += work;
    meter->overhead += overhead;
    return sg_meter_tick(meter, work + overhead) && sg_overhead_fits(meter, SG_FREE_OVERHEAD);
}

#endif
