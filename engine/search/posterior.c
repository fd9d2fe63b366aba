#include "search/posterior.h"

enum { STEPS = 24, NEGLIGIBLE = 10 }; /* e^-10 of a likelihood */

static double likelihood(const struct sg_search *search, size_t item)
{
    return exp(-sg_item_weight(search, item));
}

double sg_likelihood_of_codewords(const struct sg_search *search)
{
    const size_t states = (size_t)1 << search->code->r;
    double sums[1 << SG_MAX_TRELLIS_ROWS] = {1};
    double before[1 << SG_MAX_TRELLIS_ROWS];
    for (size_t first = 0; first < search->items; first += search->group_size) {
        memcpy(before, sums, states * sizeof *sums);
        for (size_t item = first; item < first + search->group_size; item++) {
            const double factor = likelihood(search, item);
            const size_t column = search->columns.low[item];
            for (size_t state = 0; state < states && factor > 0; state++) {
                sums[state] += factor * before[state ^ column];
            }
        }
    }
    return sums[search->frame.syndrome];
}

/* Weights are rounded to steps only to say which patterns count. from[STEPS + i] sums those of i
 * steps or more, so nothing is subtracted and a faint tail keeps its precision. */
double sg_likelihood_from(const struct sg_search *search, double weight)
{
    const double steps_per_weight = weight > 0 ? STEPS / weight : 0;
    double from[2 * STEPS + 1];
    double before[2 * STEPS + 1];
    for (size_t i = 0; i <= 2 * STEPS; i++) {
        from[i] = i <= STEPS;
    }
    double heavy = 0; /* of the patterns of items that count on their own, the empty one aside */
    for (size_t first = 0; first < search->items; first += search->group_size) {
        bool changed = false;
        for (size_t item = first; item < first + search->group_size; item++) {
            const double item_weight = sg_item_weight(search, item);
            const double factor = item_weight < weight + NEGLIGIBLE ? likelihood(search, item) : 0;
            if (factor > 0 && item_weight >= weight) {
                heavy += factor * (1 + heavy);
            } else if (factor > 0) {
                if (!changed) {
                    memcpy(before, from, sizeof from);
                    changed = true;
                }
                const double *lighter =
                    before + STEPS - (int)(item_weight * steps_per_weight + 0.5);
                for (size_t i = 0; i <= STEPS; i++) {
                    from[STEPS + i] += factor * lighter[i];
                }
            }
        }
        for (size_t i = 0; i < STEPS && changed; i++) {
            from[i] = from[STEPS];
        }
    }
    return from[weight > 0 ? 2 * STEPS : STEPS] + (heavy > 0 ? heavy * from[STEPS] : 0);
}
