#include "waveform.h"

#include <math.h>
#include <string.h>

#define PI 3.14159265358979323846

/* The samples that the edge of a chip takes, between the transmitter and the anti-alias filter. */
#define EDGE_SAMPLES 1.7

struct timing {
    double start; /* of the frame, in samples */
    double chip;  /* the samples in a chip */
};

static double chip_start(struct timing timing, size_t chip)
{
    return timing.start + timing.chip * (double)chip;
}

/* The level at `sample` of a signal that turns on at the start of `chip`. */
static double edge(struct timing timing, size_t chip, size_t sample)
{
    double progress = ((double)sample - chip_start(timing, chip)) / EDGE_SAMPLES;
    if (fabs(progress) >= 0.5) {
        return progress > 0;
    }
    return 0.5 + 0.5 * sin(PI * progress);
}

static double pulse(struct timing timing, size_t chip, size_t sample)
{
    return edge(timing, chip, sample) - edge(timing, chip + 1, sample);
}

static void draw_fixed_part(struct waveform *waveform, struct timing timing, size_t start,
                            size_t end)
{
    for (size_t i = start; i < end; i++) {
        double in_data = edge(timing, PREAMBLE_CHIPS, i) - edge(timing, FRAME_CHIPS, i);
        double level = in_data / 2 - 0.5;
        waveform->fixed[i] = (float)level;
        waveform->energy += (float)(level * level);
    }
}

static double bit_level(struct timing timing, size_t bit, size_t sample)
{
    size_t chip = PREAMBLE_CHIPS + 2 * bit;
    return (pulse(timing, chip + 1, sample) - pulse(timing, chip, sample)) / 2;
}

static void draw_bit(struct waveform *waveform, struct timing timing, size_t bit, size_t length)
{
    struct bit_shape *shape = &waveform->bits[bit];
    size_t first = (size_t)ceil(chip_start(timing, PREAMBLE_CHIPS + 2 * bit) - EDGE_SAMPLES / 2);
    shape->first = first + BIT_TAPS <= length ? first : length - BIT_TAPS;
    for (size_t tap = 0; tap < BIT_TAPS; tap++) {
        size_t i = shape->first + tap;
        float level = (float)bit_level(timing, bit, i);
        shape->taps[tap] = level;
        waveform->fixed_overlap[bit] += level * waveform->fixed[i];
        if (bit > 0) {
            waveform->last_overlap[bit] += level * (float)bit_level(timing, bit - 1, i);
        }
        waveform->energy += level * level;
    }
}

double first_peak(int phase)
{
    return 0.25 + (double)phase / PHASES_PER_SAMPLE;
}

void waveforms_init(struct waveforms *waveforms, double rate)
{
    double chip = rate / CHIP_RATE;
    double earliest = first_peak(0) - chip / 2;
    memset(waveforms, 0, sizeof *waveforms);
    waveforms->data_start = (size_t)ceil(earliest + PREAMBLE_CHIPS * chip - EDGE_SAMPLES / 2);
    waveforms->window_length = (size_t)(earliest + FRAME_CHIPS * chip) + 3;

    for (int phase = 0; phase < PHASES; phase++) {
        struct waveform *waveform = &waveforms->at_phase[phase];
        struct timing timing = {.start = first_peak(phase) - chip / 2, .chip = chip};
        draw_fixed_part(waveform, timing, waveforms->data_start, waveforms->window_length);
        for (size_t bit = 0; bit < FRAME_BITS; bit++) {
            draw_bit(waveform, timing, bit, waveforms->window_length);
        }
    }
}
