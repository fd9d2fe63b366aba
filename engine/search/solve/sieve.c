#include "search/solve/sieve.h"

#include "frame/running_totals.h"

enum { EXPONENT_BIAS = 1023, EXPONENT_SHIFT = 52 };

void sg_costs_init(struct sg_costs *costs, struct sg_arena *arena, const struct sg_plan *plan)
{
    struct sg_sieve *sieve = &costs->sieve;
    const size_t nibbles = (plan->code->r + 7) / 8 * 2;
    costs->positions = sg_reserve_to_fill(arena, plan->capacity, sizeof *costs->positions);
    sieve->nibble_count = nibbles > SG_FIRST_NIBBLES ? nibbles : SG_FIRST_NIBBLES;
    sieve->stride = 64 * SG_WORDS(plan->capacity);
    sieve->nibbles = sg_reserve_untouched(
        arena, (sieve->nibble_count + SG_FIRST_NIBBLES) / 2 * sieve->stride, 1);
    sieve->costs = sg_reserve_to_fill(arena, plan->capacity, 1);
    /* Vectors test the columns past the end too, at a cost that none passes. */
    sieve->upper = sg_reserve(arena, plan->capacity, sizeof *sieve->upper);
    sieve->lower =
        plan->columns.high ? sg_reserve(arena, plan->capacity, sizeof *sieve->lower) : NULL;
}

static double power_of_two(int exponent)
{
    const uint64_t bits = (uint64_t)(exponent + EXPONENT_BIAS) << EXPONENT_SHIFT;
    double power;
    memcpy(&power, &bits, sizeof power);
    return power;
}

/* The scale is a power of two, so that whole-number weights keep their ties. */
static double choose_scale(double room, float factors[2])
{
    const double step = room * (1.0 / (SG_MAX_COST - 1));
    uint64_t bits;
    memcpy(&bits, &step, sizeof bits);
    const int exponent = EXPONENT_BIAS - 1 - (int)(bits >> EXPONENT_SHIFT);
    factors[0] = (float)power_of_two(exponent / 2);
    factors[1] = (float)power_of_two(exponent - exponent / 2);
    return power_of_two(exponent);
}

int sg_cost_singles(struct sg_costs *costs, const struct sg_system *system,
                    const struct sg_frame *frame, double bound)
{
    const struct sg_sieve_kernels *kernels = &frame->plan->kernels.sieve;
    const unsigned rows = frame->plan->code->r;
    float factors[2];
    uint8_t row_costs[SG_SYNDROME_ROWS] = {0};
    costs->forced = 0;
    costs->scale = choose_scale(bound, factors);
    kernels->quantise(system->row_weights, rows, factors, row_costs);
    kernels->quantise(system->open_keys, frame->length, factors, costs->sieve.costs);
    memset(costs->sieve.costs + frame->length, SG_MAX_COST, SG_SLACK);
    return (int)kernels->cost_singles(system->columns, frame->length, system->elimination.syndrome,
                                      row_costs, rows, costs->sieve.costs);
}

/* A counting sort, whose running totals are the sieve's `ends`. No cost is outside the range, and
 * no other total is read. */
static inline void sort_by_cost(struct sg_costs *costs, struct sg_planes columns, bool wide,
                                const uint32_t *positions, unsigned shift, size_t least,
                                size_t most)
{
    const struct sg_sieve *sieve = &costs->sieve;
    const size_t count = sieve->count;
    const uint8_t *restrict const unsorted = sieve->nibbles;
    uint16_t *restrict const ends = costs->sieve.ends;
    /* Not over the keys: as floats these are subnormal, which some CPUs multiply slowly. */
    uint16_t *restrict const among_equals = (void *)(sieve->nibbles + sieve->stride);
    memset(ends, 0, sizeof costs->sieve.ends);
    for (size_t i = 0; i < count; i++) {
        among_equals[i] = ++ends[unsorted[i]];
    }
    sg_make_running_totals(ends, least, most);

    uint16_t *restrict const sorted_positions = costs->positions;
    uint8_t *restrict const sorted_costs = sieve->costs;
    uint32_t *restrict const upper = sieve->upper;
    uint32_t *restrict const lower = sieve->lower;
    for (size_t i = 0; i < count; i++) {
        const uint32_t position = positions[i];
        const uint8_t cost = unsorted[i];
        const size_t slot = (size_t)ends[cost] - among_equals[i];
        sorted_positions[slot] = (uint16_t)position;
        sorted_costs[slot] = cost;
        if (wide) {
            const sg_syndrome column = sg_planes_get(columns, position) << shift;
            upper[slot] = (uint32_t)(column >> 32);
            lower[slot] = (uint32_t)column;
        } else {
            upper[slot] = columns.low[position] << (shift - 32);
        }
    }
    memset(sorted_costs + count, SG_MAX_COST, SG_SLACK);
}

bool sg_fill_sieve(struct sg_costs *costs, const struct sg_system *system, struct sg_frame *frame,
                   size_t order, double bound)
{
    const struct sg_kernels *kernels = &frame->plan->kernels;
    const struct sg_keyed bits = frame->scratch;
    const uint32_t below = sg_key_at_least(bound - sg_least_open_weight(system, order - 1));
    const size_t count = kernels->order.select(system->open_keys, frame->length, 0, below, bits);

    /* A pivot that none of these bits can cancel is flipped in every lighter codeword. */
    sg_syndrome forced_rows = system->elimination.syndrome;
    for (size_t i = 0; i < count && forced_rows; i++) {
        forced_rows &= ~sg_planes_get(system->columns, bits.positions[i]);
    }
    costs->forced = sg_rows_weight(system, forced_rows);
    if (count < order || costs->forced + sg_least_open_weight(system, order) >= bound) {
        return false;
    }

    uint8_t *const unsorted = costs->sieve.nibbles; /* which are made later */
    float factors[2];
    const unsigned rows = frame->plan->code->r;
    const unsigned shift = SG_SYNDROME_ROWS - (rows ? rows : 1);
    uint8_t row_costs[SG_SYNDROME_ROWS + SG_SLACK] = {0};
    costs->scale = choose_scale(bound - costs->forced, factors);
    costs->syndrome = (system->elimination.syndrome ^ forced_rows) << shift;
    costs->sieve.count = count;
    kernels->sieve.quantise(bits.keys, count, factors, unsorted);
    kernels->sieve.quantise(system->row_weights, rows, factors, row_costs + shift);

    const size_t least = sg_cost_of((float)system->least_open[0], factors);
    const size_t heaviest = sg_cost_of(sg_value_of(below), factors);
    const size_t left = (size_t)sg_cost_limit(costs, bound) - least;
    const size_t most = heaviest > left ? heaviest : left;
    if (system->columns.high) {
        sort_by_cost(costs, system->columns, true, bits.positions, shift, least, most);
    } else {
        sort_by_cost(costs, system->columns, false, bits.positions, shift, least, most);
    }
    kernels->sieve.tabulate(&costs->sieve, row_costs);
    return true;
}

/* The nibbles that rule out a typical pattern of the probe's run, if it has one in `share` of their
 * rows. On average it has half. */
static size_t nibbles_to_rule_out(const struct sg_sieve *sieve, const struct sg_probe *probe,
                                  int share)
{
    int room = probe->limit;
    for (size_t i = 0; i + 1 < probe->order; i++) {
        room -= sieve->costs[probe->columns[i]];
    }
    room -= sieve->costs[(probe->columns[probe->order - 1] + sieve->ends[room]) / 2];
    size_t nibble = 0;
    for (int rows = 0; nibble < sieve->nibble_count && rows <= share * room; nibble++) {
        rows += sieve->tables[nibble][15];
    }
    return nibble;
}

/* The best of a vector's patterns has about a third of the rows. */
size_t sg_late_nibbles(const struct sg_costs *costs, const struct sg_probe *probe)
{
    const size_t nibbles = nibbles_to_rule_out(&costs->sieve, probe, 3);
    return nibbles > SG_FIRST_NIBBLES ? nibbles - SG_FIRST_NIBBLES : 0;
}

/* In many vectors it has only a quarter. */
bool sg_needs_late_nibbles(const struct sg_costs *costs, const struct sg_probe *probe)
{
    return nibbles_to_rule_out(&costs->sieve, probe, 4) > SG_FIRST_NIBBLES;
}
