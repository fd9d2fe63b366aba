#include "count/bounds.h"

enum {
    SMALL_BUDGET = 1 << 16,
    QUICKLY_COUNTED = 1 << 11, /* so many patterns take no longer to count than to bound closely */
    LOG_UNITS = 1 << 12,       /* in which logarithms are summed */
    PLAIN_EXCESS = 3 * LOG_UNITS,      /* the bound below is 12 to 20 times the count */
    SLIGHT_EXCESS = 7 * LOG_UNITS / 4, /* outside these two, the fewest bins mostly tell */
    GROSS_EXCESS = 21 * LOG_UNITS / 4
};

#define ROUNDING 1.01 /* more than single precision can lose over SGRAND_MAX_N additions */

/* For any s > 0, at most e^(sw) · Π(1 + e^(-s·|LLR|)) patterns weigh w or less, since each of them
 * adds at least 1 to that product. On noisy frames it is least near sw = 0.55 ln b. The logarithm
 * of a factor is convex, and so stays under its chords. */
void sg_rank_bounds_init(struct sg_rank_bounds *budget, uint64_t queries)
{
    *budget = (struct sg_rank_bounds){.queries = (double)queries};
    budget->few_bits = 63 - (size_t)__builtin_clzll(queries);
    budget->rough_bits = sg_bits_for(budget->queries) + 1;
    budget->bins = queries < SMALL_BUDGET ? SG_FEW_BINS : SG_MANY_BINS;
    const double tilt = 0.55 * log(budget->queries);
    const double step = exp(-tilt / SG_CHORDS);
    double power = 1;
    double start = LOG_UNITS * log(2);
    for (int chord = 0; chord < SG_CHORDS; chord++) {
        power *= step;
        const double slope = LOG_UNITS * log(1 + power) - start;
        budget->log_factors.slopes[chord] = (float)slope;
        budget->log_factors.intercepts[chord] =
            (float)(start - slope * chord + 1.5); /* rounds up */
        start += slope;
    }
    budget->log_allowed = LOG_UNITS * (log(budget->queries / ROUNDING) - tilt);
}

/* The kernels scale keys by one float, and may take subnormals for zero. */
static bool is_plain(double weight)
{
    return weight > 0x1p-100 && weight < 0x1p100;
}

/* So that a product is surely under, or over, its true value. */
static float scale_for(size_t steps, double range, bool round_up)
{
    return (float)((double)steps / range * (round_up ? 1 + 0x1p-20 : 1 - 0x1p-20));
}

/* Cuts [0, range) into bins, and rounds each bit to whole bins, down or else up. Returns the first
 * bin by which the budget is surely not kept, or if rounding down, perhaps not; or else `bins`. */
static size_t first_bin_past(const struct sg_rank_bounds *budget, struct sg_frame *frame,
                             size_t bins, double range, bool round_up)
{
    const struct sg_binning binning = {bins, scale_for(bins, range, round_up), round_up};
    const double most = round_up ? budget->queries * ROUNDING : budget->queries / ROUNDING;
    return frame->plan->kernels.bounds.bins_within(frame->scan.keys, frame->length, binning,
                                                   (float)most, frame->scratch);
}

/* By how much the logarithm of that bound is over the budget's, in LOG_UNITS. */
static double log_excess(const struct sg_rank_bounds *budget, const struct sg_frame *frame,
                         double weight)
{
    return frame->plan->kernels.bounds.sum_chords(frame->scan.keys, frame->length,
                                                  scale_for(SG_CHORDS, weight, false),
                                                  &budget->log_factors) -
           budget->log_allowed;
}

bool sg_plainly_beyond(const struct sg_rank_bounds *budget, struct sg_frame *frame, double weight)
{
    return is_plain(weight) && log_excess(budget, frame, weight) > PLAIN_EXCESS &&
           first_bin_past(budget, frame, SG_FEW_BINS, weight, true) < SG_FEW_BINS;
}

enum sg_standing sg_quick_standing(const struct sg_rank_bounds *budget, struct sg_frame *frame,
                                   double weight)
{
    if (!is_plain(weight)) {
        return sg_few_bits_under(budget, frame, weight) ? SG_WITHIN_BUDGET : SG_STANDING_UNKNOWN;
    }
    const double excess = log_excess(budget, frame, weight);
    if (excess <= 0) {
        return SG_WITHIN_BUDGET;
    }
    const bool clear_cut =
        (excess < SLIGHT_EXCESS || excess > GROSS_EXCESS) && budget->queries < SMALL_BUDGET;
    const size_t most_bins = budget->queries < QUICKLY_COUNTED ? SG_FEW_BINS : SG_MANY_BINS;
    bool round_up = excess > PLAIN_EXCESS;
    for (size_t bins = clear_cut ? SG_FEWEST_BINS : SG_FEW_BINS; bins <= most_bins;
         bins *= SG_MANY_BINS / SG_FEW_BINS) {
        for (int side = 0; side < 2; side++, round_up = !round_up) {
            if ((first_bin_past(budget, frame, bins, weight, round_up) < bins) == round_up) {
                return round_up ? SG_BEYOND_BUDGET : SG_WITHIN_BUDGET;
            }
        }
    }
    return SG_STANDING_UNKNOWN;
}

/* A pattern and its complement on the least reliable bits weigh as much as those bits together, so
 * at least half of their patterns weigh no more than half of that. */
double sg_rough_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame)
{
    if (!sg_sort_at_least(frame, budget->rough_bits)) {
        return INFINITY;
    }
    double weight = 0;
    for (size_t i = 0; i < budget->rough_bits; i++) {
        weight += sg_value_of(frame->order.sorted.keys[i]);
    }
    return weight * (0.5 + 0x1p-20) + 0x1p-150;
}

/* Infinite if the bins show none under `range`. */
static double ceiling_in(const struct sg_rank_bounds *budget, struct sg_frame *frame, size_t bins,
                         double range)
{
    const size_t bin = first_bin_past(budget, frame, bins, range, true);
    return bin < bins ? range * ((double)bin + 0.5) / (double)bins : INFINITY;
}

double sg_close_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame, double ceiling)
{
    /* The bins are coarse while the range is much wider than the answer. */
    for (double range = INFINITY; ceiling < range / 3 && is_plain(ceiling);) {
        range = ceiling;
        ceiling = fmin(range, ceiling_in(budget, frame, budget->bins, range));
    }
    return ceiling;
}

/* The range is a guess, corrected once by the bound on its count. The bins need it a little over
 * the answer, as they round every bit up. */
double sg_noise_ceiling(const struct sg_rank_bounds *budget, struct sg_frame *frame, double most)
{
    enum { SPARE_BITS = 4, WANTED_EXCESS = 15 * LOG_UNITS / 4 };
    const double guess = 2 * sg_weight_guess(frame, (float)(budget->rough_bits + SPARE_BITS));
    if (!is_plain(guess)) {
        return INFINITY;
    }
    const double lacking = WANTED_EXCESS - log_excess(budget, frame, guess);
    const double range = guess * (1 + lacking / (budget->log_allowed + WANTED_EXCESS));
    return is_plain(range) && range <= most ? ceiling_in(budget, frame, SG_FEW_BINS, range)
                                            : INFINITY;
}
