/* What is counted at one point. Whole numbers only, so that sums do not depend on their order. */
#ifndef SGRAND_SIM_TALLY_H
#define SGRAND_SIM_TALLY_H

#include <stddef.h>
#include <stdint.h>

/* Resume files store the counters in this order. */
enum counter {
    FRAMES,
    ERASURES,   /* frames without a codeword */
    UNDETECTED, /* frames with a wrong codeword */
    UNPROVEN,
    BIT_ERRORS,
    SQUARED_BIT_ERRORS, /* the sum over frames */
    QUERIES_LOW,        /* the sums of the two 32-bit halves of the query counts */
    QUERIES_HIGH,
    CHANNEL_NS, /* CPU time */
    DECODER_NS,
    ELAPSED_NS,
    COUNTERS
};

/* Query counts are binned by their first three decimal digits. */
enum { QUERY_BINS = 100 + 900 * 18 };

struct tally {
    uint64_t counts[COUNTERS];
    uint64_t bins[QUERY_BINS];
};

static inline uint64_t block_errors(const struct tally *tally)
{
    return tally->counts[ERASURES] + tally->counts[UNDETECTED];
}

/* A new tally must be all zeros: this only empties one that is in use. */
void tally_clear(struct tally *tally);
void tally_add(struct tally *total, const struct tally *part);
void tally_add_queries(struct tally *tally, uint64_t queries);

/* Both are NaN if no query count was added. The quantile is the least count, rounded down to three
 * digits, that at least `share` of the frames do not exceed. */
double tally_query_quantile(const struct tally *tally, double share);
double tally_query_mean(const struct tally *tally);

/* An estimate with its 95% confidence interval. */
struct rate {
    double value, low, high;
};

struct rate frame_rate(uint64_t events, uint64_t frames);
struct rate bit_error_rate(const struct tally *tally, size_t message_bits);

#endif
