/* The search keeps the lightest pattern seen and a weight, `least`, that no pattern with the
 * syndrome is under. It is over when the two meet.
 *
 * Two exhaustive methods raise `least`, and each weight takes the cheaper. Guessing suits codes of
 * high rate. Weighing all patterns on an information set, order by order, suits those with few
 * message bits. Before a costly weight, random information sets get a share of its cost: they
 * may find a pattern that saves the step, and where the step is out of reach they are the best use
 * of the work. */
#include "search/hard/nearest.h"

#include <math.h>

/* In units of work. They steer the time and the choice among ties, never the weight found.
 *  - SMALL_STEP, a few microseconds, is spent to make a proven pattern the first of its ties.
 *  - Up to LARGE_STEP, a millisecond or so, a weight is searched at once. It covers three errors in
 *    1,024 bits and five in 128.
 *  - TRIAL finds one of many ties before a random information set of a long code is even set up.
 *  - The random sets get one part in SHARE, which is all that they can add to a proof's time. */
enum { SMALL_STEP = 1 << 12, LARGE_STEP = 1 << 20, TRIAL = 1 << 14, SHARE = 8 };

struct search {
    struct sg_nearest *nearest;
    const struct sg_frame *frame;
    sg_syndrome reduced;
    struct sg_flips *best;
    struct sg_allowance allowance;
    size_t least;
    size_t forced;      /* pivots that every pattern flips */
    size_t next_order;  /* the lower ones have been weighed */
    size_t sampled_for; /* the last weight that random sets were tried for, or 0 */
};

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* A pattern that has not been weighed has at least the next order. And two patterns with one
 * syndrome differ by a codeword, so together they have at least the code's distance. */
static void raise_least(struct search *search)
{
    const struct sg_nearest *nearest = search->nearest;
    const size_t best = search->best->count;
    size_t least = search->next_order > nearest->plan->code->k
                       ? best
                       : larger(search->least, search->next_order + search->forced);
    if (best != SG_NO_FLIPS_KNOWN && best < nearest->distance) {
        least = larger(least, nearest->distance - best);
    }
    least += nearest->plan->code->even && (least + sg_count_rows(search->reduced)) % 2;
    search->least = smaller(least, best);
}

/* The work of the orders that are left before every pattern of the least weight has been seen. */
static double cost_of_orders(const struct search *search)
{
    if (search->nearest->plan->code->k > SG_MAX_WEIGHED_K) {
        return INFINITY;
    }
    const double *below = search->nearest->costs_below_order;
    const size_t end = search->least - search->forced + 1;
    return end > search->next_order ? below[end] - below[search->next_order] : 0;
}

static bool weigh_next_order(struct search *search)
{
    return sg_information_set_weigh(&search->nearest->set, search->reduced, search->next_order++,
                                    search->best, search->allowance);
}

static bool cannot_tie(const struct search *search)
{
    return 2 * search->least < search->nearest->distance;
}

/* Whether a proven pattern will do, or the first of its ties is wanted. */
static bool is_final(const struct search *search, double cost)
{
    return cannot_tie(search) || cost == 0 ||
           (cost > SMALL_STEP && sg_flips_within_budget(search->nearest->plan, search->best));
}

/* The weight up to which guessing the least weight settles the matter. */
static size_t guessed_weight(const struct search *search)
{
    const struct sg_nearest *nearest = search->nearest;
    return nearest->by_bch[search->least] ? larger(search->least, nearest->bch.t) : search->least;
}

static enum sg_finding guess(struct search *search, struct sg_allowance allowance)
{
    struct sg_nearest *nearest = search->nearest;
    const sgrand_code *code = nearest->plan->code;
    struct sg_guessing guessing = {
        .plan = nearest->plan,
        .weight = guessed_weight(search),
        .first_below = search->least == nearest->most_flips ? nearest->first_below : code->n,
        .bch = nearest->by_bch[search->least] ? &nearest->bch : NULL,
        .singles = &nearest->singles,
    };
    if (!guessing.bch && guessing.weight > 2 && sg_can_filter_pairs(code)) {
        sg_filter_fill(&nearest->pairs);
        guessing.pairs = &nearest->pairs;
    }
    return sg_guess(&guessing, search->frame->scan.syndrome, search->best, allowance);
}

/* Where ties are possible, an exhaustive search has the merit of finding the first. */
static bool is_costly(const struct search *search, double cost)
{
    return cost > (cannot_tie(search) ? SMALL_STEP : LARGE_STEP) ||
           cost > (double)sg_allowance_left(search->allowance);
}

/* Leaves enough for a step of this cost, if there is that much. */
static void sample(struct search *search, double cost)
{
    struct sg_nearest *nearest = search->nearest;
    if (search->next_order == 0) {
        weigh_next_order(search);
    }
    search->sampled_for = search->least;
    const double left = (double)sg_allowance_left(search->allowance);
    const double share = fmin(cost / SHARE, cost <= left ? left - cost : left);
    sg_stern_search(
        search->frame, search->least, larger(search->least, nearest->distance / 2), search->best,
        share < left ? sg_allowance_part(search->allowance, (uint64_t)share) : search->allowance);
}

static bool trial_finds(struct search *search)
{
    const uint64_t quarter = sg_allowance_left(search->allowance) / 4;
    return guess(search, sg_allowance_part(search->allowance, quarter < TRIAL ? quarter : TRIAL)) ==
           SG_FOUND;
}

static enum sg_finding search_weights(struct search *search)
{
    const struct sg_nearest *nearest = search->nearest;
    for (raise_least(search); search->least <= nearest->most_flips; raise_least(search)) {
        const double by_guessing = nearest->guessing_costs[search->least];
        const double by_orders = cost_of_orders(search);
        const bool guessing = by_guessing < by_orders;
        const double cost = guessing ? by_guessing : by_orders;
        if (search->best->count == search->least) {
            if (is_final(search, cost)) {
                return SG_FOUND;
            }
        } else if (search->sampled_for != search->least && is_costly(search, cost)) {
            if (guessing && !cannot_tie(search) && trial_finds(search)) {
                return SG_FOUND;
            }
            sample(search, cost);
            continue;
        }
        if (!guessing) {
            if (!weigh_next_order(search)) {
                return SG_OUT_OF_WORK;
            }
            continue;
        }
        const enum sg_finding finding = guess(search, search->allowance);
        if (finding != SG_NONE_EXISTS || search->least == nearest->most_flips) {
            return finding;
        }
        search->least = guessed_weight(search) + 1;
    }
    return SG_NONE_EXISTS;
}

enum sg_finding sg_find_nearest(struct sg_nearest *nearest, struct sg_frame *frame,
                                struct sg_flips *best, uint64_t work_limit)
{
    const struct sg_allowance allowance = {&frame->meter, work_limit};
    /* One error, the commonest case, needs no preparation. */
    const bool looked_up = sg_spend(allowance, 1, 0);
    const size_t position =
        looked_up ? sg_position_of_column(nearest->plan, frame->scan.syndrome) : SIZE_MAX;
    if (position != SIZE_MAX) {
        best->count = 0;
        sg_flips_add(best, position);
        return SG_FOUND;
    }
    best->count = SG_NO_FLIPS_KNOWN;
    sg_nearest_prepare(nearest, frame);
    const sg_syndrome reduced = sg_information_set_reduce(&nearest->set, frame->scan.syndrome);
    struct search search = {
        .nearest = nearest,
        .frame = frame,
        .reduced = reduced,
        .best = best,
        .allowance = allowance,
        .least = 1 + looked_up,
        .forced = sg_count_rows(reduced & nearest->lone_rows),
    };
    const enum sg_finding finding = search_weights(&search);
    if (finding != SG_OUT_OF_WORK) {
        return finding;
    }
    if (search.next_order == 0) {
        weigh_next_order(&search); /* so that there is a codeword to return */
    }
    /* The work may have run out among the ties of a pattern that is proven already. */
    const bool proven = best->count == search.least && sg_flips_within_budget(nearest->plan, best);
    return proven ? SG_FOUND : SG_OUT_OF_WORK;
}
