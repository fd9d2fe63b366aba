/* Finds the bases of a chunk's left-over frames side by side, ahead of their full search. */
#include "search/solve/chunk_solver.h"

enum { LEAST_CHECKS = 12 }; /* with fewer, a frame sorts its own few pivots in less time */

/* The lanes take as long as they save for about half of them. */
static bool is_worth_lanes(const struct sg_chunk_solver *solver, size_t frames, size_t lanes)
{
    const sgrand_code *code = solver->plan->code;
    return solver->chunk.tried && 3 * frames >= 2 * lanes && code->n >= SG_BASIS_RANKS &&
           code->r >= LEAST_CHECKS && code->r <= SG_BASIS_CHECKS;
}

void sg_turn_to_left_over(struct sg_chunk_solver *solver, size_t index)
{
    const struct sg_plan *plan = solver->plan;
    const size_t lanes = plan->kernels.batch.group_size / 2;
    solver->basis.lane = index & (lanes - 1); /* a power of two */
    if (solver->basis.lane) {
        return;
    }
    const size_t left = solver->chunk.open_count - index;
    solver->basis.bases = NULL;
    if (is_worth_lanes(solver, left, lanes)) {
        plan->kernels.batch.find_bases(&solver->frames, solver->chunk.open + index,
                                       left < lanes ? left : lanes, plan->columns.low,
                                       &solver->bases);
        solver->basis.bases = &solver->bases;
    }
}

struct sg_lane_basis sg_basis_of_left_over(const struct sg_chunk_solver *solver)
{
    return solver->basis;
}
