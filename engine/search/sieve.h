/* Sets up the solve strategy's sieve: 8-bit lower bounds on weights, which rule out nearly every
 * pattern before it is weighed exactly. */
#ifndef SGRAND_SEARCH_SIEVE_H
#define SGRAND_SEARCH_SIEVE_H

#include "search/solve.h"

/* With the columns in the order of the frame, for patterns of one bit. */
void sg_sieve_in_place(struct sg_solve *solve, const struct sg_search *search, double bound);

/* With the columns that a pattern of solve->order or more bits under `bound` can have, by rising
 * cost. Returns false if no such codeword can be lighter. */
bool sg_sieve_sorted(struct sg_solve *solve, struct sg_search *search, double bound);

/* The most that a codeword under `bound` can cost; negative if there is no such codeword. */
static inline int sg_cost_limit(const struct sg_solve *solve, double bound)
{
    const double scaled = (bound - solve->forced) * solve->scale;
    return scaled > 0 ? (int)scaled - ((int)scaled == scaled) : -1;
}

static inline double sg_rows_weight(const struct sg_solve *solve, uint64_t rows)
{
    double weight = 0;
    for (; rows; rows &= rows - 1) {
        weight += solve->row_weights[__builtin_ctzll(rows)];
    }
    return weight;
}

#endif
