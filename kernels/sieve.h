/* Kernels that weigh many codewords at once, on columns that have been reduced. */
#ifndef SGRAND_KERNELS_SIEVE_H
#define SGRAND_KERNELS_SIEVE_H

#include "arrays.h"

enum {
    SG_MAX_COST = 255,
    SG_MAX_ORDER = 64,   /* never reached: such a pattern has 2^64 parts that were tested first */
    SG_PREFIX_RUNS = 16, /* starting on the last two columns takes as long as so many runs */
    SG_MAX_NIBBLES = 16,
    SG_REPEATED_COLUMNS = 64,
    SG_FIRST_NIBBLES = 4 /* these rule out nearly every pattern, so the others are seldom read */
};

/* Columns by rising 8-bit cost, to bound the weights of patterns from below. A column's rows are
 * moved up to its highest bits, and its nibbles are numbered from there: heavy rows come first. */
struct sg_sieve {
    uint8_t tables[SG_MAX_NIBBLES][16]; /* what each value of a nibble costs */
    uint16_t ends[SG_MAX_COST + 1];     /* how many columns cost at most the index */
    uint8_t *costs;                     /* followed by SG_MAX_COST, throughout the slack */
    uint32_t *upper, *lower; /* the halves of the columns; `lower` is NULL up to 32 rows */

    /* Arrays with a byte for each column: one for each first nibble, and one for every two others.
     */
    uint8_t *nibbles;
    size_t stride;       /* from one array to the next: a multiple of SG_SLACK */
    size_t nibble_count; /* even, and at least SG_FIRST_NIBBLES */

    /* The first nibbles and the cost of the first columns, in each byte of a word. A load can
     * spread a word over a vector, but a byte takes a shuffle too. */
    uint32_t repeated[SG_FIRST_NIBBLES + 1][SG_REPEATED_COLUMNS];
    size_t count;
};

/* A walk through the patterns of `order` columns that the limit can afford, in dictionary order. A
 * pattern passes if its columns, and the rows in which they differ from the syndrome, cost at most
 * the limit. A run is the patterns that differ only in their last column. */
struct sg_probe {
    uint64_t syndrome;       /* moved up as the columns are */
    int limit;               /* below SG_MAX_COST */
    size_t order;            /* at least 2 */
    uint64_t allowance;      /* the patterns that may still be tested */
    uint64_t runs;           /* is raised by those begun, and by SG_PREFIX_RUNS for each prefix */
    bool needs_late_nibbles; /* many runs do; it changes only the time */
    uint16_t columns[SG_MAX_ORDER]; /* the pattern to test next, rising */
};

/* The scale comes as two factors, as it may be outside the range of a float. */
static inline uint8_t sg_cost_of(float weight, const float factors[2])
{
    const float cost = weight * factors[0] * factors[1];
    return (uint8_t)(cost < (float)SG_MAX_COST ? cost : (float)SG_MAX_COST);
}

enum sg_screening { SG_SCREEN_DONE, SG_SCREEN_PASSED, SG_SCREEN_CUT };

struct sg_sieve_kernels {
    /* Bounds the codeword of each column alone: adds to its cost those of the rows in which it
     * differs from the syndrome, up to SG_MAX_COST. `costs` is followed by that throughout the
     * slack. `row_costs` has 64 entries, which are 0 from `rows` on. Returns the least sum. */
    unsigned (*cost_singles)(struct sg_planes columns, size_t n, uint64_t syndrome,
                             const uint8_t *row_costs, unsigned rows, uint8_t *costs);

    /* The index of the first cost that is at most `limit`, or else `count`. */
    size_t (*first_at_most)(const uint8_t *costs, size_t count, uint8_t limit);

    /* sg_cost_of for each float. */
    void (*quantise)(const void *floats, size_t count, const float factors[2], uint8_t *costs);

    /* Fills the tables and the arrays of nibbles, given the cost of each of the 64 bits of a
     * column. */
    void (*tabulate)(struct sg_sieve *sieve, const uint8_t *row_costs);

    /* Walks on to a pattern that passes, or to a run that the allowance does not cover. */
    enum sg_screening (*screen)(const struct sg_sieve *sieve, struct sg_probe *probe);
};

#endif
