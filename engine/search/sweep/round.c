/* A pattern gives a codeword if its heavy part has the syndrome of its light part, with the frame's
 * added. So a pattern is tested by one compare of two 16-bit tags, a lane each, and nothing is
 * stored for it. About one in 65,536 matches by chance, and is then checked in full.
 *
 * The light table is taken in slices of rising weight. Before each slice, a batch of heavy patterns
 * drops those that leave no room for it. What is left is tested against the whole slice, a dense
 * block that holds every pair under the threshold, and some over it.
 */
#include "search/sweep/round.h"

#include "frame/all_checks.h"

/* The fastest on [128,105] at 3 dB, as are the sizes below. */
#define LIGHT_SHARE 1.5

enum {
    BANDED_FROM = 4096, /* fewer pairs than this are one block */
    MAX_BAND_BITS = 8,
    SLICE_SPAN = 8, /* a slice spans at most this part of the threshold */
    DROP_STEP = 64, /* heavy patterns are dropped when the room has shrunk by this part of it */
    MOST_PAST_LIMIT = 4, /* a round is laid out for at most so many times the work that is left */
    PRECISE_SPAN = 16    /* a weight of this part of the threshold is right to 4e-6 or better */
};

/* About the clock cycles that each takes on Skylake. */
enum {
    FREE_CYCLES = 1 << 10, /* what a search needs to start, however low the limit */
    SORT_CYCLES = 24,
    ROUND_CYCLES = 256,
    BIT_CYCLES = 4,
    PARENT_CYCLES = 24,
    BAND_CYCLES = 10,
    CHECK_CYCLES = 64
};

void sg_round_init(struct sg_round *round, struct sg_arena *arena, const struct sg_plan *plan)
{
    const size_t table_size = (size_t)1 << SG_MAX_LIGHT_BITS;
    sg_walk_init(&round->walk, arena, plan, true);
    round->subsets = sg_reserve_untouched(arena, table_size, sizeof(uint32_t));
    round->bands.weights = sg_reserve_untouched(arena, table_size, sizeof(uint32_t));
    round->bands.starts = sg_reserve_untouched(arena, 2 << MAX_BAND_BITS, sizeof(uint16_t));
    round->kept = sg_reserve_untouched(arena, SG_WALK_BATCH, sizeof(uint32_t));

    /* About twice what noise takes in all to reach the limit. The root is there because the lists
     * grow little faster than the root of their product. */
    const double limit = (double)plan->options.work_limit;
    round->max_cycles = FREE_CYCLES + 2 * plan->capacity + (uint64_t)(limit / 8 + 96 * sqrt(limit));
    /* The check leaves most of the time to the search, which may need only a moment. */
    const uint64_t elimination = 2 * (uint64_t)plan->code->r * plan->code->r;
    const uint64_t most = round->max_cycles / 3;
    round->known_bit_cycles = elimination < most ? elimination : most;
}

bool sg_round_charge(struct sg_round *round, struct sg_meter *meter, uint64_t tested,
                     uint64_t cycles)
{
    enum { TESTS_PER_TICK = 128, CYCLES_PER_TICK = 4 };
    SG_ASSERT(tested <= sg_work_left(meter));
    meter->work += tested;
    round->cycles += cycles;
    return sg_meter_tick(meter, tested / TESTS_PER_TICK + cycles / CYCLES_PER_TICK) &&
           round->cycles <= round->max_cycles;
}

bool sg_round_pay_for_sort(struct sg_round *round, const struct sg_frame *frame, uint32_t below)
{
    if (below <= frame->order.below) {
        return true;
    }
    const size_t unsorted =
        frame->plan->kernels.order.count(frame->scan.keys, frame->length, below) -
        frame->order.count;
    const uint64_t cycles = unsorted > SG_MAX_SORTED ? SORT_CYCLES * unsorted : 0;
    const bool affordable = round->cycles + cycles <= round->max_cycles;
    round->cycles += affordable ? cycles : 0;
    return affordable;
}

static uint32_t tag_of(uint64_t syndrome)
{
    syndrome ^= syndrome >> 32;
    return (uint32_t)(syndrome ^ syndrome >> 16) & SG_TAG_MASK;
}

static uint32_t weight_of(uint32_t word)
{
    return word & ~SG_TAG_MASK;
}

static uint32_t tag_at_rank(const struct sg_frame *frame, size_t rank)
{
    return tag_of(frame->plan->code->columns[frame->order.sorted.positions[rank]]);
}

/* Returns the number of bits under the threshold. */
static size_t start_round(struct sg_round *round, struct sg_frame *frame, double threshold,
                          double size)
{
    const size_t bits = sg_sort_below(frame, sg_key_at_least(threshold));
    const uint32_t *keys = frame->order.sorted.keys;
    uint32_t weights[SG_MAX_LIGHT_BITS] = {0};
    uint32_t tags[SG_MAX_LIGHT_BITS] = {0};
    round->units = sg_units_under(threshold);
    /* A table of about √size entries, or a little less, was the fastest. */
    size_t most =
        (size_t)ilogb(fmin(size, MOST_PAST_LIMIT * (double)sg_work_left(&frame->meter)) + 1) / 2;
    most = most < SG_MAX_LIGHT_BITS ? most : SG_MAX_LIGHT_BITS;
    most = bits < most ? bits : most;
    const size_t light_bits = round->light_bits =
        sg_take_light_bits(keys, most, round->units, LIGHT_SHARE, weights);
    for (size_t rank = 0; rank < light_bits; rank++) {
        weights[rank] = weight_of(weights[rank]);
        tags[rank] = tag_at_rank(frame, rank);
    }
    frame->plan->kernels.walk.list_subsets(weights, tags, light_bits, tag_of(frame->scan.syndrome),
                                           round->subsets);
    round->banded = false;
    round->tested = 0;

    /* Of more than r columns some sum to zero, so a lightest codeword needs no more. */
    const size_t checks = frame->plan->code->r;
    sg_walk_start(&round->walk, keys + light_bits, bits - light_bits, round->units,
                  checks < SG_WALK_DEPTH ? checks : SG_WALK_DEPTH);
    uint32_t *heavy_tags = round->walk.tree->bit_tags + 1;
    for (size_t rank = light_bits; rank < bits; rank++) {
        *heavy_tags++ = tag_at_rank(frame, rank);
    }
    return bits;
}

static uint32_t units_of_pattern(const struct sg_round *round, const struct sg_frame *frame,
                                 const struct sg_pattern *pattern)
{
    uint32_t units = 0;
    for (size_t i = 0; i < pattern->count; i++) {
        units += sg_units_of(round->units, frame->scan.keys[pattern->items[i]]);
    }
    return units;
}

static void add_rank(const struct sg_frame *frame, size_t rank, struct sg_pattern *pattern,
                     uint64_t *syndrome)
{
    SG_ASSERT(rank < frame->order.count && pattern->count < SG_MAX_FLIPS);
    const uint32_t item = frame->order.sorted.positions[rank];
    pattern->items[pattern->count++] = item;
    pattern->weight += sg_item_weight(frame, item);
    *syndrome ^= sg_planes_get(frame->plan->columns, item);
}

/* Takes the pattern if it gives a codeword under the threshold, which then falls. */
static void check_pair(struct sg_round *round, const struct sg_frame *frame, size_t subset,
                       uint32_t link, struct sg_candidates *candidates)
{
    struct sg_tree *tree = round->walk.tree;
    struct sg_pattern *pattern = sg_candidates_vacancy(candidates);
    uint64_t syndrome = frame->scan.syndrome;
    pattern->count = 0;
    pattern->weight = 0;
    for (; subset; subset &= subset - 1) {
        add_rank(frame, (size_t)__builtin_ctzll(subset), pattern, &syndrome);
    }
    for (; link; link = tree->links[link >> SG_LINK_SHIFT]) {
        add_rank(frame, round->light_bits + (link & SG_LINK_BIT) - 1, pattern, &syndrome);
    }
    const uint32_t units = syndrome ? UINT32_MAX : units_of_pattern(round, frame, pattern);
    if (units < tree->below && sg_passes_all_checks(frame, pattern)) {
        tree->below = units;
        if (pattern->weight < candidates->bound) {
            sg_candidates_admit(candidates);
        }
    }
}

/* Finds the pairs of the batch that a light word matched, and checks them. Returns false if the
 * search must end. */
static bool check_match(struct sg_round *round, struct sg_frame *frame, uint32_t word,
                        struct sg_candidates *candidates)
{
    const struct sg_sweep_kernels *kernels = &frame->plan->kernels.sweep;
    const struct sg_tree *tree = round->walk.tree;
    const size_t subsets = (size_t)1 << round->light_bits;
    const size_t listed = tree->listed_count;
    const uint32_t tag = word & SG_TAG_MASK;
    for (size_t h = 0; weight_of(word) < tree->below &&
                       (h = kernels->find_tag(tree->listed, h, listed, tag)) < listed;
         h++) {
        const uint32_t least_weight = weight_of(tree->listed[h]) + weight_of(word);
        uint64_t cycles = CHECK_CYCLES / 4;
        for (size_t l = 0; least_weight < tree->below &&
                           (l = kernels->find_tag(round->subsets, l, subsets, tag)) < subsets;
             l++, cycles += CHECK_CYCLES + subsets / 32) {
            if (round->subsets[l] == word) {
                check_pair(round, frame, l, tree->listed_links[h], candidates);
            }
        }
        if (!sg_round_charge(round, &frame->meter, 0, cycles)) {
            return false;
        }
    }
    return sg_round_charge(round, &frame->meter, 0, CHECK_CYCLES + listed / 16);
}

/* Tests every pair, or as many as the work limit allows. Returns false if the search must end. */
static bool test_block(struct sg_round *round, struct sg_frame *frame, const uint32_t *heavy,
                       size_t heavy_count, const uint32_t *light, size_t light_count,
                       struct sg_candidates *candidates)
{
    SG_ASSERT(heavy_count && light_count && light_count <= SG_MAX_MATCHED);
    const uint64_t left = sg_work_left(&frame->meter);
    const bool whole = heavy_count * light_count <= left;
    heavy_count = whole ? heavy_count : (size_t)left / light_count;
    if (!heavy_count) {
        return false;
    }
    uint64_t matched = frame->plan->kernels.sweep.match(heavy, heavy_count, light, light_count);
    round->tested += heavy_count * light_count;
    bool go_on = sg_round_charge(round, &frame->meter, heavy_count * light_count,
                                 CHECK_CYCLES + light_count + heavy_count / 4);
    for (; matched && go_on; matched &= matched - 1) {
        go_on = check_match(round, frame, light[__builtin_ctzll(matched)], candidates);
    }
    return go_on && whole;
}

static bool test_batch(struct sg_round *round, struct sg_frame *frame,
                       struct sg_candidates *candidates)
{
    const struct sg_tree *tree = round->walk.tree;
    const uint32_t *heavy = tree->listed;
    size_t heavy_count = tree->listed_count;
    const size_t subsets = (size_t)1 << round->light_bits;
    if (subsets <= SG_MAX_MATCHED && subsets * heavy_count < BANDED_FROM) {
        return test_block(round, frame, heavy, heavy_count, round->subsets, subsets, candidates);
    }
    struct sg_bands *bands = &round->bands;
    if (!round->banded) {
        const unsigned band_bits = round->light_bits < MAX_BAND_BITS ? 6 : MAX_BAND_BITS;
        sg_sort_into_bands(round->subsets, subsets, band_bits + 1, 30 - band_bits, bands);
        round->banded = true;
        sg_round_charge(round, &frame->meter, 0, BAND_CYCLES * subsets);
    }
    const size_t span = (round->units.below / SLICE_SPAN >> bands->shift) + 1;

    uint32_t dropped_at = 0;
    for (size_t from = 0, to; from < subsets; from = to) {
        const size_t band = bands->weights[from] >> bands->shift;
        const uint32_t lightest = (uint32_t)band << bands->shift;
        if (lightest >= tree->below) {
            break;
        }
        if (lightest - dropped_at >= round->units.below / DROP_STEP) {
            const uint32_t room = weight_of(tree->below - lightest + SG_TAG_MASK);
            heavy_count =
                frame->plan->kernels.sweep.keep_under(heavy, heavy_count, room, round->kept);
            heavy = round->kept;
            dropped_at = lightest;
        }
        if (!heavy_count) {
            break;
        }
        to = bands->starts[band + span < bands->count ? band + span : bands->count];
        to = to < from + SG_MAX_MATCHED ? to : from + SG_MAX_MATCHED;
        if (!test_block(round, frame, heavy, heavy_count, bands->weights + from, to - from,
                        candidates)) {
            return false;
        }
    }
    return true;
}

enum sg_round_end sg_run_round(struct sg_round *round, struct sg_frame *frame, double threshold,
                               double size, uint64_t most, struct sg_candidates *candidates)
{
    struct sg_walk *walk = &round->walk;
    if (!sg_round_pay_for_sort(round, frame, sg_key_at_least(threshold))) {
        return most == UINT64_MAX ? SG_ROUND_CUT : SG_ROUND_OVERSHOT;
    }
    const size_t bits = start_round(round, frame, threshold, size);
    const bool to_candidate = candidates->count && candidates->heap[0]->weight <= threshold;
    if (to_candidate) {
        /* Its ties may be a crowd, and rounding must not let them in. */
        walk->tree->below = units_of_pattern(round, frame, candidates->heap[0]);
    }
    if (!sg_round_charge(round, &frame->meter, 0, ROUND_CYCLES + BIT_CYCLES * bits)) {
        return SG_ROUND_CUT;
    }
    while (walk->tree->below && sg_walk_next(walk)) {
        if (round->tested > most) {
            return SG_ROUND_OVERSHOT;
        }
        const uint64_t cycles = PARENT_CYCLES * walk->parents + walk->tree->listed_count;
        const bool go_on = test_batch(round, frame, candidates) &&
                           sg_round_charge(round, &frame->meter, 0, cycles);
        if (!go_on && walk->tree->below) {
            return SG_ROUND_CUT;
        }
    }
    if (!to_candidate && walk->tree->below == round->units.below) {
        return SG_ROUND_EMPTY;
    }
    const bool precise =
        walk->tree->below >= round->units.below / PRECISE_SPAN || candidates->heap[0]->weight == 0;
    return precise ? SG_ROUND_PROVEN : SG_ROUND_COARSE;
}
