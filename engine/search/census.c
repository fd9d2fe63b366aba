/* A sorted table holds the weights of all the patterns on the lightest bits. Each pattern on the
 * other bits then accounts for many by one search of the table. Equal weights share an entry, so
 * on quantised input the table takes in every bit.
 */
#include "search/census.h"

enum { MAX_TALLIES = 4096, MIN_STEPS = 1 << 16 };

void sg_census_init(struct sg_census *census, struct sg_memory *memory, uint64_t budget,
                    uint64_t work_limit)
{
    census->capacity = budget && budget / 8 < MAX_TALLIES ? (size_t)budget / 8 + 1 : MAX_TALLIES;
    for (size_t i = 0; i < 2; i++) {
        census->tables[i] = sg_reserve_untouched(memory, census->capacity, sizeof(struct sg_tally));
    }
    census->max_steps = work_limit / 8 + MIN_STEPS;
    census->budget = (double)budget;

    /* For any s > 0, at most e^(sw) · Π(1 + e^(-s·|LLR|)) patterns weigh w or less, since each of
     * them adds at least 1 to that product. On noisy frames it is least near sw = 0.55 ln b. */
    if (budget) {
        const double tilt = 0.55 * log(census->budget);
        for (size_t step = 0; step <= SG_BOUND_STEPS; step++) {
            census->log_factors[step] = (float)log1p(exp(-tilt * (double)step / SG_BOUND_STEPS));
        }
        census->log_allowed = (float)(log(census->budget) - tilt - 0.01); /* less, for rounding */
    }
}

bool sg_surely_within_budget(const struct sg_census *census, struct sg_search *search,
                             double weight)
{
    const uint32_t *keys = search->scratch.keys;
    const size_t count = search->kernels->select(search->frame.keys, search->items, 0,
                                                 sg_key_at_least(weight), search->scratch);
    if (count < 53 && (double)((uint64_t)1 << count) <= census->budget) {
        return true;
    }
    const double steps = SG_BOUND_STEPS / weight;
    double log_count = 0;
    for (size_t i = 0; i < count; i++) {
        log_count += census->log_factors[(size_t)(sg_value_of(keys[i]) * steps)];
    }
    return log_count <= census->log_allowed;
}

/* Merges a table with itself made heavier by `added`, keeping what is under `below`. */
static size_t absorb(const struct sg_tally *from, size_t size, double added, double below,
                     struct sg_tally *to)
{
    size_t plain = 0;
    size_t heavier = 0;
    size_t count = 0;
    while (plain < size) {
        const double old = from[plain].weight;
        const double raised = from[heavier].weight + added;
        const bool take_old = old <= raised;
        const bool take_raised = raised <= old;
        to[count].weight = old < raised ? old : raised;
        to[count++].count = (take_old && take_raised) ? from[plain].count + from[heavier].count
                                                      : from[take_old ? plain : heavier].count;
        plain += take_old;
        heavier += take_raised;
    }
    for (; heavier < size && from[heavier].weight + added < below; heavier++) {
        to[count++] = (struct sg_tally){from[heavier].weight + added, from[heavier].count};
    }
    return count;
}

struct walk {
    const struct sg_tally *totals; /* each with the count of all up to it */
    size_t size;
    const uint32_t *keys;
    size_t bits;
    double count, enough;
    uint64_t steps_left;
};

static double total_under(const struct walk *walk, double room)
{
    const struct sg_tally *last = walk->totals; /* weight 0, which is under any room */
    for (size_t span = walk->size; span > 1; span -= span / 2) {
        last += last[span / 2].weight < room ? span / 2 : 0;
    }
    return last->count;
}

/* Counts the patterns that add bits from `first` up, within `room`. False if the steps run out. */
static bool walk_heavy_bits(struct walk *walk, size_t first, double room)
{
    /* A pattern of 64 bits has 2^64 lighter parts, more than any budget. */
    double rooms[64];
    size_t nexts[64];
    size_t depth = 0;
    walk->count = total_under(walk, room);
    while (walk->count < walk->enough) {
        if (first < walk->bits && sg_value_of(walk->keys[first]) < room) {
            if (depth == 64) {
                walk->count = INFINITY;
                break;
            }
            if (walk->steps_left-- == 0) {
                return false;
            }
            rooms[depth] = room;
            room -= sg_value_of(walk->keys[first]);
            nexts[depth++] = ++first;
            walk->count += total_under(walk, room);
        } else if (depth) {
            room = rooms[--depth];
            first = nexts[depth];
        } else {
            break;
        }
    }
    return true;
}

double sg_count_lighter(struct sg_census *census, struct sg_search *search, double weight,
                        double enough)
{
    if (weight <= 0) {
        return 0;
    }
    struct walk walk = {.size = 1, .keys = search->ranking.sorted.keys, .enough = enough};
    walk.bits = sg_rank_below(search, sg_key_at_least(weight));
    struct sg_tally *table = census->tables[0];
    struct sg_tally *spare = census->tables[1];
    table[0] = (struct sg_tally){0, 1};

    /* The best split is not known beforehand, so both sides get the same, growing, effort. */
    size_t absorbed = 0;
    uint64_t spent = 0;
    for (uint64_t effort = 32;; effort *= 4) {
        while (absorbed < walk.bits && spent < effort && 2 * walk.size <= census->capacity) {
            walk.size = absorb(table, walk.size, sg_value_of(walk.keys[absorbed++]), weight, spare);
            struct sg_tally *const merged = spare;
            spare = table;
            table = merged;
            spent += walk.size;
        }
        double total = 0;
        for (size_t i = 0; i < walk.size; i++) {
            total += table[i].count;
            spare[i] = (struct sg_tally){table[i].weight, total};
        }
        const bool full = 2 * walk.size > census->capacity;
        walk.totals = spare;
        walk.steps_left = full ? census->max_steps : effort;
        if (walk_heavy_bits(&walk, absorbed, weight)) {
            return walk.count;
        }
        if (full) {
            return NAN;
        }
    }
}

struct sg_bracket sg_bracket_place(struct sg_census *census, struct sg_search *search, double place,
                                   double spread)
{
    /* The lightest `bits` bits give enough patterns, and one bit fewer does not. */
    size_t bits = 1;
    while (ldexp(1, (int)bits) < place) {
        bits++;
    }
    if (!sg_rank_at_least(search, bits)) {
        return (struct sg_bracket){0, INFINITY, false};
    }
    const uint32_t *keys = search->ranking.sorted.keys;
    const double margin = 1 + 0x1p-20;
    struct sg_bracket bracket = {sg_value_of(keys[bits - 1]), 0x1p-150, true};
    for (size_t i = 0; i < bits; i++) {
        bracket.high += sg_value_of(keys[i]) * margin;
    }
    while (bracket.low > 0 && bracket.high > bracket.low * margin * margin) {
        const double middle = sqrt(bracket.low * bracket.high);
        const double count = sg_count_lighter(census, search, middle, spread * place);
        if (isnan(count)) {
            return (struct sg_bracket){bracket.low, INFINITY, false};
        }
        *(count < place ? &bracket.low : &bracket.high) = middle;
        if (count >= place && count < spread * place) {
            bracket.tied = false;
            break;
        }
    }
    return bracket;
}
