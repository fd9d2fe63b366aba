#include "detector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The header is the preamble and the bits 100, which start both DF17 and DF18. */
enum { HEADER_CHIPS = PREAMBLE_CHIPS + 6, HEADER_PULSES = 7, HEADER_STRETCHES = 4 };
static const int pulse_chips[HEADER_PULSES] = {0, 2, 7, 9, 16, 19, 21};

/* Compilers vectorise add_up poorly by themselves. This type works on every CPU. */
typedef float four_floats __attribute__((vector_size(4 * sizeof(float))));

/* Lists the samples in the header's pulses, if the first pulse peaks at sample `peak`. */
static void find_pulses(struct offsets *offsets, double peak, double chip)
{
    double reach = chip / 2 + 0.05;
    for (size_t i = 0; i < HEADER_PULSES; i++) {
        double centre = peak + pulse_chips[i] * chip;
        for (size_t at = (size_t)ceil(centre - reach); (double)at <= centre + reach; at++) {
            offsets->at[offsets->count++] = at;
        }
    }
}

void detector_init(struct detector *detector, double rate)
{
    double chip = rate / CHIP_RATE;
    memset(detector, 0, sizeof *detector);
    find_pulses(&detector->early, first_peak(EARLY_PHASE), chip);
    find_pulses(&detector->late, first_peak(LATE_PHASE), chip);
    detector->stretch.count = (size_t)ceil((HEADER_CHIPS * chip + 1.5) / HEADER_STRETCHES);
    for (size_t i = 0; i < detector->stretch.count; i++) {
        detector->stretch.at[i] = i;
    }
    detector->stretches.count = HEADER_STRETCHES;
    for (size_t i = 0; i < HEADER_STRETCHES; i++) {
        detector->stretches.at[i] = i * detector->stretch.count;
    }
}

/* sums[i] is the sum of values[i + offset] over the offsets; `sums` may be `values`. Unlike a
 * running sum, it does not depend on where the block starts. */
static void add_up(const float *values, const struct offsets *offsets, size_t count, float *sums)
{
    for (size_t i = 0; i < count; i += 16) {
        four_floats totals[4] = {0};
        for (size_t j = 0; j < offsets->count; j++) {
            for (size_t part = 0; part < 4; part++) {
                four_floats terms;
                memcpy(&terms, values + i + offsets->at[j] + 4 * part, sizeof terms);
                totals[part] += terms;
            }
        }
        memcpy(sums + i, totals, sizeof totals);
    }
}

/* Correlates with a pattern of `pulses`, brought to mean 0 and energy 1. */
static void correlate(const float *magnitudes, const struct offsets *pulses, const float *sums,
                      float length, size_t count, float *correlations)
{
    float duty = (float)pulses->count / length;
    float gain = 1 / sqrtf(length * duty * (1 - duty));
    add_up(magnitudes, pulses, count, correlations);
    for (size_t i = 0; i < count; i++) {
        correlations[i] = gain * (correlations[i] - duty * sums[i]);
    }
}

void detect(struct detector *detector, const float *magnitudes, size_t count)
{
    float sums[BLOCK_ROOM];
    add_up(magnitudes, &detector->stretch, count, detector->stretch_sum);
    add_up(detector->stretch_sum, &detector->stretches, count, sums);

    float squares[BLOCK_ROOM];
    for (size_t i = 0; i < BLOCK_ROOM; i++) {
        squares[i] = magnitudes[i] * magnitudes[i];
    }
    add_up(squares, &detector->stretch, count, squares);
    add_up(squares, &detector->stretches, count, squares);

    float early[BLOCK_ROOM];
    float late[BLOCK_ROOM];
    float length = (float)(HEADER_STRETCHES * detector->stretch.count);
    correlate(magnitudes, &detector->early, sums, length, count, early);
    correlate(magnitudes, &detector->late, sums, length, count, late);

    /* A little under 1/length, so that rounding cannot give a constant signal any score. */
    float mean_share = 0.999F / length;
    for (size_t i = 0; i < count; i++) {
        float best = early[i] > late[i] ? early[i] : late[i];
        float spread = squares[i] - sums[i] * sums[i] * mean_share + FLT_MIN;
        detector->score[i] = best * fabsf(best) / spread;
        detector->phase[i] = early[i] > late[i] ? EARLY_PHASE : LATE_PHASE;
    }
}
