/* Finds, in each lane, the few bits beside the pivots that may give a light codeword. Nearly every
 * other one needs several of the heavier pivots flipped, which a test of its rows shows. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_SCREEN_H
#define SGRAND_KERNELS_VECTOR_GROUP_SCREEN_H

#include "vector/group_system.h"

/* For each nibble of a column and each of its values, the heavy rows of its reduced form. The
 * first table has the reduced syndrome added. */
INLINE void tabulate(const struct group_system *system, struct rows syndrome, size_t nibbles,
                     size_t planes, shorts *tables)
{
    for (size_t nibble = 0; nibble < nibbles; nibble++, tables += 16) {
        struct rows units[4];
        UNROLLED
        for (size_t bit = 0; bit < 4; bit++) {
            units[bit] = rows_splat(1U << (4 * nibble + bit));
        }
        reduce(system, units, 4, planes, 1);
        shorts entry = nibble ? shorts_splat(0) : syndrome.plane[0] & system->heavy_rows;
        UNROLLED
        for (unsigned i = 0; i < 16; i++) { /* in Gray code */
            tables[i ^ i >> 1] = entry;
            entry ^= units[__builtin_ctz((i + 1) | 8)].plane[0] & system->heavy_rows;
        }
    }
}

/* What a screen leaves: bits to weigh, each as a key with a lower bound on the cost of its
 * codeword, and a bound on all the patterns that it passed over. */
struct survivors {
    shorts singles[2];
    shorts pair[2];
    shorts passed_over;
};

/* The least cost of `count` heavy pivots. */
INLINE shorts heavy_cost(const struct group_system *system, size_t count)
{
    shorts cost = cost_at(system, system->light_pivots);
    for (size_t i = 1; i < count; i++) {
        cost = shorts_add_saturating(cost, cost_at(system, system->light_pivots + i));
    }
    return cost;
}

/* A bit's key, less `first` so that those of the pivots wrap around to the top, and the least cost
 * of the heavy rows that it leaves. Past `most_heavy` of them, 1 or 2, the bound is the largest. */
INLINE shorts bound_of_bit(shorts above_first, shorts left, shorts row_cost, size_t most_heavy)
{
    const shorts all = shorts_splat(UINT16_MAX);
    shorts bound = shorts_add_where(shorts_overlap(left, left), above_first, row_cost);
    if (most_heavy == 2) {
        left &= left + all;
        bound = shorts_add_where(shorts_overlap(left, left), bound, row_cost);
    }
    return shorts_add_where(shorts_overlap(left, left + all), bound, all);
}

/* Keeps the two bits with the least bounds. Of four neighbours only the best is a candidate, as it
 * is rare that two are. With two planes, the heavy rows that each leaves go to `rows_left`. */
INLINE void screen_singles(const struct group_system *system, const struct sg_lane_code *code,
                           const shorts *keys, const shorts *tables, size_t nibbles, size_t planes,
                           const char *ahead, shorts *rows_left, struct survivors *survivors)
{
    const shorts row_cost = heavy_cost(system, 1);
    const shorts first = system->first;
    shorts best = shorts_splat(UINT16_MAX);
    shorts next = best;
    shorts others = best;
    for (size_t start = 0, n = code->n; start < n; start += 4) {
        sg_prefetch_lines(ahead, start, 4);
        shorts least = best;
        UNROLLED
        for (size_t i = 0; i < 4; i++) {
            shorts left = shorts_splat(0);
            UNROLLED
            for (size_t nibble = 0; nibble < nibbles; nibble++) {
                const size_t offset = code->nibbles[start + i][nibble] * (sizeof(shorts) / 8);
                left ^= *(const shorts *)((const char *)tables + offset);
            }
            if (planes == 2) {
                rows_left[start + i] = left;
            }
            shorts bound = bound_of_bit(keys[start + i] - first, left, row_cost, planes);
            if (i) {
                shorts_sort(&least, &bound);
                others = shorts_min(others, bound);
            } else {
                least = bound;
            }
        }
        shorts_sort(&best, &least);
        shorts_sort(&next, &least);
        others = shorts_min(others, least);
    }
    survivors->singles[0] = shorts_add_saturating(best, first);
    survivors->singles[1] = shorts_add_saturating(next, first);
    survivors->passed_over =
        shorts_min(shorts_add_saturating(others, first),
                   shorts_add_saturating(first, heavy_cost(system, planes + 1)));
}

/* Lists the sorted keys from `first` on, and then keys that no unsorted one is under. Each lane's
 * list moves down by the number of its pivots, one bit of that number at a time. */
INLINE void list_others(const struct group_system *system, shorts others[SG_PAIRED_BITS + 1])
{
    shorts keys[SG_LANE_ROWS + 1];
    memcpy(keys, system->sorted, sizeof keys);
    UNROLLED
    for (size_t by = SG_LANE_ROWS / 2; by; by /= 2) {
        const short_mask further = shorts_less(keys[by - 1], system->first);
        for (size_t i = 0; i < by + SG_PAIRED_BITS; i++) {
            keys[i] = shorts_select(
                further, i + by <= SG_LANE_ROWS ? keys[i + by] : system->sorted[SG_LANE_ROWS],
                keys[i]);
        }
    }
    memcpy(others, keys, (SG_PAIRED_BITS + 1) * sizeof *others);
}

INLINE shorts sum_of_costs(shorts a, shorts b)
{
    return shorts_add_saturating(a & COST_BYTE, b & COST_BYTE);
}

enum { TOP_BIT = 0x8000 };

/* For each column, finds the bits that cancel its heavy rows, among those with keys up to `span`
 * past the first. That takes one compare a pair. A match adds its key, less the first, and the top
 * bit, so that a second match saturates. Inlined, its sums would not stay in registers. */
static __attribute__((noinline)) void match_partners(const struct group_system *system,
                                                     const struct rows *columns, const shorts *keys,
                                                     const shorts *rows_left, size_t n, shorts span,
                                                     shorts *matches)
{
    const shorts first = system->first;
    shorts wanted[SG_PAIRED_BITS];
    shorts sums[SG_PAIRED_BITS];
    UNROLLED
    for (size_t i = 0; i < SG_PAIRED_BITS; i++) {
        wanted[i] = columns[i].plane[0] & system->heavy_rows;
        sums[i] = shorts_splat(0);
    }
    for (size_t position = 0; position < n; position++) {
        const shorts above_first = keys[position] - first;
        const shorts match = shorts_keep(shorts_less(above_first, span), above_first | TOP_BIT);
        UNROLLED
        for (size_t i = 0; i < SG_PAIRED_BITS; i++) {
            sums[i] = shorts_add_where_equal(rows_left[position], wanted[i], sums[i], match);
        }
    }
    UNROLLED
    for (size_t i = 0; i < SG_PAIRED_BITS; i++) {
        matches[i] = sums[i];
    }
}

/* Pairs each of the least few bits beside the pivots with every heavier one, and keeps the best
 * pair that leaves no heavy row. */
INLINE void screen_pairs(const struct group_system *system, const struct sg_lane_code *code,
                         const shorts *keys, const shorts *rows_left, struct survivors *survivors)
{
    const shorts none = shorts_splat(UINT16_MAX);
    const shorts first = system->first;
    shorts paired[SG_PAIRED_BITS + 1];
    list_others(system, paired);
    struct rows columns[SG_PAIRED_BITS];
    for (size_t i = 0; i < SG_PAIRED_BITS; i += AT_ONCE) {
        look_up_columns(code, paired + i, AT_ONCE, 2, columns + i);
        reduce(system, columns + i, AT_ONCE, 2, 1);
    }

    /* Not looked for: three bits, two with a heavy row, and two past those paired. */
    const shorts least_pair = sum_of_costs(first, system->second);
    const shorts twice_first = sum_of_costs(first, first);
    shorts unseen = shorts_add_saturating(
        least_pair, shorts_min(system->second & COST_BYTE, heavy_cost(system, 1)));
    unseen = shorts_min(unseen, sum_of_costs(paired[SG_PAIRED_BITS], paired[SG_PAIRED_BITS]));
    unseen = shorts_min(unseen, shorts_add_saturating(twice_first, shorts_splat(TOP_BIT - 0x200))) &
             COST_BYTE;
    const shorts span = unseen - (twice_first & COST_BYTE) + 0x100;

    shorts matches[SG_PAIRED_BITS];
    match_partners(system, columns, keys, rows_left, code->n, span, matches);

    shorts best = none;
    survivors->pair[0] = survivors->pair[1] = none;
    UNROLLED
    for (size_t i = 0; i < SG_PAIRED_BITS; i++) {
        const short_mask at_most_one = shorts_less(matches[i], none);
        const shorts partner = (matches[i] ^ TOP_BIT) + first;
        const shorts unsorted = shorts_select(shorts_less(paired[i], system->sorted[SG_LANE_ROWS]),
                                              shorts_splat(0), none);
        shorts bound =
            shorts_select(shorts_less(paired[i], partner), sum_of_costs(paired[i], partner), none);
        bound = shorts_select(shorts_overlap(matches[i], matches[i]), bound, none) | unsorted;
        bound = shorts_select(at_most_one, bound, none);
        unseen = shorts_min(unseen,
                            shorts_select(at_most_one, none, sum_of_costs(paired[i], paired[i])));
        const short_mask better = shorts_less(bound, best);
        survivors->pair[0] = shorts_select(better, paired[i], survivors->pair[0]);
        survivors->pair[1] = shorts_select(better, partner, survivors->pair[1]);
        shorts_sort(&best, &bound);
        unseen = shorts_min(unseen, bound);
    }
    survivors->passed_over = shorts_min(survivors->passed_over, unseen);
}

#endif
