/* Gives a chunk's open frames to the lanes a group at a time, and checks what comes back. */
#include "search/solve/chunk_solver.h"

enum {
    GROUP_SHARE = 4, /* a group takes as long as about a quarter of its frames take one by one */
    FIRST_SHARE = 2, /* the first of two tries takes half the time of the second */
    LEAST_SHARE = 8  /* a try pays while it solves one frame in so many, which noise does not */
};

size_t sg_least_chunk(const struct sg_plan *plan)
{
    return plan->kernels.batch.group_size / GROUP_SHARE;
}

/* The group's patterns, with their true weights. */
struct lane_patterns {
    double weights[SG_MAX_GROUP];
    sg_syndrome left[SG_MAX_GROUP];
    uint64_t *words[SG_MAX_GROUP]; /* the frames' own */
};

/* Applies the flips and adds their weights. A sum of floats within 2^28 of each other is exact in a
 * double, and so the same in any order. A pattern with a smaller part is made too heavy to pass. */
static inline void apply_flips(struct sg_chunk_solver *solver, size_t size,
                               struct lane_patterns *patterns)
{
    const struct sg_lane_group *group = &solver->group;
    const size_t count = group->flip_count;
    const char *ahead = sg_take_lines(solver->prefetch, count);
    for (size_t i = 0; i < count; i++) {
        sg_prefetch_lines(ahead, i, 1);
        const size_t lane = (size_t)(group->flips[i] >> 8) - 1;
        const size_t position = group->flips[i] & 255;
        float weight = sg_weight_at(group->values[lane], size, position);
        if (size >= sizeof(float) && __builtin_expect(weight * group->scales[lane] < 0x1p-19F, 0) &&
            weight > 0) {
            weight = INFINITY;
        }
        patterns->weights[lane] += weight;
        patterns->left[lane] ^= solver->columns[position];
        sg_flip_bit(patterns->words[lane], position);
    }
}

static void undo_flips(const struct sg_lane_group *group, size_t lane, uint64_t *word)
{
    for (size_t i = 0; i < group->flip_count; i++) {
        if (group->flips[i] >> 8 == lane + 1) {
            sg_flip_bit(word, group->flips[i] & 255);
        }
    }
}

/* The margin covers the rounding of costs. Frames of an extreme scale are left to the usual way. */
static bool beats_rivals(double weight, float scale, unsigned rival_cost)
{
    return weight * scale * (1 + 0x1p-20) < rival_cost && scale > 0x1p-80F && scale < 0x1p80F;
}

/* Moves the frames that stay open to `left`, and counts them. */
static size_t solve_group(struct sg_chunk_solver *solver, unsigned checks, const uint16_t *list,
                          size_t count, uint16_t *left)
{
    const struct sg_frames frames = solver->frames;
    struct sg_lane_group *group = &solver->group;
    struct sg_chunk *chunk = &solver->chunk;
    struct lane_patterns patterns;
    memset(group->syndromes, 0, sizeof group->syndromes);
    for (size_t lane = 0; lane < count; lane++) {
        const sg_syndrome syndrome = solver->syndromes[list[lane]];
        group->values[lane] = sg_values_of(&frames, list[lane]);
        group->syndromes[0][lane] = (uint16_t)syndrome;
        group->syndromes[1][lane] = (uint16_t)(syndrome >> SG_PLANE_ROWS);
        patterns.weights[lane] = 0;
        patterns.left[lane] = syndrome;
        patterns.words[lane] = chunk->words + list[lane] * SG_WORDS(frames.n);
    }
    group->count = count;
    group->size = frames.size;
    const bool pairs = solver->has_ample_work && solver->plan->code->r < SG_LANE_ROWS;
    solver->plan->kernels.batch.solve_group(&solver->code, checks, pairs, group, solver->prefetch);
    if (frames.size == sizeof(float)) {
        apply_flips(solver, sizeof(float), &patterns);
    } else {
        apply_flips(solver, frames.size, &patterns);
    }

    size_t open = 0;
    for (size_t lane = 0; lane < count; lane++) {
        const uint16_t frame = list[lane];
        const unsigned rival_cost = group->rival_costs[lane];
        bool stays_open = !rival_cost; /* and then it weighs nothing, which beats a cost of 1 */
        const sg_syndrome unmet = patterns.left[lane] & ((sg_syndrome)stays_open - 1);
        if (unmet ||
            !beats_rivals(patterns.weights[lane], group->scales[lane], rival_cost + stays_open)) {
            undo_flips(group, lane, patterns.words[lane]);
            stays_open = true;
        }
        chunk->weights[frame] = patterns.weights[lane];
        chunk->flips[frame] = (uint8_t)group->flip_counts[lane];
        left[open] = frame;
        open += stays_open;
    }
    return open;
}

/* Tries the open frames, but for a last few that are not worth a group, and as long as that solves
 * one in `least_share`. */
static void solve_open_frames(struct sg_chunk_solver *solver, unsigned checks, size_t least_share)
{
    const size_t group_size = solver->plan->kernels.batch.group_size;
    struct sg_chunk *chunk = &solver->chunk;
    size_t done = 0;
    size_t open = 0;
    while (chunk->open_count - done >= sg_least_chunk(solver->plan) &&
           (done < SG_MAX_GROUP || (done - open) * least_share >= done)) {
        const size_t count =
            chunk->open_count - done < group_size ? chunk->open_count - done : group_size;
        open += solve_group(solver, checks, chunk->open + done, count, chunk->open + open);
        done += count;
    }
    const size_t rest = chunk->open_count - done;
    memmove(chunk->open + open, chunk->open + done, rest * sizeof *chunk->open);
    chunk->open_count = open + rest;
    chunk->tried |= done > rest;
}

void sg_solve_chunk_in_groups(struct sg_chunk_solver *solver)
{
    const unsigned checks = solver->plan->code->r;
    solver->chunk.tried = false;
    if (checks <= SG_PLANE_ROWS) {
        solve_open_frames(solver, checks, LEAST_SHARE);
        return;
    }
    solve_open_frames(solver, SG_PLANE_ROWS, FIRST_SHARE);
    solve_open_frames(solver, checks < SG_LANE_ROWS ? checks : SG_LANE_ROWS, LEAST_SHARE);
}
