#include "sim/tally.h"

#include <math.h>
#include <string.h>

/* Most runs count no queries, and then never touch the bins' memory. */
static size_t bins_in_use(const struct tally *tally)
{
    return tally->counts[QUERIES_LOW] || tally->counts[QUERIES_HIGH] ? QUERY_BINS : 0;
}

void tally_clear(struct tally *tally)
{
    memset(tally->bins, 0, bins_in_use(tally) * sizeof *tally->bins);
    memset(tally->counts, 0, sizeof tally->counts);
}

void tally_add(struct tally *total, const struct tally *part)
{
    for (size_t i = 0; i < COUNTERS; i++) {
        total->counts[i] += part->counts[i];
    }
    for (size_t i = 0, count = bins_in_use(part); i < count; i++) {
        total->bins[i] += part->bins[i];
    }
}

void tally_add_queries(struct tally *tally, uint64_t queries)
{
    tally->counts[QUERIES_LOW] += queries & UINT32_MAX;
    tally->counts[QUERIES_HIGH] += queries >> 32;
    size_t decades = 0;
    for (; queries >= 1000; queries /= 10) {
        decades++;
    }
    tally->bins[900 * decades + queries]++;
}

static double start_of_bin(size_t bin)
{
    double scale = 1;
    for (; bin >= 1000; bin -= 900) {
        scale *= 10;
    }
    return scale * bin;
}

static double counted_frames(const struct tally *tally)
{
    uint64_t frames = 0;
    for (size_t bin = 0; bin < QUERY_BINS; bin++) {
        frames += tally->bins[bin];
    }
    return frames > 0 ? (double)frames : NAN;
}

double tally_query_quantile(const struct tally *tally, double share)
{
    const double wanted = share * counted_frames(tally);
    uint64_t seen = 0;
    for (size_t bin = 0; bin < QUERY_BINS; bin++) {
        seen += tally->bins[bin];
        if (seen > 0 && seen >= wanted) {
            return start_of_bin(bin);
        }
    }
    return NAN;
}

double tally_query_mean(const struct tally *tally)
{
    return (0x1p32 * tally->counts[QUERIES_HIGH] + tally->counts[QUERIES_LOW]) /
           counted_frames(tally);
}

/* Wilson's score interval, which stays sensible down to no events at all. */
static struct rate wilson(double share, double trials)
{
    const double z = 1.959964;
    const double pull = z * z / trials;
    const double high =
        (share + pull / 2 + sqrt(pull * (share * (1 - share) + pull / 4))) / (1 + pull);
    /* The product of the two ends is known, which avoids a cancellation. */
    return (struct rate){share, share * share / ((1 + pull) * high), fmin(high, 1)};
}

struct rate frame_rate(uint64_t events, uint64_t frames)
{
    return wilson((double)events / frames, (double)frames);
}

/* Bit errors come in clumps. The trials are as many independent bits as would give the variance
 * seen between frames; with no variance to go by, each frame counts as one. */
struct rate bit_error_rate(const struct tally *tally, size_t message_bits)
{
    const double frames = (double)tally->counts[FRAMES];
    const double bits = (double)message_bits;
    const double share = tally->counts[BIT_ERRORS] / (frames * bits);
    const double variance =
        tally->counts[SQUARED_BIT_ERRORS] / (frames * bits * bits) - share * share;
    const double trials_a_frame = variance > 1e-9 * share ? share * (1 - share) / variance : 1;
    return wilson(share, frames * fmin(trials_a_frame, bits));
}
