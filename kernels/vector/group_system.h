/* Gauss-Jordan elimination with a frame in each lane. The least reliable bits become pivots, up to
 * the first that depends on those before. Only the steps are kept, to be applied to any column. */
#ifndef SGRAND_KERNELS_VECTOR_GROUP_SYSTEM_H
#define SGRAND_KERNELS_VECTOR_GROUP_SYSTEM_H

#include "batch.h"
#include "vector/column_bytes.h"

enum {
    COST_BYTE = 0xFF00,
    AT_ONCE = 4 /* columns reduced together, which hides the latency of a step */
};

/* A set of rows in each lane. `planes` is a constant, and says how many are in use. */
struct rows {
    shorts plane[2];
};

/* A step adds the pivot's other rows to each column that has the pivot's own. */
struct step {
    struct rows row, others; /* the second are ready for the first */
};

struct group_system {
    shorts sorted[SG_LANE_ROWS + 2];
    struct step steps[SG_LANE_ROWS];
    struct rows free_rows;
    shorts heavy_rows;    /* of the first plane: those that no light pivot took */
    shorts first, second; /* no key but the pivots' is less */
    size_t step_count, light_pivots;
    size_t early_steps; /* only these take rows of the second plane */
};

INLINE short_mask rows_overlap(struct rows a, struct rows b, size_t planes)
{
    if (planes == 1) {
        return shorts_overlap(a.plane[0], b.plane[0]);
    }
    const shorts shared = (a.plane[0] & b.plane[0]) | (a.plane[1] & b.plane[1]);
    return shorts_overlap(shared, shared);
}

INLINE struct rows rows_xor(struct rows a, struct rows b, size_t planes)
{
    UNROLLED
    for (size_t p = 0; p < planes; p++) {
        a.plane[p] ^= b.plane[p];
    }
    return a;
}

INLINE struct rows rows_splat(uint32_t rows)
{
    return (struct rows){{shorts_splat(rows), shorts_splat(rows >> SG_PLANE_ROWS)}};
}

/* The columns of two or four keys. A position past the code gives any column. */
INLINE void look_up_columns(const struct sg_lane_code *code, const shorts *keys, size_t count,
                            size_t planes, struct rows *columns)
{
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        columns[i] = rows_splat(0);
    }
#if LANES != 8
    UNROLLED
    for (size_t i = 0; i < count * planes; i++) {
        columns[i / planes].plane[i % planes] =
            shorts_look_up(code->columns[i % planes], code->n, keys[i / planes]);
    }
#else
    /* AVX2's shuffles reach over 16 bytes, so each block of the code takes its turn. Two keys
     * share a lane, and a position in another block gets an index that gives zero. */
    shorts found[AT_ONCE / 2][2 * SG_LANE_PLANES] = {0};
    for (size_t start = 0, n = code->n; start < n; start += SG_BLOCK) {
        UNROLLED
        for (size_t i = 0; i < count / 2; i++) {
            const bytes positions = (bytes)((keys[2 * i] & 255) | keys[2 * i + 1] << 8);
            const bytes raised =
                bytes_add_saturating(bytes_xor(positions, bytes_splat((uint8_t)start)),
                                     bytes_splat(ZERO_INDEX - SG_BLOCK));
            const bytes index = (bytes)((shorts)raised & 0x8F8F);
            UNROLLED
            for (size_t byte = 0; byte < 2 * planes; byte++) {
                found[i][byte] |=
                    (shorts)bytes_look_up(bytes_table(code->column_bytes[byte] + start), index);
            }
        }
    }
    UNROLLED
    for (size_t i = 0; i < count / 2; i++) {
        UNROLLED
        for (size_t p = 0; p < planes; p++) {
            columns[2 * i].plane[p] = (found[i][2 * p] & 255) | found[i][2 * p + 1] << 8;
            columns[2 * i + 1].plane[p] = found[i][2 * p] >> 8 | (found[i][2 * p + 1] & 0xFF00);
        }
    }
#endif
}

/* The step's row is in the first `row_planes`, and only the first `planes` are worked out. */
INLINE void apply_step(const struct step *step, struct rows *column, size_t row_planes,
                       size_t planes)
{
    shorts tested = column->plane[0];
    shorts bit = step->row.plane[0];
    if (row_planes == 2) {
        tested = bit = (tested & bit) | (column->plane[1] & step->row.plane[1]);
    }
    UNROLLED
    for (size_t p = 0; p < planes; p++) {
        column->plane[p] =
            shorts_xor_where_set(tested, bit, column->plane[p], step->others.plane[p]);
    }
}

INLINE void apply_steps(const struct group_system *system, size_t from, size_t to,
                        struct rows *columns, size_t count, size_t row_planes, size_t planes)
{
    for (size_t step = from; step < to; step++) {
        UNROLLED
        for (size_t i = 0; i < count; i++) {
            apply_step(&system->steps[step], &columns[i], row_planes, planes);
        }
    }
}

/* Applies the steps so far to a constant number of columns, of which `wanted` planes are right
 * afterwards. */
INLINE void reduce(const struct group_system *system, struct rows *columns, size_t count,
                   size_t planes, size_t wanted)
{
    const size_t steps = system->step_count;
    const size_t early = planes == 1                   ? 0
                         : system->early_steps < steps ? system->early_steps
                                                       : steps;
    apply_steps(system, 0, early, columns, count, planes, planes);
    apply_steps(system, early, steps, columns, count, 1, wanted);
}

/* The second plane goes first, which leaves the screened one to the heavier pivots. */
INLINE struct rows pivot_row(struct rows column, struct rows open_rows, size_t planes)
{
    struct rows row = rows_splat(0);
    UNROLLED
    for (size_t p = 0; p < planes; p++) {
        const shorts open = column.plane[p] & open_rows.plane[p];
        row.plane[p] = open & -open;
    }
    if (planes == 2) {
        row.plane[0] ^= shorts_keep(shorts_overlap(row.plane[1], row.plane[1]), row.plane[0]);
    }
    return row;
}

INLINE void eliminate_group(struct group_system *system, const struct sg_lane_code *code,
                            unsigned checks, size_t planes)
{
    const size_t ranks = (checks + AT_ONCE - 1) / AT_ONCE * AT_ONCE;
    const shorts *sorted = system->sorted;
    struct rows free_rows = rows_splat(UINT32_MAX);
    struct rows open_rows = free_rows; /* none, once a column has been dependent */
    shorts first = sorted[0];
    shorts second = sorted[1];
    system->heavy_rows = free_rows.plane[0];
    /* Two steps more than the second plane has rows nearly always take them all. */
    system->early_steps = (checks - SG_PLANE_ROWS + 2 + AT_ONCE - 1) / AT_ONCE * AT_ONCE;
    for (system->step_count = 0; system->step_count < ranks; system->step_count += AT_ONCE) {
        struct rows columns[AT_ONCE];
        look_up_columns(code, sorted + system->step_count, AT_ONCE, planes, columns);
        reduce(system, columns, AT_ONCE, planes, planes);
        const shorts is_early =
            shorts_splat(system->step_count < system->early_steps ? UINT16_MAX : 0);
        UNROLLED
        for (size_t i = 0; i < AT_ONCE; i++) {
            const size_t rank = system->step_count + i;
            open_rows.plane[1] &= is_early;
            const struct rows row = pivot_row(columns[i], open_rows, planes);
            struct step step = {row, rows_xor(columns[i], row, planes)};
            UNROLLED
            for (size_t p = 0; p < planes; p++) {
                step.others.plane[p] =
                    shorts_ready_for(row.plane[0] | row.plane[1], step.others.plane[p]);
            }
            system->steps[rank] = step;
            UNROLLED
            for (size_t later = i + 1; later < AT_ONCE; later++) {
                apply_step(&step, &columns[later], planes, planes);
            }
            const short_mask pivots = rows_overlap(row, row, planes);
            free_rows = rows_xor(free_rows, row, planes);
            UNROLLED
            for (size_t p = 0; p < planes; p++) {
                open_rows.plane[p] = shorts_keep(pivots, free_rows.plane[p]);
            }
            first = shorts_select(pivots, sorted[rank + 1], first);
            second = shorts_select(pivots, sorted[rank + 2], second);
            if (rank < system->light_pivots) {
                system->heavy_rows = free_rows.plane[0];
            }
        }
    }
    system->free_rows = free_rows;
    system->first = first;
    system->second = second;
}

INLINE shorts cost_at(const struct group_system *system, size_t rank)
{
    return system->sorted[rank] & COST_BYTE;
}

#endif
