/* What the search for the nearest codeword works out once for a code and a budget. */
#include "search/hard/nearest.h"

#include <math.h>

struct sg_nearest *sg_nearest_reserve(struct sg_arena *arena, const struct sg_plan *plan)
{
    const sgrand_code *code = plan->code;
    struct sg_nearest *nearest = sg_reserve_to_fill(arena, sizeof *nearest, 1);
    if (!nearest) {
        return NULL;
    }
    nearest->plan = plan;
    nearest->prepared = false;
    sg_filter_reserve(&nearest->singles, arena, code, 1);
    if (sg_can_filter_pairs(code)) {
        sg_filter_reserve(&nearest->pairs, arena, code, 2);
    }
    sg_bch_reserve(&nearest->bch, arena, code);
    return nearest;
}

static sg_syndrome find_lone_rows(const struct sg_information_set *set)
{
    sg_syndrome rows = sg_first_rows(set->code->r);
    for (size_t i = 0; i < set->code->k; i++) {
        rows &= ~set->columns[i];
    }
    return rows;
}

/* The least position at which no pattern of this weight within the budget starts. */
static size_t first_past_budget(const struct sg_plan *plan, size_t weight)
{
    size_t low = 0;
    size_t high = plan->code->n + 1 - weight;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        struct sg_flips first = {0};
        for (size_t i = 0; i < weight; i++) {
            sg_flips_add(&first, middle + i);
        }
        if (sg_flips_within_budget(plan, &first)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* These numbers only steer the work, so they may be rounded. */
static double ways_to_choose(size_t count, size_t from)
{
    double ways = count <= from;
    for (size_t i = 0; i < count && ways; i++) {
        ways = ways * (double)(from - i) / (double)(i + 1);
    }
    return ways;
}

/* The guesses that leave `tail` bits of a pattern to be found. */
static double count_guesses(const struct sg_nearest *nearest, size_t weight, size_t tail)
{
    if (weight <= tail) {
        return 1;
    }
    const size_t open = nearest->plan->code->n - tail;
    const size_t late = weight == nearest->most_flips && nearest->first_below < open
                            ? open - nearest->first_below
                            : 0;
    return ways_to_choose(weight - tail, open) - ways_to_choose(weight - tail, late);
}

static void plan_weight(struct sg_nearest *nearest, size_t weight)
{
    /* Each guess that passes the filter of pairs in vain costs a row of look-ups. Measured, those
     * add a half at 128 bits and twice as much at 256. */
    const sgrand_code *code = nearest->plan->code;
    const bool paired = weight > 2 && sg_can_filter_pairs(code);
    const double per_guess = paired ? 1 + code->n * code->n / 32768.0 : 1;
    const double looked_up = per_guess * count_guesses(nearest, weight, 1 + paired) +
                             SG_UNITS_PER_ROW * count_guesses(nearest, weight, 2 + paired);
    const struct sg_bch *bch = &nearest->bch;
    const double decoded =
        bch->t ? (double)(1 + sg_bch_cost(bch)) * count_guesses(nearest, weight, bch->t) : INFINITY;
    nearest->by_bch[weight] = decoded < looked_up;
    nearest->guessing_costs[weight] = fmin(decoded, looked_up);
}

static void plan_costs(struct sg_nearest *nearest)
{
    const struct sg_plan *plan = nearest->plan;
    const sgrand_code *code = plan->code;
    const uint64_t budget = plan->options.max_queries;
    const size_t most = budget ? sg_hamming_most_flips(code->n, (double)budget) : code->r;
    nearest->most_flips = most < code->r ? most : code->r;
    nearest->first_below = budget ? first_past_budget(plan, nearest->most_flips) : code->n;

    double *below = nearest->costs_below_order;
    below[0] = 0;
    below[1] = 1;
    for (size_t i = 1; i <= nearest->most_flips; i++) {
        plan_weight(nearest, i);
        below[i + 1] = below[i] + ways_to_choose(i, code->k) +
                       SG_UNITS_PER_ROW * ways_to_choose(i - 1, code->k - 1);
    }
}

void sg_nearest_prepare(struct sg_nearest *nearest, const struct sg_frame *frame)
{
    if (nearest->prepared) {
        return;
    }
    nearest->prepared = true;
    const sgrand_code *code = nearest->plan->code;
    sg_filter_fill(&nearest->singles);
    nearest->set = sg_scratch_information_set(frame);
    if (code->k <= SG_MAX_WEIGHED_K) {
        nearest->set.columns = nearest->set_columns;
        nearest->set.positions = nearest->set_positions;
    }
    sg_information_set_fill(&nearest->set);
    nearest->lone_rows = find_lone_rows(&nearest->set);
    sg_bch_recognise(&nearest->bch);
    const size_t designed = 2 * nearest->bch.t + 1 + code->even;
    nearest->distance = designed > code->distance ? designed : code->distance;
    plan_costs(nearest);
}
