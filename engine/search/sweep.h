/* The sweep strategy: every pattern under a rising threshold, unordered and in vectors. */
#ifndef SGRAND_SEARCH_SWEEP_H
#define SGRAND_SEARCH_SWEEP_H

#include "search/census.h"
#include "search/winners.h"

/* Patterns that have yet to meet the bits of rank under `ranks`. */
struct sg_sweep_part {
    size_t from, ranks;
};

struct sg_sweep {
    struct sg_patterns stack;
    size_t *starts;              /* for each rank, where the patterns that it ended begin */
    struct sg_sweep_part *parts; /* those set aside, in the order of the stack */
    size_t part_size;
    double budget;          /* infinite for none */
    uint64_t most_in_round; /* more patterns than this without a codeword exceed the budget */
};

void sg_sweep_init(struct sg_sweep *sweep, struct sg_memory *memory, const struct sg_search *search,
                   uint64_t budget);

/* Finds the lightest codeword of a frame whose syndrome is not zero, or shows that none is within
 * the budget. Returns false if the work limit came first. */
bool sg_sweep_search(struct sg_sweep *sweep, struct sg_search *search, struct sg_census *census,
                     struct sg_winners *winners);

#endif
