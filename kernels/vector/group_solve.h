/* Ordered-statistics decoding with a frame in each lane.
 *
 * Each pattern on the bits that are not pivots has one completion to a codeword. That of the empty
 * pattern is weighed, and those of the few that survive the screens. Whatever is not weighed has a
 * lower bound, and the least of these bounds is what the best pattern has to beat.
 */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_SOLVE_H
#define SGRAND_KERNELS_VECTOR_GROUP_SOLVE_H

#include "vector/group_costs.h"
#include "vector/group_order.h"
#include "vector/group_screen.h"

enum { HAS_BIT = 0x100 };

/* The pivots of some rows, and up to two other bits. */
struct pattern {
    struct rows rows;
    shorts others[2]; /* a position with HAS_BIT, or zero */
    shorts cost;
};

INLINE shorts other_bit(shorts key)
{
    return (key & 255) | HAS_BIT;
}

/* Adds the costs of the pivots that cancel each pattern's rows. None cancels a free row. */
INLINE void weigh_rows(const struct group_system *system, struct pattern *patterns, size_t count,
                       size_t planes)
{
    for (size_t rank = 0; rank < system->step_count; rank++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            patterns[i].cost =
                shorts_add_where(rows_overlap(patterns[i].rows, system->steps[rank].row, planes),
                                 patterns[i].cost, cost_at(system, rank));
        }
    }
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        patterns[i].cost =
            shorts_add_where(rows_overlap(patterns[i].rows, system->free_rows, planes),
                             patterns[i].cost, shorts_splat(UINT16_MAX));
    }
}

/* Weighs the pattern of pivots alone and the survivors'. Returns the best, and lowers `rival` to
 * the cost of the others. With two planes, a screen counts two heavy rows and may leave a pair. */
INLINE struct pattern choose(const struct group_system *system, const struct sg_lane_code *code,
                             struct rows syndrome, const struct survivors *survivors, size_t planes,
                             shorts *rival)
{
    const size_t count = 1 + planes;
    const shorts zero = shorts_splat(0);
    const shorts *pair = survivors->pair;
    const shorts keys[4] = {survivors->singles[0], survivors->singles[1], pair[0], pair[1]};
    struct rows columns[4];
    look_up_columns(code, keys, 2 * planes, planes, columns);
    if (planes == 2) {
        columns[2] = rows_xor(columns[2], columns[3], planes);
    }
    reduce(system, columns, count, planes, planes);

    struct pattern patterns[4] = {{syndrome, {zero, zero}, zero}};
    UNROLLED
    for (size_t i = 0; i < 2; i++) {
        const struct rows rows = rows_xor(columns[i], syndrome, planes);
        shorts cost = survivors->singles[i] | 255;
        shorts heavy = rows.plane[0] & system->heavy_rows;
        UNROLLED
        for (size_t counted = 0; counted < planes; counted++, heavy &= heavy - 1) {
            cost -= shorts_keep(shorts_overlap(heavy, heavy), heavy_cost(system, 1));
        }
        patterns[1 + i] = (struct pattern){rows, {other_bit(survivors->singles[i]), zero}, cost};
    }
    if (planes == 2) {
        patterns[3] = (struct pattern){rows_xor(columns[2], syndrome, planes),
                                       {other_bit(pair[0]), other_bit(pair[1])},
                                       sum_of_costs(pair[0], pair[1])};
    }
    weigh_rows(system, patterns, count + 1, planes);

    struct pattern best = patterns[0];
    UNROLLED
    for (size_t i = 1; i <= count; i++) {
        const short_mask better = shorts_less(patterns[i].cost, best.cost);
        UNROLLED
        for (size_t p = 0; p < planes; p++) {
            best.rows.plane[p] =
                shorts_select(better, patterns[i].rows.plane[p], best.rows.plane[p]);
            best.others[p] = shorts_select(better, patterns[i].others[p], best.others[p]);
        }
        shorts_sort(&best.cost, &patterns[i].cost);
        *rival = shorts_min(*rival, patterns[i].cost);
    }
    return best;
}

/* Appends the lanes that are not zero. */
INLINE size_t append_flips(shorts flips, uint32_t *list, size_t count)
{
    const vec halves[2] = {vec_and((vec)flips, vec_splat(UINT16_MAX)),
                           vec_shift_right((vec)flips, 16)};
    UNROLLED
    for (size_t half = 0; half < 2; half++) {
        const packing kept = packing_of(vec_less(vec_splat(0), halves[half]));
        vec_store(list + count, vec_pack(kept, halves[half]));
        count += packing_count(kept);
    }
    return count;
}

/* Lists the pattern's bits in the lanes where it is proven. */
INLINE void list_flips(const struct group_system *system, struct pattern pattern, short_mask proven,
                       size_t planes, struct sg_lane_group *group)
{
    static const uint16_t from_one[SG_MAX_GROUP] = {1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11,
                                                    12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22,
                                                    23, 24, 25, 26, 27, 28, 29, 30, 31, 32};
    const shorts lanes = (shorts)vec_load(from_one) << 8;
    shorts counts = shorts_splat(0);
    size_t count = 0;
    UNROLLED
    for (size_t i = 0; i < planes; i++) {
        const shorts other = shorts_keep(proven, pattern.others[i]);
        counts += other >> 8;
        count = append_flips(shorts_keep(shorts_overlap(other, other), lanes | (other & 255)),
                             group->flips, count);
        pattern.rows.plane[i] = shorts_keep(proven, pattern.rows.plane[i]);
    }
    for (size_t rank = 0; rank < system->step_count; rank++) {
        const short_mask flipped = rows_overlap(pattern.rows, system->steps[rank].row, planes);
        counts = shorts_add_where(flipped, counts, shorts_splat(1));
        count = append_flips(shorts_keep(flipped, lanes | (system->sorted[rank] & 255)),
                             group->flips, count);
    }
    vec_store(group->flip_counts, (vec)counts);
    group->flip_count = count;
}

INLINE void solve_in_planes(const struct sg_lane_code *code, unsigned checks, bool pairs,
                            size_t planes, struct sg_lane_group *group,
                            struct sg_prefetch *prefetch)
{
    const size_t kept = planes * SG_PLANE_ROWS;
    const size_t in_whole_blocks = code->n + -code->n % SG_BLOCK;
    struct group_system system;
    shorts keys[SG_LANE_MAX_N];
    make_costs(group, code->n, planes == 1, prefetch);
    order_group(group, code->n, kept, keys, system.sorted,
                sg_take_lines(prefetch, in_whole_blocks));
    system.sorted[kept] = shorts_add_saturating(system.sorted[kept - 1], shorts_splat(1));
    system.sorted[kept + 1] = system.sorted[kept];

    /* Tuned on [128,105]: fewer give weaker bounds, and more let too much through the screens. */
    system.light_pivots = checks / 2;
    eliminate_group(&system, code, checks, planes);
    struct rows syndrome = {
        {(shorts)vec_load(group->syndromes[0]), (shorts)vec_load(group->syndromes[1])}};
    reduce(&system, &syndrome, 1, planes, planes);

    shorts tables[SG_LANE_ROWS / 4 * 16];
    shorts rows_left[SG_LANE_MAX_N];
    struct survivors survivors;
    const size_t nibbles = planes == 1 ? 4 : checks <= 24 ? 6 : 8;
    const char *ahead = sg_take_lines(prefetch, in_whole_blocks);
    tabulate(&system, syndrome, nibbles, planes, tables);
    if (nibbles == 6) {
        screen_singles(&system, code, keys, tables, 6, planes, ahead, rows_left, &survivors);
    } else {
        screen_singles(&system, code, keys, tables, 4 * planes, planes, ahead, rows_left,
                       &survivors);
    }
    if (planes == 2 && pairs) {
        screen_pairs(&system, code, keys, rows_left, &survivors);
    } else {
        survivors.pair[0] = survivors.pair[1] = shorts_splat(UINT16_MAX);
        survivors.passed_over =
            shorts_min(survivors.passed_over, sum_of_costs(system.first, system.second));
    }

    shorts rival = survivors.passed_over;
    const struct pattern best = choose(&system, code, syndrome, &survivors, planes, &rival);
    const short_mask proven = shorts_less(best.cost, rival & COST_BYTE);
    vec_store(group->rival_costs, (vec)shorts_keep(proven, rival >> 8));
    list_flips(&system, best, proven, planes, group);
}

/* Each has a function of its own, and with it its own stack and registers. */
static __attribute__((noinline)) void solve_in_one_plane(const struct sg_lane_code *code,
                                                         unsigned checks,
                                                         struct sg_lane_group *group,
                                                         struct sg_prefetch *prefetch)
{
    solve_in_planes(code, checks, false, 1, group, prefetch);
}

static __attribute__((noinline)) void solve_in_two_planes(const struct sg_lane_code *code,
                                                          unsigned checks, bool pairs,
                                                          struct sg_lane_group *group,
                                                          struct sg_prefetch *prefetch)
{
    solve_in_planes(code, checks, pairs, 2, group, prefetch);
}

static void solve_group(const struct sg_lane_code *code, unsigned checks, bool pairs,
                        struct sg_lane_group *group, struct sg_prefetch *prefetch)
{
    if (checks <= SG_PLANE_ROWS) {
        solve_in_one_plane(code, checks, group, prefetch);
    } else {
        solve_in_two_planes(code, checks, pairs, group, prefetch);
    }
}

#endif
