/* Solves most frames of a batch side by side, a chunk at a time.
 *
 * The kernels see rounded weights and only 16 or 32 checks. For each frame they give a pattern and
 * a lower bound on every other one that meets those checks. If the pattern meets all the checks,
 * and its true weight is under the bound, it is the only lightest. Any search would then return it,
 * so a frame's answer does not depend on whether it came this way.
 */
#ifndef SGRAND_SEARCH_SOLVE_CHUNK_H
#define SGRAND_SEARCH_SOLVE_CHUNK_H

#include "frame/plan.h"

/* Enough that the last group is a small part of the work, and few enough to stay in the cache. */
enum { SG_CHUNK_FRAMES = 512, SG_CHUNK_WORDS = 1024 };

static inline size_t sg_longest_chunk(size_t n)
{
    return n <= 128 ? SG_CHUNK_FRAMES : SG_CHUNK_WORDS / SG_WORDS(n);
}

enum { SG_OPEN_FRAME = UINT8_MAX }; /* in place of the flips of a frame that is not solved */

/* What became of the frames of a chunk. */
struct sg_chunk {
    uint64_t *words; /* their codewords, or else hard decisions, each in whole words */
    double weights[SG_CHUNK_FRAMES];
    uint8_t flips[SG_CHUNK_FRAMES];
    uint16_t open[SG_CHUNK_FRAMES]; /* those not solved */
    size_t open_count;
    bool tried; /* the lanes have tried most of those */
};

/* NULL if the plan has no use for one. */
struct sg_chunk_solver *sg_reserve_chunk_solver(struct sg_arena *arena, const struct sg_plan *plan);

/* The fewest frames that are worth a chunk. */
size_t sg_least_chunk(const struct sg_plan *plan);

enum { SG_FRAMES_AHEAD = 16 }; /* a nearer frame would not come from memory in time */

/* Takes `count` frames, up to the longest chunk. They should be the last region of `prefetch`.
 * `own_targets` is NULL, or has for each frame one to add to `target`. A chunk is cold if no other
 * came just before it, to ask for it. */
const struct sg_chunk *sg_solve_chunk(struct sg_chunk_solver *solver, struct sg_frames frames,
                                      size_t count, sg_syndrome target,
                                      const sg_syndrome *own_targets, bool is_cold,
                                      struct sg_prefetch *prefetch);

/* Turns to one of the chunk's open frames, which must go in order from the first. */
void sg_turn_to_left_over(struct sg_chunk_solver *solver, size_t index);

/* The basis of that frame, if the lanes found one. */
struct sg_lane_basis sg_basis_of_left_over(const struct sg_chunk_solver *solver);

#endif
