#include "search/solve/chunk_solver.h"
#include "search/solve/solve.h"

enum { WORK_PER_PAIR = 128 }; /* times n^2 is ample */

/* Adds each check to about half of those below it. That keeps the code, and makes its first 16
 * checks as good as random ones. In a systematic H they would miss some bits altogether. */
static sg_syndrome mix(sg_syndrome syndrome)
{
    sg_syndrome mixed = syndrome;
    for (syndrome &= ~sg_first_rows(SG_PLANE_ROWS); syndrome; syndrome &= syndrome - 1) {
        const unsigned row = sg_lowest_row(syndrome);
        uint64_t scrambled = row * UINT64_C(0x9E3779B97F4A7C15);
        scrambled = (scrambled ^ scrambled >> 29) * UINT64_C(0xBF58476D1CE4E5B9);
        mixed ^= (scrambled ^ scrambled >> 32) & sg_first_rows(row);
    }
    return mixed;
}

/* Many decoders never see a batch, so this waits for the first. */
static void prepare(struct sg_chunk_solver *solver)
{
    const sgrand_code *code = solver->plan->code;
    memset(&solver->group, 0, sizeof solver->group);
    memset(&solver->code, 0, sizeof solver->code);
    memset(solver->columns, 0, sizeof solver->columns);
    solver->prepared = true;
    solver->code.n = code->n;
    for (size_t position = 0; position < code->n; position++) {
        const sg_syndrome column = solver->columns[position] = mix(code->columns[position]);
        sg_planes_set(solver->planes, position, column);
        sg_set_lane_column(&solver->code, position, (uint32_t)column);
    }
    sg_prepare_chunk_stops(solver);
}

struct sg_chunk_solver *sg_reserve_chunk_solver(struct sg_arena *arena, const struct sg_plan *plan)
{
    const size_t n = plan->code->n;
    /* A lower work limit could end a search that the lanes would finish. */
    if (!plan->kernels.batch.group_size || plan->options.symbol_bits || n < SG_LANE_MIN_N ||
        n > SG_LANE_MAX_N || plan->options.work_limit < n + SG_EASY_WORK) {
        return NULL;
    }
    struct sg_chunk_solver *solver = sg_reserve_untouched(arena, sizeof *solver, 1);
    uint64_t *words = sg_reserve_untouched(arena, SG_CHUNK_WORDS, sizeof *words);
    const struct sg_planes planes = sg_reserve_planes(arena, n, plan->columns.high);
    if (arena->failed) {
        return NULL;
    }
    solver->chunk.words = words;
    solver->plan = plan;
    solver->has_ample_work = plan->options.work_limit >= WORK_PER_PAIR * n * n;
    solver->planes = planes;
    solver->prepared = false;
    sg_reserve_chunk_stops(solver, arena);
    return solver;
}

static bool decide(struct sg_chunk_solver *solver, struct sg_frames frames, size_t first,
                   size_t count, size_t fetched)
{
    const struct sg_plan *plan = solver->plan;
    frames.values = sg_values_of(&frames, first);
    return plan->kernels.batch.decide(&frames, count, plan->options.positive_is_one, solver->planes,
                                      solver->chunk.words + first * SG_WORDS(frames.n),
                                      solver->syndromes + first, fetched);
}

/* Lists the frames in or just after which there is a value that is not plain, and keeps them from
 * the lanes. */
static size_t set_aside_doubtful(struct sg_chunk_solver *solver, struct sg_frames frames,
                                 size_t count, sg_syndrome target, uint16_t *list)
{
    size_t listed = 0;
    for (size_t frame = 0; frame < count; frame++) {
        if (!decide(solver, frames, frame, 1, 0)) {
            solver->syndromes[frame] = target;
            list[listed++] = (uint16_t)frame;
        }
    }
    return listed;
}

/* Mixes them a row at a time, so that no branch depends on a target. */
static void add_own_targets(struct sg_chunk_solver *solver, const sg_syndrome *restrict targets,
                            size_t count)
{
    sg_syndrome *restrict syndromes = solver->syndromes;
    sg_add_words(syndromes, targets, count);
    for (unsigned row = SG_PLANE_ROWS; row < solver->plan->code->r; row++) {
        const sg_syndrome below = mix((sg_syndrome)1 << row) & sg_first_rows(row);
        for (size_t frame = 0; frame < count; frame++) {
            syndromes[frame] ^= below & -(targets[frame] >> row & 1);
        }
    }
}

const struct sg_chunk *sg_solve_chunk(struct sg_chunk_solver *solver, struct sg_frames frames,
                                      size_t count, sg_syndrome target,
                                      const sg_syndrome *own_targets, size_t fetched,
                                      struct sg_prefetch *prefetch)
{
    if (!solver->prepared) {
        prepare(solver);
    }
    struct sg_chunk *chunk = &solver->chunk;
    const sg_syndrome mixed_target = mix(target);
    uint16_t doubtful[SG_CHUNK_FRAMES];
    const size_t doubtful_count =
        decide(solver, frames, 0, count, fetched)
            ? 0
            : set_aside_doubtful(solver, frames, count, mixed_target, doubtful);
    if (own_targets) {
        add_own_targets(solver, own_targets, count);
        for (size_t i = 0; i < doubtful_count; i++) {
            solver->syndromes[doubtful[i]] = mixed_target;
        }
    }
    solver->frames = frames;
    solver->prefetch = prefetch;
    memset(chunk->weights, 0, count * sizeof *chunk->weights);
    memset(chunk->flips, 0, count);
    sg_stop_chunk_early(solver, count, mixed_target);
    sg_solve_chunk_in_groups(solver);
    memcpy(chunk->open + chunk->open_count, doubtful, doubtful_count * sizeof *doubtful);
    chunk->open_count += doubtful_count;
    for (size_t i = 0; i < chunk->open_count; i++) {
        chunk->flips[chunk->open[i]] = SG_OPEN_FRAME;
    }
    return chunk;
}
