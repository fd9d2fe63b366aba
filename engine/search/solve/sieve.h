/* The sieve: 8-bit lower bounds on weights, which rule out nearly every pattern before it is
 * weighed exactly. Weights are rounded down, so it never rejects a codeword that is under the
 * bound.
 */
#ifndef SGRAND_SEARCH_SOLVE_SIEVE_H
#define SGRAND_SEARCH_SOLVE_SIEVE_H

#include "search/solve/system.h"

struct sg_costs {
    struct sg_sieve sieve;
    double scale;      /* a cost is a weight times this, rounded down */
    double forced;     /* weight that every codeword still of interest has, left out of the costs */
    uint64_t syndrome; /* for a probe */
    uint16_t *positions; /* of the sieve's columns */
};

void sg_costs_init(struct sg_costs *costs, struct sg_arena *arena, const struct sg_plan *plan);

/* Gives the sieve, by position, the cost of the codeword of each bit alone. Returns the least. */
int sg_cost_singles(struct sg_costs *costs, const struct sg_system *system,
                    const struct sg_frame *frame, double bound);

/* Fills the sieve with the columns that a pattern of `order` or more bits under `bound` can have.
 * Returns false if no such codeword can be lighter. */
bool sg_fill_sieve(struct sg_costs *costs, const struct sg_system *system, struct sg_frame *frame,
                   size_t order, double bound);

/* About how many nibbles after the first it takes to rule out the patterns of the probe's run. It
 * is an estimate, as a count would depend on the width of the vectors. */
size_t sg_late_nibbles(const struct sg_costs *costs, const struct sg_probe *probe);

/* The hint of that name for the probe. */
bool sg_needs_late_nibbles(const struct sg_costs *costs, const struct sg_probe *probe);

/* The most that a codeword under `bound` can cost; negative if there is no such codeword. */
static inline int sg_cost_limit(const struct sg_costs *costs, double bound)
{
    const double scaled = (bound - costs->forced) * costs->scale;
    return scaled > 0 ? (int)scaled - ((int)scaled == scaled) : -1;
}

#endif
