/* Patterns go by their number of bits, the order, so that good codewords lower the bound early. A
 * codeword weighs at least as much as its pattern: the search is over when the lightest pattern of
 * the next order reaches the bound.
 */
#include "search/solve/reprocess.h"

enum {
    FEW_PATTERNS = 4096,
    FEW_COLUMNS = 96,       /* a sieve has more only for a flat or very noisy frame */
    FREE_OVERHEAD = 1 << 13 /* the sieve needs less to start than the meter allows any search */
};

/* A pattern in a long run takes a fraction of a nanosecond, but ties can make every run short, or
 * leave patterns in doubt for many nibbles. So those and passes are charged too, by their time in
 * nanoseconds. Gaussian noise takes about 64/k ns a pattern, and at least 0.3. Any frame gets twice
 * that for each unit of work. */
static uint64_t overhead_of(const struct sg_frame *frame, const struct sg_probe *probe,
                            uint64_t late_nibbles, bool passed_in_vain)
{
    enum { RUN_TIME = 3, PASS_TIME = 64, NIBBLES_IN_UNIT_TIME = 4 };
    enum { EVEN_MESSAGE = 128, LONG_MESSAGE = 192 };
    const uint64_t k = frame->length - frame->plan->code->r;
    return ((RUN_TIME + probe->order) * probe->runs + late_nibbles / NIBBLES_IN_UNIT_TIME +
            (passed_in_vain ? PASS_TIME + frame->length / 4 : 0)) *
           (k < LONG_MESSAGE ? k : LONG_MESSAGE) / EVEN_MESSAGE;
}

void sg_reprocessing_init(struct sg_reprocessing *state, struct sg_arena *arena,
                          const struct sg_plan *plan)
{
    sg_system_init(&state->system, arena, plan);
    sg_costs_init(&state->costs, arena, plan);
}

/* Offers the codeword of these bits. Returns whether it was taken. */
static inline bool weigh(const struct sg_reprocessing *state, const struct sg_frame *frame,
                         const uint32_t *bits, uint32_t count, struct sg_candidates *candidates)
{
    sg_syndrome rows = state->system.elimination.syndrome;
    double weight = 0;
    for (size_t i = 0; i < count; i++) {
        rows ^= sg_planes_get(state->system.columns, bits[i]);
        weight += sg_item_weight(frame, bits[i]);
    }
    weight += sg_rows_weight(&state->system, rows);
    const bool taken = weight < candidates->bound;
    if (taken) {
        struct sg_pattern *pattern = sg_candidates_vacancy(candidates);
        pattern->weight = weight;
        pattern->count = count;
        for (size_t i = 0; i < count; i++) {
            pattern->items[i] = bits[i];
        }
        for (; rows; rows &= rows - 1) {
            pattern->items[pattern->count++] =
                state->system.elimination.pivots[sg_lowest_row(rows)];
        }
        sg_candidates_admit(candidates);
    }
    return taken;
}

/* A finite weight that every codeword is under. */
static double weight_above_all(const struct sg_frame *frame)
{
    double total = 0x1p-149;
    for (size_t bit = 0; bit < frame->length; bit++) {
        total += frame->scan.keys[bit] < SG_KEY_INFINITY ? sg_item_weight(frame, bit) : 0;
    }
    return 2 * total;
}

bool sg_reprocess_start_from(struct sg_reprocessing *state, struct sg_lane_basis basis,
                             struct sg_frame *frame, struct sg_candidates *candidates)
{
    sg_meter_tick(&frame->meter, frame->length);
    if (!(basis.bases && sg_system_take_basis(&state->system, frame, basis)) &&
        !sg_system_reduce(&state->system, frame, candidates->capacity)) {
        return false;
    }
    weigh(state, frame, NULL, 0, candidates);
    state->order = 1;
    if (isinf(candidates->bound)) {
        candidates->bound = weight_above_all(frame);
    }
    return true;
}

/* The first bit from `from` on whose codeword costs at most `limit`, or else the frame's length. */
static uint32_t next_single(const struct sg_costs *costs, const struct sg_frame *frame, size_t from,
                            int limit)
{
    return (uint32_t)(from + frame->plan->kernels.sieve.first_at_most(
                                 costs->sieve.costs + from, frame->length - from, (uint8_t)limit));
}

static void search_singles(struct sg_reprocessing *state, struct sg_frame *frame,
                           struct sg_candidates *candidates)
{
    enum { COARSE = SG_MAX_COST / 16 }; /* under such a limit, rounding lets too many through */
    struct sg_costs *costs = &state->costs;
    const int least = sg_cost_singles(costs, &state->system, frame, candidates->bound);
    if (least > sg_cost_limit(costs, candidates->bound)) {
        return;
    }
    /* The cheapest goes first, as it is nearly always the lightest and rules out the rest. */
    const uint32_t cheapest = next_single(costs, frame, 0, least);
    weigh(state, frame, &cheapest, 1, candidates);
    for (uint32_t bit = 0; candidates->bound > 0; bit++) {
        if (sg_cost_limit(costs, candidates->bound) < COARSE) {
            sg_cost_singles(costs, &state->system, frame, candidates->bound);
        }
        bit = next_single(costs, frame, bit, sg_cost_limit(costs, candidates->bound));
        if (bit == frame->length) {
            return;
        }
        if (bit != cheapest) {
            weigh(state, frame, &bit, 1, candidates);
        }
    }
}

/* Between looks at the meter: more than any run, and a small part of the limit. The sieve is at its
 * fastest with some tens of runs. */
static uint64_t patterns_at_once(uint64_t work_limit, uint64_t longest_run)
{
    const uint64_t share = work_limit / 64 < SG_POLL_INTERVAL ? work_limit / 64 : SG_POLL_INTERVAL;
    return FEW_PATTERNS + longest_run + share +
           (32 * longest_run < 8 * share ? 32 * longest_run : 8 * share);
}

/* Returns false if the work runs out. */
static bool search_order(struct sg_reprocessing *state, struct sg_frame *frame,
                         struct sg_candidates *candidates, uint64_t work_limit)
{
    SG_ASSERT(state->order < SG_MAX_ORDER);
    const struct sg_costs *costs = &state->costs;
    struct sg_meter *meter = &frame->meter;
    const uint64_t at_once = patterns_at_once(meter->limit, costs->sieve.count);
    struct sg_probe probe;
    probe.syndrome = costs->syndrome;
    probe.order = state->order;
    for (size_t i = 0; i < state->order; i++) {
        probe.columns[i] = (uint16_t)i;
    }
    probe.limit = sg_cost_limit(costs, candidates->bound);
    probe.needs_late_nibbles =
        costs->sieve.count > FEW_COLUMNS && sg_needs_late_nibbles(costs, &probe);
    for (size_t late_nibbles = 0;;) {
        const uint64_t left = work_limit - meter->work;
        const uint64_t allowed = left < at_once ? left : at_once;
        probe.limit = sg_cost_limit(costs, candidates->bound);
        probe.allowance = allowed;
        probe.runs = 0;
        const enum sg_screening outcome = frame->plan->kernels.sieve.screen(&costs->sieve, &probe);
        const uint64_t tested = allowed - probe.allowance;
        if (outcome != SG_SCREEN_DONE) {
            probe.needs_late_nibbles = sg_needs_late_nibbles(costs, &probe);
            late_nibbles = tested < FEW_PATTERNS ? late_nibbles : sg_late_nibbles(costs, &probe);
        }
        bool in_vain = false;
        if (outcome == SG_SCREEN_PASSED) {
            uint32_t bits[SG_MAX_ORDER];
            for (size_t i = 0; i < state->order; i++) {
                bits[i] = costs->positions[probe.columns[i]];
            }
            in_vain = !weigh(state, frame, bits, state->order, candidates);
            probe.columns[state->order - 1]++;
        }
        if (!sg_meter_charge(meter, tested,
                             overhead_of(frame, &probe, tested * late_nibbles, in_vain)) ||
            (outcome == SG_SCREEN_CUT && allowed == left)) {
            return false;
        }
        if (outcome == SG_SCREEN_DONE) {
            return true;
        }
        if (!sg_overhead_fits(meter, FREE_OVERHEAD)) {
            return false;
        }
    }
}

/* Another codeword differs from the best in at least d positions, so if the best flips t bits,
 * the other flips at least d - t bits that the best does not. */
static bool distance_proves(const struct sg_frame *frame, const struct sg_pattern *best)
{
    const struct sg_order *order = &frame->order;
    double least = 0;
    for (size_t index = 0, apart = best->count;
         apart < frame->plan->code->distance && index < order->count; index++) {
        bool flipped = false;
        for (size_t i = 0; i < best->count; i++) {
            flipped |= best->items[i] == order->sorted.positions[index];
        }
        least += flipped ? 0 : sg_value_of(order->sorted.keys[index]);
        apart += !flipped;
    }
    return least >= best->weight;
}

static bool is_over(const struct sg_reprocessing *state, const struct sg_frame *frame,
                    const struct sg_candidates *candidates)
{
    return sg_least_open_weight(&state->system, state->order) >= candidates->bound ||
           (candidates->capacity == 1 && distance_proves(frame, candidates->heap[0]));
}

/* Whether the sieve has a pattern of the order that the bound can afford. */
static bool affords_order(const struct sg_reprocessing *state, double bound)
{
    const struct sg_costs *costs = &state->costs;
    int least = 0;
    for (size_t i = 0; i < state->order; i++) {
        least += costs->sieve.costs[i];
    }
    return least <= sg_cost_limit(costs, bound) &&
           costs->forced + sg_least_open_weight(&state->system, state->order) < bound;
}

bool sg_reprocess(struct sg_reprocessing *state, struct sg_frame *frame,
                  struct sg_candidates *candidates, uint64_t work_limit)
{
    work_limit = work_limit < frame->meter.limit ? work_limit : frame->meter.limit;
    if (is_over(state, frame, candidates)) {
        return true;
    }
    if (state->order == 1) {
        const size_t singles = frame->length - frame->plan->code->r;
        if (singles > work_limit - frame->meter.work) {
            return false;
        }
        search_singles(state, frame, candidates);
        frame->meter.work += singles;
        state->order++;
        if (is_over(state, frame, candidates)) {
            return true;
        }
    }
    for (bool filled = false;; filled = true) {
        /* Costs are made anew when the bound has fallen so far that they are coarse. */
        if ((!filled || sg_cost_limit(&state->costs, candidates->bound) < SG_MAX_COST / 4) &&
            !sg_fill_sieve(&state->costs, &state->system, frame, state->order, candidates->bound)) {
            return true;
        }
        if (!affords_order(state, candidates->bound)) {
            return true;
        }
        if (!search_order(state, frame, candidates, work_limit)) {
            return false;
        }
        state->order++;
        if (is_over(state, frame, candidates)) {
            return true;
        }
    }
}
