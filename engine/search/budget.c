#include "search/budget.h"

#include <float.h>

enum { BINS = 256 };

#define ROUNDING 1.01 /* more than single precision can lose over SGRAND_MAX_N additions */

/* For any s > 0, at most e^(sw) · Π(1 + e^(-s·|LLR|)) patterns weigh w or less, since each of them
 * adds at least 1 to that product. On noisy frames it is least near sw = 0.55 ln b. */
void sg_budget_init(struct sg_budget *budget, uint64_t queries)
{
    budget->queries = (double)queries;
    const double tilt = 0.55 * log(budget->queries);
    for (size_t step = 0; step <= SG_TILT_STEPS; step++) {
        budget->log_factors[step] = (float)log1p(exp(-tilt * (double)step / SG_TILT_STEPS));
    }
    budget->log_allowed = (float)(log(budget->queries / ROUNDING) - tilt);
}

/* Leaves their keys in the scratch space. */
static size_t select_lighter(struct sg_search *search, double weight)
{
    return search->kernels->select(search->frame.keys, search->items, 0, sg_key_at_least(weight),
                                   search->scratch);
}

/* Cuts [0, range) into bins, rounds each selected bit to whole bins, down or else up, and counts
 * the patterns in each bin. Returns the first bin at which more than `most` have come, or BINS. */
static size_t first_bin_past(const uint32_t *keys, size_t count, double range, bool round_up,
                             double most)
{
    const double bins_per_weight = BINS / range;
    float patterns[BINS] = {1};
    float before[BINS];
    for (size_t i = 0; i < count; i++) {
        const size_t shift =
            (size_t)(sg_value_of(keys[i]) * bins_per_weight) + (round_up && keys[i]);
        if (shift < BINS) {
            memcpy(before, patterns, (BINS - shift) * sizeof *patterns);
            for (size_t bin = shift; bin < BINS; bin++) {
                patterns[bin] += before[bin - shift];
            }
        }
    }
    size_t bin = 0;
    double total = 0;
    while (bin < BINS && (total += patterns[bin]) <= most) {
        bin++;
    }
    return bin;
}

bool sg_surely_within(const struct sg_budget *budget, struct sg_search *search, double weight)
{
    const size_t count =
        search->kernels->count(search->frame.keys, search->items, sg_key_at_least(weight));
    if (count < 64 && (double)((uint64_t)1 << count) <= budget->queries) {
        return true;
    }
    select_lighter(search, weight);
    const uint32_t *keys = search->scratch.keys;
    const double steps_per_weight = SG_TILT_STEPS / weight;
    double log_count = 0;
    for (size_t i = 0; i < count; i++) {
        log_count += budget->log_factors[(int)(sg_value_of(keys[i]) * steps_per_weight)];
    }
    return log_count <= budget->log_allowed ||
           first_bin_past(keys, count, weight, false, budget->queries / ROUNDING) == BINS;
}

/* A weight under `range` that more patterns than the budget are under, or else infinity. */
static double ceiling_under(const struct sg_budget *budget, struct sg_search *search, double range)
{
    const size_t count = select_lighter(search, range);
    const size_t bin =
        first_bin_past(search->scratch.keys, count, range, true, budget->queries * ROUNDING);
    return bin < BINS ? range * ((double)bin + 0.5) / BINS : INFINITY;
}

bool sg_surely_beyond(const struct sg_budget *budget, struct sg_search *search, double weight)
{
    return ceiling_under(budget, search, weight) < weight;
}

double sg_budget_ceiling(const struct sg_budget *budget, struct sg_search *search)
{
    double ceiling = sg_weight_above_place(search, budget->queries);
    /* The bins are coarse while the range is much wider than the answer. */
    for (double range = INFINITY; ceiling < range / 2 && ceiling > FLT_TRUE_MIN;) {
        range = ceiling;
        ceiling = fmin(range, ceiling_under(budget, search, range));
    }
    return ceiling;
}
