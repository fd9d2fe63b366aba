/* H after elimination on the least reliable independent columns, the pivots.
 *
 * Each pivot's column becomes one row alone. So a pattern on the other bits has exactly one
 * completion to a codeword: the pivots of the rows left in its reduced syndrome.
 */
#ifndef SGRAND_SEARCH_SOLVE_SYSTEM_H
#define SGRAND_SEARCH_SOLVE_SYSTEM_H

#include "frame/order.h"

struct sg_system {
    struct sg_planes columns; /* reduced */
    struct sg_elimination elimination;
    float row_weights[SG_SYNDROME_ROWS + SG_SLACK]; /* 0 for a row without a pivot */
    uint32_t *open_keys;  /* the frame's keys, but infinite for the bits that are not searched */
    double least_open[2]; /* no searched bit weighs less than the first, and only one less than the
                             second */
};

void sg_system_init(struct sg_system *system, struct sg_arena *arena, const struct sg_plan *plan);

/* Picks the pivots. Returns false if the known bits contradict every codeword. For a single
 * codeword, bits that can only give ties are left out of the search. */
bool sg_system_reduce(struct sg_system *system, struct sg_frame *frame, size_t list_size);

/* The same for a single codeword, from the basis that the lanes found. Returns false if that might
 * not give the very same system. */
bool sg_system_take_basis(struct sg_system *system, struct sg_frame *frame,
                          struct sg_lane_basis basis);

/* The least that `count` searched bits can weigh, for at least one. */
static inline double sg_least_open_weight(const struct sg_system *system, size_t count)
{
    return system->least_open[0] + (count > 1 ? (double)(count - 1) * system->least_open[1] : 0);
}

static inline double sg_rows_weight(const struct sg_system *system, sg_syndrome rows)
{
    double weight = 0;
    for (; rows; rows &= rows - 1) {
        weight += system->row_weights[sg_lowest_row(rows)];
    }
    return weight;
}

#endif
