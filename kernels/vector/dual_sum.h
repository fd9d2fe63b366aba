/* The vector kernel that sums the likelihood of all codewords over the dual code (Hartmann and
 * Rudolph).
 *
 * Take any set of checks, and give a column the sign -1 if it has an odd number of them. The
 * product of 1 + sign · likelihood over the bits then sums the likelihoods of all patterns, each
 * with the sign of its syndrome. Multiply by the sign of the frame's syndrome and average over the
 * 2^r sets, and only the patterns that have that syndrome are left.
 *
 * The products share most of their work. The sets of the first three checks go side by side in
 * lanes, and the bits are grouped by the rest of their columns. The other checks can only turn the
 * signs of a whole group, so a group has two products, and a butterfly for each check combines them
 * as in a Walsh-Hadamard transform.
 */
#ifndef SGRAND_KERNELS_VECTOR_DUAL_SUM_H
#define SGRAND_KERNELS_VECTOR_DUAL_SUM_H

#include "soft.h"
#include "vector/likelihoods.h"

enum {
    LANE_SETS = 8,
    SET_VECTORS = LANE_SETS / DOUBLE_LANES,
    MOST_GROUPS = (1 << SG_MAX_DUAL_ROWS) / LANE_SETS,
    BITS_AT_ONCE = 128
};

struct products {
    doubles plus[SET_VECTORS], minus[SET_VECTORS]; /* the second with every sign turned */
};

INLINE void multiply_in(struct products *group, uint32_t column, double constant, double term)
{
    _Alignas(64) static const double signs[LANE_SETS][LANE_SETS] = {
        {1, 1, 1, 1, 1, 1, 1, 1},     {1, -1, 1, -1, 1, -1, 1, -1}, {1, 1, -1, -1, 1, 1, -1, -1},
        {1, -1, -1, 1, 1, -1, -1, 1}, {1, 1, 1, 1, -1, -1, -1, -1}, {1, -1, 1, -1, -1, 1, -1, 1},
        {1, 1, -1, -1, -1, -1, 1, 1}, {1, -1, -1, 1, -1, 1, 1, -1}};
    UNROLLED
    for (size_t v = 0; v < SET_VECTORS; v++) {
        const doubles terms =
            term * (doubles)vec_load(&signs[column % LANE_SETS][v * DOUBLE_LANES]);
        group->plus[v] *= constant + terms;
        group->minus[v] *= constant - terms;
    }
}

/* The bits are chained by group, so that a group's products stay in registers for all of its own.
 */
INLINE void multiply_bits_in(struct products *groups, size_t count, bool are_new,
                             const uint32_t *keys, const uint32_t *columns, size_t bits)
{
    size_t first[MOST_GROUPS];
    size_t next[BITS_AT_ONCE];
    for (size_t group = 0; group < count; group++) {
        first[group] = BITS_AT_ONCE;
    }
    for (size_t i = bits; i--;) {
        next[i] = first[columns[i] / LANE_SETS];
        first[columns[i] / LANE_SETS] = i;
    }
    _Alignas(64) double likelihoods[BITS_AT_ONCE];
    for (size_t i = 0; i < bits; i += KEYS_AT_ONCE) {
        /* The cap changes nothing, as 1 + e^-64 rounds to 1. */
        store_likelihoods(likelihoods + i, keys + i, 64, false);
    }
    for (size_t group = 0; group < count; group++) {
        struct products own;
        UNROLLED
        for (size_t v = 0; v < SET_VECTORS; v++) {
            own.plus[v] = are_new ? (doubles){0} + 1 : groups[group].plus[v];
            own.minus[v] = are_new ? (doubles){0} + 1 : groups[group].minus[v];
        }
        for (size_t i = first[group]; i < BITS_AT_ONCE; i = next[i]) {
            multiply_in(&own, columns[i], 1, likelihoods[i]);
        }
        UNROLLED
        for (size_t v = 0; v < SET_VECTORS; v++) {
            groups[group].plus[v] = own.plus[v];
            groups[group].minus[v] = own.minus[v];
        }
    }
}

/* Takes the 2 or 4 groups that differ in one or two checks, `apart` from each other. For each check
 * it gives their products without that check in the set, and with it. */
INLINE void butterflies(struct products *groups, size_t apart, size_t count)
{
    UNROLLED
    for (size_t v = 0; v < SET_VECTORS; v++) {
        doubles plus[4];
        doubles minus[4];
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            plus[i] = groups[i * apart].plus[v];
            minus[i] = groups[i * apart].minus[v];
        }
        UNROLLED
        for (size_t check = 1; check < count; check *= 2) {
            UNROLLED
            for (size_t i = 0; i < count; i = (i + check + 1) & ~check) {
                const doubles with_plus = plus[i + check];
                const doubles with_minus = minus[i + check];
                plus[i + check] = plus[i] * with_minus;
                minus[i + check] = minus[i] * with_plus;
                plus[i] *= with_plus;
                minus[i] *= with_minus;
            }
        }
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            groups[i * apart].plus[v] = plus[i];
            groups[i * apart].minus[v] = minus[i];
        }
    }
}

static struct sg_dual_sum sum_over_dual(const uint32_t *keys, const uint32_t *columns, size_t n,
                                        unsigned r, uint32_t syndrome)
{
    struct products groups[MOST_GROUPS];
    const size_t half = r > 4 ? (size_t)1 << (r - 4) : 1;
    const size_t count = 2 * half;
    multiply_bits_in(groups, count, true, keys, columns, n < BITS_AT_ONCE ? n : BITS_AT_ONCE);
    for (size_t start = BITS_AT_ONCE; start < n; start += BITS_AT_ONCE) {
        multiply_bits_in(groups, count, false, keys + start, columns + start,
                         n - start < BITS_AT_ONCE ? n - start : BITS_AT_ONCE);
    }
    multiply_in(&groups[syndrome / LANE_SETS], syndrome, 0, 1);
    size_t check = 1;
    for (; 4 * check <= half; check *= 4) {
        for (size_t group = 0; group < count; group = (group + 3 * check + 1) & ~(3 * check)) {
            butterflies(&groups[group], check, 4);
        }
    }
    for (size_t group = 0; check < half && group < count; group = (group + check + 1) & ~check) {
        butterflies(&groups[group], check, 2);
    }

    /* The last check's butterflies are only summed. */
    double sum = 0;
    UNROLLED
    for (size_t v = 0; v < SET_VECTORS; v++) {
        doubles parts = {0};
        for (const struct products *group = groups; group < groups + half; group++) {
            parts += group->plus[v] * (group[half].plus[v] + group[half].minus[v]);
        }
        UNROLLED
        for (size_t lane = 0; lane < DOUBLE_LANES; lane++) {
            sum += parts[lane];
        }
    }
    return (struct sg_dual_sum){sum / (double)(LANE_SETS * count),
                                groups[0].plus[0][0] * groups[half].plus[0][0]};
}

#endif
