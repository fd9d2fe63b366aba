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

static bool decide(struct sg_chunk_solver *solver, size_t first, size_t count,
                   struct sg_span wanted)
{
    const struct sg_plan *plan = solver->plan;
    struct sg_frames frames = solver->frames;
    frames.values = sg_values_of(&frames, first);
    return plan->kernels.batch.decide(&frames, count, plan->options.positive_is_one, solver->planes,
                                      solver->chunk.words + first * SG_WORDS(frames.n),
                                      solver->syndromes + first, wanted);
}

/* Mixes them a row at a time, so that no branch depends on a target. */
static void add_own_targets(const struct sg_plan *plan, const sg_syndrome *restrict targets,
                            size_t count, sg_syndrome *restrict syndromes)
{
    sg_add_words(syndromes, targets, count);
    for (unsigned row = SG_PLANE_ROWS; row < plan->code->r; row++) {
        const sg_syndrome below = mix((sg_syndrome)1 << row) & sg_first_rows(row);
        for (size_t frame = 0; frame < count; frame++) {
            syndromes[frame] ^= below & -(targets[frame] >> row & 1);
        }
    }
}

/* Finds the hard decisions and syndromes of a slice. Lists the doubtful frames, in or just after
 * which there is a value that is not plain, and makes them look clean, to keep them from the lanes.
 */
static size_t decide_slice(struct sg_chunk_solver *solver, size_t first, size_t count,
                           sg_syndrome target, const sg_syndrome *own_targets, uint16_t *doubtful)
{
    const size_t end = (first + count + SG_FRAMES_AHEAD) * solver->frames.stride;
    const struct sg_span wanted = sg_take_up_to(solver->prefetch, solver->frames.values, end);
    const bool plain = decide(solver, first, count, wanted);
    size_t listed = 0;
    for (size_t frame = first; !plain && frame < first + count; frame++) {
        if (!decide(solver, frame, 1, (struct sg_span){solver->frames.values, 0})) {
            doubtful[listed++] = (uint16_t)frame;
        }
    }
    if (own_targets) {
        add_own_targets(solver->plan, own_targets + first, count, solver->syndromes + first);
    }
    for (size_t i = 0; i < listed; i++) {
        solver->syndromes[doubtful[i]] = target;
    }
    return listed;
}

/* A cold chunk is decided and stopped early a slice at a time, so that memory delivers the next
 * slice while the stops run. A slice stays in the first-level cache between the two. */
static size_t frames_in_slice(size_t stride)
{
    enum { SLICE_BYTES = 24 << 10, LEAST = 32 };
    const size_t fitting = stride ? SLICE_BYTES / stride : SG_CHUNK_FRAMES;
    return fitting > LEAST ? fitting : LEAST;
}

const struct sg_chunk *sg_solve_chunk(struct sg_chunk_solver *solver, struct sg_frames frames,
                                      size_t count, sg_syndrome target,
                                      const sg_syndrome *own_targets, bool is_cold,
                                      struct sg_prefetch *prefetch)
{
    if (!solver->prepared) {
        prepare(solver);
    }
    struct sg_chunk *chunk = &solver->chunk;
    solver->frames = frames;
    solver->prefetch = prefetch;
    memset(chunk->weights, 0, count * sizeof *chunk->weights);
    memset(chunk->flips, 0, count);
    chunk->open_count = 0;

    const sg_syndrome mixed_target = mix(target);
    const size_t longest = is_cold ? frames_in_slice(frames.stride) : count;
    uint16_t doubtful[SG_CHUNK_FRAMES];
    size_t doubtful_count = 0;
    for (size_t first = 0; first < count; first += longest) {
        const size_t slice = count - first < longest ? count - first : longest;
        doubtful_count += decide_slice(solver, first, slice, mixed_target, own_targets,
                                       doubtful + doubtful_count);
        sg_stop_chunk_early(solver, first, slice, mixed_target);
    }
    sg_solve_chunk_in_groups(solver);
    memcpy(chunk->open + chunk->open_count, doubtful, doubtful_count * sizeof *doubtful);
    chunk->open_count += doubtful_count;
    for (size_t i = 0; i < chunk->open_count; i++) {
        chunk->flips[chunk->open[i]] = SG_OPEN_FRAME;
    }
    return chunk;
}
