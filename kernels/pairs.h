/* The walk over pairs, which every set builds on its own `screen`. */
#ifndef SGRAND_KERNELS_PAIRS_H
#define SGRAND_KERNELS_PAIRS_H

#include "kernels.h"

typedef size_t screen_function(const struct sg_sieve *sieve, const struct sg_probe *probe,
                               size_t from, size_t to);

static inline __attribute__((always_inline)) enum sg_screening
walk_pairs(const struct sg_sieve *sieve, struct sg_probe *probe, screen_function *screen_row)
{
    struct sg_probe row = *probe;
    enum sg_screening outcome = SG_SCREEN_DONE;
    for (;; row.first++, row.second = row.first + 1) {
        row.spent = probe->spent + sieve->costs[row.first];
        if (row.spent + sieve->costs[row.first + 1] > row.limit) {
            break;
        }
        const size_t end = sieve->ends[row.limit - row.spent];
        if (end <= row.second) {
            continue;
        }
        if (end - row.second > row.allowance) {
            outcome = SG_SCREEN_CUT;
            break;
        }
        row.tag = probe->tag ^ sieve->tags_low[row.first] ^ sieve->tags_high[row.first] << 8;
        const size_t passed = screen_row(sieve, &row, row.second, end);
        if (passed < end) {
            row.allowance -= passed + 1 - row.second;
            row.second = passed;
            outcome = SG_SCREEN_PASSED;
            break;
        }
        row.allowance -= end - row.second;
    }
    probe->first = row.first;
    probe->second = row.second;
    probe->allowance = row.allowance;
    return outcome;
}

#endif
