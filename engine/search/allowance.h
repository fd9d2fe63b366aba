/* A share of a frame's work limit. The searches on hard bits and on wide codes hold work and
 * overhead together under it. Work is a look-up or a pattern weighed, and overhead is any other
 * step, charged as the number of those that it lasts. */
#ifndef SGRAND_SEARCH_ALLOWANCE_H
#define SGRAND_SEARCH_ALLOWANCE_H

#include "frame/meter.h"

struct sg_allowance {
    struct sg_meter *meter;
    uint64_t until; /* the meter's work plus overhead at which it ends, if the work limit allows */
};

/* The overhead of a loop over the last bit of a pattern, mostly its mispredicted end. Measured on
 * codes of 48 to 88 bits, whose loops are the shortest. */
enum { SG_UNITS_PER_ROW = 3 };

enum sg_finding { SG_FOUND, SG_NONE_EXISTS, SG_OUT_OF_WORK };

static inline uint64_t sg_allowance_left(struct sg_allowance allowance)
{
    const struct sg_meter *meter = allowance.meter;
    const uint64_t spent = meter->work + meter->overhead;
    const uint64_t left = allowance.until > spent ? allowance.until - spent : 0;
    return left < sg_work_left(meter) ? left : sg_work_left(meter);
}

/* The next `units` of an allowance, or all that is left of it. */
static inline struct sg_allowance sg_allowance_part(struct sg_allowance allowance, uint64_t units)
{
    if (units < sg_allowance_left(allowance)) {
        allowance.until = allowance.meter->work + allowance.meter->overhead + units;
    }
    return allowance;
}

/* Charges all of it beforehand, or none. */
static inline bool sg_spend(struct sg_allowance allowance, uint64_t work, uint64_t overhead)
{
    return work + overhead <= sg_allowance_left(allowance) &&
           sg_meter_charge(allowance.meter, work, overhead);
}

#endif
