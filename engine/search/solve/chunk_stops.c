/* The early stops on one bit and on two, for many frames. No branch depends on a frame, as no
 * predictor could guess it: each frame is written to the end of a list, which grows or does not.
 *
 * The flips are looked up by their syndrome. Every rival needs several other bits, so the flips are
 * proven if the lightest few of those outweigh them. That takes no sort. Cap each weight at T: if
 * all the others then fall short of T by D in all, any m of them weigh at least m·T - D.
 */
#include "frame/input.h"
#include "search/solve/chunk_solver.h"
#include "search/solve/solve.h"

enum {
    MOST_RIVAL_BITS = 4,
    NO_PAIR = SG_LANE_MAX_N - 2, /* both are past the code, and have columns of zero */
    TWO_PAIRS = SG_LANE_MAX_N - 1
};

/* By m: about the weight of the mth lightest bit, over that of all m. With these caps, a frame that
 * is proven has at most SG_EASY_LIGHT_BITS under a third of its flips' weight. */
static const float cap_shares[MOST_RIVAL_BITS + 1] = {0, 1.25F, 0.667F, 0.5F, 0.4F};

/* Frames whose syndromes are those of so many flips. */
struct matches {
    uint16_t frames[SG_CHUNK_FRAMES];
    uint8_t positions[SG_CHUNK_FRAMES][2];
    size_t count;
};

static inline uint8_t *pair_slot(const struct sg_chunk_solver *solver, sg_syndrome syndrome)
{
    return &solver->pairs[sg_syndrome_hash(syndrome, solver->pair_slot_bits)];
}

static inline bool look_up(const struct sg_chunk_solver *solver, sg_syndrome syndrome, size_t flips,
                           uint8_t positions[2])
{
    if (flips == 2) {
        const uint8_t partner = positions[1] = *pair_slot(solver, syndrome);
        syndrome ^= solver->columns[partner];
    }
    const uint8_t position = positions[0] =
        solver->positions[sg_syndrome_hash(syndrome, SG_POSITION_SLOT_BITS)];
    return solver->columns[position] == syndrome;
}

/* A slot has one position of the first pair that came to it. A pair that is found is the only one
 * with its syndrome, as a second would have cleared the slot. */
static void tabulate_pairs(struct sg_chunk_solver *solver)
{
    memset(solver->pairs, NO_PAIR, (size_t)1 << solver->pair_slot_bits);
    for (size_t second = 0; second < solver->code.n; second++) {
        for (size_t first = 0; first < second; first++) {
            const sg_syndrome syndrome = solver->columns[first] ^ solver->columns[second];
            uint8_t *slot = pair_slot(solver, syndrome);
            uint8_t found[2];
            if (*slot == NO_PAIR) {
                *slot = (uint8_t)first;
            } else if (look_up(solver, syndrome, 2, found)) {
                *slot = TWO_PAIRS;
            }
        }
    }
}

void sg_reserve_chunk_stops(struct sg_chunk_solver *solver, struct sg_arena *arena)
{
    enum { LONGEST = 128, SLOTS_PER_PAIR = 4 }; /* 32 KiB, in which one pair in eight is lost */
    const sgrand_code *code = solver->plan->code;
    solver->pairs = NULL;
    solver->has_pairs = false;
    solver->frames_seen = 0;
    if (solver->has_ample_work && code->n <= LONGEST && code->distance >= 4 &&
        code->r >= 2 * (size_t)ilogb(code->n)) { /* or else most pairs share their syndromes */
        solver->pair_slot_bits = sg_slot_bits(SLOTS_PER_PAIR * code->n * code->n / 2);
        solver->pairs = sg_reserve_untouched(arena, (size_t)1 << solver->pair_slot_bits, 1);
    }
}

void sg_prepare_chunk_stops(struct sg_chunk_solver *solver)
{
    memset(solver->positions, 0, sizeof solver->positions);
    for (size_t position = solver->code.n; position--;) { /* the first of equal columns stays */
        solver->positions[sg_syndrome_hash(solver->columns[position], SG_POSITION_SLOT_BITS)] =
            (uint8_t)position;
    }
}

/* The table waits until there have been frames enough to repay it. */
static void consider_pairs(struct sg_chunk_solver *solver, size_t count)
{
    enum { PAIRS_PER_FRAME = 16 };
    if (solver->pairs && !solver->has_pairs) {
        solver->frames_seen += count;
        solver->has_pairs =
            solver->frames_seen * PAIRS_PER_FRAME >= solver->code.n * solver->code.n / 2;
        if (solver->has_pairs) {
            tabulate_pairs(solver);
        }
    }
}

/* Moves the open frames that match out of their list, but for the `earlier` ones. */
SG_INLINE void match(struct sg_chunk_solver *solver, size_t flips, size_t earlier,
                     size_t *open_count, struct matches *matches)
{
    uint16_t *const open = solver->chunk.open + earlier;
    const size_t listed = *open_count - earlier;
    const char *ahead = sg_take_lines(solver->prefetch, 2 * listed);
    size_t count = 0;
    for (size_t i = 0; i < listed; i++) {
        sg_prefetch_lines(ahead, 2 * i, 2);
        const uint16_t frame = open[i];
        if (flips == 1 && solver->has_pairs) { /* the frames push that table out of the cache */
            __builtin_prefetch(pair_slot(solver, solver->syndromes[frame]));
        }
        open[i - count] = matches->frames[count] = frame;
        count += look_up(solver, solver->syndromes[frame], flips, matches->positions[count]);
    }
    matches->count = count;
    *open_count -= count;
}

/* The other bits that a rival needs, if it has none of the flips. One that has one of two flips
 * needs as many as a rival of one flip does. */
static size_t rival_bits(const struct sg_chunk_solver *solver, size_t flips)
{
    const sgrand_code *code = solver->plan->code;
    const size_t most = solver->has_ample_work ? MOST_RIVAL_BITS : 2;
    const size_t by_distance = code->distance > flips ? code->distance - flips : 1;
    const size_t by_table = flips == 2 ? 3U + code->even : 0;
    const size_t bits = by_distance > by_table ? by_distance : by_table;
    return bits < most ? bits : most;
}

static inline bool is_plain(float weight)
{
    const uint32_t least = sg_key_of(SG_CLEAR_OF_SUBNORMALS);
    const uint32_t end = sg_key_of(1 / SG_CLEAR_OF_SUBNORMALS);
    const uint32_t key = sg_key_of(weight);
    return (key == 0) | (key - least < end - least);
}

static inline float lesser(float a, float b)
{
    return a < b ? a : b;
}

/* Solves the matches that it can prove, and lists the others as open again. */
SG_INLINE void prove(struct sg_chunk_solver *solver, size_t size, size_t flips,
                     const struct matches *matches, size_t *open_count)
{
    const struct sg_frames frames = {solver->frames.values, solver->frames.n, size,
                                     solver->frames.stride};
    const size_t count = matches->count;
    const float share = cap_shares[rival_bits(solver, flips)];
    float weights[SG_CHUNK_FRAMES][2];
    float caps[SG_CHUNK_FRAMES];
    float sums[SG_CHUNK_FRAMES];
    for (size_t i = 0; i < count; i++) {
        const char *values = sg_values_of(&frames, matches->frames[i]);
        weights[i][0] = sg_weight_at(values, size, matches->positions[i][0]);
        weights[i][1] = flips == 2 ? sg_weight_at(values, size, matches->positions[i][1]) : 0;
        const float cap = share * (weights[i][0] + weights[i][1]);
        caps[i] = size > 1 ? cap + SG_CLEAR_OF_SUBNORMALS : (float)((int)cap + 1);
    }
    solver->plan->kernels.batch.sum_capped(&frames, matches->frames, caps, count, sums,
                                           solver->prefetch);

    /* The margin covers the rounding of the sum. */
    const float others = (float)(frames.n - flips) + 0x1p-6F;
    const float without_flips = others - (float)rival_bits(solver, flips);
    const float with_one = others - (float)rival_bits(solver, 1);
    struct sg_chunk *chunk = &solver->chunk;
    const char *ahead = sg_take_lines(solver->prefetch, count);
    size_t open = *open_count;
    for (size_t i = 0; i < count; i++) {
        sg_prefetch_lines(ahead, i, 1);
        const size_t frame = matches->frames[i];
        const float cap = caps[i];
        const float sum = sums[i] - lesser(weights[i][0], cap) - lesser(weights[i][1], cap);
        bool proven = sum - without_flips * cap > weights[i][0] + weights[i][1];
        for (size_t flip = 0; flip < flips; flip++) {
            proven &= is_plain(weights[i][flip]) &
                      (flips == 1 || sum - with_one * cap > weights[i][flip]);
        }
        for (size_t flip = 0; flip < flips; flip++) {
            const size_t position = matches->positions[i][flip];
            chunk->words[frame * SG_WORDS(frames.n) + position / 64] ^= (uint64_t)proven
                                                                        << position % 64;
        }
        chunk->weights[frame] = (double)weights[i][0] + weights[i][1];
        chunk->flips[frame] = (uint8_t)flips;
        chunk->open[open] = (uint16_t)frame;
        open += !proven;
    }
    *open_count = open;
}

SG_INLINE void stop_frames(struct sg_chunk_solver *solver, size_t size, size_t first, size_t count,
                           sg_syndrome target)
{
    const size_t earlier = solver->chunk.open_count;
    size_t open = earlier;
    for (size_t frame = first; frame < first + count; frame++) {
        solver->chunk.open[open] = (uint16_t)frame;
        open += (solver->syndromes[frame] ^= target) != 0;
    }
    struct matches singles;
    struct matches pairs;
    match(solver, 1, earlier, &open, &singles);
    if (solver->has_pairs) {
        match(solver, 2, earlier, &open, &pairs);
        prove(solver, size, 2, &pairs, &open);
    }
    prove(solver, size, 1, &singles, &open);
    solver->chunk.open_count = open;
}

void sg_stop_chunk_early(struct sg_chunk_solver *solver, size_t first, size_t count,
                         sg_syndrome target)
{
    consider_pairs(solver, count);
    if (solver->frames.size == sizeof(float)) {
        stop_frames(solver, sizeof(float), first, count, target);
    } else {
        stop_frames(solver, solver->frames.size, first, count, target);
    }
}
