#include "sim/tally.h"

#include "support/support.h"

/* Newcombe, "Two-sided confidence intervals for the single proportion" (1998), the score method. */
Test(tally, intervals_are_wilsons)
{
    static const double cases[][4] = {
        {81, 263, 0.2553, 0.3662}, {15, 148, 0.0624, 0.1605}, {0, 20, 0, 0.1611}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct rate rate = frame_rate((uint64_t)cases[i][0], (uint64_t)cases[i][1]);
        cr_assert_float_eq(rate.low, cases[i][2], 5e-5);
        cr_assert_float_eq(rate.high, cases[i][3], 5e-5);
    }
}

Test(tally, the_bit_error_interval_covers_the_truth_although_errors_clump)
{
    enum { RUNS = 400, FRAME_COUNT = 1000, BITS = 100 };
    static struct tally tally;
    const double truth = 0.1 * 20.5 / BITS;
    uint64_t seed = 1;
    int covered = 0;
    for (int run = 0; run < RUNS; run++) {
        tally.counts[FRAMES] = FRAME_COUNT;
        tally.counts[BIT_ERRORS] = tally.counts[SQUARED_BIT_ERRORS] = 0;
        for (int frame = 0; frame < FRAME_COUNT; frame++) {
            const uint64_t errors = random_below(&seed, 10) ? 0 : 1 + random_below(&seed, 40);
            tally.counts[BIT_ERRORS] += errors;
            tally.counts[SQUARED_BIT_ERRORS] += errors * errors;
        }
        const struct rate rate = bit_error_rate(&tally, BITS);
        covered += rate.low <= truth && truth <= rate.high;
    }
    cr_assert_float_eq((double)covered / RUNS, 0.95, 0.035);
}

Test(tally, quantiles_keep_three_digits)
{
    static struct tally tally;
    cr_assert(isnan(tally_query_quantile(&tally, 0.5)));
    cr_assert(isnan(tally_query_mean(&tally)));
    static const uint64_t counts[] = {1, 1, 2, 999, 1009, 123456, 1000000, UINT64_MAX};
    static const double rounded[] = {1, 1, 2, 999, 1000, 123000, 1000000, 184e17};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        tally_add_queries(&tally, counts[i]);
    }
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        cr_assert_eq(tally_query_quantile(&tally, (i + 1) / 8.), rounded[i]);
    }
    cr_assert_float_eq(tally_query_mean(&tally) / 0x1p61, 1, 1e-12);
}
